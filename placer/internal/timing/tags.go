package timing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/internal/constraint"
)

// tag identifies paths that are checked alike, as in OpenSTA: they have the same launch clock edge, and have matched
// the same parts of the same timing exceptions.
type tag struct {
	launch clockEdge
	// states are sorted by exception. An exception with no -from pins gets a state only once the path has passed its
	// first -through.
	states []exceptionState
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
	statelessTags map[clockEdge]int32
	// representative has, for each exception, the first one that differs from it only in its -from pins. Their paths
	// share tags, which keeps the graph small.
	representative []int32
	// from, to and through list the exceptions that name a pin. to has only those that need no state, because they have
	// no -from pins and no -through.
	from, to map[constraint.Pin][]int32
	through  map[constraint.Pin][]exceptionState
	// fromPinsOrClocks lists the exceptions whose -from has both pins and clocks.
	fromPinsOrClocks []int32
	// anyEnd lists the exceptions that need no state and whose -to is absent or has clocks. They are tried at every endpoint.
	anyEnd []int32
}

func newTagger(exceptions []constraint.Exception) *tagger {
	t := &tagger{
		exceptions: exceptions, numbers: map[string]int32{}, statelessTags: map[clockEdge]int32{}, representative: make([]int32, len(exceptions)),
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
			if len(e.From.Clocks) > 0 {
				t.fromPinsOrClocks = append(t.fromPinsOrClocks, i)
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
func (t *tagger) intern(launch clockEdge, states []exceptionState) int32 {
	if n, known := t.statelessTags[launch]; known && len(states) == 0 {
		return n
	}
	for _, s := range states {
		e := &t.exceptions[s.exception]
		if e.Kind == constraint.FalsePath && int(s.passed) == len(e.Through) && e.To.Any() && e.EndEdges == constraint.BothEdges {
			return none
		}
	}
	slices.SortFunc(states, func(a, b exceptionState) int { return cmp.Compare(a.exception, b.exception) })
	newTag := tag{launch, slices.Compact(states)}
	key := fmt.Sprint(newTag)
	n, known := t.numbers[key]
	if !known {
		n = int32(len(t.tags))
		t.numbers[key] = n
		t.tags = append(t.tags, newTag)
		if len(states) == 0 {
			t.statelessTags[launch] = n
		}
	}
	return n
}

func hasClock(set *constraint.Points, e clockEdge) bool {
	return slices.Contains(set.Clocks, e.clock) && set.Edges.Has(e.edge)
}

func hasPin(set *constraint.Points, pin constraint.Pin, edge constraint.Edge) bool {
	_, found := slices.BinarySearchFunc(set.Pins, pin, func(a, b constraint.Pin) int {
		return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Index, b.Index))
	})
	return found && set.Edges.Has(edge)
}

// startTag returns the tag of a path that starts with a rising or falling edge at a pin.
func (t *tagger) startTag(launch clockEdge, pin constraint.Pin, edge constraint.Edge) int32 {
	var states []exceptionState
	for _, i := range t.from[pin] {
		if t.exceptions[i].From.Edges.Has(edge) {
			states = append(states, exceptionState{t.representative[i], 0})
		}
	}
	for _, i := range t.fromPinsOrClocks {
		if hasClock(&t.exceptions[i].From, launch) {
			states = append(states, exceptionState{t.representative[i], 0})
		}
	}
	return t.intern(launch, states)
}

// coversLaunch reports whether the -from of an exception matches all paths that a clock edge launches.
func (t *tagger) coversLaunch(exception int32, launch clockEdge) bool {
	from := &t.exceptions[exception].From
	return from.Any() || len(from.Pins) == 0 && hasClock(from, launch)
}

// tagAfter returns the tag that a path has after it passes a pin with a rising or falling edge.
func (t *tagger) tagAfter(number int32, pin constraint.Pin, edge constraint.Edge) int32 {
	if number == none || len(t.through) == 0 || t.through[pin] == nil {
		return number
	}
	before := t.tags[number]
	after := slices.Clone(before.states)
	for _, s := range t.through[pin] {
		if !t.exceptions[s.exception].Through[s.passed].Edges.Has(edge) {
			continue
		}
		switch i := slices.IndexFunc(before.states, func(own exceptionState) bool { return own.exception == s.exception }); {
		case i >= 0 && after[i] == s:
			// One pin may stand for the pins of several modules on the wire to it.
			after[i].passed++
		case i < 0 && s.passed == 0 && t.coversLaunch(s.exception, before.launch):
			after = append(after, exceptionState{s.exception, 1})
		}
	}
	return t.intern(before.launch, after)
}

// overrides reports whether exception a wins over b: by a higher priority or, at equal priority, by being tighter.
func overrides(a, b *constraint.Exception) bool {
	return cmp.Or(cmp.Compare(a.Priority(), b.Priority()), cmp.Compare(b.Cycles, a.Cycles), cmp.Compare(b.Delay, a.Delay)) > 0
}

// governingException returns the exception that applies to a path that ends at a pin, or nil.
func (t *tagger) governingException(number int32, pin constraint.Pin, edge constraint.Edge, capture clockEdge) (winner *constraint.Exception) {
	consider := func(exception int32) {
		e := &t.exceptions[exception]
		if !e.EndEdges.Has(edge) || !e.To.Any() && !hasPin(&e.To, pin, edge) && !hasClock(&e.To, capture) {
			return
		}
		if winner == nil || overrides(e, winner) {
			winner = e
		}
	}
	path := t.tags[number]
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
	return winner
}
