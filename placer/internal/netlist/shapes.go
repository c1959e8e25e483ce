package netlist

import (
	"slices"

	"dualplace/placer/geom"
)

// Vec is a position or an offset.
type Vec struct{ X, Y float32 }

// Box is a rectangle.
type Box struct{ X0, Y0, X1, Y1 float32 }

// Around is the box with the given centre and half size.
func Around(centre, half Vec) Box {
	return Box{centre.X - half.X, centre.Y - half.Y, centre.X + half.X, centre.Y + half.Y}
}

// Intersect is the part common to both boxes. Its sides are negative where there is none.
func (b Box) Intersect(c Box) Box {
	return Box{max(b.X0, c.X0), max(b.Y0, c.Y0), min(b.X1, c.X1), min(b.Y1, c.Y1)}
}

// Area is 0 for a box with a negative side.
func (b Box) Area() float32 { return max(b.X1-b.X0, 0) * max(b.Y1-b.Y0, 0) }

// HalfPerimeter is the width plus the height.
func (b Box) HalfPerimeter() float32 { return b.X1 - b.X0 + b.Y1 - b.Y0 }

// Hold clamps p so that a rectangle of the given half size, centred there, is in b. A rectangle that is too large is
// centred on b.
func (b Box) Hold(p, half Vec) Vec {
	return Vec{clamp(p.X, b.X0+half.X, b.X1-half.X), clamp(p.Y, b.Y0+half.Y, b.Y1-half.Y)}
}

// clamp limits v to a range, or gives the middle if the range is empty.
func clamp(v, low, high float32) float32 {
	switch {
	case low > high:
		return (low + high) / 2
	case v < low:
		return low
	case v > high:
		return high
	}
	return v
}

// Distance is the Manhattan distance to q.
func (p Vec) Distance(q Vec) float32 { return max(p.X-q.X, q.X-p.X) + max(p.Y-q.Y, q.Y-p.Y) }

// Turn maps an offset from a macro's centre in orientation N to orientation o.
func (p Vec) Turn(o geom.Orient) Vec {
	if o >= geom.W {
		p = Vec{-p.Y, p.X}
	}
	if o&geom.FN != 0 {
		p.X = -p.X
	}
	if o&geom.FS != 0 {
		p.Y = -p.Y
	}
	return p
}

// Pose is the centre of a macro's footprint, and its orientation.
type Pose struct {
	Vec
	Orient geom.Orient
}

// Macro is a movable macro's footprint: its outline with the halo.
type Macro struct {
	// Half is half the width and height in orientation N. Orients lists the allowed orientations.
	Half    Vec
	Orients []geom.Orient
	// Parts, if there are any, make up a footprint that is not a rectangle, from its centre in orientation N.
	// EmptyArea is the area of the bounding box that they leave empty.
	Parts     []Box
	EmptyArea float32
	// Lines are indices into Floor.Lines.
	Lines []int
}

// HalfAt is half the width and height in orientation o.
func (m *Macro) HalfAt(o geom.Orient) Vec {
	if o >= geom.W {
		return Vec{m.Half.Y, m.Half.X}
	}
	return m.Half
}

// Box is the bounding box of the footprint at p.
func (m *Macro) Box(p Pose) Box { return Around(p.Vec, m.HalfAt(p.Orient)) }

// Area is the area of the footprint.
func (m *Macro) Area() float32 { return 4*m.Half.X*m.Half.Y - m.EmptyArea }

// EachPart visits the rectangles of the true footprint at p, which do not overlap.
func (m *Macro) EachPart(p Pose, visit func(Box)) {
	if m.Parts == nil {
		visit(m.Box(p))
	}
	for _, part := range m.Parts {
		a := Vec{part.X0, part.Y0}.Turn(p.Orient)
		b := Vec{part.X1, part.Y1}.Turn(p.Orient)
		visit(Box{p.X + min(a.X, b.X), p.Y + min(a.Y, b.Y), p.X + max(a.X, b.X), p.Y + max(a.Y, b.Y)})
	}
}

// Matches reports whether two macros have the same rectangular footprint.
func (m *Macro) Matches(other *Macro) bool {
	return m.Half == other.Half && m.Parts == nil && other.Parts == nil
}

// Allows reports whether the macro may stand in orientation o.
func (m *Macro) Allows(o geom.Orient) bool { return slices.Contains(m.Orients, o) }
