package market

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/placer/internal/netlist"
)

// Late in a run this share of the perimeter penalty is added to the area penalty. The area alone hardly pushes apart
// macros that overlap at a corner.
const latePerimeterShare = 0.3

type (
	vec  = netlist.Vec
	box  = netlist.Box
	pose = netlist.Pose
)

// Config holds the constants that Csóka and Deák's paper leaves open. They have no unit: prices and penalties are
// relative to the mean net weight on a macro, and lengths to the side of the mean macro.
type Config struct {
	Model NetModel
	// Circumference penalises an overlap's perimeter, as the paper does, and not its area.
	Circumference bool
	// Grid is the number of price bins along the core's longer side, a power of two.
	Grid int
	// Candidates is the number of positions that a macro tries in one round.
	Candidates int
	// Rounds is the number of rounds for each macro in a whole run.
	Rounds int
	// Rise is the step of the price under an overlap; 0 turns the prices off.
	Rise float32
	// RiseGrowth is the factor by which that step grows over a run.
	RiseGrowth float32
	// Reach is the longest step of a candidate; 0 means the whole core.
	Reach float32
	// Inflation makes prices fade by a factor of e^Inflation over a run.
	Inflation float32
	// The overlap penalty grows geometrically over a run from FirstPenalty to LastPenalty.
	FirstPenalty, LastPenalty float32
	// Swaps is the share of rounds that also try a swap.
	Swaps float32
	// Mirrors lets macros change their orientation.
	Mirrors bool
}

// Market is the workspace of one run at a time.
type Market struct {
	Config
	*netlist.Netlist
	wires        wires
	overlapIndex overlapIndex
	prices       prices
	rent         rent
	poses        []pose
	// startPositions are the macros' positions at Load, where the cells have left room for them.
	startPositions []vec
	// active lists the macros that may move, or is nil if all may.
	active []int
	rng    *rand.Rand

	// meanNetWeight is the total weight of the nets on the mean macro, and side is that macro's side.
	meanNetWeight, side float32
	// reach is the longest step of a candidate on each axis.
	reach vec
	// hasRectilinear reports that some macro does not fill its bounding box.
	hasRectilinear bool
	// The state of the schedule, in the units of the netlist: the cost of a unit of an overlap's area and of its half
	// perimeter, the step of the price, the smoothing length of the net model, and the weight of displacement (see Load).
	areaPenalty, perimeterPenalty, rise, smoothing, displacementWeight float32
}

// New prepares a market for the macros of n.
func New(n *netlist.Netlist, config Config) *Market {
	m := &Market{Config: config, Netlist: n, wires: newWires(n), overlapIndex: newOverlapIndex(n), side: n.MacroSide()}
	m.prices = newPrices(n.Size, config.Grid)
	m.reach = n.Size
	if config.Reach > 0 {
		m.reach = vec{X: config.Reach * m.side, Y: config.Reach * m.side}
	}
	m.meanNetWeight = m.wires.meanWeight()
	m.hasRectilinear = slices.ContainsFunc(n.Macros, func(macro netlist.Macro) bool { return macro.Parts != nil })
	return m
}

// Rewire gives the market other nets on the same macros, and needs a Load after it. Prices and penalties keep their scale.
func (m *Market) Rewire(n *netlist.Netlist) { m.Netlist, m.wires = n, newWires(n) }

// Open starts a new run: it forgets all prices and rents, and lets all macros move.
func (m *Market) Open(rng *rand.Rand) {
	m.rng, m.active = rng, nil
	m.prices.reset()
	m.rent.sums = m.rent.sums[:0]
}

// Load takes over a layout: the market moves its macros, and all else stays fixed. A displacementWeight above 0
// penalises each macro's squared distance from where it is now. That models the resistance of the cells around it,
// which do not move here.
func (m *Market) Load(l *netlist.Layout, displacementWeight float32) {
	m.displacementWeight = displacementWeight * m.meanNetWeight / (m.side * m.side * m.side)
	m.poses = l.Macros
	m.wires.load(m.Netlist, l)
	m.startPositions = m.startPositions[:0]
	for i, p := range m.poses {
		m.startPositions = append(m.startPositions, p.Vec)
		m.overlapIndex.move(i, m.Macros[i].Box(p))
	}
}

// loadForExchanges is Load for moves outside a run: no displacement penalty, and nearly no smoothing of net lengths.
func (m *Market) loadForExchanges(l *netlist.Layout) {
	m.Load(l, 0)
	m.smoothing = m.side / 1000
}

// Run performs the part of a whole run between the shares from and to, or less if ctx ends.
func (m *Market) Run(ctx context.Context, from, to float32) {
	fade := math.Exp(float64(m.Inflation) / float64(m.Rounds))
	for sweep := int(from * float32(m.Rounds)); sweep < int(to*float32(m.Rounds)) && ctx.Err() == nil; sweep++ {
		progress := float64(sweep) / float64(m.Rounds)
		penalty := m.meanNetWeight * m.FirstPenalty * float32(math.Pow(float64(m.LastPenalty/m.FirstPenalty), progress))
		m.areaPenalty = penalty / m.side
		m.perimeterPenalty = penalty * latePerimeterShare * float32(progress*progress)
		if m.Circumference {
			m.areaPenalty, m.perimeterPenalty = 0, penalty
		}
		m.rise = m.Rise * m.meanNetWeight / m.side * float32(math.Pow(float64(m.RiseGrowth), progress))
		// This is 1/β of the paper's smooth net models, scaled to a length.
		m.smoothing = m.side / 4 * float32(1-progress+1/float64(m.Rounds))
		m.prices.inflate(fade)
		m.sweep()
	}
}

// Restrict lets only the given macros move, and none swap, until the next Open.
func (m *Market) Restrict(macros []int) { m.active = macros }

// sweep runs as many rounds as there are macros that may move, each for a random one of them.
func (m *Market) sweep() {
	if m.active != nil {
		for range m.active {
			m.round(m.active[m.rng.IntN(len(m.active))])
		}
		return
	}
	for range m.poses {
		m.round(m.rng.IntN(len(m.poses)))
	}
}

// round moves macro i to the cheapest of some random candidates, may try a swap, and raises the price of its overlaps.
func (m *Market) round(i int) {
	m.wires.focus(i)
	now := m.poses[i]
	currentCost := m.cost(i, now, math.MaxFloat32)
	best, least := now, currentCost
	for range m.Candidates {
		candidate := m.candidate(i, now)
		if c := m.cost(i, candidate, least); c < least {
			best, least = candidate, c
		}
	}
	if best != now {
		m.move(i, best)
	}
	if m.active == nil && m.rng.Float32() < m.Swaps {
		m.trySwap(i, least)
	}
	if m.Rise > 0 {
		m.raisePrices(i)
	}
}

// cost is the wirelength, penalties and price of macro i at p. The macro must be in focus (see wires.focus). Once
// the sum reaches bound, the remaining terms are skipped.
func (m *Market) cost(i int, p pose, bound float32) float32 {
	dx, dy := p.X-m.startPositions[i].X, p.Y-m.startPositions[i].Y
	c := m.length(i, p) + m.displacementWeight*m.Macros[i].Area()*(dx*dx+dy*dy)
	if c >= bound {
		return c
	}
	if m.hasRectilinear {
		return c + m.rectilinearAreaCost(i, p)
	}
	footprint := m.Macros[i].Box(p)
	c += m.rent.over(footprint)
	if c >= bound {
		return c
	}
	area, halfPerimeter := m.overlapIndex.overlap(i, footprint)
	c += m.areaPenalty*area + m.perimeterPenalty*halfPerimeter
	if c >= bound || m.Rise == 0 {
		return c
	}
	return c + m.prices.over(footprint)
}

// length is the weighted length of the nets and pseudo-nets of macro i at p.
func (m *Market) length(i int, p pose) float32 {
	var c float32
	if m.Model == BoundingBox {
		c = m.wires.span(p)
	} else {
		c = m.wires.smoothSpan(p, m.Model, m.smoothing)
	}
	for _, pseudoNet := range m.wires.pseudoNets[i] {
		c += pseudoNet.Weight * m.Nearest(pseudoNet.Zone, p.Vec, m.Macros[i].HalfAt(p.Orient)).Distance(p.Vec)
	}
	if m.Macros[i].Lines != nil {
		c += m.alignmentCost(i, p)
	}
	return c
}

// move commits macro i, whose wires are in focus, to p.
func (m *Market) move(i int, p pose) {
	m.poses[i] = p
	m.wires.move(p)
	m.overlapIndex.move(i, m.Macros[i].Box(p))
}

// raisePrices raises the price of the area where macro i overlaps something.
func (m *Market) raisePrices(i int) {
	if m.hasRectilinear {
		m.Macros[i].EachPart(m.poses[i], func(part box) {
			m.eachOverlap(i, part, func(common box) { m.prices.raise(common, m.rise) })
		})
		return
	}
	footprint := m.overlapIndex.boxes[i]
	for _, j := range m.overlapIndex.near(i, footprint) {
		if common := footprint.Intersect(m.overlapIndex.boxes[j]); common.Area() > 0 {
			m.prices.raise(common, m.rise)
		}
	}
}
