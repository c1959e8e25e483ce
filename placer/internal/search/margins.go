package search

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/route"
)

// margins is the room that each macro keeps for wires beyond its halo, as drawn, so that it turns with the macro.
// It is how a macro pays for the tracks that it would block.
type margins []geom.Margin

// side is the margin towards a channel from the macro on its low or high side.
func side(m *geom.Margin, horizontal, low bool) *int64 {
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

// marginsFor makes each channel wide enough for its wires. Of two macros, the one with the shorter side gets the
// margin, as it has fewer other neighbours to push away.
func marginsFor(p *problem.Problem, at []geom.Placement, channels []route.Channel) margins {
	// flank is one side of a channel: what it keeps free already, and the length of the macro if that can keep more.
	type flank struct {
		kept, length int64
		margin       *int64
	}
	onDie := make(margins, len(p.Macros))
	flankOf := func(c route.Channel, macro int, low bool) flank {
		if macro == route.DieEdge {
			rim := geom.Margin{Right: p.Core.X0 - c.Across.X0, Top: p.Core.Y0 - c.Across.Y0, Left: c.Across.X1 - p.Core.X1, Bottom: c.Across.Y1 - p.Core.Y1}
			return flank{kept: *side(&rim, c.Horizontal, low)}
		}
		m, orient := &p.Macros[macro], at[macro].Orient
		halo, size := orient.Margin(m.Halo), orient.Size(m.Size)
		f := flank{length: size.Y, margin: side(&onDie[macro], c.Horizontal, low)}
		if f.kept = *side(&halo, c.Horizontal, low) + *f.margin; c.Horizontal {
			f.length = size.X
		}
		if m.Fixed {
			f.margin = nil
		}
		return f
	}
	wanted := func(c route.Channel) int64 { return c.Across.Width() + c.Across.Height() + c.Lack }
	for _, c := range slices.SortedStableFunc(slices.Values(channels), func(a, b route.Channel) int { return cmp.Compare(wanted(a), wanted(b)) }) {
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
	for i, m := range onDie {
		onDie[i] = inverse(at[i].Orient).Margin(m)
	}
	return onDie
}

// inverse is the orientation that undoes o. Only the two plain quarter turns do not undo themselves.
func inverse(o geom.Orient) geom.Orient {
	if o == geom.W || o == geom.E {
		return o ^ geom.S
	}
	return o
}

// towards goes a share of the way to the target's wider sides, and another to its narrower ones. Nil has no margins.
func (m margins) towards(target margins, widen, narrow float64) margins {
	step := func(from, to int64) int64 {
		if to > from {
			return from + int64(widen*float64(to-from))
		}
		return from + int64(narrow*float64(to-from))
	}
	mixed := make(margins, len(target))
	copy(mixed, m)
	for i, to := range target {
		from := mixed[i]
		mixed[i] = geom.Margin{
			Left: step(from.Left, to.Left), Bottom: step(from.Bottom, to.Bottom), Right: step(from.Right, to.Right), Top: step(from.Top, to.Top),
		}
	}
	return mixed
}

// widened is the problem with the margins added to its halos. Whatever is legal in it is legal in p. A draft leaves out
// tracks and straps, which move macros little and cost the legaliser much.
func (m margins) widened(p *problem.Problem, draft bool) *problem.Problem {
	wide := *p
	wide.Macros = slices.Clone(p.Macros)
	for i, more := range m {
		halo := &wide.Macros[i].Halo
		*halo = geom.Margin{Left: halo.Left + more.Left, Bottom: halo.Bottom + more.Bottom, Right: halo.Right + more.Right, Top: halo.Top + more.Top}
	}
	if draft {
		wide.Straps = nil
		for i := range wide.Macros {
			wide.Macros[i].TrackPins = nil
		}
	}
	return &wide
}
