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

// Exception changes the time allowed to the paths that start in From, pass each of Through in turn, and end in To.
type Exception struct {
	Kind     ExceptionKind
	From, To Points
	Through  []Points
	// EndEdges limits it to paths that end in these edges of the data.
	EndEdges Edges
	// Cycles is a Multicycle's count of periods: the launching clock's if OfLaunchClock, else the capturing one's.
	Cycles        int
	OfLaunchClock bool
	// Delay is a MaxDelay's time.
	Delay              float64
	IgnoreClockLatency bool
}

// Points is a set of places on paths. A path meets it at any one of its pins or clocks.
type Points struct {
	// Pins are sorted by instance and index. Instances and nets have been turned into their pins.
	Pins []Pin
	// Clocks launch the path in From, and capture it in To.
	Clocks []int32
	// Edges are those of the signal at a pin, or those of a clock.
	Edges Edges
}

// Any reports whether the set was left open, so that every path meets it.
func (p *Points) Any() bool { return len(p.Pins) == 0 && len(p.Clocks) == 0 }

// Priority is higher for the exception that wins where two cover a path. Of equals, the tighter wins.
func (e *Exception) Priority() int {
	priority := int(e.Kind)
	for _, named := range []int{len(e.From.Pins), len(e.To.Pins), len(e.Through), len(e.From.Clocks), len(e.To.Clocks)} {
		priority = 2*priority + min(named, 1)
	}
	return priority
}

// ClockGroups are sets of clocks with no timed path from one set to another. A lone set stands against all other clocks.
type ClockGroups [][]int32

// Separates reports whether paths between the two clocks go untimed.
func (g ClockGroups) Separates(a, b int32) bool {
	if len(g) == 1 {
		return slices.Contains(g[0], a) != slices.Contains(g[0], b)
	}
	var hasA, hasB bool
	for _, group := range g {
		inA, inB := slices.Contains(group, a), slices.Contains(group, b)
		if inA && inB {
			return false
		}
		hasA, hasB = hasA || inA, hasB || inB
	}
	return hasA && hasB
}
