package region

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// Bounds is the bounding box of the rectangles.
func Bounds(list []geom.Rect) geom.Rect {
	if len(list) == 0 {
		return geom.Rect{}
	}
	box := list[0]
	for _, r := range list[1:] {
		box = box.Union(r)
	}
	return box
}

// Subtract returns base minus the holes, as rectangles that do not overlap. Pieces with the same range of x are merged
// vertically.
func Subtract(base geom.Rect, holes []geom.Rect) []geom.Rect {
	if base.Empty() {
		return nil
	}
	ys := []int64{base.Y0, base.Y1}
	var waiting, active, rest []geom.Rect
	for _, hole := range holes {
		hole = hole.Intersect(base)
		if !hole.Empty() {
			waiting = append(waiting, hole)
			ys = append(ys, hole.Y0, hole.Y1)
		}
	}
	slices.Sort(ys)
	ys = slices.Compact(ys)
	slices.SortFunc(waiting, func(a, b geom.Rect) int { return cmp.Compare(a.Y0, b.Y0) })
	// lastWithSpan finds the latest rectangle of rest with a given range of x, which the next slab may extend upward.
	lastWithSpan := map[[2]int64]int{}
	for k := 1; k < len(ys); k++ {
		y0, y1 := ys[k-1], ys[k]
		active = slices.DeleteFunc(active, func(r geom.Rect) bool { return r.Y1 <= y0 })
		for ; len(waiting) > 0 && waiting[0].Y0 <= y0; waiting = waiting[1:] {
			active = append(active, waiting[0])
		}
		slices.SortFunc(active, func(a, b geom.Rect) int { return cmp.Compare(a.X0, b.X0) })
		keep := func(x0, x1 int64) {
			if x0 >= x1 {
				return
			}
			if i, found := lastWithSpan[[2]int64{x0, x1}]; found && rest[i].Y1 == y0 {
				rest[i].Y1 = y1
				return
			}
			lastWithSpan[[2]int64{x0, x1}] = len(rest)
			rest = append(rest, geom.Rect{X0: x0, Y0: y0, X1: x1, Y1: y1})
		}
		x := base.X0
		for _, hole := range active {
			keep(x, hole.X0)
			x = max(x, hole.X1)
		}
		keep(x, base.X1)
	}
	return rest
}

// Disjoint cuts the union of the rectangles into ones that do not overlap.
func Disjoint(list []geom.Rect) []geom.Rect {
	if len(list) < 2 {
		return list
	}
	return Closed(Bounds(list), list, 0)
}

// Closed is the morphological closing of the rectangles within base: their union, with gaps up to 2*radius wide filled.
// The rectangles of the result do not overlap.
func Closed(base geom.Rect, list []geom.Rect, radius int64) []geom.Rect {
	return Subtract(base, growAll(Subtract(base, growAll(list, radius)), radius))
}

// Connected splits the rectangles into connected sets. Touching at an edge or a corner connects two rectangles.
func Connected(list []geom.Rect) [][]geom.Rect {
	var groups [][]geom.Rect
	for list = slices.Clone(list); len(list) > 0; {
		group := []geom.Rect{list[0]}
		list = list[1:]
		for i := 0; i < len(group); i++ {
			grown := Grow(group[i], 1)
			list = slices.DeleteFunc(list, func(r geom.Rect) bool {
				touches := r.Overlaps(grown)
				if touches {
					group = append(group, r)
				}
				return touches
			})
		}
		groups = append(groups, group)
	}
	return groups
}

func growAll(list []geom.Rect, by int64) []geom.Rect {
	larger := make([]geom.Rect, len(list))
	for i, r := range list {
		larger[i] = Grow(r, by)
	}
	return larger
}
