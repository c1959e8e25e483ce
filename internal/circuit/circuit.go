package circuit

import "dualplace/internal/constraint"

// Circuit is the netlist and the constraints that belong to a placer's Problem. It is not changed once built.
type Circuit struct {
	// Cells has the design's masters. One that no library describes has no arcs.
	Cells     []*Cell
	Instances []Instance
	Ports     []Port
	// Macros lists the instances that are macros, in ascending order.
	Macros []int32
	// Net n has Pins[Start[n]:Start[n+1]]. The first nets are those of the Problem, with their pins in the same order.
	// The other nets are timed without a wire. A pin that its library cell lacks has the Index constraint.None.
	Start []int32
	Pins  []constraint.Pin
	// Tied lists the pins that are tied to power or ground.
	Tied        []constraint.Case
	Constraints *constraint.Constraints
	// DrivingCells has the cells that set_driving_cell names.
	DrivingCells map[string]*Cell
	// Buffers lists the buffers that a flow may insert.
	Buffers []Buffer
	Wire    Wire
	// SlewSpan is the fraction of the voltage swing over which slews are measured: 0.6 for thresholds of 20% and 80%.
	SlewSpan float32
}

// Instance is a component. Cell is an index into Circuit.Cells.
type Instance struct {
	Name string
	Cell int32
}

// Port is an IO pin.
type Port struct {
	Name      string
	Direction Direction
}

// Buffer is a buffer of the library, and its area in square microns.
type Buffer struct {
	*Cell
	Area float32
}

// Wire is the resistance and the capacitance of a micron of wire.
type Wire struct{ Resistance, Capacitance float32 }

// Nets counts the nets.
func (c *Circuit) Nets() int { return len(c.Start) - 1 }

// PinsOf lists the pins of a net.
func (c *Circuit) PinsOf(net int) []constraint.Pin { return c.Pins[c.Start[net]:c.Start[net+1]] }

// CellOf is the cell of an instance.
func (c *Circuit) CellOf(instance int32) *Cell { return c.Cells[c.Instances[instance].Cell] }

// Name returns the name of a port, or "instance/pin".
func (c *Circuit) Name(pin constraint.Pin) string {
	if pin.IsPort() {
		return c.Ports[pin.Index].Name
	}
	return c.Instances[pin.Instance].Name + "/" + c.CellOf(pin.Instance).Pins[pin.Index].Name
}

// Sealed is a Circuit as a Problem carries it. Programs can pass it on but not look inside, so Circuit is free to change.
type Sealed struct{ circuit *Circuit }

// Seal wraps a circuit.
func Seal(c *Circuit) *Sealed { return &Sealed{c} }

// Unseal is the circuit inside, or nil.
func Unseal(s *Sealed) *Circuit {
	if s == nil {
		return nil
	}
	return s.circuit
}
