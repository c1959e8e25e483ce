package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
)

const (
	// A placement ranks worse by this share times the logarithm of the number of macros that it moves, so the first few
	// are the dearest. A move of a whole side or more counts for farMove more.
	movePrice, farMove = 0.15, 0.25
	// So many fresh starts show whether a fresh run is worth a try. A smaller gain is within the error of the scores.
	freshStarts, notableGain = 2, 0.05
	// With no cells, newcomers slide out of the wires' way in up to so many rounds.
	slidingRounds = 3
)

// keeping is the search for a placement that is as much like an earlier one as can be.
type keeping struct {
	design *design
	// earlier has the places of the known macros. Those that stay break no rule there, once the others have gone.
	earlier []geom.Placement
	known   []int
	stays   []bool
	// rules has those that stay as fixed macros.
	rules *legal.Floor
}

func keeps(p *problem.Problem, o Options) bool {
	return o.Start == StartKept && slices.ContainsFunc(p.Macros, func(m problem.Macro) bool { return m.Placed && !m.Fixed })
}

// Breaks reports whether a problem's rules would move a macro that the options keep.
func Breaks(p *problem.Problem, o Options) bool {
	if !keeps(p, o) {
		return false
	}
	earlier, known := make([]geom.Placement, len(p.Macros)), make([]bool, len(p.Macros))
	for i, m := range p.Macros {
		earlier[i], known[i] = m.At, m.Placed
	}
	return len(legal.NewFloor(p).Clashes(earlier, known)) > 0
}

// newKeeping is nil if ctx ends.
func newKeeping(ctx context.Context, d *design) *keeping {
	p := *d.model.Problem
	p.Macros = slices.Clone(p.Macros)
	k := &keeping{design: d, earlier: make([]geom.Placement, len(p.Macros)), stays: make([]bool, len(p.Macros))}
	for i, m := range p.Macros {
		if k.earlier[i] = m.At; m.Placed && !m.Fixed {
			k.known, k.stays[i] = append(k.known, i), true
		}
	}
	copies := copiesOf(p.Macros)
	for clashes := d.rules.Clashes(k.earlier, k.stays); len(clashes) > 0; clashes = d.rules.Clashes(k.earlier, k.stays) {
		for len(clashes) > 0 {
			if ctx.Err() != nil {
				return nil
			}
			evicted := k.culprit(clashes, copies)
			k.stays[evicted] = false
			clashes = slices.DeleteFunc(clashes, func(pair [2]int) bool { return pair[0] == evicted || pair[1] == evicted })
		}
	}
	for i, stays := range k.stays {
		p.Macros[i].Fixed = p.Macros[i].Fixed || stays
	}
	k.rules = legal.NewFloor(&p)
	return k
}

// culprit is a macro that breaks a rule alone, or else the one with the most clashes. Of two, the one with fewer copies
// is the more likely to have changed.
func (k *keeping) culprit(clashes [][2]int, copies []int) int {
	counts := make([]int, len(copies))
	for _, pair := range clashes {
		if pair[0] == pair[1] {
			return pair[0]
		}
		counts[pair[0]]++
		counts[pair[1]]++
	}
	return slices.MaxFunc(k.known, func(i, j int) int { return cmp.Or(counts[i]-counts[j], copies[j]-copies[i]) })
}

// copiesOf counts, for each macro, those of its size.
func copiesOf(macros []problem.Macro) []int {
	ofSize, copies := map[geom.Point]int{}, make([]int, len(macros))
	for _, m := range macros {
		ofSize[m.Size]++
	}
	for i, m := range macros {
		copies[i] = ofSize[m.Size]
	}
	return copies
}

// keep is the stage that stands for all the search when there is an earlier placement. It returns nil if it finds no
// room, and else also the share of the score that a fresh run would save.
func keep(trials *runner) (winner *candidate, freshGain float64) {
	d, k := trials.design, newKeeping(trials.clock.needed, trials.design)
	if k == nil {
		return nil, 0
	}
	loose, count := k.loose(k.stays), 1
	if len(loose) > 0 {
		count = max(2*trials.plan.starts*len(loose)/len(d.model.Movable), (trials.plan.starts+2)/3, 3)
	}
	fresh := make([]*candidate, 0, freshStarts)
	if trials.plan.Style != StyleBanks {
		fresh = fresh[:freshStarts]
	}
	trials.progress.expect(float64(count + len(fresh)))
	pool := trials.batch(d.levels.Coarse, count+len(fresh), func(t *trial, i int) {
		if i < count {
			k.try(t, i)
			return
		}
		t.layout = t.level.Scatter(t.rng)
		t.clock.secure()
		if t.cool(1, true); t.legalize(0) {
			t.assessWithRoutes()
			result := t.candidate
			fresh[i-count], t.at = &result, nil
		}
	})
	if pool[0].at == nil {
		pool = trials.batch(d.levels.Coarse, 1, func(t *trial, _ int) { k.push(t, 1) })
	}
	if pool[0].at == nil {
		return nil, 0
	}
	trials.clock.secure()
	promising := func(c *candidate) bool { return c != nil && c.cost < (1-notableGain)*pool[0].cost }
	if slices.ContainsFunc(fresh, promising) && !trials.clock.isUp() {
		freshGain = gainOfSearch(trials, pool[0])
	}
	return pool[0], freshGain
}

// gainOfSearch is the share of a candidate's score that the search saves, or 0 if that is little. It makes the very
// trials that a run with nothing to keep does, so on that run's own result it finds no gain.
func gainOfSearch(trials *runner, kept *candidate) float64 {
	trials.progress.begin("comparing")
	fresh := searchAnew(newRunner(trials.design, trials.plan, trials.clock, &meter{}))
	if fresh == nil || slices.Equal(fresh.at, kept.at) || trials.clock.isUp() {
		return 0
	}
	var costs [2]float64
	trials.batch(trials.design.levels.Flat, len(costs), func(t *trial, i int) {
		t.takeOver([]*candidate{fresh, kept}[i])
		t.assessWithRoutes()
		costs[i] = t.cost
	})
	if trials.clock.isUp() || costs[0] >= (1-notableGain)*costs[1] {
		return 0
	}
	return 1 - costs[0]/costs[1]
}

// loose lists the solvers' macros that are not marked.
func (k *keeping) loose(marked []bool) (loose []int) {
	for index, i := range k.design.model.Movable {
		if !marked[i] {
			loose = append(loose, index)
		}
	}
	return loose
}

// try plays one of three ways. The first pushes the neighbours aside. In the others they stay, and the macros that
// had to go take the nearest room, or else bid for the best as new ones do.
func (k *keeping) try(t *trial, way int) {
	switch way {
	case 0:
		k.push(t, 0)
	case 1:
		k.settle(t, k.rules, k.target(t, k.isKnown()), 0)
	default:
		k.settle(t, k.rules, k.target(t, k.stays), 0)
	}
}

func (k *keeping) push(t *trial, patience int) {
	k.settle(t, k.design.rules, k.target(t, k.isKnown()), patience)
}

func (k *keeping) isKnown() []bool {
	known := make([]bool, len(k.earlier))
	for _, i := range k.known {
		known[i] = true
	}
	return known
}

// target has the marked macros at their earlier places, and the others where global placement and the price loop put them.
func (k *keeping) target(t *trial, marked []bool) []geom.Placement {
	m := k.design.model
	t.layout = t.level.Scatter(t.rng)
	if loose := k.loose(marked); len(loose) > 0 {
		t.pin(m.Poses(k.earlier), loose)
		t.cool(1, true)
	}
	target := m.Placements(t.layout.Macros)
	for _, i := range k.known {
		if marked[i] {
			target[i] = k.earlier[i]
		}
	}
	return target
}

// settle legalises a target by the given rules, lines up the macros that it moves, and scores the result.
func (k *keeping) settle(t *trial, rules *legal.Floor, target []geom.Placement, patience int) {
	d, at := k.design, target
	if len(k.loose(k.stays)) > 0 {
		var err error
		if at, err = rules.LegalizeWithin(t.clock.needed, t.clock.limited, target, t.rng.Uint64(), patience); err != nil || !d.rules.Legal(at) {
			return
		}
		at = d.rules.Return(t.clock.limited, k.lineUp(t, at), k.earlier, k.known)
	}
	t.at = at
	t.assessWithRoutes()
	var moves float64
	for _, i := range k.known {
		if now, was, size := at[i], k.earlier[i], d.model.Problem.Macros[i].Size; now != was {
			distance := math.Abs(float64(now.X-was.X))/float64(size.X) + math.Abs(float64(now.Y-was.Y))/float64(size.Y)
			moves += 1 + farMove*min(distance, 1)
		}
	}
	t.handicap = movePrice * math.Log1p(moves)
}

// lineUp tidies the macros that had to go or are new, if those that stay have done so, and with no cells gives their
// wires room.
func (k *keeping) lineUp(t *trial, at []geom.Placement) []geom.Placement {
	d := k.design
	if t.clock.isUp() || slices.ContainsFunc(k.known, func(i int) bool { return k.stays[i] && at[i] != k.earlier[i] }) {
		return at
	}
	lined := at
	if d.tidier != nil && t.hasCells() {
		lined = k.rules.Align(t.clock.limited, lined, d.tidier.Straightening(lined, nil, 1))
		lined = k.rules.Align(t.clock.limited, lined, d.tidier.Alignment(lined))
	}
	for round := 0; round < slidingRounds && !t.hasCells() && d.estimator.SeesTracks(); round++ {
		t.at = lined
		routes := t.draftRoutes()
		if routes.Overflow == 0 {
			break
		}
		t.gaps = t.gaps.with(d.model.Problem.Core, routes.Wanted, 0)
		lined = k.rules.Slide(t.clock.limited, lined, nil, t.gaps...)
	}
	if d.rules.Legal(lined) {
		return lined
	}
	return at
}
