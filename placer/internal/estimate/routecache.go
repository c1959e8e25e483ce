package estimate

import (
	"context"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/route"
)

// Route routes a placement in full. The layout, of the flat level, supplies the cells and the free IO pins. The result
// for a layout with cells is cached.
func (e *Estimator) Route(ctx context.Context, at []geom.Placement, l *netlist.Layout) Routes {
	// Conversion between poses and placements rounds, so they agree if either converts to the other.
	if !slices.Equal(e.model.Poses(at), l.Macros) && !slices.Equal(at, e.model.Placements(l.Macros)) {
		l = e.withMacros(l, at)
	}
	if len(l.Clusters) == 0 {
		return e.RouteWith(ctx, at, l, e.FullEffort())
	}
	key := fingerprint(l)
	if known, found := e.routes.Load(key); found {
		if routes, ok := known.(Routes); ok {
			return routes
		}
	}
	// The macros are taken from the layout, not from at, so that the cached result depends on its key alone.
	routes := e.RouteWith(ctx, e.model.Placements(l.Macros), l, e.FullEffort())
	if ctx.Err() == nil {
		e.routes.Store(key, routes)
	}
	return routes
}

// wholeDemand is the routing demand of a layout of the flat level, with the large nets that the level leaves out.
func (e *Estimator) wholeDemand(l *netlist.Layout) route.Demand {
	demand := e.demand(e.levels.Flat.Netlist, l)
	demand.Nets = e.withLargestNets(demand.Nets, l)
	return demand
}

// fingerprint hashes the positions of a layout's macros, clusters and IO pins.
func fingerprint(l *netlist.Layout) (hash uint64) {
	mix := func(word uint64) {
		hash = (hash + word + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	point := func(v netlist.Vec) { mix(uint64(math.Float32bits(v.X))<<32 | uint64(math.Float32bits(v.Y))) }
	for _, pose := range l.Macros {
		point(pose.Vec)
		mix(uint64(pose.Orient))
	}
	for _, points := range [][]netlist.Vec{l.Clusters, l.Ports} {
		for _, v := range points {
			point(v)
		}
	}
	return hash
}
