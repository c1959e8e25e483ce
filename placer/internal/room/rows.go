package room

import (
	"cmp"
	"slices"

	"dualplace/internal/equality"
	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// maxRowShare is the share of the spare area that the rows between macros may take. Higher: more designs keep such
// rows, but less area is left elsewhere.
const maxRowShare = 0.15

// KeepingRows returns the problem with halos high enough that Rows.Keep rows stay uncut above and below each macro. It
// returns nil if they are that high already, or if that takes too much area. Without those rows, a flow's legaliser
// pushes the cells and buffers that belong between macros out to the edge of the group.
func KeepingRows(p *problem.Problem) *problem.Problem {
	if len(p.Cells) == 0 || p.Rows == nil || p.Rows.Keep == 0 {
		return nil
	}
	wantedHalo := p.Rows.Margin + p.Rows.Keep*problem.RowHeight(p)
	axes, _ := problem.SolveTies(p)
	var widened []int
	// A macro whose halo stays thinner than the margin cuts into its neighbours' rows. deficit is the largest such
	// shortfall, and is added to the halos that grow.
	var deficit int64
	for i := range p.Macros {
		m := &p.Macros[i]
		sides, height := sidesFacingRows(m)
		switch {
		case m.Halo == geom.Margin{} || m.MayOverlap || m.AtEdge:
		case hasBoundedY(axes[1], i, p.Core) || height+2*(wantedHalo+p.Rows.Margin) > p.Core.Height():
			if !m.Fixed || m.At.Outline(m.Size).Overlaps(p.Core) {
				for _, side := range sides {
					deficit = max(deficit, p.Rows.Margin-*side)
				}
			}
		default:
			widened = append(widened, i)
		}
	}
	taller := *p
	taller.Macros = slices.Clone(p.Macros)
	for _, i := range widened {
		sides, _ := sidesFacingRows(&taller.Macros[i])
		for _, side := range sides {
			*side = max(*side, wantedHalo+deficit)
		}
	}
	r := newRoom(p)
	blocked := region.AreaWithin(p.Core, slices.Concat(r.keepouts, r.noCells))
	spare := p.Core.Area() - blocked - r.macroArea - r.haloArea - r.cellArea/cmp.Or(p.Density, 1)
	if taken := newRoom(&taller).haloArea - r.haloArea; taken <= 0 || taken > maxRowShare*spare {
		return nil
	}
	return &taller
}

// sidesFacingRows gives the sides of a macro's halo that are at its top or bottom in some allowed orientation, and the
// least height that it can have.
func sidesFacingRows(m *problem.Macro) (sides []*int64, height int64) {
	orients := m.Orients
	if m.Fixed {
		orients = []geom.Orient{m.At.Orient}
	}
	upright := []*int64{&m.Halo.Bottom, &m.Halo.Top}
	turned := []*int64{&m.Halo.Left, &m.Halo.Right}
	switch {
	case len(orients) == 0 || slices.Max(orients) < geom.W:
		return upright, m.Size.Y
	case slices.Min(orients) >= geom.W:
		return turned, m.Size.X
	}
	return append(upright, turned...), min(m.Size.X, m.Size.Y)
}

// hasBoundedY reports whether a macro is fixed or restricted to a range of y, so that a higher halo might not fit. ys
// is the y system of problem.SolveTies.
func hasBoundedY(ys *equality.System, macro int, core geom.Rect) bool {
	low, high := ys.Range(macro)
	return low > core.Y0-core.Height() || high < core.Y1+core.Height()
}
