package route

import "dualplace/placer/geom"

// EachWire visits the areas that wires run through, which cover the die once for each direction, with the length of
// wire in each, in database units.
func (r *Routing) EachWire(visit func(area geom.Rect, length float64)) {
	for index, e := range r.edges {
		if e.usage > tolerance {
			visit(r.resources.rectOf(r.boxOfEdge(index)), float64(e.usage*e.length)*r.resources.Gcell)
		}
	}
}

// EachLayer assigns the wires to the routing layers, and visits each area of each layer, from the bottom up, with its
// wires and its usable tracks. A layer is filled before the next is begun. Overflow is divided in proportion to the
// tracks, and where there are none it goes on the lowest layer.
func (r *Routing) EachLayer(visit func(layer int, area geom.Rect, wires, tracks float32)) {
	filled := make([]float32, len(r.edges))
	var s layerSupply
	// begun marks the axes whose lowest layer has been visited.
	var begun [2]bool
	for i, l := range r.resources.layers {
		r.resources.supplyLayer(&s, r.grid, r.at, i)
		s.each(func(index int, tracks float32) {
			e := r.edges[index]
			wires := min(max(e.usage-filled[index], 0), tracks)
			filled[index] += tracks
			switch {
			case e.usage <= e.capacity+tolerance:
			case e.capacity > 0:
				wires = e.usage * tracks / e.capacity
			case !begun[l.axis]:
				wires = e.usage
			}
			visit(l.index, r.resources.rectOf(r.boxOfEdge(index)), wires, tracks)
		})
		begun[l.axis] = true
	}
}
