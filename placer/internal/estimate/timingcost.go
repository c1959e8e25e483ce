package estimate

import (
	"context"
	"math"

	"dualplace/placer/internal/timing"
)

const (
	// 1% of the period, and 1% of the total negative slack, are worth so many per cent of the wire.
	periodPower, latenessPower = 1.5, 0.2
	// A period below this share of the clock is good enough, whatever the forecast's error.
	safePeriod = 0.9
	// Total negative slack counts in proportion up to this share of the clock on each endpoint, and by its logarithm beyond.
	slightLateness = 0.01
	// Paths within this share of the period count as equally critical.
	scoreSoftness = 0.01
)

// lateClock raises the score by the period and the total negative slack. It comes last, as it is a share of the rest.
func lateClock(_ context.Context, e *Estimator, p *placed) float64 {
	if e.TimingGraph() == nil {
		return 0
	}
	var f timing.Figures
	switch level := e.priced[p.solver.System]; {
	case level != nil:
		pricer := level.pricers.Get().(*timing.Pricer)
		defer level.pricers.Put(pricer)
		f = pricer.Update(p.layout)
		f.Period = pricer.SoftPeriod(scoreSoftness * float32(f.Period))
	case p.solver.System == e.levels.Flat:
		timer := e.timer()
		defer e.timers.Put(timer)
		f = timer.Update(p.layout, nil)
		f.Period = timer.SoftPeriod(scoreSoftness * float32(f.Period))
	}
	clock := e.TimingGraph().Clock()
	if f.Endpoints == 0 || clock <= 0 {
		return 0
	}
	slow, late := max(f.Period/(safePeriod*clock), 1), lateness(f, clock)/lateness(timing.Figures{Endpoints: f.Endpoints}, clock)
	return p.sum * (math.Pow(slow, periodPower)*math.Pow(late, latenessPower) - 1)
}

// lateness is the total negative slack, counted from a little above 0.
func lateness(f timing.Figures, clock float64) float64 {
	return slightLateness*clock*float64(f.Endpoints) - f.TNS
}

// timer is a workspace to put back in e.timers.
func (e *Estimator) timer() *timing.Timer {
	if t, ok := e.timers.Get().(*timing.Timer); ok {
		return t
	}
	return e.TimingGraph().NewTimer()
}
