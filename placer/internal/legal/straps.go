package legal

import (
	"slices"

	"dualplace/placer/geom"
)

// strapTiers puts, before the tiers of one axis, their parts at which every strap crosses the macro's power pins,
// and no rail straddles the edge of its cut.
func (f *Floor) strapTiers(m *Macro, orient geom.Orient, axis int, spec *Spec, tiers []*lattice) []*lattice {
	a := orient.Offset(geom.Point{X: m.Supply.X0, Y: m.Supply.Y0}, m.Size)
	b := orient.Offset(geom.Point{X: m.Supply.X1, Y: m.Supply.Y1}, m.Size)
	low, high := vec{min(a.X, b.X), min(a.Y, b.Y)}[axis], vec{max(a.X, b.X), max(a.Y, b.Y)}[axis]
	straps := slices.DeleteFunc(slices.Clone(spec.Straps), func(s Strap) bool {
		return s.Horizontal != (axis == yAxis) || high-low >= s.Step+s.Width || m.Supply.Empty()
	})
	rails, cut := spec.Rails, f.bodyOf(m, geom.Placement{Orient: orient}).cut
	hasRails := axis == yAxis && rails.Step > 0 && f.hasChannels()
	repeating := slices.Clone(straps)
	if hasRails {
		repeating = append(repeating, rails)
	}
	suits := func(v int64) bool {
		straddled := func(edge int64) bool { return mod(v+edge-rails.Start, rails.Step) <= rails.Width }
		missed := func(s Strap) bool { return mod(s.Start-v-low, s.Step)+s.Width > high-low }
		return !slices.ContainsFunc(straps, missed) && (!hasRails || !straddled(cut.lo[yAxis]) && !straddled(cut.hi[yAxis]))
	}
	if len(repeating) == 0 {
		return tiers
	}
	start, span := f.core.lo[axis], f.grid.ceil(f.core.size()[axis]+1)
	var crossed []*lattice
	for _, tier := range tiers {
		period := tier.period
		for _, s := range repeating {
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
