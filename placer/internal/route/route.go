package route

import (
	"context"
	"iter"
	"slices"

	"dualplace/placer/geom"
)

// Effort trades the accuracy of a routing for its time.
type Effort struct {
	// Tiles is the least number of tiles along the die's longer side. Up to EdgeLines more borders on each axis follow
	// the macros.
	Tiles, EdgeLines int
	// Rounds bounds the rounds of rip-up, and Work the tiles that all maze searches together may visit.
	Rounds, Work int
	// Reserve is the share of the usable tracks that is left free.
	Reserve float32
	// FirstPrice is what a wire pays in the first rounds for crossing a full edge, as a multiple of that edge's length.
	FirstPrice float32
	// Channels asks for Routing.Wanted.
	Channels bool
}

// Demand is the wire to be routed.
type Demand struct {
	Nets Nets
	// Local, if set, yields places and the length of wire, in gcells, that stays near each and is in no net.
	Local iter.Seq2[Point, float32]
}

// Routing is the outcome of routing. Its lengths are in gcells.
type Routing struct {
	// Detour is the wire beyond the nets' Steiner trees.
	Detour float64
	// Overflow is the number of wires above capacity, summed over the borders of all gcells.
	Overflow float64
	// Work counts the steps taken, in visits of a maze search.
	Work int
	// Wanted has the channels as the wires fill them at the Effort's FirstPrice, before higher prices force detours.
	Wanted []Channel

	resources *Resources
	at        []geom.Placement
	// parts has an entry for each of the grid's outlines.
	parts []part
	*grid
}

// part is a rectangle of a macro's outline, measured from the macro's corner.
type part struct {
	macro int
	box   geom.Rect
}

// router is the workspace of one routing at a time.
type router struct {
	*grid
	bundles []bundle
	// tiles holds the pin tiles of all bundles, and paths the edges of their routes.
	tiles, paths []int32
	// recent finds a bundle by the hash of its tiles. It counts them from 1.
	recent [1 << 14]int32
	trees  steiner
	// stamp grows with each net or search. An entry of inTree (by tile), inPath (by edge) or visits (by tile) counts only
	// for the net or search whose stamp it has, so none needs clearing during a routing.
	stamp          uint32
	inTree, inPath []uint32
	visits         []visit
	queue          queue
	goals          []goal
	work           int

	scratchTiles, sparePaths []int32
	scratchPoints            []Point
}

// Route routes the demand around the macros. The result depends on the arguments alone, and means nothing if ctx ends.
func (res *Resources) Route(ctx context.Context, at []geom.Placement, demand Demand, effort Effort) *Routing {
	outlines := make([]box, 0, len(res.macros))
	parts := make([]part, 0, len(res.macros))
	for i, m := range res.macros {
		for _, drawn := range m.parts {
			if !drawn.Empty() {
				outlines = append(outlines, res.boxOf(at[i].Locate(drawn, m.size)))
				parts = append(parts, part{i, geom.Placement{Orient: at[i].Orient}.Locate(drawn, m.size)})
			}
		}
	}
	g := res.newGrid(outlines, effort)
	res.supply(g, at, 1-effort.Reserve)
	if demand.Local != nil {
		g.spread(demand.Local)
	}

	r, reused := res.routers.Get().(*router)
	if !reused {
		r = &router{}
	}
	defer res.routers.Put(r)
	r.reset(g)
	r.gather(demand.Nets)
	for i := range r.bundles {
		if ctx.Err() != nil {
			r.bundles = r.bundles[:i]
			break
		}
		r.routeByPattern(&r.bundles[i])
	}
	routing := &Routing{resources: res, at: at, parts: parts, grid: g}
	r.negotiate(ctx, effort, func() {
		if effort.Channels && ctx.Err() == nil {
			routing.Wanted = routing.Channels()
		}
	})
	for _, b := range r.bundles {
		routing.Detour += float64(b.wires * b.detour)
	}
	routing.Detour, routing.Overflow = max(routing.Detour, 0), g.Excess(1)
	routing.Work = r.work + len(g.edges) + len(r.tiles)
	return routing
}

// cleared is a slice of zeros that reuses the memory of s.
func cleared[T any](s []T, size int) []T {
	s = slices.Grow(s[:0], size)[:size]
	clear(s)
	return s
}

func (r *router) reset(g *grid) {
	r.grid, r.stamp, r.work = g, 0, 0
	r.bundles, r.tiles, r.paths = r.bundles[:0], r.tiles[:0], r.paths[:0]
	clear(r.recent[:])
	r.inTree = cleared(r.inTree, len(g.owner))
	r.inPath = cleared(r.inPath, len(g.edges))
	r.visits = cleared(r.visits, len(g.owner))
}

// spread adds local wire evenly to the edges of its tile, up to their capacity.
func (g *grid) spread(local iter.Seq2[Point, float32]) {
	lengths := make([]float32, len(g.owner))
	for p, length := range local {
		lengths[g.accessTile(p)] += length
	}
	for index := range g.edges {
		if e, tile := &g.edges[index], int32(index/2); e.length > 0 {
			e.usage = min((lengths[tile]+lengths[tile+g.stride(int32(index%2))])/4/e.length, e.capacity)
		}
	}
}

// Excess is the length of wire beyond a share of the usable tracks.
func (g *grid) Excess(share float32) (length float64) {
	for i := range g.edges {
		if e := &g.edges[i]; e.usage > share*e.capacity+tolerance {
			length += float64((e.usage - share*e.capacity) * e.length)
		}
	}
	return length
}
