package legal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/placer/geom"
)

// ErrNotFound means that Legalize gave up. A legal placement may still exist.
var ErrNotFound = errors.New("no legal placement found")

const (
	// With up to fewMacros macros, branch and bound looks for the least displacement. It usually finishes within
	// nearestSteps steps.
	fewMacros    = 5
	nearestSteps = 2000
	// exactMacros is the most macros for which all relative positions are searched. That takes exponential time.
	exactMacros = 16
	// Budgets of work (see board.work) grow with the number of macros, up to manyMacros.
	manyMacros = 200
	// fastWork is the work for each macro that guided local search gets at patience 0. Higher: fewer failures, but
	// each takes longer.
	fastWork = 100_000
	// restoreWork is the work for each macro that may go into regaining orientations, and again into regaining tracks.
	restoreWork = 10 * fastWork
	// If the first method moves the macros by less than slightMove sides of the mean macro, on average, no second
	// method is tried. Lower: less displacement, and more time.
	slightMove = 0.15
	// At patience 1 each method gets baseWork, plus macroWork for each macro, times the effort.
	baseWork, macroWork = 2_000_000, 20_000
	// packWork is the work of a packing for each pair of macros, and stepWork that of a step of the exact search.
	packWork, stepWork = 100, 1000
	// lastTries is how often the highest effort is repeated with the loosest rules. By then a new random start helps
	// more than a longer search.
	lastTries = 8
)

// efforts are the factors on the budgets of work, in the order in which they are tried.
var efforts = [...]int{1, 4, 16}

// search is one call of Legalize.
type search struct {
	// When ctx ends, the search is abandoned. When softDeadline ends, it only stops improving a legal layout.
	ctx, softDeadline context.Context
	target            *layout
	random            *rand.Rand
	// packings counts the tight packings tried.
	packings int
}

// Legalize returns a legal placement near the target, measured by the sum of the corners' Manhattan displacements.
// It keeps the target's orientations, and puts as many pins on track as possible, unless it finds no room that way.
//
// With patience 0 it tries only fast methods that stay near the target; with 1 it packs from scratch if need be, for up
// to a few seconds. The result depends on the arguments alone. The error is ErrNotFound or ctx.Err().
func (f *Floor) Legalize(ctx context.Context, target []geom.Placement, seed uint64, patience int) ([]geom.Placement, error) {
	return f.LegalizeWithin(ctx, ctx, target, seed, patience)
}

// LegalizeWithin is Legalize, but once softDeadline ends it returns the first legal placement that it has. softDeadline
// must end no later than ctx.
func (f *Floor) LegalizeWithin(ctx, softDeadline context.Context, target []geom.Placement, seed uint64, patience int) ([]geom.Placement, error) {
	if len(target) != len(f.fixedAt) {
		return nil, fmt.Errorf("a target of %d macros for a floor of %d", len(target), len(f.fixedAt))
	}
	if _, found := f.Unplaceable(); found {
		return nil, ErrNotFound
	}
	s := &search{ctx: ctx, softDeadline: softDeadline, random: rand.New(rand.NewPCG(seed, 0))}
	s.target, _ = f.layoutOf(target)
	s.target.tracks = true
	l := s.fastMethods()
	if l == nil && patience > 0 {
		l = s.thoroughMethods()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if l == nil {
		return nil, ErrNotFound
	}
	if len(l.pos) <= fewMacros {
		l = s.better(l, s.nearestLayout(l, nearestSteps))
	}
	if !l.legal() {
		return nil, ErrNotFound
	}
	return l.placements(), nil
}

// copyOfTarget is a layout to work on, restricted to the tracks or not.
func (s *search) copyOfTarget(tracks bool) *layout {
	l := s.target.clone()
	l.tracks = tracks
	return l
}

// options lists the shapes worth trying for a macro: that of the target, and with turn each orientation that occupies a
// different space.
func (s *search) options(i int, turn bool) []*shape {
	options := s.target.shape[i : i+1 : i+1]
	if !turn {
		return options
	}
	for _, sh := range s.target.shapes[i] {
		if sh.fits && !slices.ContainsFunc(options, sh.occupiesSameSpace) {
			options = append(options, sh)
		}
	}
	return options
}

// hasTracks reports whether the tracks restrict some macro more than the manufacturing grid does.
func (s *search) hasTracks() bool {
	grid := s.target.grid
	return slices.ContainsFunc(s.target.shape, func(sh *shape) bool { return sh.onTrack != mesh{grid, grid} })
}

// canTurn reports whether some macro has another orientation that occupies a different space.
func (s *search) canTurn() bool {
	for i := range s.target.shape {
		if len(s.options(i, true)) > 1 {
			return true
		}
	}
	return false
}

// fastMethods tries the methods that stay near the target, the cheapest first. It returns nil if all fail. The package
// comment says which file has each method.
func (s *search) fastMethods() *layout {
	if s.target.legal() && s.target.trackLoss() == 0 {
		return s.target
	}
	var best *layout
	if l := s.copyOfTarget(true); s.separate(l) {
		best = s.polish(l)
		if s.softDeadline.Err() != nil || float64(best.displacement(s.target)) < slightMove*l.meanSide()*float64(len(l.pos)) {
			return best
		}
	}
	l := s.copyOfTarget(true)
	if s.removeByPenalty(l) {
		return s.better(s.polish(l), best)
	}
	if best != nil {
		return best
	}
	if s.ctx.Err() != nil {
		return nil
	}
	if apart := l.clone(); s.separate(apart) {
		return s.polish(apart)
	}
	if s.reinsert(l) || s.guidedLocalSearch(l, false, fastWork*min(len(l.pos), manyMacros)) {
		return s.polish(l)
	}
	l = s.copyOfTarget(true)
	if s.pack(l, s.nearTarget()) == 0 {
		return s.polish(l)
	}
	l = s.copyOfTarget(false)
	if s.hasTracks() && s.separate(l) {
		return s.polish(l)
	}
	return nil
}

// attemptRules say whether an attempt must keep pins on tracks, and whether it may change orientations.
type attemptRules struct{ tracks, turn bool }

// thoroughMethods tries all methods with growing effort. At each effort it first keeps tracks and orientations, then
// gives up the tracks, and then the orientations too.
func (s *search) thoroughMethods() *layout {
	remaining := []attemptRules{{tracks: true}}
	if s.hasTracks() {
		remaining = append(remaining, attemptRules{})
	}
	if s.canTurn() {
		remaining = append(remaining, attemptRules{turn: true})
	}
	for stage := range len(efforts) + lastTries {
		if stage == len(efforts) {
			remaining = remaining[max(len(remaining)-1, 0):]
		}
		for k := 0; k < len(remaining) && s.ctx.Err() == nil; k++ {
			l, infeasible := s.attempt(remaining[k], efforts[min(stage, len(efforts)-1)])
			if l != nil {
				return s.restore(s.polish(l))
			}
			if infeasible {
				// Drop these rules and the stricter ones, and go on with the first that is left.
				remaining = remaining[k+1:]
				k = -1
			}
		}
	}
	return nil
}

// attempt tries each method that can rearrange the whole layout. If it finds no layout, infeasible reports that the
// exact search has proved that there is none under these rules.
func (s *search) attempt(rules attemptRules, effort int) (l *layout, infeasible bool) {
	n := len(s.target.pos)
	work := effort * (baseWork + macroWork*min(n, manyMacros))
	l = s.copyOfTarget(rules.tracks)
	if effort < slices.Max(efforts[:]) && s.guidedLocalSearch(l, rules.turn, work) {
		return l, false
	}
	l = s.copyOfTarget(rules.tracks)
	if s.insertLargestFirst(l, rules.turn, work) {
		return l, false
	}
	var fullest *layout
	leastUnplaced := math.Inf(1)
	for range packingCount(n, effort, work) {
		l = s.copyOfTarget(rules.tracks)
		unplaced := s.pack(l, s.intoCorner(s.packings, rules.turn))
		s.packings++
		if unplaced == 0 && (l.legal() || s.separate(l)) {
			return l, false
		}
		if unplaced <= leastUnplaced {
			fullest, leastUnplaced = l, unplaced
		}
	}
	if s.guidedLocalSearch(fullest, rules.turn, work) {
		return fullest, false
	}
	if n > exactMacros {
		return nil, false
	}
	return s.anyLayout(rules.tracks, rules.turn, work/stepWork)
}

// packingCount is the number of packings in an attempt: 4 for each unit of effort if the work allows, and at least 2.
func packingCount(macros, effort, work int) int {
	affordable := work / (packWork * macros * macros)
	return max(2, min(4*effort, affordable))
}

// restore tries to regain the orientations and tracks that were given up, starting from a legal layout.
func (s *search) restore(l *layout) *layout {
	if s.softDeadline.Err() != nil {
		return l
	}
	work := restoreWork * min(len(l.pos), manyMacros)
	if s.turns(l) > 0 {
		back := l.clone()
		copy(back.shape, s.target.shape)
		if s.guidedLocalSearch(back, false, work) {
			l = s.better(l, s.polish(back))
		}
	}
	if !l.tracks && l.trackLoss() > 0 {
		back := l.clone()
		back.tracks = true
		if s.separate(back) || s.guidedLocalSearch(back, false, work) {
			l = s.better(l, s.polish(back))
		}
	}
	return l
}
