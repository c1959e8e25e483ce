package region

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// Area is that of the union of the rectangles.
func Area(list []geom.Rect) float64 { return AreaWithin(Bounds(list), list) }

// AreaWithin is the area of the part of within that lies under any of the boxes, summed slab by slab.
func AreaWithin(within geom.Rect, boxes []geom.Rect) (area float64) {
	var waiting, open []geom.Rect
	var edges []int64
	for _, b := range boxes {
		if b = b.Intersect(within); !b.Empty() {
			waiting, edges = append(waiting, b), append(edges, b.X0, b.X1)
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
		height, top := int64(0), within.Y0
		for _, b := range open {
			height, top = height+max(0, b.Y1-max(top, b.Y0)), max(top, b.Y1)
		}
		area += float64(height) * float64(edges[k]-left)
	}
	return area
}

// SharedArea is the area that two sets have in common, if neither overlaps itself.
func SharedArea(a, b []geom.Rect) float64 {
	area := 0.0
	for _, r := range a {
		for _, s := range b {
			area += r.Intersect(s).Area()
		}
	}
	return area
}
