package market

import "dualplace/placer/internal/netlist"

// Trade runs rounds in which macros only mirror, or swap with an equal macro, where that shortens their wires. The
// footprints stay as they are, so prices and overlaps do not matter and the cells need not move. sweeps is the number
// of rounds for each macro.
func (m *Market) Trade(l *netlist.Layout, sweeps int) {
	m.loadForExchanges(l)
	for range sweeps * len(m.poses) {
		i := m.rng.IntN(len(m.poses))
		m.wires.focus(i)
		if j := m.partner(i); j >= 0 && m.Swaps > 0 && m.Macros[i].Matches(&m.Macros[j]) {
			m.tradeWith(i, j)
		} else {
			m.move(i, m.bestMirror(i, m.poses[i]))
		}
	}
}

// tradeWith exchanges macro i, which is in focus, with j if that shortens the wires.
func (m *Market) tradeWith(i, j int) {
	// Macro i goes from here to there, and macro j from away to back.
	here, away := m.poses[i], m.poses[j]
	there, back := m.bestMirror(i, m.inPlaceOf(i, j, 0)), m.inPlaceOf(j, i, 0)
	change := m.length(i, there) - m.length(i, here)
	m.move(i, there)
	m.wires.focus(j)
	back = m.bestMirror(j, back)
	if change+m.length(j, back) < m.length(j, away) {
		m.move(j, back)
		return
	}
	m.wires.focus(i)
	m.move(i, here)
}
