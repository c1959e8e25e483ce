package timing

import (
	"math"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// latency returns source latency plus network latency: the time from an edge of a clock's waveform to that edge at a
// register.
func (b *builder) latency(c *pinClock, edge constraint.Edge, at corner) float64 {
	return at.of(&b.constraints.Clocks[c.clock].SourceLatency)[edge] + at.of(&c.latency)[edge]
}

// ioLatency returns the parts of the clock's latency that an input or output delay does not already include.
func (b *builder) ioLatency(d *constraint.IODelay, at corner) (source, network float64) {
	if d.Clock == none {
		return 0, 0
	}
	clock := &b.constraints.Clocks[d.Clock]
	if !d.SourceLatencyIncluded {
		source = at.of(&clock.SourceLatency)[d.ClockEdge]
	}
	if !d.LatencyIncluded {
		network = at.of(&clock.Latency)[d.ClockEdge]
	}
	return source, network
}

// edgeTime returns the time of an edge in the first cycle of its clock, or 0 with no clock.
func (b *builder) edgeTime(e clockEdge) float64 {
	if e.clock == none {
		return 0
	}
	return b.constraints.Clocks[e.clock].Waveform[e.edge]
}

// setupRelation is findSetupRelation with a cache.
func (t *pathTracer) setupRelation(launch, capture clockEdge) float64 {
	pair := [2]clockEdge{launch, capture}
	if _, known := t.setupRelations[pair]; !known {
		t.setupRelations[pair] = t.findSetupRelation(launch, capture)
	}
	return t.setupRelations[pair]
}

// findSetupRelation returns the shortest time from a launch edge to a later capture edge, over the common period of the
// two clocks.
func (b *builder) findSetupRelation(launch, capture clockEdge) float64 {
	// Edges that are closer than tolerance, in launch periods, count as simultaneous.
	const tolerance = 1e-6
	from, to := &b.constraints.Clocks[launch.clock], &b.constraints.Clocks[capture.clock]
	// OpenSTA gives up after these numbers of capture cycles.
	maxCycles := 100
	if to.Period <= from.Period {
		maxCycles = int(min(max(math.Ceil(from.Period/to.Period), 1000), 1/tolerance))
	}
	closest := from.Period
	for cycle := range maxCycles + 1 {
		elapsed := float64(cycle) * to.Period / from.Period
		if cycle > 0 && math.Abs(elapsed-math.Round(elapsed)) < tolerance {
			return closest
		}
		launchCycles := elapsed + (b.edgeTime(capture)-b.edgeTime(launch))/from.Period
		if ahead := launchCycles - math.Floor(launchCycles); ahead > tolerance {
			if cycle > 0 && ahead*from.Period < closest*(1-tolerance) && b.edgeTime(capture) > to.Period {
				b.findings.Departures[circuit.EdgeBeyondPeriod] = to.Name
			}
			closest = min(closest, ahead*from.Period)
		}
	}
	b.findings.Departures[circuit.NoCommonPeriod] = from.Name + " and " + to.Name
	return closest
}

// uncertainty returns the inter-clock uncertainty of two edges if one is set, and else that of the capture clock.
func (b *builder) uncertainty(launch, capture clockEdge, ofCaptureClock float64) float64 {
	for _, u := range b.constraints.Uncertainties {
		if launch == (clockEdge{u.From, u.FromEdge}) && capture == (clockEdge{u.To, u.ToEdge}) {
			return u.Value
		}
	}
	return ofCaptureClock
}

// extraCycles returns the time that a multicycle path adds. e may be nil.
func (b *builder) extraCycles(e *constraint.Exception, launch, capture clockEdge) float64 {
	switch {
	case e == nil:
		return 0
	case e.OfLaunchClock:
		return float64(e.Cycles-1) * b.constraints.Clocks[launch.clock].Period
	}
	return float64(e.Cycles-1) * b.constraints.Clocks[capture.clock].Period
}

// areUnrelated reports whether set_clock_groups separates two clocks, either of which may be none.
func (b *builder) areUnrelated(launch, capture int32) bool {
	for _, groups := range b.constraints.ClockGroups {
		if launch != none && capture != none && groups.Separates(launch, capture) {
			return true
		}
	}
	return false
}
