package tracks

import (
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
)

// crossing is the requirement that one strap pattern meets one of a macro's power shapes.
type crossing struct {
	problem.Strap
	// spans are the intervals that the power shapes cover across the strap, measured from the macro's corner.
	spans [][2]int64
}

// metAt reports whether, with the macro's corner at v, some strap lies within a shape or some shape within a strap.
func (c *crossing) metAt(v int64) bool {
	return slices.ContainsFunc(c.spans, func(span [2]int64) bool {
		// The strap's first edge may lie anywhere between these.
		a, b := span[0], span[1]-c.Width
		return num.Mod(c.Start-v-min(a, b), c.Step) <= num.Abs(b-a)
	})
}

// fedShapes are the shapes of the macro, one of which the strap should meet. With none, it need not meet the macro.
func fedShapes(m *problem.Macro, s problem.Strap) (boxes []geom.Rect) {
	if s.Pin != "" {
		return m.SupplyPins[s.Pin]
	}
	for _, shape := range m.Metal {
		if shape.Kind == problem.Wiring {
			boxes = append(boxes, shape.Box)
		}
	}
	if boxes == nil {
		return []geom.Rect{m.Supply}
	}
	return boxes
}

// supplySpans are the intervals of the axis covered by the shapes of a piece that the strap feeds. A piece is a macro,
// alone or in a rigid group.
func (a axis) supplySpans(piece problem.Piece, strap problem.Strap) (spans [][2]int64) {
	for _, r := range fedShapes(piece.Macro, strap) {
		if !r.Empty() {
			placed := piece.At.Locate(r, piece.Macro.Size)
			spans = append(spans, [2]int64{a.of(placed.X0, placed.Y0), a.of(placed.X1, placed.Y1)})
		}
	}
	slices.SortFunc(spans, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(spans)
}

// crossings lists a macro's requirements on the axis, except those that are met wherever it stands.
func (a axis) crossings(m *problem.Macro, orient geom.Orient, straps []problem.Strap) (needs []crossing) {
	for _, s := range straps {
		if s.Horizontal != a.isY {
			continue
		}
		for _, piece := range problem.Pieces(m, geom.Placement{Orient: orient}) {
			spans := a.supplySpans(piece, s)
			if spans != nil && !slices.ContainsFunc(spans, func(span [2]int64) bool { return span[1]-span[0] >= s.Step+s.Width }) {
				needs = append(needs, crossing{s, spans})
			}
		}
	}
	return needs
}

// strapTiers returns the given tiers, preceded by their subsets at which every strap pattern meets the macro's power
// pins.
func (a axis) strapTiers(m *problem.Macro, orient geom.Orient, all []problem.Strap, tiers []*diffcon.Lattice) []*diffcon.Lattice {
	straps := a.crossings(m, orient, all)
	if len(straps) == 0 {
		return tiers
	}
	allMet := func(v int64) bool { return !slices.ContainsFunc(straps, func(c crossing) bool { return !c.metAt(v) }) }
	start, span := a.low, a.span()
	var crossed []*diffcon.Lattice
	for _, tier := range tiers {
		period := tier.Period()
		for _, s := range straps {
			if factor := s.Step / num.GCD(period, s.Step); factor <= span/period {
				period *= factor
			} else {
				period = span
			}
		}
		var residues []int64
		for v := tier.Ceil(start); v < start+period && period/tier.Step() <= maxTrackHits; v = tier.Ceil(v + 1) {
			if allMet(v) {
				residues = append(residues, num.Mod(v, period))
			}
		}
		slices.Sort(residues)
		if len(residues) > 0 {
			crossed = append(crossed, diffcon.NewLattice(period, residues))
		}
	}
	return append(crossed, tiers...)
}
