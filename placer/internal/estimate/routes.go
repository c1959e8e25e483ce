package estimate

import (
	"context"
	"math"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/route"
)

const (
	// OpenROAD adds one gcell to each straight run on one layer, and its routes have 1.28 runs for each run of a Steiner
	// tree.
	gcellsPerRun = 1.28
	// In a design without cells these shares of the usable tracks stay free, as OpenROAD fills no channel to its last
	// track. Higher: safer predictions; lower: narrower channels.
	macroOnlyReserve, draftReserve = 0.1, 0.2
	// In a design with cells this share stays free, for hot spots inside a tile and the tracks that pins and vias take.
	cellReserve = 0.18
	// Our few rounds of rip-up often leave this many wires over where a flow's leave none. They do not count as overflow
	// if they fit into the reserve.
	absorbedOverflow = 2
	// A wire that finds no track counts 8 times its length. Higher: less overflow; lower: shorter wires.
	overflowPrice = 8
	// Any overflow in a design with cells adds this share of the score, so that a placement which routes beats one that
	// nearly does.
	unroutablePenalty = 0.05
	// Routers start to detour where 85% of the usable tracks are in demand. 30% of the wire above that counts as detour.
	detourThreshold, detourShare = 0.85, 0.3
)

// Routes is what the global router makes of a placement.
type Routes struct {
	// Length is the routed wire as OpenROAD counts it, in database units.
	Length float64
	// DetourShare is the part of it that goes round blocked or crowded areas, and OverflowShare that which finds no track.
	DetourShare, OverflowShare float64
	// Overflow is the number of wires above capacity, summed over the borders of all gcells. It is 0 for a placement
	// that routes.
	Overflow float64
	// Cost is what routing adds to the half-perimeter length, in the solvers' units. It includes OverflowCost.
	Cost, OverflowCost float64
	*route.Routing
}

// SeesTracks reports whether the score depends on routing capacity: congestion counts, and the tracks are known.
func (e *Estimator) SeesTracks() bool { return e.congestion && e.resources.Limited() }

// FullEffort is the router's effort for Route.
func (e *Estimator) FullEffort() route.Effort {
	effort := route.Effort{Tiles: 64, EdgeLines: 192, Rounds: 40, Work: 6_000_000, Reserve: macroOnlyReserve, FirstPrice: 2, Channels: true}
	if cells := len(e.levels.Flat.Area); cells > 0 {
		effort.Tiles = tilesFor(cells)
		effort.EdgeLines = 48
		effort.Rounds = 12
		effort.Work = 200_000 + 20*cells
		effort.Reserve = cellReserve
	}
	return effort
}

// DraftEffort is a fraction of FullEffort, for a search among placements with no cells. To be on the safe side it keeps
// more tracks free.
func (e *Estimator) DraftEffort(firstPrice float32) route.Effort {
	return route.Effort{Tiles: 16, EdgeLines: 96, Rounds: 2, Work: 400_000, Reserve: draftReserve, FirstPrice: firstPrice, Channels: true}
}

// RouteWith is Route at another effort.
func (e *Estimator) RouteWith(ctx context.Context, at []geom.Placement, l *netlist.Layout, effort route.Effort) Routes {
	l = e.withMacros(l, at)
	return e.measure(e.resources.Route(ctx, at, e.wholeDemand(l), effort), l)
}

// withMacros has the cells and IO pins of l, and the macros at the given places.
func (e *Estimator) withMacros(l *netlist.Layout, at []geom.Placement) *netlist.Layout {
	return &netlist.Layout{Macros: e.model.Poses(at), Clusters: l.Clusters, Ports: l.Ports}
}

// measure computes the lengths and the cost of a layout's routing.
func (e *Estimator) measure(routing *route.Routing, l *netlist.Layout) Routes {
	flat := e.levels.Flat.Netlist
	r := Routes{Routing: routing}
	r.Overflow = math.Round(r.Routing.Overflow)
	if e.model.HasCells() && r.Overflow <= absorbedOverflow && r.Excess(1/(1-cellReserve)) == 0 {
		r.Overflow = 0
	}

	// These lengths are in gcells.
	trees, runs := route.Trees(e.wholeDemand(l).Nets)
	inside := flat.InsideLength() / e.gcell()
	length := trees + inside + r.Detour
	if e.resources.Limited() {
		length += gcellsPerRun * runs
	}
	r.DetourShare = r.Detour / max(length, 1)
	r.OverflowShare = r.Overflow / max(length, 1)
	_, halfPerimeters := flat.Length(l)
	r.Length = length * e.resources.Gcell
	r.OverflowCost = overflowPrice * r.Overflow * e.gcell()
	r.Cost = (length-inside)*e.gcell() - halfPerimeters + r.OverflowCost
	return r
}

// gcell is the side of a gcell in the solvers' units.
func (e *Estimator) gcell() float64 { return e.resources.Gcell / e.model.Unit }

// routingCost is what routing adds to the half-perimeter wirelength of a layout with cells. On a level of clusters
// only detours, overflow and congestion count.
func routingCost(ctx context.Context, e *Estimator, p *scoredLayout) float64 {
	clusters := len(p.layout.Clusters)
	if clusters == 0 || !e.SeesTracks() {
		return 0
	}
	at := e.model.Placements(p.layout.Macros)
	congestionCost := func(r *route.Routing) float64 { return detourShare * r.Excess(detourThreshold) * e.gcell() }
	if p.solver.System == e.levels.Flat {
		r := e.Route(ctx, at, p.layout)
		return r.Cost + congestionCost(r.Routing) + unroutablePenalty*min(r.Overflow, 1)*(p.sum+r.Cost)
	}
	effort := clusterEffort(clusters)
	r := e.resources.Route(ctx, at, e.demand(p.solver.Netlist, p.layout), effort)
	return (r.Detour+r.Overflow)*e.gcell() + congestionCost(r)
}

// toRouterPoint returns the function that converts a position of the solvers to gcells.
func (e *Estimator) toRouterPoint() func(netlist.Vec) route.Point {
	core := e.model.Problem.Core
	origin := e.resources.At(float64(core.X0), float64(core.Y0))
	scale := float32(1 / e.gcell())
	return func(v netlist.Vec) route.Point { return route.Point{origin[0] + scale*v.X, origin[1] + scale*v.Y} }
}

// demand states the nets of a layout, and the wire inside its clusters, to the router.
func (e *Estimator) demand(n *netlist.Netlist, l *netlist.Layout) route.Demand {
	toRouterPoint, scale := e.toRouterPoint(), float32(1/e.gcell())
	points := make([]route.Point, len(n.Area)+len(n.Anchors))
	for pin := range points {
		points[pin] = toRouterPoint(n.Position(int32(pin), l))
	}
	return route.Demand{
		Nets: func(yield func([]route.Point, float32) bool) {
			var pins []route.Point
			ports := l.Ports
			for index, net := range n.Nets {
				pins = pins[:0]
				if net.Free {
					pins = append(pins, toRouterPoint(ports[0]))
					ports = ports[1:]
				}
				for _, pin := range n.PinsOf(index) {
					pins = append(pins, points[pin])
				}
				if !yield(pins, net.Count) {
					return
				}
			}
		},
		Local: func(yield func(route.Point, float32) bool) {
			for cluster, length := range n.Inside {
				if !yield(points[cluster], scale*length) {
					return
				}
			}
		},
	}
}

// withLargestNets adds the nets that the flat level leaves out, such as clocks.
func (e *Estimator) withLargestNets(nets route.Nets, l *netlist.Layout) route.Nets {
	flat := e.levels.Flat
	whole := e.levels.Whole
	toRouterPoint := e.toRouterPoint()
	largest := flat.MostPins()
	return func(yield func([]route.Point, float32) bool) {
		for pins, wires := range nets {
			if !yield(pins, wires) {
				return
			}
		}
		for index, net := range whole.Nets {
			if len(whole.PinsOf(index)) <= largest {
				continue
			}
			var pins []route.Point
			for _, pin := range whole.PinsOf(index) {
				pins = append(pins, toRouterPoint(whole.Position(pin, l)))
			}
			if !yield(pins, net.Count) {
				return
			}
		}
	}
}

// tilesFor is the number of routing tiles along the die's longer side: one for about 3 by 3 cells, from 32 to 128.
// Smaller tiles would not help, since the positions of the cells are not predicted more closely.
func tilesFor(cells int) int {
	return int(min(max(math.Sqrt(float64(cells))/3, 32), 128))
}

// clusterEffort routes a layout of clusters roughly: about two clusters in each tile, and two rounds of rip-up.
func clusterEffort(clusters int) route.Effort {
	return route.Effort{Tiles: int(math.Sqrt(float64(clusters)/2)) + 1, Rounds: 2, Work: 20 * clusters, FirstPrice: 2}
}
