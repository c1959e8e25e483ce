package circuit

import (
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
)

// Timing is the setup timing of one placement, in picoseconds. Package placer exports it by alias.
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
	details    Details
}

// Details are the parts of a Timing that programs cannot see.
type Details struct {
	Slacks []Slack
	// MacroSlacks has the worst slack at the pins of each macro that is on a timed path, by its instance.
	MacroSlacks map[int32]float32
	// Paths are some of the worst, the worst first.
	Paths []Path
}

// DetailsOf gives access to them.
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
