package market

import (
	"context"

	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

const largestAuction = 128 // macros that are assigned at once

// Reassign mirrors each macro, and shares out the slots of macros with equal footprints, for the shortest wires.
// It leaves the set of footprints as it is, and holds no more auctions once ctx ends.
func (m *Market) Reassign(ctx context.Context, l *netlist.Layout, passes int) {
	m.loadForExchanges(l)
	var kinds [][]int
	kindOf := map[vec]int{}
	for i, p := range m.poses {
		if m.Macros[i].Parts != nil {
			continue
		}
		half := m.Macros[i].HalfAt(p.Orient)
		if _, ok := kindOf[half]; !ok {
			kindOf[half] = len(kinds)
			kinds = append(kinds, nil)
		}
		kinds[kindOf[half]] = append(kinds[kindOf[half]], i)
	}
	for range passes {
		for i, p := range m.poses {
			m.wires.focus(i)
			m.move(i, m.bestMirror(i, p))
		}
		for _, kind := range kinds {
			for range (len(kind) + largestAuction - 1) / largestAuction {
				if m.Swaps > 0 && len(kind) > 1 && ctx.Err() == nil {
					m.auction(m.bidders(kind))
				}
			}
		}
	}
}

// bidders picks at random macros that no net ties closely together, so that each one's cost of a slot hardly
// depends on where the others go.
func (m *Market) bidders(kind []int) []int {
	m.rng.Shuffle(len(kind), func(a, b int) { kind[a], kind[b] = kind[b], kind[a] })
	w := &m.wires
	tied := make([]bool, len(m.poses))
	var chosen []int
	for _, i := range kind {
		if tied[i] || len(chosen) == largestAuction {
			continue
		}
		chosen = append(chosen, i)
		for _, member := range w.ofMacro[i] {
			if net := &w.nets[w.members[member].net]; net.last-net.first <= 3 {
				for _, other := range w.members[net.first:net.last] {
					tied[other.macro] = true
				}
			}
		}
	}
	return chosen
}

// auction gives the bidders the best assignment to each other's slots, and takes it back if it does not pay.
func (m *Market) auction(bidders []int) {
	n := len(bidders)
	before := make([]pose, n)
	for k, i := range bidders {
		before[k] = m.poses[i]
	}
	cost, offers := make([]float32, n*n), make([]pose, n*n)
	for k, i := range bidders {
		m.wires.focus(i)
		for slot := range bidders {
			offer := m.bestMirror(i, pose{Vec: before[slot].Vec, Orient: before[k].Orient})
			offers[k*n+slot], cost[k*n+slot] = offer, m.length(i, offer)
		}
	}
	var change float32
	for k, slot := range assign.Solve(cost, n) {
		i := bidders[k]
		m.wires.focus(i)
		offer := m.bestMirror(i, offers[k*n+slot])
		change += m.length(i, offer) - m.length(i, before[k])
		m.move(i, offer)
	}
	if change > 0 {
		for k, i := range bidders {
			m.wires.focus(i)
			m.move(i, before[k])
		}
	}
}
