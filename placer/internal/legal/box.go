package legal

import (
	"dualplace/internal/num"
	"dualplace/placer/geom"
)

const (
	xAxis = 0
	yAxis = 1
	// infinity is beyond every coordinate, but small enough that sums of it do not overflow.
	infinity = int64(1) << 52
)

// vec and box are geom.Point and geom.Rect indexed by axis, so that one piece of code serves both axes.
type (
	vec [2]int64
	box struct{ lo, hi vec }
)

var everywhere = box{vec{-infinity, -infinity}, vec{infinity, infinity}}

func boxOf(r geom.Rect) box { return box{vec{r.X0, r.Y0}, vec{r.X1, r.Y1}} }

// pointBox is the box that holds only p.
func pointBox(p vec) box { return box{p, p} }

func (p vec) minus(q vec) vec { return vec{p[0] - q[0], p[1] - q[1]} }

// distance is the Manhattan distance.
func (p vec) distance(q vec) int64 { return num.Abs(p[0]-q[0]) + num.Abs(p[1]-q[1]) }

func (b box) size() vec { return b.hi.minus(b.lo) }

func (b box) area() float64 { return float64(b.hi[0]-b.lo[0]) * float64(b.hi[1]-b.lo[1]) }

func (b box) middle() vec { return vec{(b.lo[0] + b.hi[0]) / 2, (b.lo[1] + b.hi[1]) / 2} }

// largestPartOutside is the largest part of b that lies wholly to one side of c. It may be empty.
func (b box) largestPartOutside(c box) box {
	if !b.overlaps(&c) {
		return b
	}
	largest := box{lo: vec{1, 1}}
	for axis := range 2 {
		below, above := b, b
		below.hi[axis], above.lo[axis] = c.lo[axis], c.hi[axis]
		for _, part := range [...]box{below, above} {
			if !part.isEmpty() && part.area() > largest.area() {
				largest = part
			}
		}
	}
	return largest
}

// isEmpty reports whether b, edges included, has no point.
func (b box) isEmpty() bool { return b.lo[0] > b.hi[0] || b.lo[1] > b.hi[1] }

// at is b shifted by p.
func (b box) at(p vec) box {
	return box{vec{b.lo[0] + p[0], b.lo[1] + p[1]}, vec{b.hi[0] + p[0], b.hi[1] + p[1]}}
}

func (b box) grow(x, y int64) box {
	return box{vec{b.lo[0] - x, b.lo[1] - y}, vec{b.hi[0] + x, b.hi[1] + y}}
}

func (b box) intersect(c box) box {
	return box{vec{max(b.lo[0], c.lo[0]), max(b.lo[1], c.lo[1])}, vec{min(b.hi[0], c.hi[0]), min(b.hi[1], c.hi[1])}}
}

func (b box) union(c box) box {
	return box{vec{min(b.lo[0], c.lo[0]), min(b.lo[1], c.lo[1])}, vec{max(b.hi[0], c.hi[0]), max(b.hi[1], c.hi[1])}}
}

func (b *box) overlapsOn(axis int, c *box) bool {
	return b.lo[axis] < c.hi[axis] && c.lo[axis] < b.hi[axis]
}

func (b *box) overlaps(c *box) bool { return b.overlapsOn(xAxis, c) && b.overlapsOn(yAxis, c) }

func (b *box) contains(c *box) bool {
	return b.lo[0] <= c.lo[0] && c.hi[0] <= b.hi[0] && b.lo[1] <= c.lo[1] && c.hi[1] <= b.hi[1]
}

// straddles reports whether v is strictly between b's edges.
func (b *box) straddles(axis int, v int64) bool { return b.lo[axis] < v && v < b.hi[axis] }

// hasInside reports whether p is strictly inside b.
func (b *box) hasInside(p vec) bool { return b.straddles(xAxis, p[0]) && b.straddles(yAxis, p[1]) }

// depth is the distance from p, inside b, to b's nearest edge.
func (b *box) depth(p vec) int64 { return min(p[0]-b.lo[0], b.hi[0]-p[0], p[1]-b.lo[1], b.hi[1]-p[1]) }

func (b box) clamp(p vec) vec {
	return vec{min(max(p[0], b.lo[0]), b.hi[0]), min(max(p[1], b.lo[1]), b.hi[1])}
}

// overlapShifts is the open box of shifts that make b overlap c.
func (b box) overlapShifts(c box) box { return box{c.lo.minus(b.hi), c.hi.minus(b.lo)} }

// insideShifts is the closed box of shifts that keep b inside c.
func (b box) insideShifts(c box) box { return box{c.lo.minus(b.lo), c.hi.minus(b.hi)} }

// sweptOver is the area that b covers when it is shifted by all points of c.
func (b box) sweptOver(c box) box { return box{b.at(c.lo).lo, b.at(c.hi).hi} }
