package timing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/internal/constraint"
)

// tag is what sets paths apart at their ends: the edge that launched them, and the exceptions that they are on the way to meet.
type tag struct {
	launch clockEdge
	// states are sorted. They leave out the exceptions that name no start pin, until the path passes their first Through.
	states []state
}

// state counts the Through sets of an exception that a path has passed.
type state struct{ exception, passed int32 }

// tagger numbers the tags, and follows them through the exceptions. The tag none stands for a path that is false wherever it ends.
type tagger struct {
	exceptions []constraint.Exception
	tags       []tag
	numbers    map[string]int32
	plain      map[clockEdge]int32
	// alike has, for each exception, the first that differs from it in its start pins alone. Their paths share tags.
	alike []int32
	// These list the exceptions that name a pin. Those in to, and in anyEnd, need no state.
	from, to map[constraint.Pin][]int32
	through  map[constraint.Pin][]state
	// fromPinsOrClocks name both at their start. anyEnd may hold at pins that they do not name.
	fromPinsOrClocks, anyEnd []int32
}

func newTagger(exceptions []constraint.Exception) *tagger {
	t := &tagger{
		exceptions: exceptions, numbers: map[string]int32{}, plain: map[clockEdge]int32{}, alike: make([]int32, len(exceptions)),
		from: map[constraint.Pin][]int32{}, to: map[constraint.Pin][]int32{}, through: map[constraint.Pin][]state{},
	}
	firstAlike := map[string]int32{}
	for i := range int32(len(exceptions)) {
		e := exceptions[i]
		if t.alike[i] = i; len(e.From.Pins) > 0 {
			for _, pin := range e.From.Pins {
				t.from[pin] = append(t.from[pin], i)
			}
			if len(e.From.Clocks) > 0 {
				t.fromPinsOrClocks = append(t.fromPinsOrClocks, i)
			}
			e.From.Pins = nil
			key := fmt.Sprint(e)
			if first, known := firstAlike[key]; known {
				t.alike[i] = first
				continue
			}
			firstAlike[key] = i
		} else if len(e.Through) == 0 {
			t.indexEnd(i)
		}
		for k, set := range e.Through {
			for _, pin := range set.Pins {
				t.through[pin] = append(t.through[pin], state{i, int32(k)})
			}
		}
	}
	return t
}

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

func (t *tagger) number(launch clockEdge, states []state) int32 {
	if n, known := t.plain[launch]; known && len(states) == 0 {
		return n
	}
	for _, s := range states {
		e := &t.exceptions[s.exception]
		if e.Kind == constraint.FalsePath && int(s.passed) == len(e.Through) && e.To.Any() && e.EndEdges == constraint.BothEdges {
			return none
		}
	}
	slices.SortFunc(states, func(a, b state) int { return cmp.Compare(a.exception, b.exception) })
	made := tag{launch, slices.Compact(states)}
	key := fmt.Sprint(made)
	n, known := t.numbers[key]
	if !known {
		n = int32(len(t.tags))
		t.numbers[key], t.tags = n, append(t.tags, made)
		if len(states) == 0 {
			t.plain[launch] = n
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

// begin is the tag of a path that starts with an edge at a pin.
func (t *tagger) begin(launch clockEdge, pin constraint.Pin, edge constraint.Edge) int32 {
	var states []state
	for _, i := range t.from[pin] {
		if t.exceptions[i].From.Edges.Has(edge) {
			states = append(states, state{t.alike[i], 0})
		}
	}
	for _, i := range t.fromPinsOrClocks {
		if hasClock(&t.exceptions[i].From, launch) {
			states = append(states, state{t.alike[i], 0})
		}
	}
	return t.number(launch, states)
}

// coversLaunch tells whether an exception holds for all paths from a clock edge.
func (t *tagger) coversLaunch(exception int32, launch clockEdge) bool {
	from := &t.exceptions[exception].From
	return from.Any() || len(from.Pins) == 0 && hasClock(from, launch)
}

// pass is the tag of a path after an edge at a pin.
func (t *tagger) pass(number int32, pin constraint.Pin, edge constraint.Edge) int32 {
	if number == none || len(t.through) == 0 || t.through[pin] == nil {
		return number
	}
	before := t.tags[number]
	after := slices.Clone(before.states)
	for _, s := range t.through[pin] {
		if !t.exceptions[s.exception].Through[s.passed].Edges.Has(edge) {
			continue
		}
		switch i := slices.IndexFunc(before.states, func(own state) bool { return own.exception == s.exception }); {
		case i >= 0 && before.states[i] == s:
			after[i].passed++
		case i < 0 && s.passed == 0 && t.coversLaunch(s.exception, before.launch):
			after = append(after, state{s.exception, 1})
		}
	}
	return t.number(before.launch, after)
}

// ruling is the exception that governs a path which ends with an edge at a pin, or nil.
func (t *tagger) ruling(number int32, pin constraint.Pin, edge constraint.Edge, capture clockEdge) (winner *constraint.Exception) {
	consider := func(exception int32) {
		e := &t.exceptions[exception]
		if !e.EndEdges.Has(edge) || !e.To.Any() && !hasPin(&e.To, pin, edge) && !hasClock(&e.To, capture) {
			return
		}
		if winner == nil || cmp.Or(cmp.Compare(e.Priority(), winner.Priority()), cmp.Compare(winner.Cycles, e.Cycles), cmp.Compare(winner.Delay, e.Delay)) > 0 {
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
