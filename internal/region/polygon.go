package region

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// Rounding says to which side a slanted edge is moved to make it vertical.
type Rounding bool

const (
	// Inward gives rectangles that lie inside the polygon.
	Inward Rounding = false
	// Outward gives rectangles that cover the polygon.
	Outward Rounding = true
)

// FromPolygon cuts a polygon into rectangles, along a horizontal line through each corner.
func FromPolygon(corners []geom.Point, round Rounding) []geom.Rect {
	var ys []int64
	for _, p := range corners {
		ys = append(ys, p.Y)
	}
	slices.Sort(ys)
	ys = slices.Compact(ys)
	var slabs []geom.Rect
	for k := 1; k < len(ys); k++ {
		y0, y1 := ys[k-1], ys[k]
		// crossings has the bounding box of each edge's part in this slab. Sorted by x, each pair encloses some of the inside.
		var crossings []geom.Rect
		for i, p := range corners {
			q := corners[(i+1)%len(corners)]
			if min(p.Y, q.Y) <= y0 && max(p.Y, q.Y) >= y1 {
				at := func(y int64) geom.Point {
					return geom.Point{X: p.X + int64(float64(q.X-p.X)*float64(y-p.Y)/float64(q.Y-p.Y)), Y: y}
				}
				crossings = append(crossings, RectBetween(at(y0), at(y1)))
			}
		}
		slices.SortFunc(crossings, func(a, b geom.Rect) int { return cmp.Compare(a.X0+a.X1, b.X0+b.X1) })
		for i := 1; i < len(crossings); i += 2 {
			slab := geom.Rect{X0: crossings[i-1].X1, Y0: y0, X1: crossings[i].X0, Y1: y1}
			if round == Outward {
				slab = crossings[i-1].Union(crossings[i])
			}
			if !slab.Empty() {
				slabs = append(slabs, slab)
			}
		}
	}
	return slabs
}
