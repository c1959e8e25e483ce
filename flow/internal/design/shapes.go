package design

import (
	"cmp"
	"slices"

	"dualplace/lefdef"
	"dualplace/placer/geom"
)

func centre(r geom.Rect) geom.Point { return geom.Point{X: (r.X0 + r.X1) / 2, Y: (r.Y0 + r.Y1) / 2} }

func rectBetween(p, q geom.Point) geom.Rect {
	return geom.Rect{X0: min(p.X, q.X), Y0: min(p.Y, q.Y), X1: max(p.X, q.X), Y1: max(p.Y, q.Y)}
}

func grow(r geom.Rect, by int64) geom.Rect {
	return r.Grow(geom.Margin{Left: by, Bottom: by, Right: by, Top: by})
}

// locate gives the position on the die of a point of a master as drawn.
func locate(at geom.Placement, size, p geom.Point) geom.Point {
	p = at.Orient.Offset(p, size)
	return geom.Point{X: at.X + p.X, Y: at.Y + p.Y}
}

func rects(list []lefdef.Rect) []geom.Rect {
	converted := make([]geom.Rect, len(list))
	for i, r := range list {
		converted[i] = geom.Rect(r)
	}
	return converted
}

func points(polygon lefdef.Polygon) []geom.Point {
	var converted []geom.Point
	for _, p := range polygon {
		converted = append(converted, geom.Point(p))
	}
	return converted
}

// sharedArea is the area that two sets have in common, if neither overlaps itself.
func sharedArea(a, b []geom.Rect) float64 {
	area := 0.0
	for _, r := range a {
		for _, s := range b {
			area += r.Intersect(s).Area()
		}
	}
	return area
}

// rounding says to which side a slanted edge is squared off.
type rounding bool

const inward, outward rounding = false, true

// polygonRects cuts a polygon into horizontal slabs.
func polygonRects(corners []geom.Point, round rounding) []geom.Rect {
	var ys []int64
	for _, p := range corners {
		ys = append(ys, p.Y)
	}
	slices.Sort(ys)
	ys = slices.Compact(ys)
	var slabs []geom.Rect
	for k := 1; k < len(ys); k++ {
		y0, y1 := ys[k-1], ys[k]
		var crossings []geom.Rect
		for i, p := range corners {
			q := corners[(i+1)%len(corners)]
			if min(p.Y, q.Y) <= y0 && max(p.Y, q.Y) >= y1 {
				at := func(y int64) geom.Point {
					return geom.Point{X: p.X + int64(float64(q.X-p.X)*float64(y-p.Y)/float64(q.Y-p.Y)), Y: y}
				}
				crossings = append(crossings, rectBetween(at(y0), at(y1)))
			}
		}
		slices.SortFunc(crossings, func(a, b geom.Rect) int { return cmp.Compare(a.X0+a.X1, b.X0+b.X1) })
		for i := 1; i < len(crossings); i += 2 {
			slab := geom.Rect{X0: crossings[i-1].X1, Y0: y0, X1: crossings[i].X0, Y1: y1}
			if round == outward {
				slab = crossings[i-1].Union(crossings[i])
			}
			if !slab.Empty() {
				slabs = append(slabs, slab)
			}
		}
	}
	return slabs
}

// connected groups the rectangles that touch.
func connected(list []geom.Rect) [][]geom.Rect {
	var groups [][]geom.Rect
	for list = slices.Clone(list); len(list) > 0; {
		group := []geom.Rect{list[0]}
		list = list[1:]
		for i := 0; i < len(group); i++ {
			reach := grow(group[i], 1)
			list = slices.DeleteFunc(list, func(r geom.Rect) bool {
				touches := r.Overlaps(reach)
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
