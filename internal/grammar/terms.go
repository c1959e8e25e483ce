package grammar

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/lex"
)

// Kind is the kind of the next token.
func Kind(tokens *lexer.PeekingLexer) lex.Kind {
	if token := tokens.Peek(); !token.EOF() {
		return lex.Kind(token.Type)
	}
	return lex.EOF
}

// Expected is the error for a next token that is not what it must be.
func Expected(tokens *lexer.PeekingLexer, what string) error {
	return &participle.UnexpectedTokenError{Unexpected: *tokens.Peek(), Expect: what}
}

// ParseNumber reads a number of a magnitude up to limit, or returns participle.NextMatch.
func ParseNumber(tokens *lexer.PeekingLexer, limit float64) (float64, error) {
	value, ok := lex.Number(tokens.Peek().Value)
	if !ok {
		return 0, participle.NextMatch
	}
	token := tokens.Next()
	if err := lex.CheckRange(lex.Token{Text: token.Value, Offset: token.Pos.Offset}, value, limit); err != nil {
		return 0, err
	}
	return value, nil
}

// Number is a number that is no length, such as a percentage.
type Number float64

// Parse implements participle.Parseable.
func (n *Number) Parse(tokens *lexer.PeekingLexer) error {
	value, err := ParseNumber(tokens, lex.MaxCoordinate)
	*n = Number(value)
	return err
}

// Keyword is a word captured in upper case.
type Keyword string

// Capture implements participle.Capture.
func (k *Keyword) Capture(words []string) error {
	*k = Keyword(strings.ToUpper(words[0]))
	return nil
}

// Use is the purpose of a pin or a net, numbered as in package lefdef.
type Use uint8

var useNames = []string{"SIGNAL", "POWER", "GROUND", "CLOCK", "ANALOG", "RESET", "SCAN", "TIEOFF"}

// LookUpUse takes DATA, of old versions, for SIGNAL.
func LookUpUse(word string) (use Use, ok bool) {
	word = strings.ToUpper(word)
	index := slices.Index(useNames, word)
	return Use(max(index, 0)), index >= 0 || word == "DATA"
}

// Parse implements participle.Parseable.
func (u *Use) Parse(tokens *lexer.PeekingLexer) error {
	use, ok := LookUpUse(tokens.Peek().Value)
	if !ok {
		return participle.NextMatch
	}
	tokens.Next()
	*u = use
	return nil
}
