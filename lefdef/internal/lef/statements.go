// Package lef is the syntax of LEF's statements.
//
// Most are participle grammars. Shapes, which are most of a library, are read straight from the lexer.
package lef

import (
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
)

// The rules.
var (
	UnitsRule     = grammar.Statement[Units]()
	LengthRule    = grammar.Statement[Length]()
	PairRule      = grammar.Statement[Pair]()
	SizeRule      = grammar.Statement[Size]()
	OriginRule    = grammar.Statement[Origin]()
	SymmetryRule  = grammar.Statement[Symmetry]()
	ClassRule     = grammar.Statement[Class]()
	SiteClassRule = grammar.Statement[SiteClass]()
	LayerTypeRule = grammar.Statement[LayerType]()
	DirectionRule = grammar.Statement[Direction]()
	PinRule       = grammar.Statement[PinProperty]()
)

// Microns is a length or a coordinate.
type Microns float64

// Parse implements participle.Parseable.
func (m *Microns) Parse(tokens *lexer.PeekingLexer) error {
	value, err := grammar.ParseNumber(tokens, lex.MaxMicrons)
	*m = Microns(value)
	return err
}

// Units is the DATABASE statement of UNITS.
type Units struct {
	PerMicron grammar.Number `parser:"'DATABASE' 'MICRONS' @@ ';'"`
}

// Length is a statement of one number: MANUFACTURINGGRID or WIDTH.
type Length struct {
	Value Microns `parser:"Word @@ ';'"`
}

// Pair is a statement of one number for both axes, or one for each: PITCH or OFFSET.
type Pair struct {
	X Microns  `parser:"Word @@"`
	Y *Microns `parser:"@@? ';'"`
}

// Size is the SIZE of a site or a master.
type Size struct {
	Width  Microns `parser:"'SIZE' @@"`
	Height Microns `parser:"'BY' @@ ';'"`
}

// Origin is a master's ORIGIN.
type Origin struct {
	X Microns `parser:"'ORIGIN' '('? @@"`
	Y Microns `parser:"@@ ')'? ';'"`
}

// Symmetry is a master's SYMMETRY.
type Symmetry struct {
	X   bool `parser:"'SYMMETRY' ( @'X'"`
	Y   bool `parser:"           | @'Y'"`
	R90 bool `parser:"           | @'R90' )* ';'"`
}

// Class is a master's CLASS. An unknown class is refused, since a misspelt BLOCK would hide a macro.
type Class struct {
	Class    grammar.Keyword `parser:"'CLASS' @( 'CORE' | 'BLOCK' | 'PAD' | 'COVER' | 'RING' | 'ENDCAP' | 'NONE' | 'BUMP' | 'VIRTUAL' )"`
	Subclass grammar.Keyword `parser:"@Word? ';'"`
}

// SiteClass is a site's CLASS.
type SiteClass struct {
	Class grammar.Keyword `parser:"'CLASS' @Word ';'"`
}

// LayerType is a layer's TYPE.
type LayerType struct {
	Type grammar.Keyword `parser:"'TYPE' @Word Word? ';'"`
}

// Direction is a layer's DIRECTION.
type Direction struct {
	Direction grammar.Keyword `parser:"'DIRECTION' @( 'HORIZONTAL' | 'VERTICAL' | 'DIAG45' | 'DIAG135' ) ';'"`
}

// PinProperty is a pin's DIRECTION or USE.
type PinProperty struct {
	Direction grammar.Keyword `parser:"( 'DIRECTION' @( 'INPUT' | 'OUTPUT' | 'INOUT' | 'FEEDTHRU' ) 'TRISTATE'?"`
	Use       grammar.Use     `parser:"| 'USE' @@ ) ';'"`
}
