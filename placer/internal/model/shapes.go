package model

import (
	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// addFixedMacro blocks a macro's true footprint for cells, and for macros unless they may overlap it.
func (m *Model) addFixedMacro(macro *problem.Macro) {
	for _, part := range region.Disjoint(problem.Footprint(macro, macro.At)) {
		m.addObstacle(problem.Obstacle{Box: part, Hard: !macro.MayOverlap})
	}
}

// addParts sets the Parts of a macro whose footprint does not fill its bounding box.
func (m *Model) addParts(solverMacro *netlist.Macro, macro *problem.Macro) {
	if len(macro.Parts) == 0 {
		return
	}
	parts := region.Disjoint(problem.Footprint(macro, geom.Placement{}))
	if len(parts) == 1 && parts[0] == (geom.Placement{}).Outline(macro.Size).Grow(macro.Halo) {
		return
	}
	x, y := footprintCentre(macro, geom.N)
	solverMacro.EmptyArea = solverMacro.Area()
	for _, part := range parts {
		low := m.toSolverUnits(float64(part.X0)-x, float64(part.Y0)-y)
		high := m.toSolverUnits(float64(part.X1)-x, float64(part.Y1)-y)
		box := netlist.Box{X0: low.X, Y0: low.Y, X1: high.X, Y1: high.Y}
		solverMacro.Parts = append(solverMacro.Parts, box)
		solverMacro.EmptyArea -= box.Area()
	}
}

// addLines makes a netlist.Line for each set of macros that must move together along one axis, because Problem.Ties
// fixes the distances between them. It takes each macro in its first allowed orientation, which is near enough for the
// solvers.
func (m *Model) addLines() {
	if len(m.Problem.Ties) == 0 {
		return
	}
	axes, _ := problem.SolveTies(m.Problem)
	for axis, system := range axes {
		start := [2]int64{m.Problem.Core.X0, m.Problem.Core.Y0}[axis]
		lineOf := map[int]int{}
		for k, i := range m.Movable {
			root, offset := system.Find(i)
			low, high := system.Range(root)
			// A macro that is aligned with no other, and is free to move on this axis, needs no line.
			unaligned := len(system.Class(i)) == 1
			if unaligned && high-low > m.Problem.Core.Width()+m.Problem.Core.Height() {
				continue
			}
			if _, known := lineOf[root]; !known {
				lineOf[root] = len(m.Floor.Lines)
				ends := m.toSolverUnits(float64(low-start), float64(high-start))
				m.Floor.Lines = append(m.Floor.Lines, netlist.Line{Vertical: axis == 1, Low: ends.X, High: ends.Y})
			}
			line, solverMacro := &m.Floor.Lines[lineOf[root]], &m.Floor.Macros[k]
			x, y := footprintCentre(&m.Problem.Macros[i], solverMacro.Orients[0])
			centre := m.toSolverUnits(float64(offset)+x, float64(offset)+y)
			line.Members = append(line.Members, netlist.LineMember{Macro: k, Offset: *line.Along(&centre)})
			solverMacro.Lines = append(solverMacro.Lines, lineOf[root])
		}
	}
}
