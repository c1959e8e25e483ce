package region

import "dualplace/placer/geom"

// Inverse is the orientation that undoes o. Only the two plain quarter turns do not undo themselves.
func Inverse(o geom.Orient) geom.Orient {
	if o == geom.W || o == geom.E {
		return o ^ geom.S
	}
	return o
}

// LocatePoint gives the position on the die of a point of a master as drawn.
func LocatePoint(at geom.Placement, size, p geom.Point) geom.Point {
	p = at.Orient.Offset(p, size)
	return geom.Point{X: at.X + p.X, Y: at.Y + p.Y}
}
