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
	// MacroPins counts the macros' signal pins that are connected and not constant. TimedMacroPins counts those of them
	// that a clock reaches or a timed path passes.
	MacroPins, TimedMacroPins int
	// UnclockedMacros names the macros that have clock pins, none of which a clock reaches.
	UnclockedMacros []string
	// Departures has, for each way in which the slacks may differ from OpenSTA's, a place where it occurs, or "".
	Departures [DepartureCount]string
}

// Departure is something in a design that the timer treats otherwise than OpenSTA does.
type Departure uint8

// The departures.
const (
	LogicLoop Departure = iota
	ParallelDrivers
	CrowdedBus
	TooManyExceptions
	EndlessBorrowing
	MissedLatch
	DeratedClockAsData
	UnclockedCheck
	NoCommonPeriod
	EdgeBeyondPeriod
	PathFromIdleLogic
	IdleDriver
	DrivenInoutPort
	PathOfOnePin
	DepartureCount
)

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
