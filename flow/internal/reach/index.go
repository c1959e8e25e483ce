package reach

import (
	"math"

	"dualplace/internal/region"
	"dualplace/placer/geom"
)

// index finds boxes by place, with a grid of about as many bins as boxes.
type index struct {
	boxes  []geom.Rect
	bounds geom.Rect
	// side is the number of bins in a row, and in a column.
	side int64
	bins [][]int32
}

func newIndex(boxes []geom.Rect) *index {
	side := int64(math.Sqrt(float64(len(boxes)))) + 1
	x := &index{boxes: boxes, bounds: region.Bounds(boxes), side: side, bins: make([][]int32, side*side)}
	for k, box := range boxes {
		x.eachBin(box, func(bin int64) { x.bins[bin] = append(x.bins[bin], int32(k)) })
	}
	return x
}

func (x *index) column(at int64) int64 { return (at - x.bounds.X0) / (x.bounds.Width()/x.side + 1) }

func (x *index) row(at int64) int64 { return (at - x.bounds.Y0) / (x.bounds.Height()/x.side + 1) }

func (x *index) eachBin(box geom.Rect, visit func(bin int64)) {
	box = box.Intersect(x.bounds)
	if box.Empty() {
		return
	}
	left, right, top := x.column(box.X0), x.column(box.X1-1), x.row(box.Y1-1)
	for row := x.row(box.Y0); row <= top; row++ {
		for column := left; column <= right; column++ {
			visit(row*x.side + column)
		}
	}
}

// each visits every box that overlaps the given one, with their overlap. A box is visited once: in the bin that has the
// overlap's lower-left corner.
func (x *index) each(box geom.Rect, visit func(k int, shared geom.Rect)) {
	x.eachBin(box, func(bin int64) {
		for _, k := range x.bins[bin] {
			if shared := x.boxes[k].Intersect(box); !shared.Empty() && x.row(shared.Y0)*x.side+x.column(shared.X0) == bin {
				visit(int(k), shared)
			}
		}
	})
}

// unionFind is a union-find forest: element i is the parent of member i.
type unionFind []int

func (s *unionFind) add() int {
	*s = append(*s, len(*s))
	return len(*s) - 1
}

func (s *unionFind) root(member int) int {
	parents := *s
	for parents[member] != member {
		parents[member] = parents[parents[member]]
		member = parents[member]
	}
	return member
}

func (s *unionFind) join(a, b int) { (*s)[s.root(b)] = s.root(a) }
