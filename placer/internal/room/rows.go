package room

import (
	"cmp"
	"slices"

	"dualplace/internal/equality"
	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// mostForRows is the share of the spare area that the rows between macros may take.
const mostForRows = 0.15

// KeepingRows is the problem with halos high enough that Rows.Keep rows survive above and below each macro. It is nil
// if they are that high already, or if that takes too much area. Without those rows, a flow legalises the cells and
// buffers of a field of macros to its rim.
func KeepingRows(p *problem.Problem) *problem.Problem {
	if len(p.Cells) == 0 || p.Rows == nil || p.Rows.Keep == 0 {
		return nil
	}
	least := p.Rows.Margin + p.Rows.Keep*problem.RowHeight(p)
	axes, _ := problem.SolveTies(p)
	var widened []int
	// A macro that keeps a halo thinner than the margin cuts into its neighbours' rows, so they make up for it.
	var deficit int64
	for i := range p.Macros {
		m := &p.Macros[i]
		below, above, height := upright(m)
		switch {
		case m.Halo == geom.Margin{} || m.MayOverlap || m.AtEdge:
		case hasBoundedHeight(axes[1], i, p.Core) || height+2*(least+p.Rows.Margin) > p.Core.Height():
			if !m.Fixed || m.At.Outline(m.Size).Overlaps(p.Core) {
				deficit = max(deficit, p.Rows.Margin-min(*below, *above))
			}
		default:
			widened = append(widened, i)
		}
	}
	roomy := *p
	roomy.Macros = slices.Clone(p.Macros)
	for _, i := range widened {
		below, above, _ := upright(&roomy.Macros[i])
		*below, *above = max(*below, least+deficit), max(*above, least+deficit)
	}
	r := newRoom(p)
	blocked := region.AreaWithin(p.Core, slices.Concat(r.walls, r.rowless))
	spare := p.Core.Area() - blocked - r.macroArea - r.haloArea - r.cellArea/cmp.Or(p.Density, 1)
	if taken := newRoom(&roomy).haloArea - r.haloArea; taken <= 0 || taken > mostForRows*spare {
		return nil
	}
	return &roomy
}

// upright gives the two sides of a macro's halo that face the rows, and its height. They turn with a macro that must be turned.
func upright(m *problem.Macro) (below, above *int64, height int64) {
	if m.Fixed && m.At.Orient >= geom.W || !m.Fixed && len(m.Orients) > 0 && slices.Min(m.Orients) >= geom.W {
		return &m.Halo.Left, &m.Halo.Right, m.Size.X
	}
	return &m.Halo.Bottom, &m.Halo.Top, m.Size.Y
}

// hasBoundedHeight reports whether a macro is fixed, or tied to a range of y, where a higher halo might not fit.
func hasBoundedHeight(ys *equality.System, macro int, core geom.Rect) bool {
	low, high := ys.Range(macro)
	return low > core.Y0-core.Height() || high < core.Y1+core.Height()
}
