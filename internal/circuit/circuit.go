// Package circuit is a design as the timer sees it: library cells, their instances, nets and constraints, as plain data.
//
// Times are picoseconds, capacitances femtofarads and resistances kilohms. All slews are measured between the same thresholds.
package circuit

import (
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
)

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

// Timing is the setup timing of one placement.
type Timing struct {
	// Clock is the period of the clock that captures the most endpoints, and Period the one that the worst path into a
	// register or a macro needs, with all clocks slowed or sped up alike.
	Clock, Period float64
	// WNS is the worst slack, or 0 if that is positive. TNS sums the negative slacks. Both count the output ports.
	WNS, TNS float64
	// Endpoints counts those that a timed path reaches, and Violations those of them with negative slack.
	Endpoints, Violations int
	// BufferArea is what the flow's buffers will take, in square microns.
	BufferArea float64
	Slacks     []Slack
	// MacroSlacks has the worst slack at the pins of each macro that is on a timed path, by its instance.
	MacroSlacks map[int32]float32
	// Paths are some of the worst, the worst first.
	Paths []Path
}

// Slack is the worst slack at an endpoint.
type Slack struct {
	Pin   constraint.Pin
	Slack float32
}

// Path is a timed path.
type Path struct {
	From, To string
	Slack    float64
	// Points are the places of its pins, in database units.
	Points []geom.Point
}
