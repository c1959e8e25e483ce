package constraint

import (
	"cmp"
	"slices"
)

// ExceptionKind says what an Exception does to its paths.
type ExceptionKind uint8

// The kinds, from the weakest to the strongest.
const (
	Multicycle ExceptionKind = iota
	MaxDelay
	FalsePath
)

// Exception is a timing exception. It applies to the paths that start in From, pass each of Through in order, and end
// in To.
type Exception struct {
	Kind     ExceptionKind
	From, To Points
	Through  []Points
	// EndEdges limits the exception to paths whose data has one of these edges at the endpoint (-rise, -fall).
	EndEdges Edges
	// Cycles is the multiplier of a Multicycle. It counts periods of the launch clock if OfLaunchClock (-start), and
	// else of the capture clock.
	Cycles        int
	OfLaunchClock bool
	// SetupOnly says that a Multicycle has -setup.
	SetupOnly bool
	// Delay is the limit of a MaxDelay.
	Delay              float64
	IgnoreClockLatency bool
}

// Points is the argument of a -from, -through or -to. A path matches it at any one of its pins or clocks. No
// Points has both.
type Points struct {
	// Pins are sorted by instance and index. Instances and nets have been turned into their pins.
	Pins []Pin
	// Clocks launch the path in From, and capture it in To.
	Clocks []int32
	// Edges are those of the signal at a pin, or those of a clock.
	Edges Edges
	// Classes are those of the objects that were named.
	Classes Classes
}

// Classes is a set of classes of objects.
type Classes uint8

// The classes. Ports count as pins.
const (
	OfClocks Classes = 1 << iota
	OfPins
	OfCells
	OfNets
)

// InnerPoint is a pin inside the logic at which the paths of a path delay start or end.
type InnerPoint struct {
	Pin Pin
	// Cuts says that no other path passes the pin. It is false after -probe.
	Cuts bool
}

// Any reports whether the option was not given, so that every path matches.
func (p *Points) Any() bool { return len(p.Pins) == 0 && len(p.Clocks) == 0 }

// HasPin reports whether a pin is among the Pins.
func (p *Points) HasPin(pin Pin) bool {
	_, found := slices.BinarySearchFunc(p.Pins, pin, func(a, b Pin) int {
		return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Index, b.Index))
	})
	return found
}

// Priority is higher for the exception that wins where two match a path. The kind decides first, then whether there are
// -from pins, -to pins, -through, -from clocks, -to clocks and -setup, in that order.
func (e *Exception) Priority() int {
	priority := int(e.Kind)
	for _, named := range []int{len(e.From.Pins), len(e.To.Pins), len(e.Through), len(e.From.Clocks), len(e.To.Clocks)} {
		priority = 2*priority + min(named, 1)
	}
	if e.SetupOnly {
		return 2*priority + 1
	}
	return 2 * priority
}

// Replaces reports whether an exception takes the place of an earlier one of the same priority, on a path that both
// match. It does if both name that path in the same way. Otherwise the tighter one wins.
func (e *Exception) Replaces(earlier *Exception) bool {
	alike := func(a, b Points) bool { return a.Edges == b.Edges && (a.Any() || a.Classes&b.Classes != 0) }
	overlap := func(a, b Points) bool { return alike(a, b) && slices.ContainsFunc(a.Pins, b.HasPin) }
	// OpenSTA finds nothing in common between two exceptions that have -rise or -fall and no -to.
	return e.EndEdges == earlier.EndEdges && (e.EndEdges == BothEdges || !e.To.Any()) && alike(e.From, earlier.From) && alike(e.To, earlier.To) &&
		slices.EqualFunc(e.Through, earlier.Through, overlap)
}

// ClockGroups is one set_clock_groups: no path is timed from one group to another. A single group is separated from all
// other clocks.
type ClockGroups [][]int32

// Separates reports whether paths between the two clocks go untimed.
func (g ClockGroups) Separates(a, b int32) bool {
	if len(g) == 1 {
		return slices.Contains(g[0], a) != slices.Contains(g[0], b)
	}
	for i, group := range g {
		if a == b || !slices.Contains(group, a) {
			continue
		}
		for k, other := range g {
			if k != i && slices.Contains(other, b) {
				return true
			}
		}
	}
	return false
}
