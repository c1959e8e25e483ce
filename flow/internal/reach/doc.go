// Package reach finds the pins that no wire can join to their net, even if there are no other wires.
//
// A wire runs along the preferred direction of its layer, keeps a clearance from obstructions, and changes layer
// wherever both layers are free. The free space of each layer is cut into rectangles along its direction: the strips.
// Where strips of neighbouring layers overlap there is room for vias. Via areas that share a track of a strip are
// connected, and each connected component is a zone. A pin is sealed if its zones do not lead to the rest of its net.
//
// Other wires and small obstructions are left out, which can only free space: in doubt, a pin counts as reachable. A
// wall is a rectangle that the centre of a wire cannot enter. A level is the index of a layer among those that wires
// run on. Lengths are database units.
//
//	space.go  the layers, their strips, and the zones
//	nets.go   the sealed pins of one net
//	index.go  a grid of bins to find rectangles, and union-find
package reach
