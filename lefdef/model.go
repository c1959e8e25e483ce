package lefdef

import (
	"fmt"

	"dualplace/lefdef/internal/def"
)

// Point is a position or an offset in a design's database units.
type Point struct{ X, Y int64 }

// Rect is a rectangle in a design's database units, with X0 <= X1 and Y0 <= Y1.
type Rect struct{ X0, Y0, X1, Y1 int64 }

// Polygon lists the corners of a shape in order; the last joins the first.
type Polygon []Point

// Bounds is the bounding box of p, or the zero Rect if p has no corners.
func (p Polygon) Bounds() Rect {
	if len(p) == 0 {
		return Rect{}
	}
	box := Rect{p[0].X, p[0].Y, p[0].X, p[0].Y}
	for _, corner := range p[1:] {
		box = Rect{min(box.X0, corner.X), min(box.Y0, corner.Y), max(box.X1, corner.X), max(box.Y1, corner.Y)}
	}
	return box
}

// Orient is one of DEF's eight orientations.
type Orient uint8

// The first four keep a block's width and height; the last four exchange them.
const (
	N Orient = iota
	FN
	FS
	S
	W
	FW
	FE
	E
)

func (o Orient) String() string {
	if o > E {
		return fmt.Sprintf("Orient(%d)", uint8(o))
	}
	return def.OrientNames[o]
}

// Use is the purpose of a pin or a net.
type Use uint8

// The uses. Signal also stands for a USE that is not stated.
const (
	Signal Use = iota
	Power
	Ground
	Clock
	Analog
	Reset
	Scan
	TieOff
)

// Supply reports whether u is Power or Ground.
func (u Use) Supply() bool { return u == Power || u == Ground }

// Diagnostic is a remark about a place in a file. The read functions return it as their error when a file is at fault,
// and list it as a warning when they could read on.
type Diagnostic struct { //nolint:errname // It is a warning as well.
	File string
	// Line and Column count from 1. They are 0 for a remark about the whole file.
	Line, Column int
	Message      string

	cause error
}

// Error gives "file:line:column: message".
func (d Diagnostic) Error() string {
	if d.Line == 0 {
		return d.File + ": " + d.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", d.File, d.Line, d.Column, d.Message)
}

// Unwrap gives the cause of a file that could not be loaded, such as fs.ErrNotExist.
func (d Diagnostic) Unwrap() error { return d.cause }
