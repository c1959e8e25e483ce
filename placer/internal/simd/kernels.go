package simd

// Pull adds the gradient of the smoothed, weighted half-perimeter wirelength to force: lane 0 minus lane 2 is the
// part in x. Each side of a net's box divides the net's weight among the pins within the distance reach of it, and
// the nearest get most. Net n has pins[start[n]:start[n+1]], at least one; scratch is twice as long as the largest
// net. It is fastest with nets in order of size.
func Pull(points, force []Quad, start, pins []int32, weights []float32, reach float32, scratch []Quad) {
	pull(points, force, start, pins, weights, reach, scratch)
}

// Span is the weighted half-perimeter length of the terms when their body is at (x, y).
func Span(terms []Term, x, y float32) float32 { return span(terms, x, y) }

// Points sets the first points to the Quads of the positions.
func Points(points []Quad, at []vec) { toPoints(points[:len(at)], at) }

// Locate moves each patch to its scaled position. It keeps it in a grid of the given size whatever that position is,
// even NaN, since Splat and Gather check no bounds.
func Locate(patches []Patch, at []vec, scale, size vec) { locate(patches[:len(at)], at, scale, size) }

// Splat adds the patches to a grid of rows that are stride apart. Every patch must start inside the grid, with
// three more columns and two more rows after its first.
func Splat(patches []Patch, grid []float32, stride int) {
	even := len(patches) &^ 1
	splat(patches[:even], grid, stride)
	splatGo(patches[even:], grid, stride)
}

// Gather integrates two fields, laid out as for Splat, over each patch.
func Gather(patches []Patch, fieldX, fieldY []float32, stride int, out []vec) {
	even := len(patches) &^ 1
	gather(patches[:even], fieldX, fieldY, stride, out[:even])
	gatherGo(patches[even:], fieldX, fieldY, stride, out[even:])
}

// Butterfly sets a to a + before·b, and b to after·(a - before·b). The length is a multiple of four.
func Butterfly(a, b []float32, before, after float32) { butterfly(a, b[:len(a)], before, after) }

// Eliminate solves four tridiagonal systems whose off-diagonals are -1, side by side, since each recurrence alone waits
// on itself. A row times gain is a right side, and becomes the solution; lane k of pivots has the reciprocal pivots of
// row k. The rows and scratch are as long as pivots: a multiple of four, and not 0.
func Eliminate(rows *[4][]float32, pivots, scratch []Quad, gain float32) {
	for _, row := range rows {
		_ = row[len(pivots)-1]
	}
	eliminate(rows, pivots, scratch[:len(pivots)], gain)
}

// Add adds b to a. The length is a multiple of four.
func Add(a, b []float32) { add(a, b[:len(a)]) }

// Difference sets out to scale·(a - b). Its length is a multiple of four.
func Difference(out, a, b []float32, scale float32) {
	difference(out, a[:len(out)], b[:len(out)], scale)
}

// BoundOthers sets out to the bounding box of base and of all boxes but the one at index skip.
func BoundOthers(out, base *Quad, boxes []Quad, skip int) { boundOthers(out, base, boxes, skip) }

// Steer sets each body's direction, and returns the sum of the squared changes. pull is as Pull leaves it.
func Steer(direction, push []vec, pull []Quad, wire, area []float32, b *Balance) float32 {
	n, even := len(direction), len(direction)&^1
	return steer(direction[:even], push[:n], pull[:n], wire[:n], area[:n], b) +
		steerGo(direction[even:], push[even:], pull[even:], wire[even:], area[even:], b)
}

// Advance moves bodies along their directions, and returns the sum of the squared moves. A body that reaches a bound
// stops there on that axis, and one that is at NaN goes to the lower bound.
func Advance(at, speed, direction []vec, m *Motion) float32 {
	n, even := len(at), len(at)&^1
	return advance(at[:even], speed[:n], direction[:n], m) + advanceGo(at[even:], speed[even:], direction[even:], m)
}

// Glide is Advance for one body on one axis. It returns the new position and speed.
func Glide(x, speed, step, momentum, low, high float32) (float32, float32) {
	speed = momentum*speed + step
	x += momentum*speed + step
	if x > high {
		return high, 0
	}
	if x >= low {
		return x, speed
	}
	return low, 0
}
