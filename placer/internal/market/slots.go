package market

import (
	"context"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

// maxAssignment is the most macros in one assignment, whose time is cubic. Higher: shorter wires; lower: faster.
const maxAssignment = 128

// Reassign mirrors each macro, and permutes macros with equal footprints, for the shortest wires. It leaves the set of
// footprints as it is, and stops permuting when ctx ends.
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
			for range (len(kind) + maxAssignment - 1) / maxAssignment {
				if m.Swaps > 0 && len(kind) > 1 && ctx.Err() == nil {
					m.permute(m.independentSet(kind), m.inBestMirror, m.bestMirror)
				}
			}
		}
	}
}

// independentSet picks at random macros of which no two share a net of up to three macros. Then each one's cost of a
// slot hardly depends on where the others go.
func (m *Market) independentSet(kind []int) []int {
	m.rng.Shuffle(len(kind), func(a, b int) { kind[a], kind[b] = kind[b], kind[a] })
	w := &m.wires
	connected := make([]bool, len(m.poses))
	var chosen []int
	for _, i := range kind {
		if connected[i] || len(chosen) == maxAssignment {
			continue
		}
		chosen = append(chosen, i)
		for _, member := range w.ofMacro[i] {
			if net := &w.nets[w.members[member].net]; net.last-net.first <= 3 {
				for _, other := range w.members[net.first:net.last] {
					connected[other.macro] = true
				}
			}
		}
	}
	return chosen
}

// Family is a set of equal macros that may take each other's slots. A macro takes the orientation of its slot, or that
// orientation mirrored by one of Flips.
type Family struct {
	Members []int
	Flips   []geom.Orient
}

// AssignSlots permutes the members of each family among their slots, for the shortest wires.
func (m *Market) AssignSlots(l *netlist.Layout, families []Family) {
	m.loadForExchanges(l)
	asOffered := func(_ int, offer pose) pose { return offer }
	for _, family := range families {
		inSlot := func(i int, slot pose) pose { return m.bestFlip(i, slot, family.Flips) }
		members := slices.Clone(family.Members)
		m.rng.Shuffle(len(members), func(a, b int) { members[a], members[b] = members[b], members[a] })
		// The assignment misjudges macros that share nets and move together, so small batches follow the large one.
		for _, size := range []int{maxAssignment, 8, 2} {
			for batch := range slices.Chunk(members, size) {
				m.permute(batch, inSlot, asOffered)
			}
		}
	}
}

// inBestMirror is macro i, which is in focus, at the centre of a slot, in the best mirror of its own orientation.
func (m *Market) inBestMirror(i int, slot pose) pose {
	return m.bestMirror(i, pose{Vec: slot.Vec, Orient: m.poses[i].Orient})
}

// bestFlip is the slot, or the flip of it, that gives macro i the shortest wires. The macro must be in focus.
func (m *Market) bestFlip(i int, slot pose, flips []geom.Orient) pose {
	best, least := slot, m.length(i, slot)
	for _, flip := range flips {
		flipped := pose{Vec: slot.Vec, Orient: slot.Orient ^ flip}
		if length := m.length(i, flipped); length < least {
			best, least = flipped, length
		}
	}
	return best
}

// permute moves the macros to the best assignment to each other's slots, and undoes that if the wires grow.
// inSlot gives the pose that a macro would take in a slot. adjust may revise it just before the macro moves, when the
// macros before it have moved already. Both are called with the macro in focus.
func (m *Market) permute(macros []int, inSlot, adjust func(macro int, p pose) pose) {
	n := len(macros)
	slots := make([]pose, n)
	for k, i := range macros {
		slots[k] = m.poses[i]
	}
	offers := make([]pose, n*n)
	costs := make([]float32, n*n)
	for k, i := range macros {
		m.wires.focus(i)
		for s, slot := range slots {
			offers[k*n+s] = inSlot(i, slot)
			costs[k*n+s] = m.length(i, offers[k*n+s])
		}
	}
	var growth float32
	for k, s := range assign.Solve(costs, n) {
		i := macros[k]
		m.wires.focus(i)
		to := adjust(i, offers[k*n+s])
		growth += m.length(i, to) - m.length(i, slots[k])
		m.move(i, to)
	}
	if growth > 0 {
		for k, i := range macros {
			m.wires.focus(i)
			m.move(i, slots[k])
		}
	}
}
