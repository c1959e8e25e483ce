package timing

import "math"

// SoftPeriod is the period of the last update as a soft maximum over the endpoints.
// It falls when any of the worst paths gets faster, so it ranks forecasts better than the one worst path does.
func (t *Timer) SoftPeriod(softness float32) float64 { return t.softPeriod(t.slacks, softness) }

// SoftPeriod is as for a Timer.
func (p *Pricer) SoftPeriod(softness float32) float64 { return p.graph.softPeriod(p.current, softness) }

func (g *Graph) softPeriod(slacks []float32, softness float32) float64 {
	worst, sum := float32(g.figures(slacks).Period), float32(0)
	for i, slack := range slacks {
		if slack != -never && !g.isPort(int32(i)) {
			sum += decay((worst - g.needs(int32(i), slack)) / softness)
		}
	}
	return float64(worst) + float64(softness)*math.Log(float64(max(sum, 1)))
}
