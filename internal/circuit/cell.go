package circuit

import (
	"cmp"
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
	// IsMacro is Liberty's is_macro_cell.
	IsMacro bool
	// DontUse is Liberty's dont_use.
	DontUse bool
	// SlewScale has converted the slews of its library to the circuit's thresholds. 0 stands for 1.
	SlewScale float32
}

// OwnSlew converts a slew at the thresholds of the cell's library to the circuit's. As in OpenSTA, a slew that the
// constraints set right at a cell is of that kind.
func (c *Cell) OwnSlew(slew float64) float32 { return float32(slew) * cmp.Or(c.SlewScale, 1) }

// Kind says whether a cell is combinational, or which kind of sequential cell it is.
type Kind uint8

// The kinds of cell.
const (
	Logic Kind = iota
	FlipFlop
	Latch
	ClockGate
)

// Direction is the signal direction of a pin or a port.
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
	// Capacitance is the pin's capacitance for a rising and for a falling signal.
	Capacitance [2]float32
	// MaxLoad and MaxSlew are Liberty's max_capacitance and max_transition. They are 0 where there is no limit.
	MaxLoad, MaxSlew float32
	// Function is the logic function of an output. Floats is Liberty's three_state: the condition under which the
	// output has high impedance. Either may be nil.
	Function, Floats *Function
	// ClosesGate marks the clock and the enable of an integrated clock gate, whose output is low while one of them is.
	ClosesGate bool
	// ClockTree is the delay of a macro's own clock tree behind this pin, or nil.
	ClockTree *ClockTree
}

// ClockTree has Liberty's min_clock_tree_path (Early) and max_clock_tree_path (Late), for each edge of the clock. The
// macro's arcs include these delays. A table may be nil.
type ClockTree struct{ Early, Late [2]*Table }

// Arc is a timing arc: a delay or a setup check between two pins of a cell.
type Arc struct {
	// From and To are indices into Cell.Pins. From is Liberty's related_pin.
	From, To int32
	Kind     ArcKind
	// Causes is the timing sense. For a rising and for a falling To, it has the edges of From that cause that edge or,
	// in a check, the clock edge.
	Causes [2]constraint.Edges
	// When is the condition under which the arc holds, or nil.
	When *Function
	// Delay and Slew have a table for each edge of To that has Causes. In a check, Delay is the setup time and there is
	// no Slew.
	Delay, Slew [2]*Table
}

// ArcKind is the role of a timing arc.
type ArcKind uint8

// The kinds of arc.
const (
	Combinational ArcKind = iota
	// Enable leads from the enable of a three-state driver to its output.
	Enable
	// Launch is a clock-to-output arc.
	Launch
	// Transparent is the data-to-output arc of a latch.
	Transparent
	// Async sets or clears a register. No path is timed through it.
	Async
	// Setup is the setup check of a data pin against a clock pin.
	Setup
	// Recovery is the check that an asynchronous set or clear is released before the clock edge.
	Recovery
)

// IsCheck reports whether an arc is a timing check, at which paths end, and not a delay.
func (k ArcKind) IsCheck() bool { return k >= Setup }

// HasArcFrom reports whether an arc of this kind starts at a pin.
func (c *Cell) HasArcFrom(pin int32, kind ArcKind) bool {
	for i := range c.Arcs {
		if c.Arcs[i].From == pin && c.Arcs[i].Kind == kind {
			return true
		}
	}
	return false
}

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

// Table is a look-up table of the non-linear delay model (NLDM). It is interpolated and extrapolated bilinearly.
//
// X is the slew at an arc's From. Y is the load on its To or, in a check, the slew there. Both axes are strictly
// increasing, and have one point if the table does not depend on them.
type Table struct {
	X, Y []float32
	// Values has a row for each X.
	Values []float32
}

// At looks up a value.
func (t *Table) At(x, y float32) float32 {
	i0, i1, u := findInterval(t.X, x)
	j0, j1, v := findInterval(t.Y, y)
	low := t.Values[i0*len(t.Y):]
	high := t.Values[i1*len(t.Y):]
	a := low[j0] + v*(low[j1]-low[j0])
	b := high[j0] + v*(high[j1]-high[j0])
	return a + u*(b-a)
}

// findInterval returns the two points around v, or the nearest two, and the fraction of the way between them at which v
// lies.
func findInterval(axis []float32, v float32) (low, high int, fraction float32) {
	if len(axis) == 1 {
		return 0, 0, 0
	}
	for low < len(axis)-2 && v >= axis[low+1] {
		low++
	}
	return low, low + 1, (v - axis[low]) / (axis[low+1] - axis[low])
}
