// Package def is the syntax of DEF's statements.
//
// Most are participle grammars. Components, nets and the members of groups, which come by the million,
// are read straight from the lexer.
package def

import (
	"github.com/alecthomas/participle/v2/lexer"

	"dualplace/internal/grammar"
)

// The rules for whole statements. Those for a section's entries start after the minus sign.
var (
	UnitsRule           = grammar.Statement[Units]()
	DieAreaRule         = grammar.Statement[DieArea]()
	RowRule             = grammar.Statement[Row]()
	TracksRule          = grammar.Statement[Tracks]()
	HeaderRule          = grammar.Statement[Header]()
	PinRule             = grammar.Statement[Pin]()
	BlockageRule        = grammar.Statement[Blockage]()
	RoutingBlockageRule = grammar.Statement[RoutingBlockage]()
	RegionRule          = grammar.Statement[Region]()
)

// Units is the UNITS statement, after its keyword.
type Units struct {
	PerMicron Count `parser:"'DISTANCE' 'MICRONS' @@ ';'"`
}

// DieArea is the DIEAREA statement.
type DieArea struct {
	Corners Points `parser:"'DIEAREA' @@ ';'"`
}

// Row is a ROW statement.
type Row struct {
	Name   string     `parser:"'ROW' @Word"`
	Site   string     `parser:"@Word"`
	X      Coordinate `parser:"@@"`
	Y      Coordinate `parser:"@@"`
	Orient Orient     `parser:"@@"`
	Repeat bool       `parser:"( @'DO'"`
	CountX Count      `parser:"  @@"`
	CountY Count      `parser:"  'BY' @@"`
	StepX  Coordinate `parser:"  ( 'STEP' @@"`
	StepY  Coordinate `parser:"    @@ )? )?"`
	Other  Arguments  `parser:"( '+' 'PROPERTY' @@ )* ';'"`
}

// Tracks is a TRACKS statement.
type Tracks struct {
	Axis   grammar.Keyword `parser:"'TRACKS' @( 'X' | 'Y' )"`
	Start  Coordinate      `parser:"@@"`
	Count  Count           `parser:"'DO' @@"`
	Step   Coordinate      `parser:"'STEP' @@"`
	Layers []string        `parser:"( 'MASK' Word 'SAMEMASK'? | 'LAYER' ( (?! 'MASK' | 'TRACKS' ) @Word )* )* ';'"`
}

// Header opens a section.
type Header struct {
	Name  grammar.Keyword `parser:"@Word"`
	Count *grammar.Number `parser:"@@? ';'"`
}

// Pin is an entry of PINS.
type Pin struct {
	Pos     lexer.Position
	Name    string      `parser:"@Word"`
	Clauses []PinClause `parser:"( '+' @@ )* ';'"`
}

// PinClause has one of its parts set.
type PinClause struct {
	Net       string          `parser:"  'NET' @Word"`
	Direction grammar.Keyword `parser:"| 'DIRECTION' @( 'INPUT' | 'OUTPUT' | 'INOUT' | 'FEEDTHRU' ) 'TRISTATE'?"`
	Use       *grammar.Use    `parser:"| 'USE' @@"`
	Port      bool            `parser:"| @'PORT'"`
	Layer     string          `parser:"| ( 'LAYER' | 'POLYGON' ) @Word ( ( 'MASK' | 'SPACING' | 'DESIGNRULEWIDTH' ) Word )*"`
	Corners   Points          `parser:"  @@"`
	Status    Status          `parser:"| @( 'PLACED' | 'FIXED' | 'COVER' )"`
	At        Point           `parser:"  @@"`
	Orient    Orient          `parser:"  @@"`
	Via       *Point          `parser:"| 'VIA' Word ( 'MASK' Word )? @@"`
	Special   bool            `parser:"| @'SPECIAL'"`
	Other     grammar.Keyword `parser:"| @Word"`
	Arguments Arguments       `parser:"  @@"`
}

// Blockage is a placement entry of BLOCKAGES.
type Blockage struct {
	Pos        lexer.Position
	Soft       bool            `parser:"'PLACEMENT' ( '+' ( @'SOFT'"`
	MaxDensity *grammar.Number `parser:"                  | 'PARTIAL' @@"`
	Component  string          `parser:"                  | 'COMPONENT' @Word | 'PUSHDOWN' | 'NOFLOPS' )"`
	Corners    []Point         `parser:"            | 'RECT' @@ @@"`
	Polygons   []Points        `parser:"            | 'POLYGON' @@ )* ';'"`
}

// RoutingBlockage is a layer's entry of BLOCKAGES.
type RoutingBlockage struct {
	Pos       lexer.Position
	Layer     string            `parser:"'LAYER' @Word"`
	Component string            `parser:"( '+' ( 'COMPONENT' @Word | ( 'SPACING' | 'DESIGNRULEWIDTH' | 'MASK' ) Word"`
	Options   []grammar.Keyword `parser:"      | @Word )"`
	Corners   []Point           `parser:"| 'RECT' @@ @@"`
	Polygons  []Points          `parser:"| 'POLYGON' @@ )* ';'"`
}

// Region is an entry of REGIONS.
type Region struct {
	Pos     lexer.Position
	Name    string          `parser:"@Word"`
	Corners []Point         `parser:"( @@ @@ )*"`
	Type    grammar.Keyword `parser:"( '+' ( 'TYPE' @( 'FENCE' | 'GUIDE' )"`
	Other   Arguments       `parser:"      | 'PROPERTY' @@ ) )* ';'"`
}

type groupClauses struct {
	Region *RegionRef `parser:"( '+' ( 'REGION' @@"`
	Other  Arguments  `parser:"      | ( 'SOFT' | 'PROPERTY' ) @@ ) )* ';'"`
}

// RegionRef names a region, or in old versions gives its corners.
type RegionRef struct {
	Pos     lexer.Position
	Name    string  `parser:"  @Word"`
	Corners []Point `parser:"| @@ @@"`
}

// Halo is a component's HALO clause.
type Halo struct {
	Soft   bool  `parser:"'HALO' @'SOFT'?"`
	Left   Count `parser:"@@"`
	Bottom Count `parser:"@@"`
	Right  Count `parser:"@@"`
	Top    Count `parser:"@@"`
}

type regionClause struct {
	Region *RegionRef `parser:"'REGION' @@"`
}

var (
	groupRule  = grammar.Statement[groupClauses]()
	haloRule   = grammar.Clause[Halo]()
	regionRule = grammar.Clause[regionClause]()
)
