package electro

import (
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// setStaticDensity computes the density of what does not move in this run: obstacles, and the macros if withMacros
// is set.
func (s *Solver) setStaticDensity(l *netlist.Layout, withMacros bool) {
	copy(s.staticDensity.Values, s.fixed.Values)
	if withMacros {
		s.AddFootprints(s.staticDensity, l.Macros)
		s.staticDensity.Close(l.CutRows)
	}
}

// spreadClusters leaves the density of everything but the fillers in s.potential.
func (s *Solver) spreadClusters(l *netlist.Layout, withMacros bool) {
	copy(s.potential.Values, s.staticDensity.Values)
	if withMacros {
		s.AddFootprints(s.potential, l.Macros)
	}
	s.splat(s.patches[:len(l.Clusters)], l.Clusters)
}

// spreadFillers adds the density of the fillers to s.potential.
func (s *Solver) spreadFillers(l *netlist.Layout) { s.splat(s.patches[len(l.Clusters):], l.Fillers) }

// overflowArea is the area of the clusters above the capacity of their bins. Call it after spreadClusters and before
// spreadFillers.
func (s *Solver) overflowArea() float32 {
	var sum float32
	for j := range s.fixed.Rows {
		staticDensity := s.staticDensity.Row(j)
		var row float32
		for i, density := range s.potential.Row(j) {
			if density > 1 {
				row += density - max(staticDensity[i], 1)
			}
		}
		sum += row
	}
	return sum * s.bin * s.bin
}

// splat adds the patches, at the given positions, to the density in s.potential.
func (s *Solver) splat(patches []simd.Patch, at []vec) {
	scale := vec{X: 1 / s.fixed.Bin.X, Y: 1 / s.fixed.Bin.Y}
	size := vec{X: float32(s.fixed.Columns), Y: float32(s.fixed.Rows)}
	simd.Locate(patches, at, scale, size)
	simd.Splat(patches, s.potential.Values, s.fixed.Stride)
}

// solveField turns the density in s.potential into the potential and its field.
func (s *Solver) solveField() {
	g := s.potential
	s.poisson.solve(g.Values, g.Stride)
	// The field is the negative gradient of the potential, by central differences.
	scaleX, scaleY := 0.5/g.Bin.X, 0.5/g.Bin.Y
	last := g.Columns - 1
	for j := range g.Rows {
		row, x := g.Row(j), s.fieldX.Row(j)
		simd.Difference(s.fieldY.Row(j), g.Row(max(j-1, 0)), g.Row(min(j+1, g.Rows-1)), scaleY)
		simd.Difference(s.fieldX.Values[j*g.Stride+1:][:g.Columns], row, g.Values[j*g.Stride+2:], scaleX)
		x[0], x[last] = (row[0]-row[1])*scaleX, (row[last-1]-row[last])*scaleX
	}
}

// gatherField sets s.fieldForce to the field's force on each cluster and filler.
func (s *Solver) gatherField() {
	simd.Gather(s.patches, s.fieldX.Values, s.fieldY.Values, s.fixed.Stride, s.fieldForce)
}

// Pressure is the density potential at the end of the last run: what a unit of area is worth to the cells, in
// weighted wirelength, up to a constant. The grid is valid until the solver's next call.
func (s *Solver) Pressure() *netlist.Grid {
	for i, sum := range s.pressure.Values {
		s.potential.Values[i] = sum * s.pressureScale
	}
	return s.potential
}

// Strain is twice the field's energy at temperature 0, in weighted wirelength. It is an upper bound on the
// wirelength that a layout saves by exceeding the target density. It also counts gaps too small for a filler.
func (s *Solver) Strain(l *netlist.Layout) float64 {
	s.setTemperature(0)
	s.setStaticDensity(l, true)
	s.spreadClusters(l, false)
	s.spreadFillers(l)
	s.solveField()
	var energy float64
	for j := range s.fixed.Rows {
		y := s.fieldY.Row(j)
		for i, x := range s.fieldX.Row(j) {
			energy += float64(x*x + y[i]*y[i])
		}
	}
	return energy * float64(s.densityWeight*s.bin*s.bin)
}
