package check

import (
	"slices"

	"dualplace/placer/geom"
)

// largestOverlap is the largest rectangle that a rectangle of a shares with a rectangle of b. It is Empty if none
// overlap.
func largestOverlap(a, b []geom.Rect) (largest geom.Rect) {
	for _, r := range a {
		for _, s := range b {
			if shared := r.Intersect(s); shared.Area() > largest.Area() {
				largest = shared
			}
		}
	}
	return largest
}

// covered reports whether the union of the boxes holds all of r.
func covered(r geom.Rect, boxes []geom.Rect) bool {
	if r.Empty() {
		return true
	}
	k := slices.IndexFunc(boxes, r.Overlaps)
	if k < 0 {
		return false
	}
	// Take away the first box that overlaps. The other boxes must cover what is left below, above, left and right of it.
	overlap, rest := r.Intersect(boxes[k]), boxes[k+1:]
	return covered(geom.Rect{X0: r.X0, Y0: r.Y0, X1: r.X1, Y1: overlap.Y0}, rest) &&
		covered(geom.Rect{X0: r.X0, Y0: overlap.Y1, X1: r.X1, Y1: r.Y1}, rest) &&
		covered(geom.Rect{X0: r.X0, Y0: overlap.Y0, X1: overlap.X0, Y1: overlap.Y1}, rest) &&
		covered(geom.Rect{X0: overlap.X1, Y0: overlap.Y0, X1: r.X1, Y1: overlap.Y1}, rest)
}
