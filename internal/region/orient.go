package region

import "dualplace/placer/geom"

// Inverse is the orientation that undoes o. Only the two plain quarter turns do not undo themselves.
func Inverse(o geom.Orient) geom.Orient {
	if o == geom.W || o == geom.E {
		return o ^ geom.S
	}
	return o
}
