package legal

import (
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// crossing is the need of one macro for one strap, which must meet one of its power shapes.
type crossing struct {
	problem.Strap
	// spans are the stretches that those shapes cover across the strap.
	spans [][2]int64
}

// metAt reports whether, with the macro's corner at v, a repeat of the strap lies in a shape or a shape in a repeat.
func (c *crossing) metAt(v int64) bool {
	return slices.ContainsFunc(c.spans, func(span [2]int64) bool {
		// The strap's first edge may lie anywhere between these.
		a, b := span[0], span[1]-c.Width
		return num.Mod(c.Start-v-min(a, b), c.Step) <= num.Abs(b-a)
	})
}

// supplySpans are the stretches of an axis that a piece's power shapes cover.
func supplySpans(piece problem.Piece, axis int) (spans [][2]int64) {
	add := func(r geom.Rect) {
		if b := boxOf(piece.At.Locate(r, piece.Macro.Size)); !r.Empty() {
			spans = append(spans, [2]int64{b.lo[axis], b.hi[axis]})
		}
	}
	for _, shape := range piece.Macro.Metal {
		if shape.Kind == problem.Wiring {
			add(shape.Box)
		}
	}
	if spans == nil {
		add(piece.Macro.Supply)
	}
	slices.SortFunc(spans, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(spans)
}

// crossings leaves out those that hold wherever the macro stands.
func crossings(m *problem.Macro, orient geom.Orient, axis int, straps []problem.Strap) (needs []crossing) {
	for _, s := range straps {
		if s.Horizontal != (axis == yAxis) {
			continue
		}
		for _, piece := range problem.Pieces(m, geom.Placement{Orient: orient}) {
			spans := supplySpans(piece, axis)
			if spans != nil && !slices.ContainsFunc(spans, func(span [2]int64) bool { return span[1]-span[0] >= s.Step+s.Width }) {
				needs = append(needs, crossing{s, spans})
			}
		}
	}
	return needs
}

// strapTiers puts, before the tiers of one axis, their parts at which every strap meets the macro's power pins.
func (f *Floor) strapTiers(m *problem.Macro, orient geom.Orient, axis int, design *problem.Problem, tiers []*lattice) []*lattice {
	straps := crossings(m, orient, axis, design.Straps)
	if len(straps) == 0 {
		return tiers
	}
	suits := func(v int64) bool { return !slices.ContainsFunc(straps, func(c crossing) bool { return !c.metAt(v) }) }
	start, span := f.core.lo[axis], f.grid.ceil(f.core.size()[axis]+1)
	var crossed []*lattice
	for _, tier := range tiers {
		period := tier.period
		for _, s := range straps {
			if factor := s.Step / num.GCD(period, s.Step); factor <= span/period {
				period *= factor
			} else {
				period = span
			}
		}
		var residues []int64
		for v := tier.ceil(start); v < start+period && period/tier.step <= maxTrackHits; v = tier.ceil(v + 1) {
			if suits(v) {
				residues = append(residues, num.Mod(v, period))
			}
		}
		if slices.Sort(residues); len(residues) > 0 {
			crossed = append(crossed, newLattice(period, residues))
		}
	}
	return append(crossed, tiers...)
}
