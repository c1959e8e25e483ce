package estimate

import (
	"context"
	"math"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/route"
)

const (
	// OpenROAD adds a gcell to each straight run on one layer, and its routes have so many for each that a tree needs.
	runLength = 1.28
	// With no cells this share of the usable tracks stays free, as OpenROAD fills no channel to its last. Drafts keep more.
	fullReserve, draftReserve = 0.1, 0.2
	// With cells this share does, for the hot spots inside a tile and the tracks that pins and vias take.
	cellReserve = 0.18
	// A wire that finds no track counts so many times its length.
	overflowPrice = 8
	// Any overflow among cells costs this share on top, so that a finalist which routes beats one that nearly does.
	unroutedShare = 0.05
	// Routers start to detour where this share of the usable tracks is wanted, and by this share of the wire beyond it.
	comfortable, crowdingShare = 0.85, 0.3
)

// Routes is what the global router makes of a placement.
type Routes struct {
	// Length is the routed wire as OpenROAD counts it, in database units.
	Length float64
	// DetourShare is the part of it that goes round blocked or crowded areas, and OverflowShare that which finds no track.
	DetourShare, OverflowShare float64
	// Overflow is the wires too many, summed over the borders of all gcells. It is 0 for a placement that routes.
	Overflow float64
	// Cost is what routing adds to the half-perimeter length, in the solvers' units. It includes OverflowCost.
	Cost, OverflowCost float64
	*route.Routing
}

// SeesTracks reports whether the score depends on the supply of tracks.
func (e *Estimator) SeesTracks() bool { return e.congestion && e.resources.Limited() }

// Route routes a placement in full. The layout, of the flat level, supplies the cells and the free IO pins.
func (e *Estimator) Route(ctx context.Context, at []geom.Placement, l *netlist.Layout) Routes {
	return e.measure(e.Routing(ctx, at, l), e.withMacros(l, at))
}

// FullEffort is that of Route.
func (e *Estimator) FullEffort() route.Effort {
	effort := route.Effort{Tiles: 64, EdgeLines: 192, Rounds: 40, Work: 6_000_000, Reserve: fullReserve, FirstPrice: 2, Channels: true}
	if cells := len(e.levels.Flat.Area); cells > 0 {
		// A tile has room for ten cells or more, as the forecast knows no better where they are.
		effort.Tiles, effort.EdgeLines = int(min(max(math.Sqrt(float64(cells))/3, 32), 128)), 48
		effort.Rounds, effort.Work, effort.Reserve = 12, 200_000+20*cells, cellReserve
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

func (e *Estimator) withMacros(l *netlist.Layout, at []geom.Placement) *netlist.Layout {
	return &netlist.Layout{Macros: e.model.Poses(at), Clusters: l.Clusters, Ports: l.Ports}
}

// measure adds the lengths to the routing of a layout.
func (e *Estimator) measure(routing *route.Routing, l *netlist.Layout) Routes {
	flat, r := e.levels.Flat.Netlist, Routes{Routing: routing}
	r.Overflow = math.Round(r.Routing.Overflow)

	trees, runs := route.Trees(e.wholeDemand(l).Nets)
	inside := flat.InsideLength() / e.gcell()
	length := trees + inside + r.Detour
	if e.resources.Limited() {
		length += runLength * runs
	}
	r.DetourShare, r.OverflowShare = r.Detour/max(length, 1), r.Overflow/max(length, 1)
	_, halfPerimeters := flat.Length(l)
	r.Length, r.OverflowCost = length*e.resources.Gcell, overflowPrice*r.Overflow*e.gcell()
	r.Cost = (length-inside)*e.gcell() - halfPerimeters + r.OverflowCost
	return r
}

// gcell is the router's unit in those of the solvers.
func (e *Estimator) gcell() float64 { return e.resources.Gcell / e.model.Unit }

// routedWire is what a router adds to the wire of a layout with cells. Coarse clusters get large tiles and two rounds, and
// only their detours and overflow count.
func routedWire(ctx context.Context, e *Estimator, p *placed) float64 {
	clusters := len(p.layout.Clusters)
	if clusters == 0 || !e.SeesTracks() {
		return 0
	}
	at := e.model.Placements(p.layout.Macros)
	crowded := func(r *route.Routing) float64 { return crowdingShare * r.Excess(comfortable) * e.gcell() }
	if p.solver.System == e.levels.Flat {
		r := e.measure(e.Routing(ctx, at, p.layout), p.layout)
		return r.Cost + crowded(r.Routing) + unroutedShare*min(r.Overflow, 1)*(p.sum+r.Cost)
	}
	effort := route.Effort{Tiles: int(math.Sqrt(float64(clusters)/2)) + 1, Rounds: 2, Work: 20 * clusters, FirstPrice: 2}
	r := e.resources.Route(ctx, at, e.demand(p.solver.Netlist, p.layout), effort)
	return (r.Detour+r.Overflow)*e.gcell() + crowded(r)
}

// pointOf is a position of the solvers, for the router.
func (e *Estimator) pointOf() func(netlist.Vec) route.Point {
	core := e.model.Problem.Core
	origin, scale := e.resources.At(float64(core.X0), float64(core.Y0)), float32(1/e.gcell())
	return func(v netlist.Vec) route.Point { return route.Point{origin[0] + scale*v.X, origin[1] + scale*v.Y} }
}

func (e *Estimator) demand(n *netlist.Netlist, l *netlist.Layout) route.Demand {
	pointOf, scale := e.pointOf(), float32(1/e.gcell())
	points := make([]route.Point, len(n.Area)+len(n.Anchors))
	for pin := range points {
		points[pin] = pointOf(n.Position(int32(pin), l))
	}
	return route.Demand{
		Nets: func(yield func([]route.Point, float32) bool) {
			var pins []route.Point
			ports := l.Ports
			for index, net := range n.Nets {
				if pins = pins[:0]; net.Free {
					pins, ports = append(pins, pointOf(ports[0])), ports[1:]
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
	flat, whole, pointOf := e.levels.Flat, e.levels.Whole, e.pointOf()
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
				pins = append(pins, pointOf(whole.Position(pin, l)))
			}
			if !yield(pins, net.Count) {
				return
			}
		}
	}
}
