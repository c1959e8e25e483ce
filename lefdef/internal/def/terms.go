package def

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// Coordinate is a number of database units. Fractions, which Magic and qflow write, are rounded.
type Coordinate int64

// Parse implements participle.Parseable.
func (c *Coordinate) Parse(tokens *lexer.PeekingLexer) error {
	value, err := grammar.ParseNumber(tokens, lex.MaxCoordinate)
	*c = Coordinate(math.Round(value))
	return err
}

// Count is a whole number that is not negative.
type Count int64

// Parse implements participle.Parseable.
func (c *Count) Parse(tokens *lexer.PeekingLexer) error {
	token := *tokens.Peek()
	if err := (*Coordinate)(c).Parse(tokens); err != nil || *c >= 0 {
		return err
	}
	return &participle.UnexpectedTokenError{Unexpected: token, Expect: "a number that is not negative"}
}

// Point is "( x y )".
type Point struct{ X, Y int64 }

// Parse implements participle.Parseable.
func (p *Point) Parse(tokens *lexer.PeekingLexer) error { return p.parseAfter(tokens, nil) }

// parseAfter takes "*" for the previous point's coordinate, if there is a previous point.
func (p *Point) parseAfter(tokens *lexer.PeekingLexer, previous *Point) error {
	if grammar.Kind(tokens) != lex.Open {
		return participle.NextMatch
	}
	tokens.Next()
	if previous != nil {
		*p = *previous
	}
	for _, coordinate := range [...]*int64{&p.X, &p.Y} {
		if previous != nil && tokens.Peek().Value == "*" {
			tokens.Next()
		} else if err := (*Coordinate)(coordinate).Parse(tokens); errors.Is(err, participle.NextMatch) {
			return grammar.Expected(tokens, "a number")
		} else if err != nil {
			return err
		}
	}
	if grammar.Kind(tokens) != lex.Close {
		return grammar.Expected(tokens, `")"`)
	}
	tokens.Next()
	return nil
}

// Points is a run of two or more points.
type Points struct{ List []Point }

// Parse implements participle.Parseable.
func (p *Points) Parse(tokens *lexer.PeekingLexer) error {
	var previous *Point
	for grammar.Kind(tokens) == lex.Open {
		var point Point
		if err := point.parseAfter(tokens, previous); err != nil {
			return err
		}
		p.List = append(p.List, point)
		previous = &p.List[len(p.List)-1]
	}
	switch len(p.List) {
	case 0:
		return participle.NextMatch
	case 1:
		return grammar.Expected(tokens, grammar.APoint)
	}
	return nil
}

// OrientNames is indexed by Orient.
var OrientNames = [...]string{"N", "FN", "FS", "S", "W", "FW", "FE", "E"}

// Orient is an orientation, numbered as in package lefdef.
type Orient uint8

func lookUpOrient(word string) (orient Orient, ok bool) {
	index := slices.Index(OrientNames[:], strings.ToUpper(word))
	return Orient(max(index, 0)), index >= 0
}

// Parse implements participle.Parseable.
func (o *Orient) Parse(tokens *lexer.PeekingLexer) error {
	orient, ok := lookUpOrient(tokens.Peek().Value)
	if !ok {
		return participle.NextMatch
	}
	tokens.Next()
	*o = orient
	return nil
}

// Status is a placement status, numbered as in package lefdef.
type Status uint8

var statusNames = []string{"UNPLACED", "PLACED", "FIXED", "COVER"}

// Capture implements participle.Capture.
func (s *Status) Capture(words []string) error {
	index := slices.Index(statusNames, strings.ToUpper(words[0]))
	if index < 0 {
		return fmt.Errorf("%q is no status", words[0])
	}
	*s = Status(index)
	return nil
}

// Arguments is the rest of a clause that placement does not need.
type Arguments struct{}

// Parse implements participle.Parseable.
func (*Arguments) Parse(tokens *lexer.PeekingLexer) error {
	for !endsClause(grammar.Kind(tokens)) {
		tokens.Next()
	}
	return nil
}

// endsClause includes the minus sign, which starts the next entry when a semicolon is missing.
func endsClause(kind lex.Kind) bool {
	return kind == lex.Plus || kind == lex.Semicolon || kind == lex.Minus || kind == lex.EOF
}

func skipArguments(s *lex.Scanner) {
	for !endsClause(s.Kind) {
		s.Advance()
	}
}
