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
	// quickWork is the work for each macro that jostling gets at patience 0.
	quickWork = 100_000
	// holeReach is how many times its own size a macro is taken to a hole before others are asked to make room.
	holeReach = 1
	// At patience 1 the effort grows fourfold up to maxEffort. Then lastTries more follow: luck counts for more than length.
	maxEffort, lastTries = 16, 12
)

// search is one call of Legalize.
type search struct {
	ctx    context.Context
	target *layout
	random *rand.Rand
	// packings counts the tight packings tried.
	packings int
}

// Legalize returns a legal placement near the target, measured by the sum of the corners' Manhattan displacements.
// It keeps the target's orientations, and puts as many pins on track as can be, unless it finds no room that way.
//
// With patience 0 it tries only quick methods that stay near the target; with 1 it packs from scratch if need be, for up
// to a few seconds. The result depends on the arguments alone. The error is ErrNotFound or the context's.
func (f *Floor) Legalize(ctx context.Context, target []geom.Placement, seed uint64, patience int) ([]geom.Placement, error) {
	if len(target) != len(f.fixedAt) {
		return nil, fmt.Errorf("a target of %d macros for a floor of %d", len(target), len(f.fixedAt))
	}
	if _, found := f.Homeless(); found {
		return nil, ErrNotFound
	}
	s := &search{ctx: ctx, random: rand.New(rand.NewPCG(seed, 0))}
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
		if sh.fits && !slices.ContainsFunc(options, func(o *shape) bool { return o.body == sh.body }) {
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
	l := s.fresh(true)
	if s.separate(l) || s.reinsert(l, holeReach) || s.jostle(l, false, quickWork*len(l.pos)) {
		return s.polish(l, true)
	}
	if l = s.fresh(true); s.pack(l, s.nearTarget()) == 0 {
		return s.polish(l, true)
	}
	if l = s.fresh(false); s.hasTracks() && s.separate(l) {
		return s.polish(l, false)
	}
	return nil
}

// patiently tries all methods with growing effort. At each effort it gives up tracks, and then orientations.
func (s *search) patiently() *layout {
	for effort := 1; effort <= maxEffort; effort *= 4 {
		l := s.attempt(true, false, effort)
		if l == nil && s.hasTracks() {
			l = s.attempt(false, false, effort)
		}
		if l == nil && s.canTurn() {
			l = s.attempt(false, true, effort)
		}
		if l != nil {
			return s.restore(s.polish(l, true))
		}
	}
	for range lastTries {
		if l := s.attempt(false, true, maxEffort); l != nil {
			return s.restore(s.polish(l, true))
		}
	}
	return nil
}

// attempt tries each method that can rearrange the whole floor.
func (s *search) attempt(tracks, turn bool, effort int) *layout {
	if s.ctx.Err() != nil {
		return nil
	}
	n := len(s.target.pos)
	work := effort * (2_000_000 + 20_000*min(n, 200))
	if l := s.fresh(tracks); effort < maxEffort && s.jostle(l, turn, work) {
		return l
	}
	if l := s.fresh(tracks); s.squeezeIn(l, turn, work) {
		return l
	}
	var fullest *layout
	leastUnplaced := math.Inf(1)
	for range max(2, min(4*effort, work/(100*n*n))) {
		l := s.fresh(tracks)
		unplaced := s.pack(l, s.intoCorner(s.packings, turn))
		s.packings++
		if unplaced == 0 && (l.legal() || s.separate(l)) {
			return l
		}
		if unplaced <= leastUnplaced {
			fullest, leastUnplaced = l, unplaced
		}
	}
	if s.jostle(fullest, turn, work) {
		return fullest
	}
	if n <= exactMacros {
		return s.anyLayout(tracks, turn, work/1000)
	}
	return nil
}

// restore tries to win back the orientations and tracks that were given up, now that a legal layout is at hand.
func (s *search) restore(l *layout) *layout {
	work := 10 * quickWork * min(len(l.pos), 200)
	if s.turns(l) > 0 {
		back := l.clone()
		copy(back.shape, s.target.shape)
		if s.jostle(back, false, work) {
			l = s.better(l, s.polish(back, true))
		}
	}
	if !l.tracks && l.trackLoss() > 0 {
		back := l.clone()
		back.tracks = true
		if s.separate(back) || s.jostle(back, false, work) {
			l = s.better(l, s.polish(back, true))
		}
	}
	return l
}
