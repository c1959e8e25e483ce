package search

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// A flat score is the better of the two, so the coarse one has only this weight beside it.
const coarseShare = 0.33

// candidate is the result of a trial. It is legal if at is set.
type candidate struct {
	level  *electro.System
	layout *netlist.Layout
	at     []geom.Placement
	// cost is its score on level, and coarseCost that on the coarse level once level is the flat one.
	cost, coarseCost float64
	// handicap is the share by which it ranks worse than it scores.
	handicap float64
	// family is the start that it descends from.
	family  uint64
	history *moment
	prices  *netlist.Grid
	// banking is nil in the free style.
	banking *banking
	wiring
}

// standing is what candidates are ranked by. Either level's score is noisy, so both count.
func (c *candidate) standing() float64 { return (c.cost + coarseShare*c.coarseCost) * (1 + c.handicap) }

// ranked puts the legal candidates first, and of those the best.
func ranked(pool []*candidate) []*candidate {
	slices.SortStableFunc(pool, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(len(b.at), len(a.at)), cmp.Compare(a.standing(), b.standing()))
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
