package constraint

import "slices"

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
	// Delay is the limit of a MaxDelay.
	Delay              float64
	IgnoreClockLatency bool
}

// Points is the argument of a -from, -through or -to. A path matches it at any one of its pins or clocks.
type Points struct {
	// Pins are sorted by instance and index. Instances and nets have been turned into their pins.
	Pins []Pin
	// Clocks launch the path in From, and capture it in To.
	Clocks []int32
	// Edges are those of the signal at a pin, or those of a clock.
	Edges Edges
}

// Any reports whether the option was not given, so that every path matches.
func (p *Points) Any() bool { return len(p.Pins) == 0 && len(p.Clocks) == 0 }

// Priority is higher for the exception that wins where two match a path. The kind decides first, then whether there are
// -from pins, -to pins, -through, -from clocks and -to clocks, in that order. At equal priority, the caller takes the
// tighter one.
func (e *Exception) Priority() int {
	priority := int(e.Kind)
	for _, named := range []int{len(e.From.Pins), len(e.To.Pins), len(e.Through), len(e.From.Clocks), len(e.To.Clocks)} {
		priority = 2*priority + min(named, 1)
	}
	return priority
}

// ClockGroups is one set_clock_groups: no path is timed from one group to another. A single group is separated from all
// other clocks.
type ClockGroups [][]int32

// Separates reports whether paths between the two clocks go untimed.
func (g ClockGroups) Separates(a, b int32) bool {
	if len(g) == 1 {
		return slices.Contains(g[0], a) != slices.Contains(g[0], b)
	}
	var hasA, hasB bool
	for _, group := range g {
		inA := slices.Contains(group, a)
		inB := slices.Contains(group, b)
		if inA && inB {
			return false
		}
		hasA, hasB = hasA || inA, hasB || inB
	}
	return hasA && hasB
}
