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
	// Up to fewMacros, branch and bound proves the least displacement, as a rule within nearestSteps.
	fewMacros    = 5
	nearestSteps = 2000
	// Past exactMacros, a search of all relations has no hope.
	exactMacros = 16
	// Past manyMacros, budgets of work stop growing.
	manyMacros = 200
	// quickWork is the work for each macro that jostling gets at patience 0.
	quickWork = 100_000
	// A mean displacement below slightMove times the mean macro's side is not worth a second method.
	slightMove = 0.15
	// At patience 1 each method gets leastWork, and macroWork for each macro, times the effort.
	leastWork, macroWork = 2_000_000, 20_000
	// packWork is the work of a packing for each pair of macros, and stepWork that of a step of the exact search.
	packWork, stepWork = 100, 1000
	// lastTries repeat the last effort on the easiest terms: by then a fresh start helps more than a longer one.
	lastTries = 8
)

var efforts = [...]int{1, 4, 16}

// search is one call of Legalize.
type search struct {
	// The end of ctx abandons the search. That of limited only stops it from improving a legal layout.
	ctx, limited context.Context
	target       *layout
	random       *rand.Rand
	// packings counts the tight packings tried.
	packings int
}

// Legalize returns a legal placement near the target, measured by the sum of the corners' Manhattan displacements.
// It keeps the target's orientations, and puts as many pins on track as can be, unless it finds no room that way.
//
// With patience 0 it tries only quick methods that stay near the target; with 1 it packs from scratch if need be, for up
// to a few seconds. The result depends on the arguments alone. The error is ErrNotFound or the context's.
func (f *Floor) Legalize(ctx context.Context, target []geom.Placement, seed uint64, patience int) ([]geom.Placement, error) {
	return f.LegalizeWithin(ctx, ctx, target, seed, patience)
}

// LegalizeWithin is Legalize that is content with the first legal placement once limited ends. That must end when ctx does.
func (f *Floor) LegalizeWithin(ctx, limited context.Context, target []geom.Placement, seed uint64, patience int) ([]geom.Placement, error) {
	if len(target) != len(f.fixedAt) {
		return nil, fmt.Errorf("a target of %d macros for a floor of %d", len(target), len(f.fixedAt))
	}
	if _, found := f.Unplaceable(); found {
		return nil, ErrNotFound
	}
	s := &search{ctx: ctx, limited: limited, random: rand.New(rand.NewPCG(seed, 0))}
	s.target, _ = f.layoutOf(target)
	s.target.tracks = true
	l := s.quickly()
	if l == nil && patience > 0 {
		l = s.patiently()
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

// fresh is a copy of the target to work on.
func (s *search) fresh(tracks bool) *layout {
	l := s.target.clone()
	l.tracks = tracks
	return l
}

// options lists the shapes worth trying for a macro: that of the target, and with turn those that take other room.
func (s *search) options(i int, turn bool) []*shape {
	options := s.target.shape[i : i+1 : i+1]
	if !turn {
		return options
	}
	for _, sh := range s.target.shapes[i] {
		if sh.fits && !slices.ContainsFunc(options, sh.takesRoomOf) {
			options = append(options, sh)
		}
	}
	return options
}

func (s *search) hasTracks() bool {
	grid := s.target.grid
	return slices.ContainsFunc(s.target.shape, func(sh *shape) bool { return sh.onTrack != mesh{grid, grid} })
}

func (s *search) canTurn() bool {
	for i := range s.target.shape {
		if len(s.options(i, true)) > 1 {
			return true
		}
	}
	return false
}

// quickly is the methods that stay near the target.
func (s *search) quickly() *layout {
	if s.target.legal() && s.target.trackLoss() == 0 {
		return s.target
	}
	var best *layout
	if l := s.fresh(true); s.separate(l) {
		best = s.polish(l)
		if s.limited.Err() != nil || float64(best.displacement(s.target)) < slightMove*l.meanSide()*float64(len(l.pos)) {
			return best
		}
	}
	l := s.fresh(true)
	if s.ease(l) {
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
	if s.reinsert(l) || s.jostle(l, false, quickWork*min(len(l.pos), manyMacros)) {
		return s.polish(l)
	}
	if l = s.fresh(true); s.pack(l, s.nearTarget()) == 0 {
		return s.polish(l)
	}
	if l = s.fresh(false); s.hasTracks() && s.separate(l) {
		return s.polish(l)
	}
	return nil
}

// terms are what an attempt must keep to and may do.
type terms struct{ tracks, turn bool }

// patiently tries all methods with growing effort. At each effort it gives up tracks, and then orientations.
func (s *search) patiently() *layout {
	ladder := []terms{{tracks: true}}
	if s.hasTracks() {
		ladder = append(ladder, terms{})
	}
	if s.canTurn() {
		ladder = append(ladder, terms{turn: true})
	}
	for stage := range len(efforts) + lastTries {
		if stage == len(efforts) {
			ladder = ladder[max(len(ladder)-1, 0):]
		}
		for k := 0; k < len(ladder) && s.ctx.Err() == nil; k++ {
			l, hopeless := s.attempt(ladder[k], efforts[min(stage, len(efforts)-1)])
			if l != nil {
				return s.restore(s.polish(l))
			}
			if hopeless {
				ladder, k = ladder[k+1:], -1
			}
		}
	}
	return nil
}

// attempt tries each method that can rearrange the whole floor. It is hopeless if the exact search rules the terms out.
func (s *search) attempt(on terms, effort int) (l *layout, hopeless bool) {
	n := len(s.target.pos)
	work := effort * (leastWork + macroWork*min(n, manyMacros))
	if l = s.fresh(on.tracks); effort < slices.Max(efforts[:]) && s.jostle(l, on.turn, work) {
		return l, false
	}
	if l = s.fresh(on.tracks); s.squeezeIn(l, on.turn, work) {
		return l, false
	}
	var fullest *layout
	leastUnplaced := math.Inf(1)
	for range max(2, min(4*effort, work/(packWork*n*n))) {
		l = s.fresh(on.tracks)
		unplaced := s.pack(l, s.intoCorner(s.packings, on.turn))
		s.packings++
		if unplaced == 0 && (l.legal() || s.separate(l)) {
			return l, false
		}
		if unplaced <= leastUnplaced {
			fullest, leastUnplaced = l, unplaced
		}
	}
	if s.jostle(fullest, on.turn, work) {
		return fullest, false
	}
	if n > exactMacros {
		return nil, false
	}
	return s.anyLayout(on.tracks, on.turn, work/stepWork)
}

// restore tries to win back the orientations and tracks that were given up, now that a legal layout is at hand.
func (s *search) restore(l *layout) *layout {
	if s.limited.Err() != nil {
		return l
	}
	work := 10 * quickWork * min(len(l.pos), manyMacros)
	if s.turns(l) > 0 {
		back := l.clone()
		copy(back.shape, s.target.shape)
		if s.jostle(back, false, work) {
			l = s.better(l, s.polish(back))
		}
	}
	if !l.tracks && l.trackLoss() > 0 {
		back := l.clone()
		back.tracks = true
		if s.separate(back) || s.jostle(back, false, work) {
			l = s.better(l, s.polish(back))
		}
	}
	return l
}
