package market

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

// Restrict lets only the given macros bid, and none swap, until the next Open.
func (m *Market) Restrict(macros []int) { m.only = macros }

// sweep plays a round for each bidder, in the mean.
func (m *Market) sweep() {
	for range m.only {
		m.round(m.only[m.rng.IntN(len(m.only))])
	}
	for k := 0; m.only == nil && k < len(m.poses); k++ {
		m.round(m.rng.IntN(len(m.poses)))
	}
}

// Family is equal macros that may take each other's seats. A seat has its orientation, but for the Flips.
type Family struct {
	Members []int
	Flips   []geom.Orient
}

// AssignSlots shares out the seats of each family for the shortest wires.
func (m *Market) AssignSlots(l *netlist.Layout, families []Family) {
	m.loadForExchanges(l)
	for _, family := range families {
		members := append([]int(nil), family.Members...)
		m.rng.Shuffle(len(members), func(a, b int) { members[a], members[b] = members[b], members[a] })
		// Macros that share nets chase each other if all bid at once, so small lots follow the whole.
		for _, size := range []int{largestAuction, 8, 2} {
			for first := 0; first < len(members); first += size {
				m.reseat(members[first:min(first+size, len(members))], family.Flips)
			}
		}
	}
}

func (m *Market) reseat(bidders []int, flips []geom.Orient) {
	n := len(bidders)
	before, offers, cost := make([]pose, n), make([]pose, n*n), make([]float32, n*n)
	for k, i := range bidders {
		before[k] = m.poses[i]
	}
	for k, i := range bidders {
		m.wires.focus(i)
		for slot, seat := range before {
			offers[k*n+slot], cost[k*n+slot] = seat, m.length(i, seat)
			for _, flip := range flips {
				flipped := pose{Vec: seat.Vec, Orient: seat.Orient ^ flip}
				if c := m.length(i, flipped); c < cost[k*n+slot] {
					offers[k*n+slot], cost[k*n+slot] = flipped, c
				}
			}
		}
	}
	seats := make([]pose, n)
	for k, slot := range assign.Solve(cost, n) {
		seats[k] = offers[k*n+slot]
	}
	if m.moveAll(bidders, seats) > 0 {
		m.moveAll(bidders, before)
	}
}

// moveAll returns the change in the wires' length.
func (m *Market) moveAll(macros []int, to []pose) (change float32) {
	for k, i := range macros {
		m.wires.focus(i)
		change += m.length(i, to[k]) - m.length(i, m.poses[i])
		m.move(i, to[k])
	}
	return change
}
