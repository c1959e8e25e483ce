package model

import (
	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// addFixedMacro closes a macro's true footprint to cells, and to macros unless they may overlap it.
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
	solverMacro.Hollow = solverMacro.Area()
	for _, part := range parts {
		low := m.offset(float64(part.X0)-x, float64(part.Y0)-y)
		high := m.offset(float64(part.X1)-x, float64(part.Y1)-y)
		box := netlist.Box{X0: low.X, Y0: low.Y, X1: high.X, Y1: high.Y}
		solverMacro.Parts = append(solverMacro.Parts, box)
		solverMacro.Hollow -= box.Area()
	}
}

// addLines turns the alignments of Problem.Ties into netlist.Lines. It takes each macro in its first allowed
// orientation, which is near enough for the solvers.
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
			if len(system.Class(i)) == 1 && high-low > m.Problem.Core.Width()+m.Problem.Core.Height() {
				continue
			}
			if _, known := lineOf[root]; !known {
				lineOf[root] = len(m.Floor.Lines)
				ends := m.offset(float64(low-start), float64(high-start))
				m.Floor.Lines = append(m.Floor.Lines, netlist.Line{Vertical: axis == 1, Low: ends.X, High: ends.Y})
			}
			line, solverMacro := &m.Floor.Lines[lineOf[root]], &m.Floor.Macros[k]
			x, y := footprintCentre(&m.Problem.Macros[i], solverMacro.Orients[0])
			centre := m.offset(float64(offset)+x, float64(offset)+y)
			line.Slots = append(line.Slots, netlist.Slot{Macro: k, Offset: *line.Along(&centre)})
			solverMacro.Lines = append(solverMacro.Lines, lineOf[root])
		}
	}
}
