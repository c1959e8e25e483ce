package timing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/internal/constraint"
)

// tag identifies paths that are checked alike, as in OpenSTA: they have the same origin, and have matched the same parts
// of the same timing exceptions.
type tag struct {
	origin
	// states are in the order of the file, but those of exceptions with -from pins come first. An exception with no -from
	// pins gets a state only once the path has passed its first -through.
	states []exceptionState
}

// origin is what a check needs to know of a path, apart from its exceptions.
type origin struct {
	launch clockEdge
	// latency is the network latency of the launch. It is kept only if some exception ignores it.
	latency float64
	// driver is the output by which the path entered its present net, if paths can end or stop there. Otherwise it is none.
	driver int32
	// isClock says that the signal is the clock itself.
	isClock bool
}

// pinEdge is a rising or a falling signal at a pin.
type pinEdge struct {
	pin  constraint.Pin
	edge constraint.Edge
}

// exceptionState counts how many -through lists of an exception a path has passed.
type exceptionState struct{ exception, passed int32 }

// tagger numbers the tags, and updates them as paths pass the pins that exceptions name. The tag none stands for a path
// that is false at every endpoint.
type tagger struct {
	exceptions []constraint.Exception
	tags       []tag
	// numbers finds a tag's number by its printed form.
	numbers map[string]int32
	// statelessTags is a faster way to the number of a tag with no states.
	statelessTags map[origin]int32
	// representative has, for each exception, the first one that differs from it only in its -from pins. Their paths
	// share tags, which keeps the graph small.
	representative []int32
	// from, to and through list the exceptions that name a pin. to has only those that need no state, because they have
	// no -from pins and no -through.
	from, to map[constraint.Pin][]int32
	through  map[constraint.Pin][]exceptionState
	// anyEnd lists the exceptions that need no state and whose -to is absent or has clocks. They are tried at every endpoint.
	anyEnd []int32
	// matches is scratch space for governingException.
	matches []*constraint.Exception
}

func newTagger(exceptions []constraint.Exception) *tagger {
	t := &tagger{
		exceptions: exceptions, numbers: map[string]int32{}, statelessTags: map[origin]int32{}, representative: make([]int32, len(exceptions)),
		from: map[constraint.Pin][]int32{}, to: map[constraint.Pin][]int32{}, through: map[constraint.Pin][]exceptionState{},
	}
	firstAlike := map[string]int32{}
	for i := range int32(len(exceptions)) {
		e := exceptions[i]
		t.representative[i] = i
		if len(e.From.Pins) > 0 {
			for _, pin := range e.From.Pins {
				t.from[pin] = append(t.from[pin], i)
			}
			e.From.Pins = nil
			key := fmt.Sprint(e)
			if first, known := firstAlike[key]; known {
				t.representative[i] = first
				continue
			}
			firstAlike[key] = i
		} else if len(e.Through) == 0 {
			t.indexEnd(i)
		}
		for k, set := range e.Through {
			for _, pin := range set.Pins {
				t.through[pin] = append(t.through[pin], exceptionState{i, int32(k)})
			}
		}
	}
	return t
}

// indexEnd files an exception that needs no state under to or anyEnd.
func (t *tagger) indexEnd(exception int32) {
	to := &t.exceptions[exception].To
	if to.Any() || len(to.Clocks) > 0 {
		t.anyEnd = append(t.anyEnd, exception)
		return
	}
	for _, pin := range to.Pins {
		t.to[pin] = append(t.to[pin], exception)
	}
}

// intern returns the number of a tag, and adds the tag if it is new. It returns none if the states complete a false
// path that has no -to.
func (t *tagger) intern(from origin, states []exceptionState) int32 {
	if n, known := t.statelessTags[from]; known && len(states) == 0 {
		return n
	}
	for _, s := range states {
		e := &t.exceptions[s.exception]
		if e.Kind == constraint.FalsePath && int(s.passed) == len(e.Through) && e.To.Any() && e.EndEdges == constraint.BothEdges {
			return none
		}
	}
	// The states from pins are in order already, which their representatives need not be.
	rank := func(s exceptionState) int32 {
		if len(t.exceptions[s.exception].From.Pins) > 0 {
			return none
		}
		return s.exception
	}
	slices.SortStableFunc(states, func(a, b exceptionState) int { return cmp.Compare(rank(a), rank(b)) })
	newTag := tag{from, slices.Compact(states)}
	key := fmt.Sprint(newTag)
	n, known := t.numbers[key]
	if !known {
		n = int32(len(t.tags))
		t.numbers[key] = n
		t.tags = append(t.tags, newTag)
		if len(states) == 0 {
			t.statelessTags[from] = n
		}
	}
	return n
}

func hasClock(set *constraint.Points, e clockEdge) bool {
	return slices.Contains(set.Clocks, e.clock) && set.Edges.Has(e.edge)
}

func hasPin(set *constraint.Points, pin constraint.Pin, edge constraint.Edge) bool {
	return set.Edges.Has(edge) && set.HasPin(pin)
}

// startTag returns the tag of a path that starts at a pin. One through a latch starts at two.
func (t *tagger) startTag(from origin, starts ...pinEdge) int32 {
	var states []exceptionState
	for _, start := range starts {
		for _, i := range t.from[start.pin] {
			if t.exceptions[i].From.Edges.Has(start.edge) {
				states = append(states, exceptionState{t.representative[i], 0})
			}
		}
		// As in OpenSTA, the start of a data path matches a first -through with either edge.
		for _, s := range t.through[start.pin] {
			if e := &t.exceptions[s.exception]; s.passed == 0 && e.From.Any() && e.Through[0].Classes != constraint.OfNets && !from.isClock {
				states = append(states, exceptionState{s.exception, 1})
			}
		}
	}
	return t.intern(from, states)
}

// coversLaunch reports whether the -from of an exception matches all paths that a clock edge launches.
func (t *tagger) coversLaunch(exception int32, launch clockEdge) bool {
	from := &t.exceptions[exception].From
	return from.Any() || len(from.Pins) == 0 && hasClock(from, launch)
}

// A path comes to a pin along a wire, or else from inside its cell or by starting there.
const alongWire, withinCell = true, false

// tagAfter returns the tag that a path has after it passes a pin with a rising or falling edge.
func (t *tagger) tagAfter(number int32, pin constraint.Pin, edge constraint.Edge, crossesNet bool) int32 {
	if number == none || len(t.through) == 0 || t.through[pin] == nil {
		return number
	}
	before := t.tags[number]
	after := slices.Clone(before.states)
	for _, s := range t.through[pin] {
		e := &t.exceptions[s.exception]
		if list := &e.Through[s.passed]; !list.Edges.Has(edge) || list.Classes == constraint.OfNets && !crossesNet {
			continue
		}
		// One pin can pass several lists in a row, but as in OpenSTA not the first two of an exception with no -from.
		advancing := after
		if e.From.Any() {
			advancing = after[:len(before.states)]
		}
		for i := range advancing {
			if advancing[i] == s {
				advancing[i].passed++
			}
		}
		isOwn := func(own exceptionState) bool { return own.exception == s.exception }
		if s.passed == 0 && t.coversLaunch(s.exception, before.launch) && !slices.ContainsFunc(after, isOwn) {
			after = append(after, exceptionState{s.exception, 1})
		}
	}
	return t.intern(before.origin, after)
}

// governingException returns the exception that applies to a path that ends at a pin, or nil. Of those with the highest
// priority, it is the tightest that no later one replaces.
func (t *tagger) governingException(number int32, pin constraint.Pin, edge constraint.Edge, capture clockEdge) *constraint.Exception {
	if len(t.exceptions) == 0 {
		return nil
	}
	matches := t.matches[:0]
	consider := func(exception int32) {
		e := &t.exceptions[exception]
		switch {
		case !e.EndEdges.Has(edge) || !e.To.Any() && !hasPin(&e.To, pin, edge) && !hasClock(&e.To, capture):
		case len(matches) == 0 || e.Priority() > matches[0].Priority():
			matches = append(matches[:0], e)
		case e.Priority() == matches[0].Priority() && e.Kind != constraint.FalsePath:
			matches = append(slices.DeleteFunc(matches, e.Replaces), e)
		}
	}
	path := &t.tags[number]
	for _, s := range path.states {
		if int(s.passed) == len(t.exceptions[s.exception].Through) {
			consider(s.exception)
		}
	}
	for _, list := range [][]int32{t.to[pin], t.anyEnd} {
		for _, exception := range list {
			if t.coversLaunch(exception, path.launch) {
				consider(exception)
			}
		}
	}
	t.matches = matches
	if len(matches) == 0 {
		return nil
	}
	return slices.MinFunc(matches, func(a, b *constraint.Exception) int {
		return cmp.Or(cmp.Compare(a.Cycles, b.Cycles), cmp.Compare(a.Delay, b.Delay))
	})
}
