package channels

import (
	"cmp"
	"slices"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/route"
)

// facing is the margin towards a channel from the macro on its low or high side.
func facing(m *geom.Margin, horizontal, low bool) *int64 {
	switch {
	case horizontal && low:
		return &m.Top
	case horizontal:
		return &m.Bottom
	case low:
		return &m.Right
	}
	return &m.Left
}

// withMargins is the problem with halos that give each channel a share of the width that its wires need. They turn
// and move with the macros, so the price loop charges each macro for the tracks beside it. Of two macros, the one with
// the shorter side gets the margin, as it has fewer other neighbours to push away.
func withMargins(p *problem.Problem, at []geom.Placement, channels []route.Channel, share float64) *problem.Problem {
	// flank is one side of a channel.
	type flank struct {
		// kept is the width that it keeps free already, and length that of the macro along the channel.
		kept, length int64
		// margin is where more width is added. It is nil for the die's edge and for a fixed macro.
		margin *int64
	}
	// added has each macro's extra halo, in the die's directions: after the macro's orientation is applied.
	added := make([]geom.Margin, len(p.Macros))
	flankOf := func(c route.Channel, macro int, low bool) flank {
		if macro == route.DieEdge {
			rim := geom.Margin{Right: p.Core.X0 - c.Across.X0, Top: p.Core.Y0 - c.Across.Y0, Left: c.Across.X1 - p.Core.X1, Bottom: c.Across.Y1 - p.Core.Y1}
			return flank{kept: *facing(&rim, c.Horizontal, low)}
		}
		m, orient := &p.Macros[macro], at[macro].Orient
		halo, size := orient.Margin(m.Halo), orient.Size(m.Size)
		f := flank{length: size.Y, margin: facing(&added[macro], c.Horizontal, low)}
		f.kept = *facing(&halo, c.Horizontal, low) + *f.margin
		if c.Horizontal {
			f.length = size.X
		}
		if m.Fixed {
			f.margin = nil
		}
		return f
	}
	wanted := func(c route.Channel) int64 { return int64(share * float64(c.Width()+c.Lack)) }
	narrowestFirst := slices.SortedStableFunc(slices.Values(channels), func(a, b route.Channel) int { return cmp.Compare(wanted(a), wanted(b)) })
	for _, c := range narrowestFirst {
		if c.Diagonal {
			continue
		}
		a, b := flankOf(c, c.Low, true), flankOf(c, c.High, false)
		if a.margin == nil || b.margin != nil && b.length < a.length {
			a, b = b, a
		}
		switch missing := wanted(c) - a.kept - b.kept; {
		case missing <= 0 || a.margin == nil || c.Low == c.High:
		case b.margin != nil && a.length == b.length:
			*a.margin += missing / 2
			*b.margin += missing - missing/2
		default:
			*a.margin += missing
		}
	}
	wide := *p
	wide.Macros = slices.Clone(p.Macros)
	for i, margin := range added {
		more, halo := region.Inverse(at[i].Orient).Margin(margin), &wide.Macros[i].Halo
		*halo = geom.Margin{Left: halo.Left + more.Left, Bottom: halo.Bottom + more.Bottom, Right: halo.Right + more.Right, Top: halo.Top + more.Top}
	}
	return &wide
}
