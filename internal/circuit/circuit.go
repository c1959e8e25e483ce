// Package circuit is a design as the timer sees it: library cells, their instances, nets and constraints, as plain data.
//
// Times are picoseconds, capacitances femtofarads and resistances kilohms. All slews are measured between the same thresholds.
package circuit

import "dualplace/internal/constraint"

// Circuit goes with a placer's Problem. It is not changed once built.
type Circuit struct {
	// Cells has the design's masters. One that no library describes has no arcs.
	Cells     []*Cell
	Instances []Instance
	Ports     []Port
	// Net n has Pins[Start[n]:Start[n+1]]. The first nets are the Problem's, pin for pin; the others have no length.
	// A pin that its cell lacks has the Index constraint.None.
	Start []int32
	Pins  []constraint.Pin
	// Tied are the pins on supply nets.
	Tied        []constraint.Case
	Constraints *constraint.Constraints
	// DrivingCells are those that the constraints name.
	DrivingCells map[string]*Cell
	// Buffers are those that a flow may insert.
	Buffers []Buffer
	Wire    Wire
	// SlewSpan is the share of the swing that a slew covers.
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

// Name is a port's name, or an instance's and its pin's.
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
