package problem

import (
	"dualplace/internal/circuit"
	"dualplace/placer/geom"
)

// Problem is a floorplan and its netlist. Lengths are database units. Place and Evaluate do not change it.
//
// A placement is legal when, for every macro that is not Fixed:
//   - its corner is on the Grid and its orientation is allowed;
//   - its footprint (outline plus halo) is inside the Core and clear of Hard obstacles and all other footprints;
//   - its outline is inside each fence that it is a member of, and outside all other fences;
//   - the gaps beside it obey Channels;
//   - its Metal is on the Die, and off the problem's pins and Wiring on the same layer; what lies outside its outline
//     is off all other macros; and its signal pins are out of the problem's Obstructions on their layer;
//   - it obeys its Ties.
type Problem struct {
	// UnitsPerMicron converts the lengths in messages to microns. With 0 they are in database units.
	UnitsPerMicron int64
	// Core is the bounding box of the placeable area. Cover the rest of a rectilinear core with Obstacles.
	Core geom.Rect
	// Die is the bounding box of the area that wires can use. If it is empty, they keep to the Core.
	Die geom.Rect
	// Grid is the manufacturing grid; 0 means 1.
	Grid int64
	// Density is the share of the free area that cells may fill, up to 1. With 0 it is derived from the design.
	Density float64

	Macros    []Macro
	Cells     []Cell
	Terminals []Terminal
	Nets      []Net
	// CellPins counts the signal pins of each of Cells, connected or not: a cell with many takes more room.
	// If it is nil, the pins in Nets are counted.
	CellPins []int32

	// PinEdges are the stretches of boundary (rectangles of no width or no height) open to Free terminals.
	// With none, the whole boundary of Core is open.
	PinEdges  []geom.Rect
	Obstacles []Obstacle
	Regions   []Region
	Layers    []Layer
	Channels  Channels
	Straps    []Strap
	// Ties are relations between the positions of macros. They have nothing to do with tie cells.
	Ties []Tie
	// Rows may be nil. Place then leaves two rows of the cells' height beside each macro, if the macros still fit.
	Rows *Rows
	// Metal is the shapes on the Layers that do not move with the macros.
	Metal []Shape
	// Timing is the circuit to time, or nil. Package flow makes it from Liberty and SDC. Its pins match those of Nets.
	Timing *circuit.Sealed
}

// Macro is a large block. Sizes, sides and offsets describe it as drawn, in orientation N.
type Macro struct {
	Name string
	// Master names the cell that the macro is an instance of. Instances of one master are lined up.
	// If it is empty, macros of equal Size count as such.
	Master string
	Size   geom.Point
	// Parts, if there are any, are rectangles within Size whose union is the true outline. The Halo goes around each.
	// Channels and the Core still count the whole Size.
	Parts []geom.Rect
	Halo  geom.Margin
	// Orients lists the allowed orientations. With none, only N is allowed.
	Orients []geom.Orient
	// At is the place of a Fixed macro, or the start of a Placed one under StartGiven and StartKept. A Fixed macro never
	// moves; a Placed one may.
	At            geom.Placement
	Fixed, Placed bool
	// AtEdge attracts the macro to the edge of the core. Like a guide, it is a preference.
	AtEdge bool
	// MayOverlap exempts the macro from all rules that keep it apart from other macros and from metal.
	MayOverlap bool
	// TrackPins are the pins to put on routing tracks. Macros of one master can share the slice.
	TrackPins []TrackPin
	// Supply is the bounding box of the power pins, which Problem.Straps should cross. It is used only if Metal has no
	// Wiring. It may be empty.
	Supply geom.Rect
	// SupplyPins has the shapes of the power and ground pins by name, for the straps that name a Pin. Macros of one
	// master can share the map.
	SupplyPins map[string][]geom.Rect
	// Metal is the obstructions and pins, which may reach beyond Size. Macros of one master can share the slice.
	// A macro with none blocks no wire.
	Metal []Shape

	fusion *Fusion
}

// TrackPin is a shape of a macro's signal pin, whose centre should lie on a track of Problem.Layers[Layer].
type TrackPin struct {
	Box   geom.Rect
	Layer int
	// SamePin marks one more shape of the pin before it. A pin is on track if any of its shapes is.
	SamePin bool
}

// Layer is a routing layer with the tracks of its preferred direction. Problem.Layers go from the bottom up.
type Layer struct {
	// Horizontal tracks are y coordinates; the others are x coordinates.
	Horizontal bool
	Tracks     []Tracks
	// Name is for messages.
	Name string
	// Pitch is used if there are no Tracks. Spacing is the distance that a wire keeps from a macro's obstructions.
	Pitch, Spacing int64
	// Adjustment is the share of the tracks, 0 to 1, that the global router does not use. With 1 the layer is unused.
	Adjustment float64
}

// Tracks are Count coordinates, Step apart, from Start upward.
type Tracks struct{ Start, Step, Count int64 }

// Cell is a movable standard cell. The placer leaves it room and counts its nets, but the flow places it.
type Cell struct{ Width, Height int32 }

// Terminal is a pin that belongs to no macro or movable cell: an IO pin, or a pin of a pad or fixed cell.
type Terminal struct {
	At geom.Point
	// Free marks an IO pin that has no position yet and will be put on Problem.PinEdges near its net.
	Free bool
}

// Net joins pins. Leave out supply nets.
type Net struct {
	// Weight multiplies the net's length. It is 1 for an ordinary net; a net of weight 0 is ignored.
	Weight float64
	Pins   []Pin
}

// Pin is one end of a net.
type Pin struct {
	// Index is into Problem.Cells, Macros or Terminals, as On says.
	Index int32
	// X and Y are a macro pin's offset from the macro's lower-left corner. Other pins have none.
	X, Y int32
	On   Owner
}

// Owner is the kind of object that a Pin belongs to.
type Owner uint8

// The owners of pins.
const (
	OnCell Owner = iota
	OnMacro
	OnTerminal
)

// Obstacle is an area with no room for macros, less room for cells, or both.
type Obstacle struct {
	Box geom.Rect
	// Hard keeps macros and their halos out.
	Hard bool
	// CellRoom is the share of the area, 0 to 1, that stays open to cells.
	CellRoom float64
}

// Region is a fence or a guide over the union of its Boxes.
type Region struct {
	Name  string
	Boxes []geom.Rect
	// Guide makes the region attract its members. Otherwise it is a fence, which holds its member macros and keeps
	// the other macros out. Member cells are attracted by both kinds.
	Guide  bool
	Macros []int
	Cells  []int
}

// Channels forbids strips of rows too narrow for a power strap. The zero value turns the rule off.
//
// Rows are cut within RowMargin of a macro's outline. Where two such cuts face each other left to right, or one
// faces the core's left or right edge, the strip between them must be at most MaxEmpty or at least MinWidth wide.
// A strip between fixed things alone is exempt.
type Channels struct {
	RowMargin geom.Point
	// MaxEmpty is the widest strip in which no piece of row remains.
	MaxEmpty int64
	// MinWidth is the narrowest strip that a power strap fits in.
	MinWidth int64
}

// Strap is a power strap that repeats every Step across the core. A macro narrower than Step can fall between two
// repeats and get no power, so macros go where each Strap covers a power shape, or lies on it with its whole Width.
// This is a preference: it ranks below legality, and above pins on tracks.
type Strap struct {
	Horizontal bool
	// Start is the lower or left edge of one repeat.
	Start, Step, Width int64
	// Pin, if set, is the one of Macro.SupplyPins that the strap feeds. Macros without that pin need not meet the strap.
	Pin string
}
