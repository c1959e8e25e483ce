package timing

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
)

// Figures sum up the slacks. They mean what the fields of circuit.Timing do.
type Figures struct {
	Period, WNS, TNS      float64
	Endpoints, Violations int
}

// Clock is the period of the clock that captures the most endpoints.
func (g *Graph) Clock() float64 { return float64(g.clock) }

// needs is the period of the main clock that an endpoint needs, with all clocks scaled alike.
func (g *Graph) needs(endpoint int32, slack float32) float32 {
	if period := g.endpoints[endpoint].period; period > 0 {
		return g.clock - slack*(g.clock/period)
	}
	return g.clock - slack
}

func (g *Graph) isPort(endpoint int32) bool {
	return g.circuit.Pins[g.endpoints[endpoint].pin].IsPort()
}

func (g *Graph) figures(slacks []float32) (f Figures) {
	inside, outside := never, never
	for i, slack := range slacks {
		if slack == -never {
			continue
		}
		if f.Endpoints++; slack < 0 {
			f.Violations++
			f.TNS += float64(slack)
			f.WNS = min(f.WNS, float64(slack))
		}
		if g.isPort(int32(i)) {
			outside = larger(outside, g.needs(int32(i), slack))
		} else {
			inside = larger(inside, g.needs(int32(i), slack))
		}
	}
	if inside == never {
		inside = outside
	}
	f.Period = float64(max(inside, 0))
	return f
}

// Report describes the last update, with up to so many paths.
func (t *Timer) Report(paths int) *circuit.Timing {
	f := t.figures(t.slacks)
	t.findDeadlines()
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
		if slack != -never {
			slacks = append(slacks, circuit.Slack{Pin: t.circuit.Pins[t.endpoints[i].pin], Slack: slack})
		}
	}
	return slacks
}

func (t *Timer) macroSlacks() map[int32]float32 {
	slacks := map[int32]float32{}
	lower := func(pin int32, slack float32) {
		if slack == -never {
			return
		}
		if a, instance := t.anchorAt(t.site[pin]), t.circuit.Pins[pin].Instance; a != nil && a.onMacro {
			if worst, known := slacks[instance]; !known || slack < worst {
				slacks[instance] = slack
			}
		}
	}
	for i, end := range t.endpoints {
		lower(end.pin, t.slacks[i])
	}
	for node := range int32(t.nodes()) {
		for _, e := range t.edgesOf(node) {
			lower(t.arcs[e.arc].to, t.slackAt(e.from, t.deadlineBefore(e, node)))
		}
	}
	return slacks
}

// bufferArea counts the fastest tree on the nets that are late, and on the others what the library's limits demand.
func (t *Timer) bufferArea() (area float64) {
	if !t.wires.rebuffers() {
		return 0
	}
	w, isLate := t.wires, make([]bool, len(t.stages))
	for node, stage := range t.nodeStages() {
		if stage != none && t.slackAt(int32(node), t.deadlines[node]) < 0 {
			isLate[stage] = true
		}
	}
	for i, net := range t.nets {
		if s := &t.stages[i]; isLate[i] || net.area > 0 && s.pinLoad[rise]+w.capacitance*net.length > s.mostLoad {
			area += float64(areaKept * net.area)
		}
	}
	return area + float64(w.portBuffer.area)*float64(len(t.circuit.Ports))
}

// worstPaths has the worst path of the worst endpoints. The bits of a bus share a route, so only the worst path
// between two instances is kept.
func (t *Timer) worstPaths(count int) []circuit.Path {
	const mostTried = 2000
	order := make([]int32, len(t.checks))
	for i := range order {
		order[i] = int32(i)
	}
	slack := func(check int32) float32 { return t.slackAt(t.checks[check].node, t.required[check]) }
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(slack(a), slack(b)) })
	var paths []circuit.Path
	ended, seen := map[int32]bool{}, map[[2]int32]bool{}
	for _, check := range order[:min(len(order), mostTried)] {
		if len(paths) == count || slack(check) == -never {
			break
		}
		pins := t.pathInto(check)
		from, to := t.circuit.Pins[pins[0]], t.circuit.Pins[pins[len(pins)-1]]
		pair := [2]int32{from.Instance, to.Instance}
		if seen[pair] || ended[t.checks[check].endpoint] {
			continue
		}
		seen[pair], ended[t.checks[check].endpoint] = true, true
		path := circuit.Path{From: t.circuit.Name(from), To: t.circuit.Name(to), Slack: float64(slack(check))}
		for _, pin := range pins {
			if t.site[pin] != none {
				path.Points = append(path.Points, t.plane.Position(t.points[t.site[pin]]))
			}
		}
		path.Points = slices.Compact(path.Points)
		paths = append(paths, path)
	}
	return paths
}

// pathInto lists the pins of the worst path into a check.
func (t *Timer) pathInto(check int32) []int32 {
	node, pins, to := t.checks[check].node, []int32{t.checks[check].pin}, 0
	if by, at := t.required[check], t.arrivals[node]; by[fall]-at[fall] < by[rise]-at[rise] {
		to = 1
	}
	for len(t.edgesOf(node)) > 0 {
		last, lastFrom, latest := t.edgesOf(node)[0], 0, never
		for _, e := range t.edgesOf(node) {
			for from, arrival := range t.arrivals[e.from] {
				if arrival += t.delaysOf(e)[2*from+to]; arrival > latest {
					last, lastFrom, latest = e, from, arrival
				}
			}
		}
		node, to = last.from, lastFrom
		if pins = append(pins, t.arcs[last.arc].to); len(t.edgesOf(node)) > 0 {
			pins = append(pins, t.arcs[last.arc].from)
		}
	}
	slices.Reverse(pins)
	return pins
}
