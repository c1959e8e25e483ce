package route

import (
	"cmp"
	"slices"
	"sync"

	"dualplace/placer/geom"
)

// master is a Master's metal, reduced to a few rectangles on each routing layer.
type master struct {
	size  geom.Point
	parts []geom.Rect
	// upright gives the footprint on each layer for the orientations that keep width and height, and turned for the
	// others. Each is computed on first use.
	upright, turned func() []footprint
}

// footprint is the area that a master blocks on one layer, in orientation N and in database units. It has no halo.
type footprint struct {
	blocked []geom.Rect
	// obstructed is the bounding box of the obstructions.
	obstructed geom.Rect
}

func (res *Resources) newMaster(m *Master) *master {
	lazily := func(turn int) func() []footprint {
		return sync.OnceValue(func() []footprint { return res.footprints(m, turn) })
	}
	parts := m.Parts
	if len(parts) == 0 {
		parts = []geom.Rect{{X1: m.Size.X, Y1: m.Size.Y}}
	}
	return &master{m.Size, parts, lazily(0), lazily(1)}
}

func (m *master) footprintsAt(o geom.Orient) []footprint {
	if o >= geom.W {
		return m.turned()
	}
	return m.upright()
}

// footprints has the footprint on each layer; turn is 1 for a macro turned by a quarter, and else 0. It also blocks
// what no via could reach: the top and bottom layers where their neighbour is obstructed, and any other layer where
// both of its neighbours are.
func (res *Resources) footprints(m *Master, turn int) []footprint {
	obstructions := make([][]geom.Rect, len(res.layers))
	pins := make([][]geom.Rect, len(res.layers))
	step := int64(res.Gcell/2) + 1
	for i, l := range res.layers {
		for _, shape := range m.Metal {
			switch {
			case shape.Layer != l.index:
			case shape.Obstruction:
				obstructions[i] = append(obstructions[i], shape.Box)
			default:
				pins[i] = append(pins[i], shape.Box)
			}
		}
		obstructions[i] = merged(obstructions[i], l.axis^turn, step, int64(l.Pitch))
	}
	prints := make([]footprint, len(res.layers))
	for i, l := range res.layers {
		closed := slices.Clone(obstructions[i])
		switch i {
		case 0:
			closed = append(closed, obstructions[1]...)
		case len(res.layers) - 1:
			closed = append(closed, obstructions[i-1]...)
		default:
			closed = append(closed, intersections(obstructions[i-1], obstructions[i+1])...)
		}
		spacing := geom.Margin{Bottom: int64(l.Spacing), Top: int64(l.Spacing)}
		if l.axis^turn == 1 {
			spacing = geom.W.Margin(spacing)
		}
		for k, r := range closed {
			closed[k] = r.Grow(spacing)
			if k == 0 {
				prints[i].obstructed = r
			}
			prints[i].obstructed = prints[i].obstructed.Union(r)
		}
		prints[i].blocked = merged(append(closed, pins[i]...), l.axis^turn, step, int64(l.Pitch))
	}
	return prints
}

func intersections(these, those []geom.Rect) (common []geom.Rect) {
	for _, r := range these {
		for _, s := range those {
			if r.Overlaps(s) {
				common = append(common, r.Intersect(s))
			}
		}
	}
	return common
}

// transposed exchanges x and y, in place.
func transposed(rects []geom.Rect) []geom.Rect {
	for i, r := range rects {
		rects[i] = geom.Rect{X0: r.Y0, Y0: r.X0, X1: r.Y1, Y1: r.X1}
	}
	return rects
}

// merged covers the rectangles with fewer, and overwrites its input. It lengthens them to whole steps along the
// axis, and closes gaps across it that are narrower than a pitch.
func merged(rects []geom.Rect, axis int, step, pitch int64) []geom.Rect {
	if len(rects) == 0 {
		return nil
	}
	if axis == 1 {
		return transposed(merged(transposed(rects), 0, step, pitch))
	}
	bounds := rects[0]
	for _, r := range rects {
		bounds = bounds.Union(r)
	}
	step = max(step, bounds.Width()/maxGcells)
	var ends []int64
	for i := range rects {
		r := &rects[i]
		r.X0 -= (r.X0 - bounds.X0) % step
		r.X1 = min(r.X0+(r.X1-r.X0+step-1)/step*step, bounds.X1)
		ends = append(ends, r.X0, r.X1)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	slices.SortFunc(rects, func(a, b geom.Rect) int { return cmp.Compare(a.Y0, b.Y0) })

	var cover, slab []geom.Rect
	lastWithSpan := map[[2]int64]int{}
	for k := 1; k < len(ends); k++ {
		slab = slab[:0]
		for _, r := range rects {
			switch last := len(slab) - 1; {
			case r.X0 > ends[k-1] || r.X1 < ends[k]:
			case last >= 0 && r.Y0 < slab[last].Y1+pitch:
				slab[last].Y1 = max(slab[last].Y1, r.Y1)
			default:
				slab = append(slab, geom.Rect{X0: ends[k-1], Y0: r.Y0, X1: ends[k], Y1: r.Y1})
			}
		}
		for _, r := range slab {
			if i, found := lastWithSpan[[2]int64{r.Y0, r.Y1}]; found && cover[i].X1 == r.X0 {
				cover[i].X1 = r.X1
			} else {
				lastWithSpan[[2]int64{r.Y0, r.Y1}] = len(cover)
				cover = append(cover, r)
			}
		}
	}
	return cover
}
