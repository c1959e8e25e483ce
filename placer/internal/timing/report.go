package timing

import (
	"cmp"
	"iter"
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

// periodPerDelay returns the picoseconds of the main clock's period that a picosecond of delay costs at an endpoint, if all
// clocks are scaled by the same factor: 2 for a path with half a cycle, and 1/2 for one with two cycles.
func (g *Graph) periodPerDelay(endpoint int) float32 {
	if span := g.endpoints[endpoint].span; span > 0 {
		return g.mainPeriod / span
	}
	return 1
}

// neededPeriod returns the period of the main clock at which an endpoint with this slack would just meet timing.
func (g *Graph) neededPeriod(endpoint int, slack float32) float32 {
	return g.mainPeriod - slack*g.periodPerDelay(endpoint)
}

// setsPeriod is false for an output delay, which is a guess about the world outside, and for a maximum delay, which no
// period changes.
func (g *Graph) setsPeriod(endpoint int) bool {
	return !g.endpoints[endpoint].external && g.endpoints[endpoint].span > 0
}

// pinSlacks yields each constrained pin with the worst slack of its endpoints.
func (g *Graph) pinSlacks(slacks []float32) iter.Seq2[int32, float32] {
	return func(yield func(int32, float32) bool) {
		worst := infinity
		for i, slack := range slacks {
			worst = smaller(worst, slack)
			if pin := g.endpoints[i].pin; i+1 == len(slacks) || g.endpoints[i+1].pin != pin {
				if worst != infinity && !yield(pin, worst) {
					return
				}
				worst = infinity
			}
		}
	}
}

// figures sums up the slacks of the endpoints.
func (g *Graph) figures(slacks []float32) (f Figures) {
	for _, slack := range g.pinSlacks(slacks) {
		f.Endpoints++
		if slack < 0 {
			f.Violations++
			f.TNS += float64(slack)
			f.WNS = min(f.WNS, float64(slack))
		}
	}
	period, _ := g.worstPeriod(slacks)
	f.Period = float64(max(period, 0))
	return f
}

// worstPeriod returns the longest period that an endpoint needs, and the slack there. Endpoints that do not set the period
// count if there is no other.
func (g *Graph) worstPeriod(slacks []float32) (period, slack float32) {
	period = never
	for _, all := range [2]bool{false, true} {
		for i, s := range slacks {
			if needed := g.neededPeriod(i, s); needed > period && (all || g.setsPeriod(i)) {
				period, slack = needed, s
			}
		}
		if period != never {
			break
		}
	}
	return period, slack
}

// Report describes the last update. paths is the largest number of critical paths to list.
func (t *Timer) Report(paths int) *circuit.Timing {
	f := t.figures(t.slacks)
	t.findRequireds()
	report := &circuit.Timing{
		Clock: t.Clock(), Period: f.Period, WNS: f.WNS, TNS: f.TNS, Endpoints: f.Endpoints, Violations: f.Violations,
		BufferArea: t.bufferArea(),
	}
	details := circuit.DetailsOf(report)
	*details = t.findings
	details.Slacks = make([]circuit.Slack, 0, f.Endpoints)
	for pin, slack := range t.pinSlacks(t.slacks) {
		details.Slacks = append(details.Slacks, circuit.Slack{Pin: t.circuit.Pins[pin], Slack: slack})
	}
	details.Paths = t.worstPaths(paths)
	t.reportMacros(details)
	t.reportLatches(details)
	return report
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
		if reportedPairs[pair] || reportedEndpoints[t.checks[check].pin] {
			continue
		}
		reportedPairs[pair] = true
		reportedEndpoints[t.checks[check].pin] = true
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
