package report

import (
	"math"

	"dualplace/internal/circuit"
	"dualplace/placer/geom"
)

// timingData is the slack of a scene's macros, and its worst paths. Times are picoseconds.
type timingData struct {
	Clock float64 `json:"clock"`
	// Slacks goes with the macros, and has null for one that is on no timed path.
	Slacks []*float64 `json:"slacks"`
	Paths  []pathData `json:"paths,omitempty"`
}

type pathData struct {
	From   string     `json:"from"`
	To     string     `json:"to"`
	Slack  float64    `json:"slack"`
	Points [][2]int64 `json:"points,omitempty"`
}

// timing is nil for a scene in which no path is timed.
func (p *plan) timing() *timingData {
	t := p.Estimate.Timing
	if t == nil || t.Endpoints == 0 {
		return nil
	}
	data := &timingData{Clock: finite(t.Clock), Slacks: make([]*float64, len(p.macros))}
	for i, slack := range p.Slacks[:min(len(p.Slacks), len(p.macros))] {
		if !math.IsInf(slack, 1) {
			data.Slacks[i] = new(math.Round(finite(slack)))
		}
	}
	data.Paths = mapSlice(circuit.DetailsOf(t).Paths, func(path circuit.Path) pathData {
		return pathData{
			readable(path.From), readable(path.To), math.Round(finite(path.Slack)),
			mapSlice(path.Points, func(at geom.Point) [2]int64 { return [2]int64{at.X, at.Y} }),
		}
	})
	return data
}
