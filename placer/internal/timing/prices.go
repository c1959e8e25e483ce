package timing

import (
	"math"

	"dualplace/internal/num"
	"dualplace/placer/internal/netlist"
)

// Goal says what timing costs, in picoseconds: Period times a soft maximum of the periods that the registers and macros
// need, plus Lateness times the mean, over all endpoints, of a soft negative slack.
type Goal struct {
	Period, Lateness float32
	// Softness is the time within which paths count as equally critical. It must be positive.
	Softness float32
	// Memory is the share of the old prices that an update keeps. The first updates keep no more than their mean.
	Memory float32
}

// Pricer times layouts on a Linear and prices their wires. It allocates nothing.
//
// The prices of the endpoints flow back through the arcs. At each gate the flow divides among the inputs by how late
// they are, so it is conserved, as the optimality conditions of the Lagrangian demand.
type Pricer struct {
	*Linear
	// Prices has, for each of the Wires, the cost of a unit of its length.
	Prices  []float32
	updates int

	points []netlist.Vec
	// These go by wire.
	lengths, flights, fresh []float32
	// inputs is a node's arrival before its load.
	inputs, arrivals, flows []float32
	current, weights        []float32
}

// NewPricer makes a workspace with no prices.
func (l *Linear) NewPricer() *Pricer {
	byWire := func() []float32 { return make([]float32, len(l.Wires.Nets)) }
	byNode := func() []float32 { return make([]float32, len(l.loads)) }
	most := 0
	for node := range l.loads {
		most = max(most, len(l.stepsOf(int32(node))))
	}
	return &Pricer{
		Linear: l, Prices: byWire(), points: make([]netlist.Vec, len(l.Wires.Area)+len(l.Wires.Anchors)),
		lengths: byWire(), flights: byWire(), fresh: byWire(), inputs: byNode(), arrivals: byNode(), flows: byNode(),
		current: make([]float32, len(l.slacks)), weights: make([]float32, most),
	}
}

// Forget makes the next prices the first.
func (p *Pricer) Forget() { p.updates = 0 }

// Update times a layout of the level.
func (p *Pricer) Update(l *netlist.Layout) Figures {
	p.measure(l)
	for node := int32(1); int(node) < len(p.loads); node++ {
		arrival := never
		for _, s := range p.stepsOf(node) {
			arrival = larger(arrival, p.after(s))
		}
		p.inputs[node] = arrival
		if load := &p.loads[node]; load.wire != none {
			delay, _ := load.at(p.lengths[load.wire])
			arrival += delay
		}
		p.arrivals[node] = arrival
	}
	for i, node := range p.ends {
		p.current[i] = p.slacks[i] - p.arrivals[max(node, 0)]
	}
	return p.graph.figures(p.current)
}

func (p *Pricer) after(s step) float32 {
	if s.wire == none {
		return p.arrivals[s.from] + s.delay
	}
	return p.arrivals[s.from] + s.delay + p.flights[s.wire]
}

func (p *Pricer) measure(l *netlist.Layout) {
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
				box = including(box, p.points[pin])
			}
			if w.Nets[wire].Free {
				box = including(box, nearestSlot(w.Floor, box))
			}
			p.lengths[wire] = box.HalfPerimeter()
		}
		p.flights[wire], _ = p.graph.wires.flight(p.lengths[wire])
	}
}

// Price finds the prices of the last update, mixes them into Prices, and returns that update's cost.
func (p *Pricer) Price(goal Goal) (cost float64) {
	cost = p.priceEnds(goal)
	// A flow this small moves nothing, and most are.
	least := 1e-6 * (goal.Period + goal.Lateness) / sqrt(float32(len(p.ends)+1))
	clear(p.fresh)
	for node := int32(len(p.loads)) - 1; node > 0; node-- {
		if flow := p.flows[node]; flow > least {
			p.divide(node, flow, 1/goal.Softness)
		}
	}
	memory := min(goal.Memory, float32(p.updates)/float32(p.updates+1))
	p.updates++
	for wire, price := range p.fresh {
		p.Prices[wire] = memory*p.Prices[wire] + (1-memory)*price
	}
	return cost
}

func (p *Pricer) priceEnds(goal Goal) (cost float64) {
	g := p.graph
	clear(p.flows)
	worst, sum := never, float32(0)
	setsPeriod := func(i int) bool { return p.ends[i] != none && !g.isPort(int32(i)) }
	for i, slack := range p.current {
		if setsPeriod(i) {
			worst = larger(worst, g.needs(int32(i), slack))
		}
	}
	for i, slack := range p.current {
		if setsPeriod(i) {
			p.flows[p.ends[i]] = decay((worst - g.needs(int32(i), slack)) / goal.Softness)
			sum += p.flows[p.ends[i]]
		}
	}
	if sum > 0 {
		cost = float64(goal.Period) * (float64(worst) + float64(goal.Softness)*math.Log(float64(sum)))
	}
	each := goal.Lateness / float32(len(p.ends))
	for i, node := range p.ends {
		if node == none {
			continue
		}
		if setsPeriod(i) {
			p.flows[node] *= goal.Period / sum
		}
		// The lateness is rounded off by an exponential on either side of zero.
		slack := p.current[i]
		tail := decay(num.Abs32(slack)/goal.Softness) / 2
		if cost += float64(each * (larger(-slack, 0) + goal.Softness*tail)); slack < 0 {
			tail = 1 - tail
		}
		p.flows[node] += each * tail
	}
	return cost
}

// divide passes a node's flow on to its steps, and charges their wires and its own.
func (p *Pricer) divide(node int32, flow, hardness float32) {
	if load := &p.loads[node]; load.wire != none {
		_, slope := load.at(p.lengths[load.wire])
		p.fresh[load.wire] += flow * slope
	}
	steps, sum := p.stepsOf(node), float32(0)
	for i, s := range steps {
		p.weights[i] = decay((p.inputs[node] - p.after(s)) * hardness)
		sum += p.weights[i]
	}
	flow /= sum
	for i, s := range steps {
		part := flow * p.weights[i]
		if p.flows[s.from] += part; s.wire != none {
			_, slope := p.graph.wires.flight(p.lengths[s.wire])
			p.fresh[s.wire] += part * slope
		}
	}
}

// decay is near exp(-x), and 0 from 16 on.
func decay(x float32) float32 {
	y := larger(1-x/16, 0)
	y *= y
	y *= y
	y *= y
	return y * y
}

// NetPrices has, for each of the Problem's nets, the cost of a unit of length on all its wires at once. Nets that share
// a wire, as they do between clusters, share its price equally.
func (p *Pricer) NetPrices() []float32 {
	sharers, prices := make([]float32, len(p.Prices)), make([]float32, p.graph.problemNets)
	for _, s := range p.shares {
		sharers[s.wire]++
	}
	for _, s := range p.shares {
		prices[s.net] += p.Prices[s.wire] / sharers[s.wire]
	}
	return prices
}
