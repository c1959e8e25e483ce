package sdc

import (
	"dualplace/flow/internal/hierarchy"
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// Netlist is what constraints can name. Names are spelled as in DEF, with their backslashes.
type Netlist struct {
	Design string
	// Divider separates the levels of the hierarchy. Zero stands for '/'.
	Divider   byte
	Ports     []Port
	Instances []Instance
	Masters   []Master
	Nets      []string
	// NetOf gives the index in Nets of the net on a pin or a port, or constraint.None.
	NetOf func(constraint.Pin) int32
	// Hierarchy is nil for a flat netlist. PinOf converts its pins, and gives the Index constraint.None to one that the
	// master lacks.
	Hierarchy *hierarchy.Tree
	PinOf     func(hierarchy.Pin) constraint.Pin
	// LibraryCells names the cells of the libraries, whether the design uses them or not.
	// If it is nil, any name is taken for a cell.
	LibraryCells []string
	// Arcs has the timing arcs of each master. It may be nil.
	Arcs [][]circuit.Arc
	// TimeUnit (ps), CapacitanceUnit (fF) and ResistanceUnit (kilohms) are those of the first library.
	// Zero stands for 1 ns, 1 pF and 1 kilohm.
	TimeUnit, CapacitanceUnit, ResistanceUnit float64
	// UnitsWarning, unless it is empty, is given if the constraints do not state their units.
	UnitsWarning string
}

// Direction is that of a port or a pin: a circuit.Direction, or Supply.
type Direction circuit.Direction

// The directions. Queries do not find pins and ports that are a Supply.
const (
	Input    = Direction(circuit.Input)
	Output   = Direction(circuit.Output)
	Inout    = Direction(circuit.Inout)
	Internal = Direction(circuit.Internal)
	Supply   = Internal + 1
)

func (d Direction) isInput() bool  { return d == Input || d == Inout }
func (d Direction) isOutput() bool { return d == Output || d == Inout }

// Port is an IO pin of the design. A bus has one for each bit.
type Port struct {
	Name      string
	Direction Direction
}

// Instance is a component.
type Instance struct {
	Name string
	// Master is constraint.None for a component that has no part in timing.
	Master int32
}

// Master is a library cell.
type Master struct {
	Name string
	Pins []MasterPin
	Kind MasterKind
}

// MasterKind tells registers from logic.
type MasterKind uint8

// The kinds of master. A Macro is a memory or another block.
const (
	Combinational MasterKind = iota
	FlipFlop
	Latch
	ClockGate
	Macro
)

// MasterPin is a pin of a master. A bus has one for each bit.
type MasterPin struct {
	Name      string
	Direction Direction
	Role      Role
}

// Role is what a pin does in a master that has a clock.
type Role uint8

// The roles. A ClockPin launches outputs or is the reference of checks, a DataPin has a setup check, and an AsyncPin sets or clears.
const (
	PlainPin Role = iota
	ClockPin
	DataPin
	AsyncPin
)
