package region

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// Area is the area of the union of the rectangles.
func Area(list []geom.Rect) float64 { return AreaWithin(Bounds(list), list) }

// AreaWithin is the area of the part of within that lies under any of the boxes, summed slab by slab.
func AreaWithin(within geom.Rect, boxes []geom.Rect) (area float64) {
	var waiting, open []geom.Rect
	var edges []int64
	for _, b := range boxes {
		b = b.Intersect(within)
		if !b.Empty() {
			waiting = append(waiting, b)
			edges = append(edges, b.X0, b.X1)
		}
	}
	slices.SortFunc(waiting, func(a, b geom.Rect) int { return cmp.Compare(a.X0, b.X0) })
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for k := 1; k < len(edges); k++ {
		left := edges[k-1]
		open = slices.DeleteFunc(open, func(b geom.Rect) bool { return b.X1 <= left })
		for ; len(waiting) > 0 && waiting[0].X0 == left; waiting = waiting[1:] {
			at, _ := slices.BinarySearchFunc(open, waiting[0].Y0, func(b geom.Rect, y int64) int { return cmp.Compare(b.Y0, y) })
			open = slices.Insert(open, at, waiting[0])
		}
		// open has the boxes that cross this slab, from the bottom up. Add up the height that they cover.
		height := int64(0)
		top := within.Y0
		for _, b := range open {
			height += max(0, b.Y1-max(top, b.Y0))
			top = max(top, b.Y1)
		}
		area += float64(height) * float64(edges[k]-left)
	}
	return area
}

// SharedArea is the area of the intersection of two regions. The rectangles within each region must not overlap.
func SharedArea(a, b []geom.Rect) float64 {
	area := 0.0
	for _, r := range a {
		for _, s := range b {
			area += r.Intersect(s).Area()
		}
	}
	return area
}
