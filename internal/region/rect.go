package region

import (
	"dualplace/placer/geom"
)

// Centre is the middle of a rectangle, with halves rounded toward zero.
func Centre(r geom.Rect) geom.Point { return geom.Point{X: (r.X0 + r.X1) / 2, Y: (r.Y0 + r.Y1) / 2} }

// RectBetween is the rectangle that has p and q as opposite corners.
func RectBetween(p, q geom.Point) geom.Rect {
	return geom.Rect{X0: min(p.X, q.X), Y0: min(p.Y, q.Y), X1: max(p.X, q.X), Y1: max(p.Y, q.Y)}
}

// Grow moves all four sides outward by the same distance, or inward if that is negative.
func Grow(r geom.Rect, by int64) geom.Rect {
	return r.Grow(geom.Margin{Left: by, Bottom: by, Right: by, Top: by})
}

// SizeOn is the width of a rectangle for axis 0, and its height for axis 1.
func SizeOn(axis int, r geom.Rect) int64 { return [2]int64{r.Width(), r.Height()}[axis] }

// StartOn is the left edge of a rectangle for axis 0, and its bottom edge for axis 1.
func StartOn(axis int, r geom.Rect) int64 { return [2]int64{r.X0, r.Y0}[axis] }
