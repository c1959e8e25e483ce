package estimate

import (
	"context"
	"math"

	"dualplace/placer/internal/timing"
)

const (
	// The score is multiplied by period^periodExponent and TNS^tnsExponent. So 1% of clock period is worth 1% of
	// wirelength, and 1% of total negative slack 0.05%. Chance moves the TNS of one placement by a tenth, so a higher
	// exponent buys luck with wire.
	periodExponent, tnsExponent = 1.0, 0.05
	// A period below this share of the clock period improves the score no further. The other 10% is a margin for the
	// estimate's error.
	safePeriod = 0.9
	// tnsOffset is the share of the clock period that offsetTNS adds for each endpoint. TNS that is small beside the
	// offset counts about linearly, and larger TNS counts by its ratio.
	tnsOffset = 0.01
	// Paths within this share of the period count as equally critical. Higher: a smoother score; lower: closer to the
	// one worst path.
	scoreSoftness = 0.01
)

// timingCost raises the score for a long clock period and for total negative slack (TNS). It scales the sum of the
// other terms, so it comes last.
func timingCost(_ context.Context, e *Estimator, p *scoredLayout) float64 {
	if e.TimingGraph() == nil {
		return 0
	}
	var figures timing.Figures
	switch level := e.priced[p.solver.System]; {
	case level != nil:
		pricer := level.pricers.Get().(*timing.Pricer)
		defer level.pricers.Put(pricer)
		figures = pricer.Update(p.layout)
		figures.Period = pricer.SoftPeriod(scoreSoftness * float32(figures.Period))
	case p.solver.System == e.levels.Flat:
		timer := e.timer()
		defer e.timers.Put(timer)
		figures = timer.Update(p.layout, nil)
		figures.Period = timer.SoftPeriod(scoreSoftness * float32(figures.Period))
	}
	clock := e.TimingGraph().Clock()
	if figures.Endpoints == 0 || clock <= 0 {
		return 0
	}
	periodRatio := max(figures.Period/(safePeriod*clock), 1)
	tnsRatio := offsetTNS(figures, clock) / offsetTNS(timing.Figures{Endpoints: figures.Endpoints}, clock)
	return p.sum * (math.Pow(periodRatio, periodExponent)*math.Pow(tnsRatio, tnsExponent) - 1)
}

// offsetTNS is the magnitude of the total negative slack plus an offset, which keeps it above 0 when timing is met.
func offsetTNS(figures timing.Figures, clock float64) float64 {
	return tnsOffset*clock*float64(figures.Endpoints) - figures.TNS
}

// timer takes an idle timer, or makes one. The caller puts it back in e.timers.
func (e *Estimator) timer() *timing.Timer {
	if t, ok := e.timers.Get().(*timing.Timer); ok {
		return t
	}
	return e.TimingGraph().NewTimer()
}
