package search

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

const (
	// A coarse score is off by about 2%, so a result that leads is scored up to so many times.
	mostScores = 3
	// A flat score is the better of the two, so the coarse one has only this weight beside it.
	coarseShare = 0.33
)

// candidate is the result of a trial. It is legal if at is set.
type candidate struct {
	level  *electro.System
	layout *netlist.Layout
	at     []geom.Placement
	// cost is its score on level, and coarseCost that on the coarse level once level is the flat one.
	cost, coarseCost float64
	// scores is the number of scores that cost is the mean of.
	scores int
	// family is the start that it descends from.
	family  uint64
	history *moment
	prices  *netlist.Grid
	wiring
}

// ranked puts the legal candidates first, and of those the best. Either level's score is noisy, so both count.
func ranked(pool []*candidate) []*candidate {
	slices.SortStableFunc(pool, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(len(b.at), len(a.at)), cmp.Compare(a.cost+coarseShare*a.coarseCost, b.cost+coarseShare*b.coarseCost))
	})
	return pool
}

// elite is the best legal candidates of a ranked pool, one from each start before a second from any.
func elite(pool []*candidate, count int) []*candidate {
	var firsts, others []*candidate
	seen := map[uint64]bool{}
	for _, c := range pool {
		switch {
		case c.at == nil:
		case seen[c.family]:
			others = append(others, c)
		default:
			seen[c.family] = true
			firsts = append(firsts, c)
		}
	}
	all := slices.Concat(firsts, others)
	return all[:min(count, len(all))]
}

// confirmed is the elite of a ranked pool, once those that may lead by luck have been scored again.
// It ranks the pool anew.
func confirmed(trials *runner, pool []*candidate, count int) []*candidate {
	for trials.design.model.HasCells() && !trials.clock.isUp() {
		unsure := slices.DeleteFunc(elite(pool, count), func(c *candidate) bool { return c.scores >= mostScores })
		if len(unsure) == 0 {
			break
		}
		trials.batch(trials.design.levels.Coarse, len(unsure), func(t *trial, i int) { t.confirm(unsure[i]) })
		ranked(pool)
	}
	return elite(pool, count)
}

// confirm scores a result once more, and gives it the mean.
func (t *trial) confirm(c *candidate) {
	t.at = c.at
	if t.assess(); !math.IsInf(t.cost, 1) {
		c.scores++
		c.cost += (t.cost - c.cost) / float64(c.scores)
	}
}
