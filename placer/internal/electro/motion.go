package electro

import (
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// moveSmallBodies takes a step of Nesterov's method for the clusters and the fillers.
func (s *Solver) moveSmallBodies(l *netlist.Layout) {
	s.steer(s.clusterWire, wireCurve/s.reach, fieldCurve*s.weight)
	s.advanceClusters(l, 1)
	s.advanceFillers(l, fieldCurve*s.weight)
}

// steer finds each cluster's direction: the force on it over its mass, which is made of its wires and its area.
// It returns the squared change of the directions.
func (s *Solver) steer(wires []float32, perWire, perArea float32) float32 {
	balance := simd.Balance{Field: s.weight * s.bin * s.bin, Wire: perWire, Area: perArea}
	return simd.Steer(s.direction, s.push, s.pull, wires, s.Area, &balance)
}

// advanceClusters returns the squared length of the move.
func (s *Solver) advanceClusters(l *netlist.Layout, step float32) float32 {
	motion := s.motion(step)
	return simd.Advance(l.Clusters, s.speed, s.direction, &motion)
}

// advanceFillers gives a unit of their area the given mass.
func (s *Solver) advanceFillers(l *netlist.Layout, mass float32) {
	motion := s.motion(s.weight * s.bin * s.bin / (mass * s.fillerArea))
	simd.Advance(l.Fillers, s.speed[len(l.Clusters):], s.push[len(l.Clusters):], &motion)
}

func (s *Solver) motion(step float32) simd.Motion {
	margin := vec{X: s.fixed.Bin.X / 2, Y: s.fixed.Bin.Y / 2}
	return simd.Motion{Low: margin, High: vec{X: s.Size.X - margin.X, Y: s.Size.Y - margin.Y}, Step: step, Momentum: s.momentum}
}
