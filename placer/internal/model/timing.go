package model

import "dualplace/placer/internal/timing"

// NewTimingGraph builds the timing graph, for positions in the solvers' units. It is nil if Problem.Timing is nil.
func (m *Model) NewTimingGraph() *timing.Graph {
	if m.Problem.Timing == nil {
		return nil
	}
	return timing.New(m.Problem, timing.Plane{
		Floor: m.Floor, Microns: m.Unit / float64(max(m.Problem.UnitsPerMicron, 1)), Anchor: m.anchor, Position: m.Position,
	})
}
