// Package geom is the integer geometry of a placement problem. Lengths are database units.
//
// geom.go has points, rectangles and margins. orient.go has the eight orientations of DEF, and placements. "As
// drawn" means in orientation N, as the LEF describes a block.
package geom
