package bookshelf

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/source"
	"dualplace/lefdef"
)

// unitsPerMicron keeps the fractions that pin offsets and global placements have.
const unitsPerMicron = 1000

// input is a file that is being read. After its first error it stands at the end, so loops need no further checks.
type input struct {
	*lex.Scanner
	path  string
	lines *source.Lines
}

// readFile calls read for a file, after its line such as "UCLA nodes 1.0". Each of the marks is a token by itself.
func readFile(ctx context.Context, path, marks string, read func(*input)) (warnings []lefdef.Diagnostic, _ error) {
	file, err := source.Load(ctx, path)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	in := &input{lex.NewSplitting(file.Text, 0, splitAt(marks)).Watch(ctx), path, source.NewLines(file.Text)}
	if in.AcceptKeyword("UCLA") || in.AcceptKeyword("UCSC") || in.AcceptKeyword("UMICH") {
		for in.inLine() {
			in.Advance()
		}
	}
	read(in)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if fault := in.Err(); fault != nil {
		return nil, in.diagnostic(*fault)
	}
	for _, remark := range in.Warnings.List() {
		warnings = append(warnings, in.diagnostic(remark))
	}
	return warnings, nil
}

func splitAt(marks string) lex.Splitter {
	return func(s *lex.Scanner, offset int) lex.Token {
		text := s.Source()
		start := skipBlanks(text, offset)
		end := start
		for end < len(text) && text[end] > ' ' && strings.IndexByte(marks, text[end]) < 0 {
			end++
		}
		switch {
		case start == len(text):
			return lex.Token{Offset: start}
		case text[start] < ' ':
			s.Failf(start, "found the control character %q, expected text; the file may be damaged", text[start])
		case end == start:
			return lex.Token{Text: text[start : start+1], Offset: start, Kind: lex.Mark}
		case end-start > lex.MaxWord:
			s.Failf(start, "found a word of more than %d bytes, expected one within that limit", lex.MaxWord)
		}
		return lex.Token{Text: text[start:end], Offset: start, Kind: lex.Word}
	}
}

// skipBlanks also skips comments and byte-order marks.
func skipBlanks(text string, i int) int {
	for i < len(text) {
		switch c := text[i]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			i++
		case c == '#':
			for i < len(text) && text[i] != '\n' && text[i] != '\r' {
				i++
			}
		case strings.HasPrefix(text[i:], "\ufeff"):
			i += len("\ufeff")
		default:
			return i
		}
	}
	return i
}

func (in *input) diagnostic(remark lex.Remark) lefdef.Diagnostic {
	return lefdef.Diagnostic{File: in.path, Line: in.lines.Line(remark.Offset), Column: in.lines.Column(remark.Offset), Message: remark.Message}
}

// inLine reports whether the line goes on.
func (in *input) inLine() bool { return in.Kind != lex.EOF && !in.StartsLine() }

// need fails unless the line goes on.
func (in *input) need(what string) {
	if in.Kind == lex.EOF {
		in.Expected(what)
	} else if in.StartsLine() {
		in.Failf(in.PreviousEnd, "found the end of the line, expected %s", what)
	}
}

func (in *input) endLine() {
	if in.inLine() {
		in.Expected("the end of the line")
	}
}

// accept steps over a word or a mark, if the line goes on with it.
func (in *input) accept(text string) bool { return in.inLine() && in.Is(text) && in.Accept(in.Kind) }

func (in *input) expect(text string) {
	if !in.accept(text) {
		in.need(lex.Quote(text))
		in.Expected(lex.Quote(text))
	}
}

// number steps over a number from least to limit.
func (in *input) number(what string, least, limit float64) float64 {
	in.need(what)
	value, isNumber := lex.Number(in.Text)
	if !isNumber || value < least {
		in.Expected(what)
		return 0
	}
	if value > limit {
		in.Failf(in.Offset, "found %s, expected %s of at most %.0f", lex.Quote(in.Text), what, limit)
		return 0
	}
	in.Advance()
	return value
}

func (in *input) length(what string) int64 { return toUnits(in.number(what, 0, lex.MaxMicrons)) }

func (in *input) coordinate(what string) int64 {
	return toUnits(in.number(what, -lex.MaxMicrons, lex.MaxMicrons))
}

func (in *input) count() int { return int(in.number("a count", 0, math.MaxInt32)) }

func toUnits(length float64) int64 { return lefdef.Microns(length).Units(unitsPerMicron) }

// totals are the lines such as "NumNodes : 12" at the start of a file, by their keywords in upper case.
type totals map[string]total

type total struct{ count, offset int }

func (in *input) totals(keywords ...string) totals {
	stated := totals{}
	for slices.ContainsFunc(keywords, in.Is) {
		keyword := in.Next()
		in.expect(":")
		stated[keyword.Keyword()] = total{in.count(), keyword.Offset}
		in.endLine()
	}
	return stated
}

// checkTotal is what shows that a file is cut off, as the format has no closing line.
func (in *input) checkTotal(stated totals, keyword string, found int) {
	if t, given := stated[strings.ToUpper(keyword)]; given && t.count != found {
		in.Failf(t.offset, "found %d in the file, expected the %d of %s; the file may be cut off, or else correct that number", found, t.count, keyword)
	}
}
