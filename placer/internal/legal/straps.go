package legal

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// strapTiers puts, before the tiers of one axis, their parts at which every strap crosses the macro's power pins.
func (f *Floor) strapTiers(m *problem.Macro, orient geom.Orient, axis int, design *problem.Problem, tiers []*lattice) []*lattice {
	a := orient.Offset(geom.Point{X: m.Supply.X0, Y: m.Supply.Y0}, m.Size)
	b := orient.Offset(geom.Point{X: m.Supply.X1, Y: m.Supply.Y1}, m.Size)
	low, high := vec{min(a.X, b.X), min(a.Y, b.Y)}[axis], vec{max(a.X, b.X), max(a.Y, b.Y)}[axis]
	straps := slices.DeleteFunc(slices.Clone(design.Straps), func(s problem.Strap) bool {
		return s.Horizontal != (axis == yAxis) || high-low >= s.Step+s.Width || m.Supply.Empty()
	})
	suits := func(v int64) bool {
		missed := func(s problem.Strap) bool { return mod(s.Start-v-low, s.Step)+s.Width > high-low }
		return !slices.ContainsFunc(straps, missed)
	}
	if len(straps) == 0 {
		return tiers
	}
	start, span := f.core.lo[axis], f.grid.ceil(f.core.size()[axis]+1)
	var crossed []*lattice
	for _, tier := range tiers {
		period := tier.period
		for _, s := range straps {
			if factor := s.Step / gcd(period, s.Step); factor <= span/period {
				period *= factor
			} else {
				period = span
			}
		}
		var residues []int64
		for v := tier.ceil(start); v < start+period && period/tier.step <= maxTrackHits; v = tier.ceil(v + 1) {
			if suits(v) {
				residues = append(residues, mod(v, period))
			}
		}
		if slices.Sort(residues); len(residues) > 0 {
			crossed = append(crossed, newLattice(period, residues))
		}
	}
	return append(crossed, tiers...)
}
