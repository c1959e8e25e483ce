package timing

import "math"

// SoftPeriod returns the clock period that the last update needs, as a soft maximum (log-sum-exp) over the endpoints
// that set it. It falls when any of the worst paths gets faster, so it ranks placements better than the one
// worst path does. softness is as in Goal.
func (t *Timer) SoftPeriod(softness float32) float64 { return t.softPeriod(t.slacks, softness) }

// SoftPeriod is Timer.SoftPeriod for the last update of the Pricer.
func (p *Pricer) SoftPeriod(softness float32) float64 {
	return p.graph.softPeriod(p.currentSlacks, softness)
}

func (g *Graph) softPeriod(slacks []float32, softness float32) float64 {
	worst, _ := g.worstPeriod(slacks)
	worst = max(worst, 0)
	sum := float32(0)
	for i, slack := range slacks {
		if slack != infinity && g.setsPeriod(i) {
			sum += expNegative((worst - g.neededPeriod(i, slack)) / softness)
		}
	}
	return float64(worst) + float64(softness)*math.Log(float64(max(sum, 1)))
}
