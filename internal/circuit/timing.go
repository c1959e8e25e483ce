package circuit

import (
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
)

// Timing is the setup timing of one placement, in picoseconds. Package placer exports it by alias.
type Timing struct {
	// Clock is the period of the clock that captures the most endpoints. Period is the shortest period of that clock at
	// which all paths into registers and macros meet timing, if all clocks are scaled by the same factor.
	Clock, Period float64
	// WNS is the worst negative slack, or 0 if there is none. TNS is the total negative slack. Both include the output
	// ports.
	WNS, TNS float64
	// Endpoints counts the constrained endpoints, and Violations those with negative slack.
	Endpoints, Violations int
	// BufferArea is the estimated area of the buffers that the flow will insert, in square microns.
	BufferArea float64
	details    Details
}

// Details are the parts of a Timing that are hidden from the public API.
type Details struct {
	Slacks []Slack
	// MacroSlacks has the worst slack at the pins of each macro that is on a timed path, by its instance.
	MacroSlacks map[int32]float32
	// Paths are some of the critical paths, the worst first.
	Paths []Path
}

// DetailsOf returns the details of a Timing, to read or to set.
func DetailsOf(t *Timing) *Details { return &t.details }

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
