package model

import (
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

const (
	// Side sets the solvers' unit of length: a square with the core's area has this side, whatever the database unit is.
	Side = 1000
	// pinWire is the wire that each cell adds, as a multiple of the square root of its area, because its pins are off its
	// centre and it must stand in a row.
	pinWire = 0.7
)

// Model is a Problem in the solvers' units. They see only the macros that move.
type Model struct {
	Problem *problem.Problem
	// Unit is the number of database units in one unit of the solvers.
	Unit float64
	// Movable maps a macro's index in the solvers to its index in the problem. solverIndex is the inverse, with -1 for
	// a fixed macro.
	Movable     []int
	solverIndex []int32
	// Density is the cell density in use, up to 1. NewLevels sets it.
	Density float64
	Floor   *netlist.Floor
}

// New builds the model of a problem that has been validated.
func New(p *problem.Problem) *Model {
	m := &Model{Problem: p, Unit: math.Sqrt(p.Core.Area()) / Side, solverIndex: make([]int32, len(p.Macros))}
	m.Floor = &netlist.Floor{Size: m.point(float64(p.Core.X1), float64(p.Core.Y1))}
	for i, macro := range p.Macros {
		m.solverIndex[i] = -1
		if macro.Fixed {
			m.addFixedMacro(&p.Macros[i])
			continue
		}
		m.solverIndex[i] = int32(len(m.Movable))
		m.Movable = append(m.Movable, i)
		footprint := geom.Placement{}.Outline(macro.Size).Grow(macro.Halo)
		orients := macro.Orients
		if len(orients) == 0 {
			orients = []geom.Orient{geom.N}
		}
		half := m.toSolverUnits(float64(footprint.Width())/2, float64(footprint.Height())/2)
		solverMacro := netlist.Macro{Half: half, Orients: orients}
		m.addParts(&solverMacro, &p.Macros[i])
		m.Floor.Macros = append(m.Floor.Macros, solverMacro)
	}
	for _, o := range p.Obstacles {
		m.addObstacle(o)
	}
	m.addZones()
	m.addLines()
	m.addPinSlots()
	return m
}

// HasCells reports whether there are standard cells to place.
func (m *Model) HasCells() bool { return len(m.Problem.Cells) > 0 }

func (m *Model) addObstacle(o problem.Obstacle) {
	if box := o.Box.Intersect(m.Problem.Core); !box.Empty() {
		m.Floor.Obstacles = append(m.Floor.Obstacles, netlist.Obstacle{Box: m.Box(box), Taken: float32(1 - o.CellRoom), Hard: o.Hard})
	}
}

// toSolverUnits converts a distance from database units.
func (m *Model) toSolverUnits(x, y float64) netlist.Vec {
	return netlist.Vec{X: float32(x / m.Unit), Y: float32(y / m.Unit)}
}

// point converts a position from database units.
func (m *Model) point(x, y float64) netlist.Vec {
	return m.toSolverUnits(x-float64(m.Problem.Core.X0), y-float64(m.Problem.Core.Y0))
}

// Box is a rectangle of the problem, for the solvers.
func (m *Model) Box(r geom.Rect) netlist.Box {
	low := m.point(float64(r.X0), float64(r.Y0))
	high := m.point(float64(r.X1), float64(r.Y1))
	return netlist.Box{X0: low.X, Y0: low.Y, X1: high.X, Y1: high.Y}
}

// Position is a solver's point in database units.
func (m *Model) Position(p netlist.Vec) geom.Point {
	return geom.Point{X: m.Problem.Core.X0 + int64(math.Round(float64(p.X)*m.Unit)), Y: m.Problem.Core.Y0 + int64(math.Round(float64(p.Y)*m.Unit))}
}

// footprintCentre is the centre of a macro's footprint, measured from the corner of its outline.
func footprintCentre(macro *problem.Macro, o geom.Orient) (x, y float64) {
	r := geom.Placement{Orient: o}.Outline(macro.Size).Grow(o.Margin(macro.Halo))
	return float64(r.X0+r.X1) / 2, float64(r.Y0+r.Y1) / 2
}

// Pose converts a placement of the problem's macro i for the solvers.
func (m *Model) Pose(i int, at geom.Placement) netlist.Pose {
	x, y := footprintCentre(&m.Problem.Macros[i], at.Orient)
	return netlist.Pose{Vec: m.point(float64(at.X)+x, float64(at.Y)+y), Orient: at.Orient}
}

// Poses picks the movable macros out of a placement of all.
func (m *Model) Poses(at []geom.Placement) []netlist.Pose {
	poses := make([]netlist.Pose, len(m.Movable))
	for k, i := range m.Movable {
		poses[k] = m.Pose(i, at[i])
	}
	return poses
}

// Placements is the inverse of Poses.
func (m *Model) Placements(poses []netlist.Pose) []geom.Placement {
	at := make([]geom.Placement, len(m.Problem.Macros))
	for i := range m.Problem.Macros {
		at[i] = m.Problem.Macros[i].At
		if k := m.solverIndex[i]; k >= 0 {
			x, y := footprintCentre(&m.Problem.Macros[i], poses[k].Orient)
			half := m.toSolverUnits(x, y)
			corner := m.Position(netlist.Vec{X: poses[k].X - half.X, Y: poses[k].Y - half.Y})
			at[i] = geom.Placement{X: corner.X, Y: corner.Y, Orient: poses[k].Orient}
		}
	}
	return at
}

// cellNetlist is the netlist in which each cell is a cluster.
func (m *Model) cellNetlist() *netlist.Netlist {
	pins := 0
	for _, net := range m.Problem.Nets {
		pins += len(net.Pins)
	}
	n := &netlist.Netlist{
		Floor: m.Floor, Area: m.cellAreas(), Inside: make([]float32, len(m.Problem.Cells)),
		Start: make([]int32, 1, len(m.Problem.Nets)+1), Pins: make([]int32, 0, pins), Nets: make([]netlist.Net, 0, len(m.Problem.Nets)),
	}
	for c, area := range n.Area {
		n.Inside[c] = pinWire * float32(math.Sqrt(float64(area)))
	}
	for _, net := range m.Problem.Nets {
		if net.Weight == 0 || len(net.Pins) < 2 {
			continue
		}
		first := len(n.Pins)
		if free := m.addPins(n, net); len(n.Pins) > first {
			n.Start = append(n.Start, int32(len(n.Pins)))
			n.Nets = append(n.Nets, netlist.Net{Weight: float32(net.Weight), Count: 1, Free: free})
		}
	}
	m.addPseudoNets(n)
	return n
}

// Wires is a netlist of the given nets of the Problem, without weights, on cells with the given areas. It is the
// input of a netlist.Overlay.
func (m *Model) Wires(nets []int32, area []float32) *netlist.Netlist {
	n := &netlist.Netlist{Floor: m.Floor, Area: area, Start: []int32{0}}
	for _, net := range nets {
		free := m.addPins(n, m.Problem.Nets[net])
		n.Start = append(n.Start, int32(len(n.Pins)))
		n.Nets = append(n.Nets, netlist.Net{Free: free})
	}
	return n
}

// addPins appends a net's pins and anchors, and reports whether it also has a free IO pin.
func (m *Model) addPins(n *netlist.Netlist, net problem.Net) (free bool) {
	for _, pin := range net.Pins {
		switch {
		case pin.On == problem.OnCell:
			n.Pins = append(n.Pins, pin.Index)
		case pin.On == problem.OnTerminal && m.Problem.Terminals[pin.Index].Free:
			free = true
		default:
			n.Pins = append(n.Pins, int32(len(m.Problem.Cells)+len(n.Anchors)))
			n.Anchors = append(n.Anchors, m.anchor(pin))
		}
	}
	return free
}

// anchor converts a pin of a macro or of a placed terminal.
func (m *Model) anchor(pin problem.Pin) netlist.Anchor {
	if pin.On == problem.OnMacro && m.solverIndex[pin.Index] >= 0 {
		x, y := footprintCentre(&m.Problem.Macros[pin.Index], geom.N)
		return netlist.Anchor{Vec: m.toSolverUnits(float64(pin.X)-x, float64(pin.Y)-y), Macro: m.solverIndex[pin.Index]}
	}
	var at geom.Point
	if pin.On == problem.OnTerminal {
		at = m.Problem.Terminals[pin.Index].At
	} else {
		macro := &m.Problem.Macros[pin.Index]
		at = macro.At.Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, macro.Size)
		at.X, at.Y = at.X+macro.At.X, at.Y+macro.At.Y
	}
	return netlist.Anchor{Vec: m.point(float64(at.X), float64(at.Y)), Macro: netlist.Fixed}
}

// distinctTracks lists the layer's track patterns that have more than one track, without duplicates.
func distinctTracks(l problem.Layer) (patterns []problem.Tracks) {
	for _, t := range l.Tracks {
		if t.Step > 0 && t.Count > 1 && !slices.Contains(patterns, t) {
			patterns = append(patterns, t)
		}
	}
	return patterns
}

// pitchOf is the mean distance between the layer's tracks in database units, or 0 if it has none.
func pitchOf(l problem.Layer) float64 {
	var perUnit float64
	for _, t := range distinctTracks(l) {
		perUnit += 1 / float64(t.Step)
	}
	if perUnit == 0 {
		return 0
	}
	return 1 / perUnit
}

// MapSize is a grid of about bins² square bins over the core.
func (m *Model) MapSize(bins float64) (columns, rows int) {
	side := Side / bins
	count := func(length float32) int { return min(max(int(float64(length)/side), 1), 1024) }
	return count(m.Floor.Size.X), count(m.Floor.Size.Y)
}
