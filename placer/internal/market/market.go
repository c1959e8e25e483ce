// Package market is the price loop of Csóka and Deák, "A macro placer algorithm for chip design".
//
// In each round one macro tries a few positions and takes the one where price, net length and overlap penalty add
// up to least; the price then rises under its overlaps. docs/algorithm.md lists where this departs from the paper.
package market

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/placer/internal/netlist"
)

// Late in a run this share of the circumference penalty joins the area penalty, whose slope vanishes at corners.
const lateEdgeShare = 0.3

type (
	vec  = netlist.Vec
	box  = netlist.Box
	pose = netlist.Pose
)

// Config holds the constants that the paper leaves open. They have no unit: forces count in mean net weights on a
// macro, and lengths in sides of the mean macro.
type Config struct {
	Model NetModel
	// Circumference penalises an overlap's perimeter, as the paper does, and not its area.
	Circumference bool
	// Grid is the number of price cells along the core's longer side.
	Grid       int
	Candidates int
	// Rounds is the number of rounds for each macro in a whole run.
	Rounds int
	// Rise is the step of the price under an overlap; 0 turns the prices off.
	Rise float32
	// RiseGrowth is the factor by which that step grows over a run.
	RiseGrowth float32
	// Reach is the longest step of a candidate; 0 means the whole core.
	Reach float32
	// Inflation makes prices fade by e^Inflation over a run.
	Inflation float32
	// The penalty grows geometrically from FirstPenalty to LastPenalty.
	FirstPenalty, LastPenalty float32
	// Swaps is the share of rounds that also try a swap.
	Swaps   float32
	Mirrors bool
}

// Market is the workspace of one run at a time.
type Market struct {
	Config
	*netlist.Netlist
	wires  wires
	crowd  crowd
	prices prices
	rent   rent
	poses  []pose
	// homes is where the cells have left room for each macro.
	homes []vec
	// only lists the bidders, or is nil if all bid.
	only []int
	rng  *rand.Rand

	// force is the mean net weight on a macro, and side that of the mean macro.
	force, side float32
	reach       vec
	// notched reports that some macro does not fill its box.
	notched bool
	// The state of the schedule, in the units of the netlist.
	areaPenalty, edgePenalty, rise, smoothing, stiffness float32
}

// New prepares a market for the macros of n.
func New(n *netlist.Netlist, config Config) *Market {
	m := &Market{Config: config, Netlist: n, wires: newWires(n), crowd: newCrowd(n), side: n.MacroSide()}
	m.prices = newPrices(n.Size, config.Grid)
	if m.reach = n.Size; config.Reach > 0 {
		m.reach = vec{X: config.Reach * m.side, Y: config.Reach * m.side}
	}
	m.force = m.wires.meanWeight()
	m.notched = slices.ContainsFunc(n.Macros, func(macro netlist.Macro) bool { return macro.Parts != nil })
	return m
}

// Rewire gives the market other nets on the same macros, and needs a Load after it. Prices and penalties keep their scale.
func (m *Market) Rewire(n *netlist.Netlist) { m.Netlist, m.wires = n, newWires(n) }

// Open forgets all prices and rents.
func (m *Market) Open(rng *rand.Rand) {
	m.rng, m.only = rng, nil
	m.prices.reset()
	m.rent.sums = m.rent.sums[:0]
}

// Load takes over a layout: the market moves its macros, and all else holds still. A stiffness above 0 ties each
// macro to where it is now, in place of the cells around it, which cannot push back.
func (m *Market) Load(l *netlist.Layout, stiffness float32) {
	m.stiffness = stiffness * m.force / (m.side * m.side * m.side)
	m.poses = l.Macros
	m.wires.load(m.Netlist, l)
	m.homes = m.homes[:0]
	for i, p := range m.poses {
		m.homes = append(m.homes, p.Vec)
		m.crowd.move(i, m.Macros[i].Box(p))
	}
}

// loadForExchanges is Load for moves outside a run: no spring, and net lengths all but exact.
func (m *Market) loadForExchanges(l *netlist.Layout) {
	m.Load(l, 0)
	m.smoothing = m.side / 1000
}

// Run plays the part of a whole run between the shares from and to, or less if ctx ends.
func (m *Market) Run(ctx context.Context, from, to float32) {
	fade := math.Exp(float64(m.Inflation) / float64(m.Rounds))
	for sweep := int(from * float32(m.Rounds)); sweep < int(to*float32(m.Rounds)) && ctx.Err() == nil; sweep++ {
		done := float64(sweep) / float64(m.Rounds)
		penalty := m.force * m.FirstPenalty * float32(math.Pow(float64(m.LastPenalty/m.FirstPenalty), done))
		m.areaPenalty, m.edgePenalty = penalty/m.side, penalty*lateEdgeShare*float32(done*done)
		if m.Circumference {
			m.areaPenalty, m.edgePenalty = 0, penalty
		}
		m.rise = m.Rise * m.force / m.side * float32(math.Pow(float64(m.RiseGrowth), done))
		// This is 1/β of the paper, given a unit.
		m.smoothing = m.side / 4 * float32(1-done+1/float64(m.Rounds))
		m.prices.inflate(fade)
		m.sweep()
	}
}

func (m *Market) round(i int) {
	m.wires.focus(i)
	now := m.poses[i]
	stay := m.cost(i, now, math.MaxFloat32)
	best, least := now, stay
	for range m.Candidates {
		candidate := m.candidate(i, now)
		if c := m.cost(i, candidate, least); c < least {
			best, least = candidate, c
		}
	}
	if best != now {
		m.move(i, best)
	}
	if m.only == nil && m.rng.Float32() < m.Swaps {
		m.trySwap(i, least)
	}
	if m.Rise > 0 {
		m.raisePrices(i)
	}
}

// cost is what macro i, whose wires are in focus, pays at p. It stops adding at bound.
func (m *Market) cost(i int, p pose, bound float32) float32 {
	dx, dy := p.X-m.homes[i].X, p.Y-m.homes[i].Y
	c := m.length(i, p) + m.stiffness*m.Macros[i].Area()*(dx*dx+dy*dy)
	if c >= bound {
		return c
	}
	if m.notched {
		return c + m.roomCost(i, p)
	}
	footprint := m.Macros[i].Box(p)
	if c += m.rent.over(footprint); c >= bound {
		return c
	}
	area, halfPerimeter := m.crowd.overlap(i, footprint)
	c += m.areaPenalty*area + m.edgePenalty*halfPerimeter
	if c >= bound || m.Rise == 0 {
		return c
	}
	return c + m.prices.over(footprint)
}

// length is the weighted length of the nets and tethers of macro i at p.
func (m *Market) length(i int, p pose) float32 {
	var c float32
	if m.Model == BoundingBox {
		c = m.wires.span(p)
	} else {
		c = m.wires.smoothSpan(p, m.Model, m.smoothing)
	}
	for _, t := range m.wires.tethers[i] {
		c += t.Weight * m.Nearest(t.Zone, p.Vec, m.Macros[i].HalfAt(p.Orient)).Distance(p.Vec)
	}
	if m.Macros[i].Lines != nil {
		c += m.lineCost(i, p)
	}
	return c
}

// move commits macro i, whose wires are in focus, to p.
func (m *Market) move(i int, p pose) {
	m.poses[i] = p
	m.wires.move(p)
	m.crowd.move(i, m.Macros[i].Box(p))
}

func (m *Market) raisePrices(i int) {
	if m.notched {
		m.Macros[i].EachPart(m.poses[i], func(part box) {
			m.eachOverlap(i, part, func(common box) { m.prices.raise(common, m.rise) })
		})
		return
	}
	footprint := m.crowd.boxes[i]
	for _, j := range m.crowd.near(i, footprint) {
		if common := footprint.Intersect(m.crowd.boxes[j]); common.Area() > 0 {
			m.prices.raise(common, m.rise)
		}
	}
}
