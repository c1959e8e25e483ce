package tracks

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
)

// Grid is the manufacturing grid of a design.
func Grid(design *problem.Problem) *diffcon.Lattice {
	return diffcon.NewLattice(max(design.Grid, 1), []int64{0})
}

// Tiers lists the lattices for the x coordinate, or with isY the y coordinate, of a macro's corner, the best first.
// Meeting the straps ranks before pins on track. The last tier is grid itself, which must come from Grid.
func Tiers(design *problem.Problem, m *problem.Macro, orient geom.Orient, isY bool, grid *diffcon.Lattice) []*diffcon.Lattice {
	a := newAxis(design, isY, grid)
	return a.strapTiers(m, orient, design.Straps, a.trackTiers(m, orient, design.Layers))
}

// axis is the x or y axis of the core, which runs from low to high.
type axis struct {
	isY       bool
	low, high int64
	grid      *diffcon.Lattice
}

func newAxis(design *problem.Problem, isY bool, grid *diffcon.Lattice) axis {
	a := axis{isY: isY, grid: grid}
	a.low = a.of(design.Core.X0, design.Core.Y0)
	a.high = a.of(design.Core.X1, design.Core.Y1)
	return a
}

// of picks the coordinate on this axis.
func (a axis) of(x, y int64) int64 {
	if a.isY {
		return y
	}
	return x
}

// span is the shortest period, in whole grid steps, that does not repeat inside the core.
func (a axis) span() int64 { return a.grid.Ceil(a.high - a.low + 1) }
