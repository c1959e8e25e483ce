package region

import "dualplace/placer/geom"

// Inverse is the orientation that undoes o. Each is its own inverse, except the rotations W and E, which undo each
// other.
func Inverse(o geom.Orient) geom.Orient {
	if o == geom.W || o == geom.E {
		return o ^ geom.S
	}
	return o
}

// LocatePoint gives the position on the die of the point p of a master, when an instance of that size is placed at at.
func LocatePoint(at geom.Placement, size, p geom.Point) geom.Point {
	p = at.Orient.Offset(p, size)
	return geom.Point{X: at.X + p.X, Y: at.Y + p.Y}
}
