package model

import "dualplace/placer/internal/timing"

// NewTimingGraph is nil for a problem that has no Timing.
func (m *Model) NewTimingGraph() *timing.Graph {
	if m.Problem.Timing == nil {
		return nil
	}
	return timing.New(m.Problem, timing.Plane{
		Floor: m.Floor, Microns: m.Unit / float64(max(m.Problem.UnitsPerMicron, 1)), Anchor: m.anchor, Position: m.Position,
	})
}
