package model

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// OpenROAD's cut_rows also removes a strip above or below a macro that is lower than this many rows, endcaps included.
const leastRowsInStrip = 4

// CutRows lists the areas outside the footprints in which the flow leaves no rows: margins that reach beyond a halo,
// and low strips. Only the channel rule says how a flow cuts, so without it there are none.
func (m *Model) CutRows(poses []netlist.Pose) (areas []netlist.Box) {
	p := m.Problem
	if p.Channels.MinWidth == 0 {
		return nil
	}
	add := func(r geom.Rect) {
		if r = r.Intersect(p.Core); !r.Empty() {
			areas = append(areas, m.Box(r))
		}
	}
	margin := p.Channels.RowMargin
	var pieces []problem.Piece
	for i, at := range m.Placements(poses) {
		pieces = append(pieces, problem.Pieces(&p.Macros[i], at)...)
	}
	var cuts []geom.Rect
	for _, piece := range pieces {
		if piece.Macro.MayOverlap || len(piece.Macro.Parts) > 0 {
			continue
		}
		outline := piece.Box()
		cut := outline.Grow(geom.Margin{Left: margin.X, Bottom: margin.Y, Right: margin.X, Top: margin.Y})
		inner := outline.Grow(piece.Halo).Intersect(cut)
		add(geom.Rect{X0: cut.X0, Y0: cut.Y0, X1: cut.X1, Y1: inner.Y0})
		add(geom.Rect{X0: cut.X0, Y0: inner.Y1, X1: cut.X1, Y1: cut.Y1})
		add(geom.Rect{X0: cut.X0, Y0: inner.Y0, X1: inner.X0, Y1: inner.Y1})
		add(geom.Rect{X0: inner.X1, Y0: inner.Y0, X1: cut.X1, Y1: inner.Y1})
		cuts = append(cuts, cut)
	}
	bottom := geom.Rect{X0: p.Core.X0, Y0: p.Core.Y0, X1: p.Core.X1, Y1: p.Core.Y0}
	top := geom.Rect{X0: p.Core.X0, Y0: p.Core.Y1, X1: p.Core.X1, Y1: p.Core.Y1}
	cuts = append(cuts, bottom, top)
	// Poses are rounded, and kept rows leave a strip of just this height, so a sixteenth of a row is forgiven.
	leastHeight := leastRowsInStrip*problem.RowHeight(p) - problem.RowHeight(p)/16
	for _, below := range cuts {
		for _, above := range cuts {
			if gap := above.Y0 - below.Y1; gap > 0 && gap < leastHeight && (below != bottom || above != top) {
				add(geom.Rect{X0: max(below.X0, above.X0), Y0: below.Y1, X1: min(below.X1, above.X1), Y1: above.Y0})
			}
		}
	}
	return areas
}
