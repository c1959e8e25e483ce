package constraint

// Constraints holds the constraints that are in force after all SDC files have run.
type Constraints struct {
	Clocks []Clock
	// InputDelays and OutputDelays may hold several delays for one pin, against different clocks or clock edges.
	InputDelays, OutputDelays []IODelay
	Drives                    []Drive
	Loads                     []Load
	PinLatencies              []PinLatency
	PinUncertainties          []PinUncertainty
	// Uncertainties are the inter-clock uncertainties. Each replaces the Uncertainty of the capture clock.
	Uncertainties []Uncertainty
	// Early and Late are the factors of set_timing_derate. Early applies to the capture clock's path, and Late to the
	// launch clock's path and the data path.
	Early, Late Derate
	CellDerates []CellDerate
	// DeratesClockCells says that some cell has a late derate for clocks alone, which is not kept.
	DeratesClockCells bool
	// Exceptions are in the order of the file.
	Exceptions  []Exception
	ClockGroups []ClockGroups
	// InnerStarts and InnerEnds are the pins in the -from and -to of a path delay at which paths do not otherwise start
	// or end.
	InnerStarts, InnerEnds []InnerPoint
	Cases                  []Case
	// DisabledPins are the pins of set_disable_timing. No path leaves them.
	DisabledPins []Pin
	// UnreachedPins are the loads behind a module's pin that it disables. No path enters them.
	UnreachedPins []Pin
	DisabledArcs  []DisabledArcs
	ClockStops    []ClockStop
	// Protected lists the instances that set_dont_touch keeps a flow from removing.
	Protected []int32
}

// None stands in place of an index where there is no object.
const None = -1

// Pin is a pin of an instance, or a port of the design.
type Pin struct {
	// Instance is None for a port.
	Instance int32
	// Index is an index into the pins of the instance's master, or into the ports.
	Index int32
}

// Port is the Pin of a port.
func Port(index int32) Pin { return Pin{None, index} }

// IsPort reports whether the Pin is a port.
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
	// Period and Waveform are set for generated clocks too. Waveform has the times of the first rising and falling
	// edges.
	Period   float64
	Waveform RiseFall
	// Master is the clock that this one is generated from, or None.
	Master int32
	// SourceLatency is the delay up to the sources. Latency is the network latency, from there to the registers.
	SourceLatency, Latency EarlyLate
	// Transition is the slew at the registers.
	Transition EarlyLate
	// Uncertainty is subtracted from the required time of the paths that this clock captures.
	Uncertainty float64
	// Propagated records set_propagated_clock.
	Propagated bool
}

// IODelay is a set_input_delay or a set_output_delay: the time that a signal spends outside the design.
type IODelay struct {
	Pin Pin
	// Clock is None for a delay against no clock.
	Clock     int32
	ClockEdge Edge
	// Edges says which values of Delay are set. A delay for hold checks alone has none.
	Edges Edges
	Delay RiseFall
	// SourceLatencyIncluded and LatencyIncluded say that Delay already includes that latency of the clock.
	SourceLatencyIncluded, LatencyIncluded bool
}

// Drive says what drives an input port, for each Edge.
type Drive struct {
	Port  int32
	Edges [2]Driver
}

// Driver is the library cell of set_driving_cell if Cell is set. Otherwise it is the Transition of set_input_transition
// and the Resistance of set_drive.
type Driver struct {
	// Cell need not be a master of the design. From and To are its pins, or "" if the file leaves them open.
	Cell, From, To string
	// InputTransition is the slew at the cell's input.
	InputTransition RiseFall
	Transition      float64
	// Resistance is in kilohms, that is, in picoseconds per femtofarad.
	Resistance float64
}

// Load is the capacitance of set_load on a port, split into -pin_load and -wire_load.
type Load struct {
	Port      int32
	Pin, Wire RiseFall
}

// PinLatency is a set_clock_latency on a pin. It replaces the clock's Latency at that pin and at the registers in its
// fanout.
type PinLatency struct {
	Pin Pin
	// Clock is None for every clock.
	Clock   int32
	Latency EarlyLate
	// EarlyEdges and LateEdges say which values of Latency are set.
	EarlyEdges, LateEdges Edges
}

// PinUncertainty is a set_clock_uncertainty on a pin. It replaces the Uncertainty of the clocks that pass the pin.
type PinUncertainty struct {
	Pin   Pin
	Value float64
}

// Uncertainty is an inter-clock uncertainty. It applies to the paths from an edge of one clock to an edge of another,
// or of the same.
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

// CellDerate replaces Late.DataCell for one instance.
type CellDerate struct {
	Instance int32
	Factor   float64
}

// Case holds a pin at a constant value, as set_case_analysis does.
type Case struct {
	Pin   Pin
	Value bool
}

// DisabledArcs are the timing arcs between two pins of one instance, or of every instance of a master.
type DisabledArcs struct {
	// Instance is None for all instances of Master.
	Instance, Master int32
	// From and To are indices into the master's pins. None stands for any pin. If both are None, the checks stay.
	From, To int32
}

// ClockStop is a pin that a clock does not pass, as after set_sense -stop_propagation.
type ClockStop struct {
	Pin Pin
	// Clock is None for every clock.
	Clock int32
}
