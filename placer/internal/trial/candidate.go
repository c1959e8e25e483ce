package trial

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/banks"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/route"
)

// coarseWeight is the weight of the coarse score in a finalist's rank, beside 1 for the flat score. Both scores are noisy,
// and the flat one less so.
const coarseWeight = 0.33

// Candidate is the result of a trial.
type Candidate struct {
	Level  *electro.System
	Layout *netlist.Layout
	// At is the legal placement of the problem's macros, or nil if the trial found none.
	At []geom.Placement
	// Cost is the score on Level. CoarseCost is the score on the coarse level, once Level is the flat one.
	Cost, CoarseCost float64
	// Penalty is the share by which it ranks worse than it scores: for copies out of line, or kept macros that moved.
	Penalty float64
	// Family is the same for candidates that descend from one trial; Best uses it for variety. It has nothing to do with
	// market.Family, a set of equal macros.
	Family uint64
	// Centred marks the kind of start in which macros and cells are held to a common centroid.
	Centred bool
	// Trace is for the replay.
	Trace Trace
	// Banking is nil in the free style.
	Banking *Banking
	Routing
}

// Banking records how a candidate's banks were made: Free is the placement without banks that they were made from,
// Recipe has the packing parameters, and Plan has the resulting arrays.
type Banking struct {
	Free   *Candidate
	Recipe banks.Recipe
	Plan   *banks.Plan
}

// Routing is what a candidate knows of its routes. Package channels fills it.
type Routing struct {
	// Channels are the gaps between macros, each with the width that its wires lack.
	Channels []route.Channel
	// Gaps are the widths that the routings of this arrangement have asked for so far.
	Gaps []legal.Gap
	// Overflow is the number of wires beyond the routing capacity, and OverflowCost the part of Cost that is due to them.
	Overflow, OverflowCost float64
	// Work is what the trial spent, in nodes that the router visited.
	Work int
}

func (c *Candidate) rank() float64 { return (c.Cost + coarseWeight*c.CoarseCost) * (1 + c.Penalty) }

// Ranked sorts a pool: the legal candidates first, and of those the best.
func Ranked(pool []*Candidate) []*Candidate {
	slices.SortStableFunc(pool, func(a, b *Candidate) int {
		return cmp.Or(cmp.Compare(len(b.At), len(a.At)), cmp.Compare(a.rank(), b.rank()))
	})
	return pool
}

// Best is up to count legal candidates of a ranked pool. For variety, it takes one of each family before a second of any.
func Best(pool []*Candidate, count int) []*Candidate {
	var firsts, others []*Candidate
	seen := map[uint64]bool{}
	for _, c := range pool {
		switch {
		case c.At == nil:
		case seen[c.Family]:
			others = append(others, c)
		default:
			seen[c.Family] = true
			firsts = append(firsts, c)
		}
	}
	all := slices.Concat(firsts, others)
	return all[:min(count, len(all))]
}
