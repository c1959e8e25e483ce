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
	return participle.MustBuild[statement](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// definition is the lexer as participle sees it.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Word": lexer.TokenType(lex.Word), "String": lexer.TokenType(lex.String)}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// stream hands participle the tokens of one statement.
type stream []lex.Token

func (s *stream) Next() (lexer.Token, error) {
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
	// opens is set while the current statement has a body that has not been entered.
	opens bool
	// parsed has each spelling of a statement: a library repeats a few by the thousand.
	parsed map[string]*statement
}

func newReader(ctx context.Context, source string, offset int) *reader {
	return &reader{Scanner: lex.NewSplitting(source, offset, split).Watch(ctx), parsed: map[string]*statement{}}
}

// body yields the name of each statement in the group that the current statement opens, and skips the groups that
// the caller does not enter.
func (r *reader) body() iter.Seq[string] {
	return func(yield func(string) bool) {
		if !r.opens {
			r.Expected(`"{"`)
		}
		for r.opens = false; r.next(); r.skipBody() {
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
	if r.opens {
		r.opens = false
		skipGroup(r.Scanner)
	}
}

// next steps over a statement, if one comes.
func (r *reader) next() bool {
	for r.Text == ";" {
		r.Advance()
	}
	if r.Kind != lex.Word {
		return false
	}
	r.tokens = r.tokens[:0]
	r.take()
	switch r.Text {
	case ":":
		r.takeValue()
	case "(":
		r.takeArguments()
	default:
		r.Expected(`":" or "(" after ` + lex.Quote(r.tokens[0].Text))
	}
	if r.Kind == lex.EOF {
		r.Expected(`"}"`)
	}
	return r.Err() == nil
}

func (r *reader) take() {
	if r.tokens = append(r.tokens, r.Token); len(r.tokens) > grammar.MaxTokens {
		r.Failf(r.Offset, "found a statement of more than %d words, expected one within that limit", grammar.MaxTokens)
	}
	r.Advance()
}

// takeValue lets the line's end stand for the semicolon, which many libraries leave out.
func (r *reader) takeValue() {
	if r.take(); r.Kind != lex.Word && r.Kind != lex.String && r.Text != "(" {
		r.Expected("a value")
	}
	for r.take(); !startsLine(r.Scanner) && r.Text != ";" && r.Text != "}" && r.Kind != lex.EOF; r.take() {
		if r.Text == "{" {
			r.Expected(`";"`)
		}
	}
}

func (r *reader) takeArguments() {
	for depth := 0; r.Err() == nil; r.take() {
		switch r.Text {
		case "(":
			depth++
		case ")":
			if depth--; depth == 0 {
				if r.take(); r.Text == "{" {
					r.opens = true
					r.take()
				}
				return
			}
		case "{", "}", ";", "":
			r.Expected(`")"`)
		}
	}
}

// at is where the current statement starts.
func (r *reader) at() int { return r.tokens[0].Offset }

// values are the current statement's arguments, or its value, without quotes. They must not be changed.
func (r *reader) values() []string {
	text := r.Source()[r.at():r.tokens[len(r.tokens)-1].End()]
	if s, known := r.parsed[text]; known {
		return s.Arguments
	}
	tokens := stream(r.tokens)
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
		// The copy lets go of the file's text.
		s.Arguments[i] = strings.Clone(strings.TrimSpace(strings.Trim(argument, `"`)))
	}
	r.parsed[text] = s
	return s.Arguments
}

// value is the only value of the current statement, or the first of several.
func (r *reader) value() string {
	values := r.values()
	if len(values) == 0 {
		r.Failf(r.at(), "found %s with no name or value, expected one", lex.Quote(r.tokens[0].Text))
		return ""
	}
	return values[0]
}

func (r *reader) isTrue() bool { return strings.EqualFold(r.value(), "true") }

// largestNumber keeps sums of delays, in any unit, far from the end of float32.
const largestNumber = 1e12

func (r *reader) number() float64 { return r.toNumber(r.value(), r.at()) }

func (r *reader) toNumber(text string, offset int) float64 {
	value, ok := lex.Number(text)
	if !ok {
		r.Failf(offset, "found %s, expected a number", lex.Quote(text))
		return 0
	}
	// Some libraries mark an entry that was not characterised with 1e31 or the like.
	return math.Copysign(min(math.Abs(value), largestNumber), value)
}

var betweenNumbers = byteSet(", \t\r\n\\\"")

// numbers reads the lists of the current statement straight from its tokens: they are most of a cell.
func (r *reader) numbers() []float32 {
	var list []float32
	for _, t := range r.tokens[1:] {
		if t.Kind != lex.Word && t.Kind != lex.String {
			continue
		}
		for i := 0; i < len(t.Text); i++ {
			start := i
			for i < len(t.Text) && !betweenNumbers[t.Text[i]] {
				i++
			}
			if i > start {
				list = append(list, float32(r.toNumber(t.Text[start:i], t.Offset+start)))
			}
		}
	}
	return list
}

// choice is the meaning of the current statement's value.
func choice[T any](r *reader, meanings map[string]T, expected string) T {
	meaning, known := meanings[strings.ToLower(r.value())]
	if !known {
		r.Failf(r.at(), "found the %s %s, expected %s", r.tokens[0].Text, lex.Quote(r.value()), expected)
	}
	return meaning
}
