package simd

import "dualplace/placer/internal/netlist"

type vec = netlist.Vec

// Quad holds a point as (x, y, -x, -y), or a box as (x1, y1, -x0, -y0). The bounding box of several is then their
// lane-wise maximum, and its half perimeter is the sum of its lanes.
type Quad [4]float32

// Point is the Quad of (x, y).
func Point(x, y float32) Quad { return Quad{x, y, -x, -y} }

// Nothing is the box of no points.
var Nothing = Quad{-1e30, -1e30, -1e30, -1e30}

// Cover grows q to the bounding box of q and r.
func (q *Quad) Cover(r *Quad) {
	q[0], q[1], q[2], q[3] = max(q[0], r[0]), max(q[1], r[1]), max(q[2], r[2]), max(q[3], r[3])
}

// Term is one net as a moving body sees it: the box of its own pins, as offsets, the box of all other pins, and the
// net's weight in every lane.
type Term struct {
	Own, Others, Weight Quad
}

// Patch is a small square of charge: its centre and half side in bins, and its density. Half is at most MaxHalf.
type Patch struct {
	X, Y, Half, Density float32
}

// MaxHalf keeps a Patch within three bins each way.
const MaxHalf = 1

// Balance has the factors of Steer, which sets a body's direction to (Field·push - pull) / (Wire·wire + Area·area).
// push is the field's force, pull the wirelength gradient, and the divisor is the preconditioner.
type Balance struct{ Field, Wire, Area float32 }

// Motion is a step of Nesterov's method. Positions are kept from Low to High.
type Motion struct {
	Low, High      vec
	Step, Momentum float32
}
