package geom

import "fmt"

// Orient is one of the eight orientations, named as in DEF.
type Orient uint8

// The first four keep a block's width and height; the last four exchange them.
const (
	N  Orient = iota // as drawn
	FN               // left and right exchanged
	FS               // top and bottom exchanged
	S                // half turn
	W                // quarter turn anticlockwise
	FW               // W, then left and right exchanged
	FE               // W, then top and bottom exchanged
	E                // quarter turn clockwise
)

var orientNames = [...]string{"N", "FN", "FS", "S", "W", "FW", "FE", "E"}

func (o Orient) String() string {
	if o > E {
		return fmt.Sprintf("Orient(%d)", uint8(o))
	}
	return orientNames[o]
}

// Size is the width and height of an oriented block whose size as drawn is given.
func (o Orient) Size(size Point) Point {
	if o >= W {
		return Point{size.Y, size.X}
	}
	return size
}

// Offset maps a point of a block as drawn to the oriented block, both measured from the lower-left corner.
func (o Orient) Offset(p, size Point) Point {
	if o >= W {
		p, size = Point{size.Y - p.Y, p.X}, o.Size(size)
	}
	if o&FN != 0 {
		p.X = size.X - p.X
	}
	if o&FS != 0 {
		p.Y = size.Y - p.Y
	}
	return p
}

// Margin turns a margin with its block.
func (o Orient) Margin(m Margin) Margin {
	if o >= W {
		m = Margin{Left: m.Top, Bottom: m.Left, Right: m.Bottom, Top: m.Right}
	}
	if o&FN != 0 {
		m.Left, m.Right = m.Right, m.Left
	}
	if o&FS != 0 {
		m.Bottom, m.Top = m.Top, m.Bottom
	}
	return m
}

// Placement is where a block stands. X and Y are the lower-left corner of its oriented outline, as in DEF.
type Placement struct {
	X, Y   int64
	Orient Orient
}

// Outline is the rectangle that a block of the given size as drawn covers at p.
func (p Placement) Outline(size Point) Rect {
	size = p.Orient.Size(size)
	return Rect{p.X, p.Y, p.X + size.X, p.Y + size.Y}
}

// Locate is where a part of a block, of the given size as drawn, lies when the block stands at p.
func (p Placement) Locate(part Rect, size Point) Rect {
	a := p.Orient.Offset(Point{part.X0, part.Y0}, size)
	b := p.Orient.Offset(Point{part.X1, part.Y1}, size)
	return Rect{p.X + min(a.X, b.X), p.Y + min(a.Y, b.Y), p.X + max(a.X, b.X), p.Y + max(a.Y, b.Y)}
}
