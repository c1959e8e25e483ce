package placer

import (
	"fmt"
	"slices"

	"dualplace/placer/geom"
)

// brokenRule names a rule of Problem that the placement breaks, or is empty. It shares no code with the legaliser.
func brokenRule(p *Problem, at []geom.Placement) string {
	footprint := func(i int) geom.Rect {
		return at[i].Outline(p.Macros[i].Size).Grow(at[i].Orient.Margin(p.Macros[i].Halo))
	}
	for i, m := range p.Macros {
		grid := max(p.Grid, 1)
		switch {
		case m.Fixed && at[i] != m.At:
			return m.Name + " is fixed but has moved"
		case m.Fixed:
			continue
		case at[i].X%grid != 0 || at[i].Y%grid != 0:
			return m.Name + " is off the grid"
		case !slices.Contains(m.Orients, at[i].Orient) && (len(m.Orients) > 0 || at[i].Orient != geom.N):
			return m.Name + " has a forbidden orientation"
		case !p.Core.Contains(footprint(i)):
			return m.Name + " leaves the core"
		case slices.ContainsFunc(p.Obstacles, func(o Obstacle) bool { return o.Hard && o.Box.Overlaps(footprint(i)) }):
			return m.Name + " is on a blockage"
		}
		for j, other := range p.Macros {
			if j != i && footprint(i).Overlaps(footprint(j)) {
				return m.Name + " overlaps " + other.Name
			}
		}
		outline := at[i].Outline(m.Size)
		for _, r := range p.Regions {
			member := slices.Contains(r.Macros, i)
			if !r.Guide && (member && !liesUnder(outline, r.Boxes) || !member && slices.ContainsFunc(r.Boxes, outline.Overlaps)) {
				return m.Name + " is on the wrong side of a fence"
			}
		}
	}
	return narrowStrip(p, at)
}

// liesUnder reports whether the boxes cover all of r.
func liesUnder(r geom.Rect, boxes []geom.Rect) bool {
	if r.Empty() || len(boxes) == 0 {
		return r.Empty()
	}
	part, rest := r.Intersect(boxes[0]), boxes[1:]
	if part.Empty() {
		return liesUnder(r, rest)
	}
	left, right, below, above := r, r, r, r
	left.X1, right.X0, below.Y1, above.Y0 = part.X0, part.X1, part.Y0, part.Y1
	return liesUnder(left, rest) && liesUnder(right, rest) && liesUnder(below, rest) && liesUnder(above, rest)
}

// narrowStrip walks along a row just above each horizontal edge of a cut, and measures the pieces that are left of it.
func narrowStrip(p *Problem, at []geom.Placement) string {
	c := p.Channels
	if c.MinWidth == 0 {
		return ""
	}
	type cut struct {
		geom.Rect
		movable bool
	}
	left, right := p.Core, p.Core
	left.X1, right.X0 = left.X0, right.X1
	cuts := []cut{{left, false}, {right, false}}
	margin := geom.Margin{Left: c.RowMargin.X, Right: c.RowMargin.X, Bottom: c.RowMargin.Y, Top: c.RowMargin.Y}
	for i, m := range p.Macros {
		if r := at[i].Outline(m.Size).Grow(margin).Intersect(p.Core); !r.Empty() {
			cuts = append(cuts, cut{r, !m.Fixed})
		}
	}
	for _, edge := range cuts {
		for _, y := range []int64{edge.Y0, edge.Y1} {
			row := slices.DeleteFunc(slices.Clone(cuts), func(k cut) bool { return y < k.Y0 || y >= k.Y1 })
			for _, a := range row {
				for _, b := range row {
					width := b.X0 - a.X1
					if (a.movable || b.movable) && width > c.MaxEmpty && width < c.MinWidth &&
						!slices.ContainsFunc(row, func(k cut) bool { return k.X0 < b.X0 && k.X1 > a.X1 }) {
						return fmt.Sprintf("a strip %d wide at (%d, %d)", width, a.X1, y)
					}
				}
			}
		}
	}
	return ""
}
