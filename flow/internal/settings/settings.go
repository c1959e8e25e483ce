package settings

import (
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Settings are valid in themselves, but not yet matched against a design. Lengths are microns.
type Settings struct {
	LEF, DEF                       []string
	Config, PinTemplate, Floorplan string

	Verilog []string
	// Top is empty if none is given.
	Top string

	// Bookshelf names a benchmark in place of LEF and DEF, and PL its placements. Outline and WhiteSpace give it a core
	// if it has no rows, and are nil if not given.
	Bookshelf  string
	PL         []string
	Outline    *Point
	WhiteSpace *float64

	Out, JSON, Image, Report           string
	Tcl, LibreLaneMacros, LibreLaneCfg string
	Quiet                              bool

	// Halo is nil if none is given.
	Halo *Sides
	// HaloOnPinSides keeps the halo only on the sides of a macro that have pins.
	HaloOnPinSides bool

	Density float64
	// Unfix and MayOverlap are patterns of instance names.
	Unfix, MayOverlap []string
	// QuarterTurns allows rotations by 90 degrees. AtEdge asks for the macros to be at the core's edge.
	QuarterTurns, AtEdge bool
	Fence                *Box
	// PinClearance is the depth of the strip in front of each IO pin that macros must stay out of.
	PinClearance float64
	ClosedEdges  []ClosedEdge

	// The rows beside a macro must be at most MaxEmptyChannel wide, or at least MinChannel, which has room for a power
	// strap. A MinChannel of 0 turns the rule off. Rows are cut RowMargin away from a macro.
	MinChannel, MaxEmptyChannel float64
	RowMargin                   Point
	Straps                      []Strap

	// RouteLayers is the range LOW-HIGH of the layers for signal routing, or empty if none is given.
	RouteLayers      string
	LayerAdjustments []LayerAdjustment

	Liberty, SDC []string
	// WireRC is nil if none is given.
	WireRC *WireRC

	Macros   []MacroRule
	Regions  []Region
	KeepOuts []Box
	Nets     []NetRule
	Relations

	// Aspect (height over width), Width and Height constrain the core that the size command searches for. Each is 0,
	// and CoreMargin is nil, if none is given.
	Aspect, Width, Height float64
	CoreMargin            *Sides
	// PinLayers are the layers that the size command assumes for unplaced IO pins, or nil.
	PinLayers []string

	Search placer.Options
	// Keep is the path of an earlier placement whose macros should stay where they are, or is empty.
	Keep string

	// Warnings are about the settings file and the environment variables.
	Warnings []string
}

// Point is a position, or a length for each axis.
type Point struct{ X, Y float64 }

// Box is a rectangle with a width and a height above 0.
type Box struct{ X0, Y0, X1, Y1 float64 }

// Sides has a length for each Side.
type Sides [4]float64

// Side is a side of a macro or of the die.
type Side int

// The sides, in the order of DEF's HALO.
const (
	Left Side = iota
	Bottom
	Right
	Top
)

// ClosedEdge is a part of the die's boundary that gets no IO pins: all that faces Side if Whole is set, or else the part
// between the coordinates From and To along it.
type ClosedEdge struct {
	Side     Side
	Whole    bool
	From, To float64
}

// Strap is a power strap that repeats across the core. Centre is the coordinate of the centre line of one repeat.
type Strap struct {
	Layer                string
	Centre, Pitch, Width float64
	// Pin names the macros' pin that the strap feeds. If it is empty, any power or ground pin will do.
	Pin string
}

// Selector picks the components that match one of Instances and one of Masters. An empty list matches all.
type Selector struct{ Instances, Masters []string }

// MacroRule sets, for the selected macros, each field that is not nil.
type MacroRule struct {
	Selector
	Halo         *Sides
	Orientations []geom.Orient
	AtEdge       *bool
	Location     *Point
	Orientation  *geom.Orient
}

// Region is a fence or a guide for the selected components.
type Region struct {
	Selector
	Name  string
	Guide bool
	Boxes []Box
}

// NetRule sets the weight of the nets that match one of Names.
type NetRule struct {
	Names  []string
	Weight float64
}
