package electro

import (
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// moveClustersAndFillers takes a step of Nesterov's method for the clusters and the fillers.
func (s *Solver) moveClustersAndFillers(l *netlist.Layout) {
	s.setDirections(s.clusterWire, wireCurvature/s.smoothing, fieldCurvature*s.densityWeight)
	s.advanceClusters(l, 1)
	s.advanceFillers(l, fieldCurvature*s.densityWeight)
}

// setDirections sets each cluster's direction to the force on it, divided by a preconditioner: perWire times its
// entry of wires, plus perArea times its area. It returns the sum of the squared changes of direction.
func (s *Solver) setDirections(wires []float32, perWire, perArea float32) float32 {
	balance := simd.Balance{Field: s.densityWeight * s.bin * s.bin, Wire: perWire, Area: perArea}
	return simd.Steer(s.direction, s.fieldForce, s.wireGradient, wires, s.Area, &balance)
}

// advanceClusters moves the clusters along their directions, and returns the sum of the squared moves.
func (s *Solver) advanceClusters(l *netlist.Layout, step float32) float32 {
	motion := s.motion(step)
	return simd.Advance(l.Clusters, s.velocity, s.direction, &motion)
}

// advanceFillers moves the fillers along the field. curvature is their preconditioner per unit of area.
func (s *Solver) advanceFillers(l *netlist.Layout, curvature float32) {
	motion := s.motion(s.densityWeight * s.bin * s.bin / (curvature * s.fillerArea))
	simd.Advance(l.Fillers, s.velocity[len(l.Clusters):], s.fieldForce[len(l.Clusters):], &motion)
}

// motion is a step that keeps bodies half a bin inside the core.
func (s *Solver) motion(step float32) simd.Motion {
	margin := vec{X: s.fixed.Bin.X / 2, Y: s.fixed.Bin.Y / 2}
	return simd.Motion{Low: margin, High: vec{X: s.Size.X - margin.X, Y: s.Size.Y - margin.Y}, Step: step, Momentum: s.momentum}
}
