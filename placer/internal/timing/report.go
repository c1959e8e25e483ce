package timing

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
)

// Figures sum up the slacks of an update. The fields mean the same as in circuit.Timing.
type Figures struct {
	Period, WNS, TNS      float64
	Endpoints, Violations int
}

// Clock is the period of the clock that captures the most endpoints.
func (g *Graph) Clock() float64 { return float64(g.mainPeriod) }

// neededPeriod returns the period of the main clock at which an endpoint with this slack would just meet timing, if all
// clocks are scaled by the same factor.
func (g *Graph) neededPeriod(endpoint int32, slack float32) float32 {
	if period := g.endpoints[endpoint].period; period > 0 {
		return g.mainPeriod - slack*(g.mainPeriod/period)
	}
	return g.mainPeriod - slack
}

func (g *Graph) isPort(endpoint int32) bool {
	return g.circuit.Pins[g.endpoints[endpoint].pin].IsPort()
}

// figures sums up the slacks of the endpoints. Output ports set the period only if there is no other constrained
// endpoint.
func (g *Graph) figures(slacks []float32) (f Figures) {
	registerPeriod, portPeriod := never, never
	for i, slack := range slacks {
		if slack == infinity {
			continue
		}
		f.Endpoints++
		if slack < 0 {
			f.Violations++
			f.TNS += float64(slack)
			f.WNS = min(f.WNS, float64(slack))
		}
		if g.isPort(int32(i)) {
			portPeriod = larger(portPeriod, g.neededPeriod(int32(i), slack))
		} else {
			registerPeriod = larger(registerPeriod, g.neededPeriod(int32(i), slack))
		}
	}
	if registerPeriod == never {
		registerPeriod = portPeriod
	}
	f.Period = float64(max(registerPeriod, 0))
	return f
}

// Report describes the last update. paths is the largest number of critical paths to list.
func (t *Timer) Report(paths int) *circuit.Timing {
	f := t.figures(t.slacks)
	t.findRequireds()
	report := &circuit.Timing{
		Clock: t.Clock(), Period: f.Period, WNS: f.WNS, TNS: f.TNS, Endpoints: f.Endpoints, Violations: f.Violations,
		BufferArea: t.bufferArea(),
	}
	*circuit.DetailsOf(report) = circuit.Details{Slacks: t.endpointSlacks(), MacroSlacks: t.macroSlacks(), Paths: t.worstPaths(paths)}
	return report
}

func (t *Timer) endpointSlacks() []circuit.Slack {
	slacks := make([]circuit.Slack, 0, len(t.slacks))
	for i, slack := range t.slacks {
		if slack != infinity {
			slacks = append(slacks, circuit.Slack{Pin: t.circuit.Pins[t.endpoints[i].pin], Slack: slack})
		}
	}
	return slacks
}

// macroSlacks returns the worst slack at the pins of each macro, by instance.
func (t *Timer) macroSlacks() map[int32]float32 {
	slacks := map[int32]float32{}
	lower := func(pin int32, slack float32) {
		if slack == infinity {
			return
		}
		if a, instance := t.anchorAt(t.pointOfPin[pin]), t.circuit.Pins[pin].Instance; a != nil && a.onMacro {
			if worst, known := slacks[instance]; !known || slack < worst {
				slacks[instance] = slack
			}
		}
	}
	for i, end := range t.endpoints {
		lower(end.pin, t.slacks[i])
	}
	for node := range int32(t.nodeCount()) {
		for _, e := range t.fanin(node) {
			lower(t.arcs[e.arc].to, t.slackAt(e.from, t.requiredThrough(e, node)))
		}
	}
	return slacks
}

// bufferArea estimates the area of the flow's buffers, in square microns: one for each port, and the trees of the nets
// that have negative slack or exceed their driver's load limit.
func (t *Timer) bufferArea() (area float64) {
	if !t.wires.hasBuffers() {
		return 0
	}
	w := t.wires
	violates := make([]bool, len(t.stages))
	for node, stage := range t.nodeStages() {
		if stage != none && t.slackAt(int32(node), t.requireds[node]) < 0 {
			violates[stage] = true
		}
	}
	for i, net := range t.nets {
		if s := &t.stages[i]; violates[i] || net.area > 0 && s.pinLoad[rise]+w.capacitance*net.length > s.maxLoad {
			area += float64(areaKept * net.area)
		}
	}
	return area + float64(w.portBuffer.area)*float64(len(t.circuit.Ports))
}

// worstPaths returns the worst path of each of the worst endpoints, at most count in all. The bits of a bus share a
// route, so only the worst path between two instances is kept.
func (t *Timer) worstPaths(count int) []circuit.Path {
	const maxTried = 2000 // checks; it bounds the time spent on wide buses
	order := make([]int32, len(t.checks))
	for i := range order {
		order[i] = int32(i)
	}
	slack := func(check int32) float32 { return t.slackAt(t.checks[check].node, t.checkRequireds[check]) }
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(slack(a), slack(b)) })
	var paths []circuit.Path
	reportedEndpoints := map[int32]bool{}
	reportedPairs := map[[2]int32]bool{}
	for _, check := range order[:min(len(order), maxTried)] {
		if len(paths) == count || slack(check) == infinity {
			break
		}
		pins := t.pathInto(check)
		from := t.circuit.Pins[pins[0]]
		to := t.circuit.Pins[pins[len(pins)-1]]
		pair := [2]int32{from.Instance, to.Instance}
		if reportedPairs[pair] || reportedEndpoints[t.checks[check].endpoint] {
			continue
		}
		reportedPairs[pair] = true
		reportedEndpoints[t.checks[check].endpoint] = true
		path := circuit.Path{From: t.circuit.Name(from), To: t.circuit.Name(to), Slack: float64(slack(check))}
		for _, pin := range pins {
			if t.pointOfPin[pin] != none {
				path.Points = append(path.Points, t.plane.Position(t.positions[t.pointOfPin[pin]]))
			}
		}
		path.Points = slices.Compact(path.Points)
		paths = append(paths, path)
	}
	return paths
}

// pathInto lists the pins of the worst path into a check.
func (t *Timer) pathInto(check int32) []int32 {
	node := t.checks[check].node
	pins := []int32{t.checks[check].pin}
	to := 0
	if required, arrival := t.checkRequireds[check], t.arrivals[node]; required[fall]-arrival[fall] < required[rise]-arrival[rise] {
		to = 1
	}
	for len(t.fanin(node)) > 0 {
		last := t.fanin(node)[0]
		lastFrom := 0
		latest := never
		for _, e := range t.fanin(node) {
			for from, arrival := range t.arrivals[e.from] {
				arrival += t.delaysOf(e)[2*from+to]
				if arrival > latest {
					last = e
					lastFrom = from
					latest = arrival
				}
			}
		}
		node, to = last.from, lastFrom
		pins = append(pins, t.arcs[last.arc].to)
		if len(t.fanin(node)) > 0 {
			pins = append(pins, t.arcs[last.arc].from)
		}
	}
	slices.Reverse(pins)
	return pins
}
