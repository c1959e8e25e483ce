// Package constraint holds a design's timing constraints as plain data, with every name resolved to an index.
//
// Times are in picoseconds and capacitances in femtofarads. Only what bears on setup timing is kept. No list holds two
// entries for one thing, and their order depends on the input alone.
package constraint

// Constraints is the state that a constraint file leaves behind.
type Constraints struct {
	Clocks []Clock
	// InputDelays and OutputDelays may hold several delays for one pin, against different clocks or clock edges.
	InputDelays, OutputDelays []IODelay
	Drives                    []Drive
	Loads                     []Load
	PinLatencies              []PinLatency
	// Uncertainties take the place of the capturing clock's own.
	Uncertainties []Uncertainty
	// Early scales the capturing clock's path, and Late the launching clock's and the data's.
	Early, Late Derate
	CellDerates []CellDerate
	// Exceptions are in the order of the file.
	Exceptions  []Exception
	ClockGroups []ClockGroups
	Cases       []Case
	// DisabledPins are those that no path enters or leaves.
	DisabledPins []Pin
	DisabledArcs []DisabledArcs
	ClockStops   []ClockStop
}

// None is the index of nothing.
const None = -1

// Pin is a pin of an instance, or a port of the design.
type Pin struct {
	// Instance is None for a port.
	Instance int32
	// Index counts the pins of the instance's master, or the ports.
	Index int32
}

// Port is the Pin of a port.
func Port(index int32) Pin { return Pin{None, index} }

// IsPort tells a port from an instance's pin.
func (p Pin) IsPort() bool { return p.Instance == None }

// Edge is the direction in which a signal changes. It indexes RiseFall.
type Edge uint8

// The edges.
const (
	Rise Edge = iota
	Fall
)

// Edges is a set of edges.
type Edges uint8

// The sets of edges.
const (
	Rising    Edges = 1 << Rise
	Falling   Edges = 1 << Fall
	BothEdges       = Rising | Falling
)

// Has reports whether the edge is in the set.
func (e Edges) Has(edge Edge) bool { return e&(1<<edge) != 0 }

// RiseFall has a value for each Edge.
type RiseFall [2]float64

// EarlyLate has the values for the capturing clock (Early) and for the launching one (Late).
type EarlyLate struct{ Early, Late RiseFall }

// Clock is a clock. It is virtual if it has no Sources.
type Clock struct {
	Name    string
	Sources []Pin
	// Period and Waveform, the times of the first edges, are worked out for generated clocks too.
	Period   float64
	Waveform RiseFall
	// Master is the clock that this one is generated from, or None.
	Master int32
	// SourceLatency is the delay up to the sources, and Latency that from there to the registers.
	SourceLatency, Latency EarlyLate
	// Transition is the slew at the registers.
	Transition EarlyLate
	// Uncertainty is taken from the time of the paths that this clock captures.
	Uncertainty float64
	// Propagated records set_propagated_clock.
	Propagated bool
}

// IODelay is the time that a signal spends outside, before an input or after an output.
type IODelay struct {
	Pin Pin
	// Clock is None for a delay against no clock.
	Clock     int32
	ClockEdge Edge
	// Edges says which values of Delay are set.
	Edges Edges
	Delay RiseFall
	// SourceLatencyIncluded and LatencyIncluded say that the clock's are not to be added.
	SourceLatencyIncluded, LatencyIncluded bool
}

// Drive says what drives an input port, for each Edge.
type Drive struct {
	Port  int32
	Edges [2]Driver
}

// Driver is a library cell if Cell is set, and else a slew and a resistance.
type Driver struct {
	// Cell need not be a master of the design. From and To are its pins, or "" if the file leaves them open.
	Cell, From, To string
	// InputTransition is the slew at the cell's input.
	InputTransition RiseFall
	Transition      float64
	// Resistance is in kilohms, that is, in picoseconds per femtofarad.
	Resistance float64
}

// Load is the capacitance outside a port.
type Load struct {
	Port      int32
	Pin, Wire RiseFall
}

// PinLatency takes the place of a clock's Latency at the registers on or behind a pin.
type PinLatency struct {
	Pin Pin
	// Clock is None for every clock.
	Clock   int32
	Latency EarlyLate
}

// Uncertainty applies to the paths from an edge of one clock to an edge of another, or of the same.
type Uncertainty struct {
	From, To         int32
	FromEdge, ToEdge Edge
	Value            float64
}

// Derate has the factors on delays. Each is 1 unless the file sets it.
type Derate struct {
	DataCell, DataNet, ClockCell, ClockNet float64
	// Check scales setup times.
	Check float64
}

// CellDerate takes the place of Late.DataCell for one instance.
type CellDerate struct {
	Instance int32
	Factor   float64
}

// Case holds a pin at a constant.
type Case struct {
	Pin   Pin
	Value bool
}

// DisabledArcs are the timing arcs between two pins of one instance, or of every instance of a master.
type DisabledArcs struct {
	// Instance is None for all instances of Master.
	Instance, Master int32
	// From and To count the master's pins. None stands for any.
	From, To int32
}

// ClockStop is a pin that a clock does not pass.
type ClockStop struct {
	Pin Pin
	// Clock is None for every clock.
	Clock int32
}
