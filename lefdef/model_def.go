package lefdef

import "dualplace/internal/source"

// Design is what a DEF file says about placement. Each list is in the file's order, with one entry for each statement.
// Names keep their spelling, backslashes included.
type Design struct {
	Name string
	// File is the path that the design was read from.
	File string
	// UnitsPerMicron is UNITS DISTANCE MICRONS, or 0 if the file does not state it.
	UnitsPerMicron int64
	// Die has four or more corners, with no corner repeated. It is nil if the file has no DIEAREA.
	Die    Polygon
	Rows   []Row
	Tracks []Tracks

	Components []Component
	// MasterNames holds each master that a component names, once.
	MasterNames []string
	Pins        []IOPin
	// PinMetal has, for each of Pins, the shapes of the ports that have a place. Vias are left out.
	PinMetal [][]Metal
	Nets     []Net
	// PinNames holds each name of a component's pin that a net uses, once.
	PinNames []string
	// SpecialNets are the names in SPECIALNETS. A net can stand both there and in Nets.
	SpecialNets []string
	// SpecialNetlist goes with SpecialNets. It leaves out the connections of nets that state USE POWER or GROUND.
	SpecialNetlist []Net
	// Wiring has an entry for each special net that has wires.
	Wiring []Wiring

	// Blockages are the placement blockages.
	Blockages []Blockage
	// RoutingBlockages leaves out those that bar only slots or fill.
	RoutingBlockages []RoutingBlockage
	Regions          []Region
	Groups           []Group

	Warnings []Diagnostic

	source     *source.File
	statements []statement
	tied       []tiedBlockage
	// removed has where each component that Without took out starts in the text.
	removed []int
	// pinOffsets has where each of Pins starts in the text, or 0 if the text lacks it.
	pinOffsets []int
}

// None is the value of an index that refers to nothing.
const None = -1

// Row is a ROW statement: CountX by CountY sites, Step apart, from At.
type Row struct {
	Name, Site string
	At         Point
	Orient     Orient
	// CountX and CountY are 1 where the row has no DO.
	CountX, CountY int64
	// Step is zero where the row has no STEP; the sites then abut.
	Step Point
	Line int
}

// Tracks is a TRACKS statement: Count tracks, Step apart, from Start.
type Tracks struct {
	// Horizontal is true for TRACKS Y, whose numbers are y coordinates.
	Horizontal         bool
	Start, Step, Count int64
	Layers             []string
}

// Status says whether something has a place, and whether it may be moved.
type Status uint8

// The statuses. Unplaced also stands for a status that is not stated.
const (
	Unplaced Status = iota
	Placed
	Fixed
	Cover
)

// Component is an instance of a master.
type Component struct {
	Name string
	// At is the lower-left corner of the oriented outline. It and Orient are zero for an Unplaced component.
	At Point
	// Halo is nil where the component has no HALO.
	Halo *Halo
	// Master is an index into Design.MasterNames.
	Master int32
	// Region is an index into Design.Regions, or None. It is the component's own REGION; see also Design.Groups.
	Region int32
	// Line is where the statement starts.
	Line   int32
	Status Status
	Orient Orient

	// offset is where the statement starts in the text, or 0 if the text lacks it.
	offset uint32
}

// Halo is a component's HALO. The sides are those of the master as drawn.
type Halo struct {
	Left, Bottom, Right, Top int64
	Soft                     bool
}

// IOPin is a statement of PINS. One pin can take several, under one name or with the ending ".extraN".
type IOPin struct {
	Name, Net string
	// Direction is INPUT, OUTPUT, INOUT, FEEDTHRU or empty.
	Direction string
	Use       Use
	Special   bool
	// Ports is empty if the pin has neither a shape nor a place.
	Ports []Port
	Line  int
}

// Port is one connected piece of an IO pin.
type Port struct {
	Status Status
	At     Point
	Orient Orient
	// Layer is that of the first shape, or empty if there is none.
	Layer string
	// Box is the bounding box of the port's shapes, already turned by Orient and moved to At.
	// With no shape it is the point At.
	Box Rect
}

// Net is a statement of NETS.
type Net struct {
	Name string
	// Connections leaves out, with a warning, those to components and IO pins that the design lacks.
	Connections []Connection
	// Weight is 1 where the net has no WEIGHT.
	Weight float64
	Use    Use
}

// Connection is one end of a net.
type Connection struct {
	// Component is an index into Design.Components, or OnIOPin or OnEveryComponent.
	Component int32
	// Pin is an index into Design.PinNames; with OnIOPin, into Design.Pins (the first statement of that name).
	Pin int32
}

// The values of Connection.Component that are no index.
const (
	OnIOPin          = -2 // ( PIN name )
	OnEveryComponent = -3 // ( * name ): every component whose master has that pin
)

// Blockage is a PLACEMENT statement of BLOCKAGES. It is hard unless it is Soft or Partial.
type Blockage struct {
	Soft, Partial bool
	// MaxDensity is the percentage of a Partial blockage's area that cells may fill.
	MaxDensity float64
	// Component is the index of the component that the blockage belongs to, or None.
	Component int32
	Rects     []Rect
	Polygons  []Polygon
	Line      int
}

// Metal is a shape on a layer, where it lies on the die.
type Metal struct {
	Layer string
	Box   Rect
	// Polygon has the corners of a POLYGON, of which Box is then the bounding box. It is nil for other shapes.
	Polygon Polygon
}

// Wiring is the metal of a statement of SPECIALNETS, without its vias. A slanted wire is held as its bounding box.
type Wiring struct {
	Net string
	// Rails are the wires of SHAPE FOLLOWPIN, which run along the rows. Shapes are all the others.
	Shapes, Rails []Metal
	Line          int
}

// RoutingBlockage is a LAYER statement of BLOCKAGES.
type RoutingBlockage struct {
	// Component is the index of the component that the blockage belongs to, or None.
	Component int32
	Shapes    []Metal
	Line      int
}

// Region is a statement of REGIONS. The old form "+ REGION pt pt" on a component or group adds one with no name.
type Region struct {
	Name string
	// Type is FENCE, GUIDE or empty. A region of no type holds its members, and lets others in too.
	Type  string
	Rects []Rect
	Line  int
}

// Group is a statement of GROUPS.
type Group struct {
	Name string
	// Components are the indices of the members in rising order, with the wildcards * and % expanded.
	Components []int32
	// Region is an index into Design.Regions, or None.
	Region int32
	Line   int
}

// Move is a new place for a component.
type Move struct {
	// Component is an index into Design.Components.
	Component int
	At        Point
	Orient    Orient
}
