package geom

// Point is a position or an offset.
type Point struct{ X, Y int64 }

// Rect is the rectangle from (X0, Y0) to (X1, Y1). Rectangles that only touch do not overlap.
type Rect struct{ X0, Y0, X1, Y1 int64 }

// Margin is a width for each side of a rectangle.
type Margin struct{ Left, Bottom, Right, Top int64 }

// Width is X1 - X0.
func (r Rect) Width() int64 { return r.X1 - r.X0 }

// Height is Y1 - Y0.
func (r Rect) Height() int64 { return r.Y1 - r.Y0 }

// Empty reports whether r has no area.
func (r Rect) Empty() bool { return r.X0 >= r.X1 || r.Y0 >= r.Y1 }

// Area is a float because sums of areas can pass the range of int64.
func (r Rect) Area() float64 {
	if r.Empty() {
		return 0
	}
	return float64(r.Width()) * float64(r.Height())
}

// Intersect is the part common to r and s, which may be Empty.
func (r Rect) Intersect(s Rect) Rect {
	return Rect{max(r.X0, s.X0), max(r.Y0, s.Y0), min(r.X1, s.X1), min(r.Y1, s.Y1)}
}

// Union is the bounding box of r and s.
func (r Rect) Union(s Rect) Rect {
	return Rect{min(r.X0, s.X0), min(r.Y0, s.Y0), max(r.X1, s.X1), max(r.Y1, s.Y1)}
}

// Overlaps reports whether r and s share area.
func (r Rect) Overlaps(s Rect) bool { return !r.Intersect(s).Empty() }

// Contains reports whether all of s lies in r.
func (r Rect) Contains(s Rect) bool {
	return r.X0 <= s.X0 && r.Y0 <= s.Y0 && s.X1 <= r.X1 && s.Y1 <= r.Y1
}

// Grow moves each side of r outward by its margin.
func (r Rect) Grow(m Margin) Rect {
	return Rect{r.X0 - m.Left, r.Y0 - m.Bottom, r.X1 + m.Right, r.Y1 + m.Top}
}
