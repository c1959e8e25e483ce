package route

import (
	"math"

	"dualplace/internal/num"
)

const (
	// bendLength is the length, in gcells, that a bend adds to a route, since each straight run is charged a gcell.
	bendLength = 1
	// heuristicWeight inflates A*'s estimate of the remaining distance, so that it skips most paths of equal length.
	// Higher: faster; lower: closer to the cheapest route.
	heuristicWeight = 1.1
)

// visit is the best path found to a tile, in the search with that stamp. Each search has a new stamp, so that old
// visits need no clearing. done means that the path is final.
type visit struct {
	stamp uint32
	cost  float32
	// edge is the last edge of that path, or -1.
	edge int32
	done bool
}

// routeByMaze grows a tree from a bundle's first tile. The nearest of the others joins next, by its cheapest way.
func (r *router) routeByMaze(b *bundle) {
	r.stamp++
	tree := r.stamp
	r.scratchTiles = append(r.scratchTiles[:0], r.tilesOf(b)...)
	waiting, goals := r.scratchTiles, r.goals[:0]
	for _, tile := range waiting {
		goals = append(goals, goal{pin: r.centre(tile), distance: math.MaxFloat32})
	}
	r.goals = goals
	grow := func(tile int32) {
		r.inTree[tile] = tree
		at := r.centre(tile)
		for i := range goals {
			if d := distance(at, goals[i].pin); d < goals[i].distance {
				goals[i].nearest, goals[i].distance = at, d
			}
		}
	}
	grow(waiting[0])
	b.path.start = int32(len(r.paths))
	var bends float32
	for len(waiting) > 0 {
		next := 0
		for i := range goals {
			if goals[i].distance < goals[next].distance {
				next = i
			}
		}
		start := waiting[next]
		target := goals[next].nearest
		last := len(waiting) - 1
		waiting[next], goals[next] = waiting[last], goals[last]
		waiting, goals = waiting[:last], goals[:last]
		if r.inTree[start] == tree {
			continue
		}
		// Walk back from the tree to start. The lowest bit of an edge's number is its axis.
		for tile, previous := r.search(start, target, tree, b.wires), int32(-1); tile != start; {
			edge := r.visits[tile].edge
			if previous >= 0 && (edge^previous)&1 == 1 {
				bends++
			}
			// The numbers of an edge's two tiles add up to edge&^1 plus the stride, which gives one from the other.
			tile = edge&^1 + r.stride(edge&1) - tile
			r.paths = append(r.paths, edge)
			previous = edge
			grow(tile)
		}
	}
	b.path.end = int32(len(r.paths))
	b.detour = r.load(b, b.wires) + bendLength*bends - b.direct
}

// goal is a pin that waits to join the tree, and the tree's nearest point.
type goal struct {
	pin, nearest Point
	distance     float32
}

// search is A* from a tile towards target. It returns the first tile of the tree that it meets. tree is the stamp that
// marks the tree's tiles in r.inTree.
func (r *router) search(start int32, target Point, tree uint32, wires float32) int32 {
	r.stamp++
	r.visits[start] = visit{stamp: r.stamp, edge: -1}
	r.queue.reset()
	r.queue.push(0, start)
	xs := r.centres[0]
	ys := r.centres[1]
	row := r.stride(1)
	perWire := 1 / wires
	for {
		tile := r.queue.pop()
		here := &r.visits[tile]
		if here.done {
			continue
		}
		if r.inTree[tile] == tree {
			return tile
		}
		here.done = true
		r.work++
		x, y := r.split(tile)
		dx, dy := num.Abs32(xs[x]-target[0]), num.Abs32(ys[y]-target[1])
		if x > 0 {
			r.relax(here, tile-1, 2*(tile-1), num.Abs32(xs[x-1]-target[0])+dy, perWire)
		}
		if int(x+1) < len(xs) {
			r.relax(here, tile+1, 2*tile, num.Abs32(xs[x+1]-target[0])+dy, perWire)
		}
		if y > 0 {
			r.relax(here, tile-row, 2*(tile-row)+1, dx+num.Abs32(ys[y-1]-target[1]), perWire)
		}
		if int(y+1) < len(ys) {
			r.relax(here, tile+row, 2*tile+1, dx+num.Abs32(ys[y+1]-target[1]), perWire)
		}
	}
}

// relax tries the step to a tile over the edge with the given index. The share of the bundle that finds no track there
// pays the edge's price. perWire is 1 over the bundle's wires. remaining is the distance from the tile to the target.
func (r *router) relax(from *visit, tile, index int32, remaining, perWire float32) {
	to := &r.visits[tile]
	seen := to.stamp == r.stamp
	if seen && to.done {
		return
	}
	e := &r.edges[index]
	cost := from.cost + e.length + e.history
	if fitting := (e.capacity - e.usage) * perWire; fitting <= 0 {
		cost += e.price
	} else if fitting < 1 {
		cost += e.price * (1 - fitting)
	}
	if from.edge >= 0 && (from.edge^index)&1 == 1 {
		cost += bendLength
	}
	if !seen || cost < to.cost {
		*to = visit{stamp: r.stamp, cost: cost, edge: index}
		r.queue.push(cost+heuristicWeight*remaining, tile)
	}
}
