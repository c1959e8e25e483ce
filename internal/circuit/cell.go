package circuit

import (
	"slices"

	"dualplace/internal/constraint"
)

// Cell is a library cell.
type Cell struct {
	Name string
	Kind Kind
	// Pins has one entry for each bit of a bus, and none for supplies.
	Pins []Pin
	Arcs []Arc
	// Special marks a cell that a flow does not insert or remove by itself: a level shifter, an isolation cell or a pad.
	Special bool
	DontUse bool
}

// Kind tells registers from logic.
type Kind uint8

// The kinds of cell.
const (
	Logic Kind = iota
	FlipFlop
	Latch
	ClockGate
)

// Direction is that of a pin or a port.
type Direction uint8

// The directions.
const (
	Input Direction = iota
	Output
	Inout
	Internal
)

// Pin is a pin of a library cell.
type Pin struct {
	Name      string
	Direction Direction
	// Capacitance is that for a rising and for a falling signal.
	Capacitance [2]float32
	// MaxLoad and MaxSlew are 0 where there is no limit.
	MaxLoad, MaxSlew float32
	// Function is an output's value, and Floats the condition under which it is not driven. Either may be nil.
	Function, Floats *Function
}

// Arc is a delay or a setup check between two pins of a cell.
type Arc struct {
	From, To int32
	Kind     ArcKind
	// Causes has, for each edge of To, the edges of From that lead to it or that it is checked against.
	Causes [2]constraint.Edges
	// When is the condition under which the arc holds, or nil.
	When *Function
	// Delay, which is a check's setup time, and Slew have a table for each edge of To that has Causes. A check has no Slew.
	Delay, Slew [2]*Table
}

// ArcKind is what an arc stands for.
type ArcKind uint8

// The kinds of arc.
const (
	Combinational ArcKind = iota
	// Enable leads from the enable of a three-state driver to its output.
	Enable
	// Launch leads from a clock pin to an output.
	Launch
	// Transparent leads through an open latch.
	Transparent
	// Async sets or clears a register. No path is timed through it.
	Async
	Setup
	Recovery
)

// IsCheck tells the arcs that end paths from those that carry them.
func (k ArcKind) IsCheck() bool { return k >= Setup }

// BufferPins returns the input and the output of a plain buffer.
func (c *Cell) BufferPins() (in, out int32, isBuffer bool) {
	if len(c.Pins) != 2 || len(c.Arcs) == 0 || c.Special || c.Kind != Logic {
		return 0, 0, false
	}
	in, out = c.Arcs[0].From, c.Arcs[0].To
	f := c.Pins[out].Function
	isBuffer = c.Pins[in].Direction == Input && c.Pins[out].Direction == Output && c.Pins[out].Floats == nil &&
		f != nil && slices.Equal(f.Pins, []int32{in}) && !f.Truth[0] && f.Truth[1]
	return in, out, isBuffer
}

// Table is a function of two variables, bilinear between its points and beyond them.
//
// X is the slew at an arc's From. Y is the load on its To or, in a check, the slew there. Both rise strictly, and
// have one point where the table does not depend on them.
type Table struct {
	X, Y []float32
	// Values has a row for each X.
	Values []float32
}

// At looks up a value.
func (t *Table) At(x, y float32) float32 {
	i0, i1, u := bracket(t.X, x)
	j0, j1, v := bracket(t.Y, y)
	low, high := t.Values[i0*len(t.Y):], t.Values[i1*len(t.Y):]
	a, b := low[j0]+v*(low[j1]-low[j0]), high[j0]+v*(high[j1]-high[j0])
	return a + u*(b-a)
}

// bracket finds the two points around v, or the last two on its side, and v's share of the way between them.
func bracket(axis []float32, v float32) (low, high int, share float32) {
	if len(axis) == 1 {
		return 0, 0, 0
	}
	for low < len(axis)-2 && v >= axis[low+1] {
		low++
	}
	return low, low + 1, (v - axis[low]) / (axis[low+1] - axis[low])
}
