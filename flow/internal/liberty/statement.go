package liberty

import (
	"context"
	"errors"
	"io"
	"iter"
	"math"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// statement is an attribute, or the head of a group.
type statement struct {
	Name      string   `parser:"@Word"`
	Value     []string `parser:"( ':' @( Word | String | '(' | ')' )+"`
	Arguments []string `parser:"| '(' ( @( Word | String ) ( ',' | ':' )? )* ')' '{'? )"`
}

var statementParser = sync.OnceValue(func() *participle.Parser[statement] {
	return participle.MustBuild[statement](participle.Lexer(lexerDefinition{}), participle.UseLookahead(0))
})

// lexerDefinition is the lexer as participle sees it.
type lexerDefinition struct{}

func (lexerDefinition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Word": lexer.TokenType(lex.Word), "String": lexer.TokenType(lex.String)}
}

func (lexerDefinition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// tokenStream hands participle the tokens of one statement.
type tokenStream []lex.Token

func (s *tokenStream) Next() (lexer.Token, error) {
	if len(*s) == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	t := (*s)[0]
	*s = (*s)[1:]
	return lexer.Token{Type: lexer.TokenType(t.Kind), Value: t.Text, Pos: lexer.Position{Offset: t.Offset}}, nil
}

// reader walks the statements of a file. It finds their ends by itself, and gives participle only those that are asked for.
type reader struct {
	*lex.Scanner
	// tokens are those of the current statement, less its semicolon.
	tokens []lex.Token
	// bodyPending is set while the current statement has a body that has not been entered.
	bodyPending bool
	// parsed caches parsed statements by their text, since a library repeats a few of them thousands of times.
	parsed map[string]*statement
}

func newReader(ctx context.Context, source string, offset int) *reader {
	return &reader{Scanner: lex.NewSplitting(source, offset, split).Watch(ctx), parsed: map[string]*statement{}}
}

// body yields the name of each statement in the group that the current statement opens, and skips the groups that
// the caller does not enter.
func (r *reader) body() iter.Seq[string] {
	return func(yield func(string) bool) {
		if !r.bodyPending {
			r.Expected(`"{"`)
		}
		for r.bodyPending = false; r.nextStatement(); r.skipBody() {
			if !yield(r.tokens[0].Text) {
				return
			}
		}
		if r.Text != "}" {
			r.Expected(`an attribute, a group or "}"`)
		}
		r.Advance()
	}
}

func (r *reader) skipBody() {
	if r.bodyPending {
		r.bodyPending = false
		skipGroup(r.Scanner)
	}
}

// nextStatement reads the tokens of the next statement, and reports whether there was one.
func (r *reader) nextStatement() bool {
	for r.Text == ";" {
		r.Advance()
	}
	if r.Kind != lex.Word {
		return false
	}
	r.tokens = r.tokens[:0]
	r.takeToken()
	switch r.Text {
	case ":":
		r.takeValue()
	case "(":
		r.takeArguments()
	case "=":
		r.takeValue()
		r.tokens[0].Text = "" // A variable is stepped over, whatever its name.
	default:
		r.Expected(`":" or "(" after ` + lex.Quote(r.tokens[0].Text))
	}
	if r.Kind == lex.EOF {
		r.Expected(`"}"`)
	}
	return r.Err() == nil
}

func (r *reader) takeToken() {
	r.tokens = append(r.tokens, r.Token)
	if len(r.tokens) > grammar.MaxTokens {
		r.Failf(r.Offset, "found a statement of more than %d words, expected one within that limit", grammar.MaxTokens)
	}
	r.Advance()
}

// takeValue reads the value of a simple attribute or a variable.
func (r *reader) takeValue() {
	r.takeToken()
	if r.Kind != lex.Word && r.Kind != lex.String && r.Text != "(" {
		r.Expected("a value")
	}
	for r.takeToken(); r.valueGoesOn(); r.takeToken() {
		if r.Text == "{" {
			r.Expected(`";"`)
		}
	}
}

// valueGoesOn reports whether the token belongs to the value before it. Many libraries leave out semicolons, so a value
// also ends with its line, or where a statement starts, unless an operator joins the two.
func (r *reader) valueGoesOn() bool {
	const operators = "+-*/|&^"
	switch last := r.tokens[len(r.tokens)-1].Text; {
	case r.Text == ";" || r.Text == "}" || r.Kind == lex.EOF || r.Err() != nil:
		return false
	case strings.Contains(operators, last) || strings.Contains(operators, r.Text[:1]):
		return true
	case startsLine(r.Scanner):
		return false
	}
	isName := r.Kind == lex.Word && len(r.Text) > 1 && 'a' <= r.Text[0] && r.Text[0] <= 'z'
	rest := strings.TrimLeft(r.Source()[r.End():], " \t")
	return !isName || !strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, "(")
}

func (r *reader) takeArguments() {
	for depth := 0; r.Err() == nil; r.takeToken() {
		switch r.Text {
		case "(":
			depth++
		case ")":
			depth--
			if depth == 0 {
				r.takeToken()
				if r.Text == "{" {
					r.bodyPending = true
					r.takeToken()
				}
				return
			}
		case "{", "}", ";", "":
			r.Expected(`")"`)
		}
	}
}

// statementOffset returns the offset at which the current statement starts.
func (r *reader) statementOffset() int { return r.tokens[0].Offset }

// values are the current statement's arguments, or its value, without quotes. They must not be changed.
func (r *reader) values() []string {
	text := r.Source()[r.statementOffset():r.tokens[len(r.tokens)-1].End()]
	if s, known := r.parsed[text]; known {
		return s.Arguments
	}
	tokens := tokenStream(r.tokens)
	upgraded, _ := lexer.Upgrade(&tokens) // A stream does not fail.
	s, err := statementParser().ParseFromLexer(upgraded)
	if err != nil {
		at := r.tokens[len(r.tokens)-1].Offset
		if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok && !unexpected.Unexpected.EOF() {
			at = unexpected.Position().Offset
		}
		r.ExpectedAt(at, "a name, a number, a string or the statement's end")
		return nil
	}
	if s.Value != nil {
		s.Arguments = []string{strings.Join(s.Value, " ")}
	}
	for i, argument := range s.Arguments {
		// The copy lets the file's text be freed.
		s.Arguments[i] = strings.Clone(strings.TrimSpace(joinLines.Replace(strings.Trim(argument, `"`))))
	}
	r.parsed[text] = s
	return s.Arguments
}

var joinLines = strings.NewReplacer("\\\r\n", "", "\\\n", "")

// value is the only value of the current statement, or the first of several.
func (r *reader) value() string {
	values := r.values()
	if len(values) == 0 {
		r.Warnings.Addf(r.statementOffset(), "found %s with no name or value", lex.Quote(r.tokens[0].Text))
		return ""
	}
	return values[0]
}

func (r *reader) isTrue() bool { return strings.EqualFold(r.value(), "true") }

// maxMagnitude clamps the numbers of a library, so that sums of delays cannot overflow a float32.
const maxMagnitude = 1e12

// number reads the value of the current statement. If that is no number, it warns and returns fallback.
func (r *reader) number(fallback float64) float64 {
	if value, ok := r.toNumber(r.value(), r.statementOffset()); ok {
		return value
	}
	return fallback
}

func (r *reader) toNumber(text string, offset int) (value float64, ok bool) {
	value, ok = lex.Number(text)
	if !ok {
		r.Warnings.Addf(offset, "skipped %s, which is no number", lex.Quote(text))
	}
	// Some libraries mark an entry that was not characterised with 1e31 or the like.
	return math.Copysign(min(math.Abs(value), maxMagnitude), value), ok
}

var betweenNumbers = byteSet(", \t\r\n\\\"")

// numbers reads the numbers of the current statement directly from its tokens, for speed: tables are most of a cell.
func (r *reader) numbers() []float32 {
	list, _ := r.rows()
	return list
}

// rows is numbers, and also gives the index in list at which each argument ends.
func (r *reader) rows() (list []float32, ends []int) {
	ends = make([]int, 0, len(r.tokens)/2)
	for _, t := range r.tokens[1:] {
		if t.Kind != lex.Word && t.Kind != lex.String {
			continue
		}
		for i := 0; i < len(t.Text); i++ {
			start := i
			for i < len(t.Text) && !betweenNumbers[t.Text[i]] {
				i++
			}
			if i == start {
				continue
			}
			if value, ok := r.toNumber(t.Text[start:i], t.Offset+start); ok {
				list = append(list, float32(value))
			}
		}
		ends = append(ends, len(list))
	}
	return list, ends
}

// parseEnum looks up the value of the current statement in meanings. If it is not there, it warns and returns zero.
func parseEnum[T any](r *reader, meanings map[string]T, expected string) T {
	meaning, known := meanings[strings.ToLower(r.value())]
	if !known {
		r.Warnings.Addf(r.statementOffset(), "skipped the %s %s, expected %s", r.tokens[0].Text, lex.Quote(r.value()), expected)
	}
	return meaning
}
