package timing

import (
	"math"

	"dualplace/internal/num"
	"dualplace/placer/internal/netlist"
)

// Goal defines the timing cost, in picoseconds. It is Period times a soft maximum (log-sum-exp) of the clock periods
// that the registers and macros need, plus Lateness times the smoothed total negative slack divided by the number of
// endpoints.
type Goal struct {
	Period, Lateness float32
	// Softness is the difference in slack, in picoseconds, within which paths count as about equally critical. It must
	// be positive.
	Softness float32
	// Memory is the weight of the old prices in their moving average, from 0 to 1. During the first updates the weight
	// is lower, so that the prices are the plain mean.
	Memory float32
}

// Pricer times layouts on a Linear and finds the price of each wire: the derivative of the timing cost by the wire's
// length. It allocates nothing.
//
// The Lagrange multipliers of the endpoints flow backward through the graph. At each node the flow is divided among the
// fanin, with more for later arrivals. So flow is conserved, as the optimality conditions of the Lagrangian demand.
type Pricer struct {
	*Linear
	// Prices has, for each of the Wires, the cost of a unit of its length.
	Prices []float32
	// updates counts the calls of Price since Forget.
	updates int

	points []netlist.Vec
	// For each wire: its half-perimeter, its delay, and its price from the last update alone.
	lengths, wireDelays, newPrices []float32
	// For each node: its arrival time before and after its loadDelay, and the sum of the multipliers through it.
	inputArrivals, arrivals, flows []float32
	// currentSlacks has the slack of each endpoint in the last update.
	currentSlacks []float32
	// weights is scratch space for distributeFlow.
	weights []float32
}

// NewPricer makes a workspace with no prices.
func (l *Linear) NewPricer() *Pricer {
	byWire := func() []float32 { return make([]float32, len(l.Wires.Nets)) }
	byNode := func() []float32 { return make([]float32, len(l.loads)) }
	maxFanin := 0
	for node := range l.loads {
		maxFanin = max(maxFanin, len(l.stepsOf(int32(node))))
	}
	return &Pricer{
		Linear:        l,
		Prices:        byWire(),
		points:        make([]netlist.Vec, len(l.Wires.Area)+len(l.Wires.Anchors)),
		lengths:       byWire(),
		wireDelays:    byWire(),
		newPrices:     byWire(),
		inputArrivals: byNode(),
		arrivals:      byNode(),
		flows:         byNode(),
		currentSlacks: make([]float32, len(l.slacks)),
		weights:       make([]float32, maxFanin),
	}
}

// Forget restarts the moving average, so that the next call of Price ignores the old prices.
func (p *Pricer) Forget() { p.updates = 0 }

// Update times a layout of the level.
func (p *Pricer) Update(l *netlist.Layout) Figures {
	p.measureWires(l)
	for node := int32(1); int(node) < len(p.loads); node++ {
		arrival := never
		for _, s := range p.stepsOf(node) {
			arrival = larger(arrival, p.arrivalThrough(s))
		}
		p.inputArrivals[node] = arrival
		if load := &p.loads[node]; load.wire != none {
			delay, _ := load.at(p.lengths[load.wire])
			arrival += delay
		}
		p.arrivals[node] = arrival
	}
	for i, node := range p.endNodes {
		p.currentSlacks[i] = p.slacks[i] - p.arrivals[max(node, 0)]
	}
	return p.graph.figures(p.currentSlacks)
}

// arrivalThrough returns the arrival time at the end of a step.
func (p *Pricer) arrivalThrough(s step) float32 {
	if s.wire == none {
		return p.arrivals[s.from] + s.delay
	}
	return p.arrivals[s.from] + s.delay + p.wireDelays[s.wire]
}

// measureWires finds the length and the delay of each wire in a layout.
func (p *Pricer) measureWires(l *netlist.Layout) {
	w := p.Wires
	copy(p.points[:len(w.Area)], l.Clusters)
	for i, a := range w.Anchors {
		p.points[len(w.Area)+i] = a.At(l.Macros)
	}
	for wire := range w.Nets {
		if pins := w.PinsOf(wire); len(pins) == 2 && !w.Nets[wire].Free {
			p.lengths[wire] = distance(p.points[pins[0]], p.points[pins[1]])
		} else {
			box := emptyBox
			for _, pin := range pins {
				box = extendBox(box, p.points[pin])
			}
			if w.Nets[wire].Free {
				box = extendBox(box, nearestSlot(w.Floor, box))
			}
			p.lengths[wire] = box.HalfPerimeter()
		}
		p.wireDelays[wire], _ = p.graph.wires.wireDelay(p.lengths[wire])
	}
}

// Price finds the prices of the last update, mixes them into Prices, and returns that update's cost.
func (p *Pricer) Price(goal Goal) (cost float64) {
	cost = p.priceEndpoints(goal)
	// Most nodes have a flow too small to move anything. Skipping them saves time.
	const negligible = 1e-6
	minFlow := negligible * (goal.Period + goal.Lateness) / sqrt(float32(len(p.endNodes)+1))
	clear(p.newPrices)
	for node := int32(len(p.loads)) - 1; node > 0; node-- {
		if flow := p.flows[node]; flow > minFlow {
			p.distributeFlow(node, flow, 1/goal.Softness)
		}
	}
	memory := min(goal.Memory, float32(p.updates)/float32(p.updates+1))
	p.updates++
	for wire, price := range p.newPrices {
		p.Prices[wire] = memory*p.Prices[wire] + (1-memory)*price
	}
	return cost
}

// priceEndpoints returns the timing cost, and sets the flow of each endpoint to the derivative of that cost by its
// arrival time.
func (p *Pricer) priceEndpoints(goal Goal) (cost float64) {
	g := p.graph
	clear(p.flows)
	worst := never
	sum := float32(0)
	setsPeriod := func(i int) bool { return p.endNodes[i] != none && g.setsPeriod(i) }
	for i, slack := range p.currentSlacks {
		if setsPeriod(i) {
			worst = larger(worst, g.neededPeriod(i, slack))
		}
	}
	for i, slack := range p.currentSlacks {
		if setsPeriod(i) {
			p.flows[p.endNodes[i]] = expNegative((worst - g.neededPeriod(i, slack)) / goal.Softness)
			sum += p.flows[p.endNodes[i]]
		}
	}
	if sum > 0 {
		cost = float64(goal.Period) * (float64(worst) + float64(goal.Softness)*math.Log(float64(sum)))
	}
	endpointWeight := goal.Lateness / float32(len(p.endNodes))
	for i, node := range p.endNodes {
		if node == none {
			continue
		}
		if setsPeriod(i) {
			p.flows[node] *= goal.Period / sum * g.periodPerDelay(i)
		}
		// The cost max(-slack, 0) is smoothed by an exponential on either side of zero. The flow is its derivative.
		slack := p.currentSlacks[i]
		tail := expNegative(num.Abs32(slack)/goal.Softness) / 2
		cost += float64(endpointWeight * (larger(-slack, 0) + goal.Softness*tail))
		if slack < 0 {
			tail = 1 - tail
		}
		p.flows[node] += endpointWeight * tail
	}
	return cost
}

// distributeFlow divides a node's flow among its fanin by a softmax of their arrival times. Each wire on the way gains
// the flow times its delay for each unit of length.
func (p *Pricer) distributeFlow(node int32, flow, inverseSoftness float32) {
	if load := &p.loads[node]; load.wire != none {
		_, slope := load.at(p.lengths[load.wire])
		p.newPrices[load.wire] += flow * slope
	}
	steps := p.stepsOf(node)
	sum := float32(0)
	for i, s := range steps {
		p.weights[i] = expNegative((p.inputArrivals[node] - p.arrivalThrough(s)) * inverseSoftness)
		sum += p.weights[i]
	}
	flow /= sum
	for i, s := range steps {
		part := flow * p.weights[i]
		p.flows[s.from] += part
		if s.wire != none {
			_, slope := p.graph.wires.wireDelay(p.lengths[s.wire])
			p.newPrices[s.wire] += part * slope
		}
	}
}

// expNegative approximates exp(-x) by (1 - x/16)^16, which is faster. It is 0 from x = 16 on.
func expNegative(x float32) float32 {
	y := larger(1-x/16, 0)
	y *= y
	y *= y
	y *= y
	return y * y
}

// NetPrices returns, for each net of the Problem, the sum of the prices of its wires. A wire between clusters can stand
// for several nets, which then share its price equally.
func (p *Pricer) NetPrices() []float32 {
	sharers := make([]float32, len(p.Prices))
	prices := make([]float32, p.graph.problemNets)
	for _, s := range p.wireNets {
		sharers[s.wire]++
	}
	for _, s := range p.wireNets {
		prices[s.net] += p.Prices[s.wire] / sharers[s.wire]
	}
	return prices
}
