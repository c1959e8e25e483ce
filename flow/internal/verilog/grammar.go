package verilog

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// These are the rules, for the parser library participle, of module headers and declarations. Instances, assignments
// and lists of plain wires, which are nearly all of a netlist, are read straight from the lexer.
var (
	headerRule      = grammar.Statement[header]()
	declarationRule = grammar.Statement[declaration]()
)

// header follows the word module.
type header struct {
	Name       string         `parser:"@Word"`
	Parameters *skippedTokens `parser:"('#' '(' @@? ')')?"`
	Ports      []headerPort   `parser:"('(' (@@ (',' @@)*)? ')')? ';'"`
}

// headerPort is a name, which may be declared in the header itself, or a name for an expression: .Outer(Inner).
type headerPort struct {
	Pos   lexer.Position
	Outer string           `parser:"  '.' @Word '('"`
	Inner *skippedTokens   `parser:"  @@? ')'"`
	Kind  *declarationType `parser:"| @@?"`
	Name  string           `parser:"  @Word"`
}

// declarationType is what a declaration has before its names: direction, net type and range.
type declarationType struct {
	Qualifiers []string      `parser:"@Reserved+ 'logic'?"`
	Range      *skippedRange `parser:"('[' @@ ']')?"`
}

type declaration struct {
	Kind  declarationType `parser:"@@"`
	Names []declared      `parser:"@@ (',' @@)* ';'"`
}

type declared struct {
	Pos   lexer.Position
	Name  string        `parser:"@Word"`
	Value *skippedValue `parser:"('=' @@)?"`
}

// skippedTokens is the offset of tokens that the grammar skips, up to the closing parenthesis. They are parsed later,
// if at all.
type skippedTokens int

// Parse implements participle.Parseable.
func (s *skippedTokens) Parse(tokens *lexer.PeekingLexer) error {
	*s = skippedTokens(tokens.Peek().Pos.Offset)
	return skipUntil(tokens, ")")
}

// skippedValue is like skippedTokens, but ends at a comma.
type skippedValue int

// Parse implements participle.Parseable.
func (v *skippedValue) Parse(tokens *lexer.PeekingLexer) error {
	*v = skippedValue(tokens.Peek().Pos.Offset)
	return skipUntil(tokens, ",")
}

// skippedRange is like skippedTokens, but ends at a closing bracket.
type skippedRange int

// Parse implements participle.Parseable.
func (r *skippedRange) Parse(tokens *lexer.PeekingLexer) error {
	*r = skippedRange(tokens.Peek().Pos.Offset)
	return skipUntil(tokens, "]")
}

func skipUntil(tokens *lexer.PeekingLexer, end string) error {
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
