package verilog

import (
	"math"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// Instances, assignments and lists of plain wires, which are nearly all of a netlist, are read straight from the lexer.
var (
	headerRule      = grammar.Statement[header]()
	declarationRule = grammar.Statement[declaration]()
)

// header follows the word module.
type header struct {
	Name       string       `parser:"@Word"`
	Parameters *stretch     `parser:"('#' '(' @@? ')')?"`
	Ports      []headerPort `parser:"('(' (@@ (',' @@)*)? ')')? ';'"`
}

// headerPort is a name, which may be declared on the spot, or a name for an expression.
type headerPort struct {
	Pos   lexer.Position
	Outer string   `parser:"  '.' @Word '('"`
	Inner *stretch `parser:"  @@? ')'"`
	Kind  *kind    `parser:"| @@?"`
	Name  string   `parser:"  @Word"`
}

// kind is what a declaration has before its names.
type kind struct {
	Qualifiers []string `parser:"@Reserved+ 'logic'?"`
	Left       *index   `parser:"('[' @@"`
	Right      index    `parser:" ':' @@ ']')?"`
}

type declaration struct {
	Kind  kind       `parser:"@@"`
	Names []declared `parser:"@@ (',' @@)* ';'"`
}

type declared struct {
	Pos   lexer.Position
	Name  string `parser:"@Word"`
	Value *value `parser:"('=' @@)?"`
}

// index is a bound of a bus.
type index int32

// Parse implements participle.Parseable.
func (i *index) Parse(tokens *lexer.PeekingLexer) error {
	sign := 1.0
	if tokens.Peek().Value == "-" {
		sign = -1
		tokens.Next()
	}
	number, err := grammar.ParseNumber(tokens, math.MaxInt32)
	if err == participle.NextMatch { //nolint:errorlint // It is never wrapped.
		return grammar.Expected(tokens, "a number")
	}
	*i = index(sign * number)
	return err
}

// stretch is the offset of tokens that are stepped over, up to the bracket that closes what they are in.
type stretch int

// Parse implements participle.Parseable.
func (s *stretch) Parse(tokens *lexer.PeekingLexer) error {
	*s = stretch(tokens.Peek().Pos.Offset)
	return stepOver(tokens, ")")
}

// value is a stretch that a comma ends.
type value int

// Parse implements participle.Parseable.
func (v *value) Parse(tokens *lexer.PeekingLexer) error {
	*v = value(tokens.Peek().Pos.Offset)
	return stepOver(tokens, ",")
}

func stepOver(tokens *lexer.PeekingLexer, end string) error {
	first := tokens.Peek()
	for depth := 0; grammar.Kind(tokens) != lex.EOF && grammar.Kind(tokens) != lex.Semicolon; tokens.Next() {
		switch text := tokens.Peek().Value; {
		case depth == 0 && text == end:
			if tokens.Peek() == first {
				return participle.NextMatch
			}
			return nil
		case text == "(" || text == "{":
			depth++
		case text == ")" || text == "}":
			depth--
		}
	}
	return nil
}
