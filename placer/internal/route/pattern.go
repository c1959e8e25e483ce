package route

// The cost of an edge for a pattern route, as a multiple of the edge's length: fullEdgeCost if it is full, and
// closedEdgeCost if it has no tracks at all.
const fullEdgeCost, closedEdgeCost = 4, 16

// routeByPattern gives each branch of a bundle's Steiner tree the less loaded of its two L-shaped routes.
func (r *router) routeByPattern(b *bundle) {
	r.stamp++
	b.path.start = int32(len(r.paths))
	var bends float32
	for _, branch := range r.trees.tree(r.centresOf(r.tilesOf(b))) {
		from, to := r.tileOf(branch.from), r.tileOf(branch.to)
		// Swapping the columns of the two tiles gives the two corners.
		swap := (from ^ to) & (1<<r.shift - 1)
		corner := from ^ swap
		if other := to ^ swap; corner != from && corner != to {
			bends++
			costByCorner := r.patternCost(from, corner, b.wires) + r.patternCost(corner, to, b.wires)
			costByOther := r.patternCost(from, other, b.wires) + r.patternCost(other, to, b.wires)
			if costByOther < costByCorner {
				corner = other
			}
		}
		r.addRun(from, corner)
		r.addRun(corner, to)
	}
	b.path.end = int32(len(r.paths))
	b.direct = r.load(b, b.wires) + bendLength*bends
}

// run gives the numbers of the edges between two tiles of one row or column: from first to below end, step apart.
func (g *grid) run(from, to int32) (first, end, step int32) {
	var axis int32
	if from>>g.shift != to>>g.shift {
		axis = 1
	}
	return 2*min(from, to) + axis, 2 * max(from, to), 2 * g.stride(axis)
}

// patternCost is the cost of adding wires to a straight run: its length, weighted by utilisation. Edges that the
// bundle uses already are free.
func (r *router) patternCost(from, to int32, wires float32) (sum float32) {
	for index, end, step := r.run(from, to); index < end; index += step {
		switch e := &r.edges[index]; {
		case r.inPath[index] == r.stamp:
		case e.usage+wires <= e.capacity:
			sum += e.length * (e.usage + wires) / e.capacity
		case e.capacity > 0:
			sum += e.length * fullEdgeCost
		default:
			sum += e.length * closedEdgeCost
		}
	}
	return sum
}

// addRun adds a run to the path that is being built. Branches that share an edge need one track on it.
func (r *router) addRun(from, to int32) {
	for index, end, step := r.run(from, to); index < end; index += step {
		if r.inPath[index] != r.stamp {
			r.inPath[index] = r.stamp
			r.paths = append(r.paths, index)
		}
	}
}
