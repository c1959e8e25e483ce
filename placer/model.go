package placer

import (
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

const (
	// The solvers see a core whose area is modelSide², whatever the database unit is.
	modelSide = 1000
	// The wire that a cell adds, in sides of its room, because its pins are off its centre and it must stand in a row.
	pinWire = 0.7
)

// model translates between a Problem and the solvers' netlist, which has only the macros that move.
type model struct {
	*Problem
	// unit is the database units in one unit of the solvers.
	unit float64
	// movable maps the solvers' macros to the problem's, and solverIndex back, with -1 for a fixed macro.
	movable     []int
	solverIndex []int32
	density     float64
	floor       *netlist.Floor
}

func newModel(p *Problem) *model {
	m := &model{Problem: p, unit: math.Sqrt(p.Core.Area()) / modelSide, solverIndex: make([]int32, len(p.Macros))}
	m.floor = &netlist.Floor{Size: m.point(float64(p.Core.X1), float64(p.Core.Y1))}
	for i, macro := range p.Macros {
		m.solverIndex[i] = -1
		if macro.Fixed {
			footprint := macro.At.Outline(macro.Size).Grow(macro.At.Orient.Margin(macro.Halo))
			m.addObstacle(Obstacle{Box: footprint, Hard: true})
			continue
		}
		m.solverIndex[i] = int32(len(m.movable))
		m.movable = append(m.movable, i)
		footprint := geom.Placement{}.Outline(macro.Size).Grow(macro.Halo)
		orients := macro.Orients
		if len(orients) == 0 {
			orients = []geom.Orient{geom.N}
		}
		half := m.offset(float64(footprint.Width())/2, float64(footprint.Height())/2)
		m.floor.Macros = append(m.floor.Macros, netlist.Macro{Half: half, Orients: orients})
	}
	for _, o := range p.Obstacles {
		m.addObstacle(o)
	}
	m.addZones()
	m.addPinSlots()
	return m
}

func (m *model) hasCells() bool { return len(m.Cells) > 0 }

func (m *model) addObstacle(o Obstacle) {
	if box := o.Box.Intersect(m.Core); !box.Empty() {
		m.floor.Obstacles = append(m.floor.Obstacles, netlist.Obstacle{Box: m.box(box), Taken: float32(1 - o.CellRoom), Hard: o.Hard})
	}
}

func (m *model) offset(x, y float64) netlist.Vec {
	return netlist.Vec{X: float32(x / m.unit), Y: float32(y / m.unit)}
}

func (m *model) point(x, y float64) netlist.Vec {
	return m.offset(x-float64(m.Core.X0), y-float64(m.Core.Y0))
}

func (m *model) box(r geom.Rect) netlist.Box {
	low, high := m.point(float64(r.X0), float64(r.Y0)), m.point(float64(r.X1), float64(r.Y1))
	return netlist.Box{X0: low.X, Y0: low.Y, X1: high.X, Y1: high.Y}
}

// position is a solver's point in database units.
func (m *model) position(p netlist.Vec) geom.Point {
	return geom.Point{X: m.Core.X0 + int64(math.Round(float64(p.X)*m.unit)), Y: m.Core.Y0 + int64(math.Round(float64(p.Y)*m.unit))}
}

// footprintCentre is the centre of a macro's footprint, measured from the corner of its outline.
func footprintCentre(macro *Macro, o geom.Orient) (x, y float64) {
	r := geom.Placement{Orient: o}.Outline(macro.Size).Grow(o.Margin(macro.Halo))
	return float64(r.X0+r.X1) / 2, float64(r.Y0+r.Y1) / 2
}

// pose is where the problem's macro i stands, for the solvers.
func (m *model) pose(i int, at geom.Placement) netlist.Pose {
	x, y := footprintCentre(&m.Macros[i], at.Orient)
	return netlist.Pose{Vec: m.point(float64(at.X)+x, float64(at.Y)+y), Orient: at.Orient}
}

// poses picks the movable macros out of a placement of all.
func (m *model) poses(at []geom.Placement) []netlist.Pose {
	poses := make([]netlist.Pose, len(m.movable))
	for k, i := range m.movable {
		poses[k] = m.pose(i, at[i])
	}
	return poses
}

// placements is the inverse of poses.
func (m *model) placements(poses []netlist.Pose) []geom.Placement {
	at := make([]geom.Placement, len(m.Macros))
	for i := range m.Macros {
		at[i] = m.Macros[i].At
		if k := m.solverIndex[i]; k >= 0 {
			x, y := footprintCentre(&m.Macros[i], poses[k].Orient)
			half := m.offset(x, y)
			corner := m.position(netlist.Vec{X: poses[k].X - half.X, Y: poses[k].Y - half.Y})
			at[i] = geom.Placement{X: corner.X, Y: corner.Y, Orient: poses[k].Orient}
		}
	}
	return at
}

// cellNetlist is the netlist in which each cell is a cluster.
func (m *model) cellNetlist() *netlist.Netlist {
	pins := 0
	for _, net := range m.Nets {
		pins += len(net.Pins)
	}
	n := &netlist.Netlist{
		Floor: m.floor, Area: m.cellRoom(), Inside: make([]float32, len(m.Cells)),
		Start: make([]int32, 1, len(m.Nets)+1), Pins: make([]int32, 0, pins), Nets: make([]netlist.Net, 0, len(m.Nets)),
	}
	for c, area := range n.Area {
		n.Inside[c] = pinWire * float32(math.Sqrt(float64(area)))
	}
	for _, net := range m.Nets {
		if net.Weight == 0 || len(net.Pins) < 2 {
			continue
		}
		first, free := len(n.Pins), false
		for _, pin := range net.Pins {
			switch {
			case pin.On == OnCell:
				n.Pins = append(n.Pins, pin.Index)
			case pin.On == OnTerminal && m.Terminals[pin.Index].Free:
				free = true
			default:
				n.Pins = append(n.Pins, int32(len(m.Cells)+len(n.Anchors)))
				n.Anchors = append(n.Anchors, m.anchor(pin))
			}
		}
		if len(n.Pins) > first {
			n.Start = append(n.Start, int32(len(n.Pins)))
			n.Nets = append(n.Nets, netlist.Net{Weight: float32(net.Weight), Count: 1, Free: free})
		}
	}
	m.addTethers(n)
	return n
}

func (m *model) anchor(pin Pin) netlist.Anchor {
	if pin.On == OnMacro && m.solverIndex[pin.Index] >= 0 {
		x, y := footprintCentre(&m.Macros[pin.Index], geom.N)
		return netlist.Anchor{Vec: m.offset(float64(pin.X)-x, float64(pin.Y)-y), Macro: m.solverIndex[pin.Index]}
	}
	var at geom.Point
	if pin.On == OnTerminal {
		at = m.Terminals[pin.Index].At
	} else {
		macro := &m.Macros[pin.Index]
		at = macro.At.Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, macro.Size)
		at.X, at.Y = at.X+macro.At.X, at.Y+macro.At.Y
	}
	return netlist.Anchor{Vec: m.point(float64(at.X), float64(at.Y)), Macro: netlist.Fixed}
}

// trackSupply is the length of horizontal (X) and vertical (Y) track on a unit of the solvers' area.
func (m *model) trackSupply() (supply netlist.Vec) {
	// The lowest layer is taken by the cells' own wiring.
	for _, layer := range m.Layers[min(1, len(m.Layers)):] {
		if pitch := layer.pitch(); pitch > 0 && layer.Horizontal {
			supply.X += float32(m.unit / pitch)
		} else if pitch > 0 {
			supply.Y += float32(m.unit / pitch)
		}
	}
	return supply
}

// pitch is the mean distance between the layer's tracks, or 0.
func (l Layer) pitch() float64 {
	var perUnit float64
	for i, t := range l.Tracks {
		if t.Step > 0 && t.Count > 1 && !slices.Contains(l.Tracks[:i], t) {
			perUnit += 1 / float64(t.Step)
		}
	}
	if perUnit == 0 {
		return 0
	}
	return 1 / perUnit
}
