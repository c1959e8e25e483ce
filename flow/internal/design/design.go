package design

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/relations"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Purpose says what a DEF is read for.
type Purpose int

const (
	// ToPlace is for a floorplan whose macros are to be placed. Halos are derived where none is stated.
	ToPlace Purpose = iota
	// AsFloorplan is for the floorplan that other DEFs are checked against.
	AsFloorplan
	// ToJudge is for a finished placement to be checked. Its FIXED macros must obey the rules like any others.
	ToJudge
)

// Design is a DEF and the Problem made from it. Once built it does not change: package giveway works on copies.
type Design struct {
	Problem placer.Problem
	// DEF has no Nets any more, to save memory. NetCount is how many it had.
	DEF      *lefdef.Design
	NetCount int
	// Die is a polygon. It is nil if the DEF has none.
	Die []geom.Point
	// Macros, Obstacles and Inclusive have one entry for each of the Macros, Obstacles and Regions of Problem.
	Macros    []Macro
	Obstacles []Obstacle
	// Inclusive marks the fences that hold their members but let others in.
	Inclusive []bool
	// cellComponents has the index in DEF.Components of each of Problem.Cells.
	cellComponents []int32
	// TerminalNames has the name of each terminal that is an IO pin, and "" for the others.
	TerminalNames []string
	// MetalNames names each of Problem.Metal. Each fits in a sentence, as in "the routing blockage of line 12".
	MetalNames []string
	// IOPinMetal has the indices in Problem.Metal of the shapes of each IO pin, by its name. Supply pins are in Loose.
	IOPinMetal map[string][]int
	// Loose describes the shapes of Problem.Metal that a flow can generate again (special wiring, supply pins and
	// routing blockages), in the order of Problem.Metal.
	Loose []Loose
	relations.Relations
	// Fillers are the outlines of the tap and fill cells in the rows.
	Fillers []geom.Rect
	// Ring has the pads and all other components of the pad ring, in the order of DEF.Components.
	Ring []RingCell
	// WireSource says where the wire's resistance and capacitance come from. It is empty if the settings give them.
	WireSource string
	Warnings   []string
	// PlacedIsFinal marks a benchmark, whose macros need not be FIXED: no later step would move them.
	PlacedIsFinal bool
	// ClearsTiedBlockages is the wish that other macros keep off the Blockages that are attached to a macro.
	ClearsTiedBlockages bool
	// ClearsPins is the wish to widen a stated halo to the derived one, on the sides that have pins.
	ClearsPins bool
	// resolve turns the relations into distance constraints, in a copy of the design. It is nil if there are no
	// relations.
	resolve func(*Design, Purpose) error
}

// Macro is a component of class BLOCK, or one too tall for the rows.
type Macro struct {
	// Component is the index in DEF.Components.
	Component int
	Master    *Master
	// Located marks a macro that is Fixed because the settings give its location, or because it is PLACED in the pad ring.
	Located bool
	// MayOverlap marks a macro whose bounding box is not all solid: it has status COVER, or is not a rectangle, or is a
	// macro only by its height. The setting "may_overlap" sets placer.Macro.MayOverlap, not this field.
	MayOverlap bool
	// DerivedHalo marks a halo that neither the DEF nor the settings state.
	DerivedHalo bool
	// pinHalo is the derived halo on the sides with signal pins.
	pinHalo geom.Margin
	// Frame marks a hollow macro around the core, which is always fixed.
	Frame bool
	// unconnected marks a macro that has no net, no guide region and no start position from the DEF. It is sent to an
	// edge of the core.
	unconnected bool
	// Blockages are the hard placement blockages that move with the macro, in the coordinates of its unrotated master.
	Blockages []geom.Rect
}

// Obstacle tells where a placer.Obstacle comes from.
type Obstacle struct {
	// Name fits in a sentence, as in "the blockage of line 12".
	Name string
	// Outside marks a part of the core's bounding box that is not core.
	Outside bool
	// Instance marks a part of a fixed instance.
	Instance bool
}

// The starts of the names of the obstacles and the region that the settings add.
const (
	ClearanceName = "the clearance of IO pin "
	KeepOutName   = "keep-out "
	FenceName     = "--fence"
)

// Position is where a DEF has a macro. Its zero value stands for an unplaced macro.
type Position struct {
	geom.Placement
	Status lefdef.Status
}

// Copy returns a design whose fields and macros can be changed without changing d. Other slices are shared.
func (d *Design) Copy() *Design {
	c := *d
	c.Problem.Macros = slices.Clone(d.Problem.Macros)
	c.Macros = slices.Clone(d.Macros)
	return &c
}

// ForSearch gives the Problem for the placer, with the wishes expressed as wider halos and as macros that go to an
// edge. Call it on the result of Related, which turns the relations into constraints.
func (d *Design) ForSearch() placer.Problem {
	p := d.Copy().Problem
	for i, info := range d.Macros {
		m := &p.Macros[i]
		m.AtEdge = m.AtEdge || info.unconnected && !d.Constrains(i)
		if d.ClearsTiedBlockages {
			m.Halo = haloAround(m, info.Blockages)
		}
		// A macro that a rule holds at an edge or the middle of the core may have no room for a wider halo.
		if d.ClearsPins && !slices.ContainsFunc(d.Places, func(p relations.Place) bool { return slices.Contains(p.Macros, i) }) {
			m.Halo = haloAround(m, []geom.Rect{geom.Placement{}.Outline(m.Size).Grow(info.pinHalo)})
		}
	}
	return p
}

// Moves reports whether macro i gets its position from this run.
func (d *Design) Moves(i int) bool { return !d.Problem.Macros[i].Fixed || d.Macros[i].Located }

// CellMoves puts each of Problem.Cells around its centre, but within the core.
func (d *Design) CellMoves(centres []geom.Point) []lefdef.Move {
	core := d.Problem.Core
	moves := make([]lefdef.Move, len(centres))
	for i, centre := range centres {
		width, height := int64(d.Problem.Cells[i].Width), int64(d.Problem.Cells[i].Height)
		moves[i] = lefdef.Move{Component: int(d.cellComponents[i]), At: lefdef.Point{
			X: max(min(centre.X-width/2, core.X1-width), core.X0), Y: max(min(centre.Y-height/2, core.Y1-height), core.Y0),
		}}
	}
	return moves
}

// Positions looks up the design's macros in a DEF of the same design.
func (d *Design) Positions(def *lefdef.Design) ([]Position, error) {
	if def.UnitsPerMicron != d.DEF.UnitsPerMicron {
		return nil, fmt.Errorf("%s: found %d units per micron, expected the %d of %s",
			def.File, def.UnitsPerMicron, d.DEF.UnitsPerMicron, d.DEF.File)
	}
	var byName map[string]int
	positions := make([]Position, len(d.Macros))
	for i, macro := range d.Macros {
		name, index := d.Problem.Macros[i].Name, macro.Component
		if index >= len(def.Components) || def.Components[index].Name != name {
			if byName == nil {
				byName = indexByName(def.Components)
			}
			var found bool
			index, found = byName[inputs.Unescape(name)]
			if !found {
				return nil, fmt.Errorf("%s lacks the macro %s of %s; they are not one design", def.File, name, d.DEF.File)
			}
		}
		c := &def.Components[index]
		if master, want := def.MasterNames[c.Master], macro.Master.Name; inputs.Unescape(master) != inputs.Unescape(want) {
			return nil, fmt.Errorf("%s:%d: found %s with master %s, expected %s as in %s",
				def.File, c.Line, name, master, want, d.DEF.File)
		}
		positions[i] = Position{inputs.PlacementOf(c), c.Status}
	}
	return positions, nil
}

func indexByName(components []lefdef.Component) map[string]int {
	index := make(map[string]int, len(components))
	for i := range components {
		index[inputs.Unescape(components[i].Name)] = i
	}
	return index
}

// SizeOf is the size of the unrotated master of a macro, given by its index in DEF.Components.
func (d *Design) SizeOf(component int) lefdef.Point {
	i, _ := slices.BinarySearchFunc(d.Macros, component, func(m Macro, component int) int { return m.Component - component })
	return lefdef.Point(d.Macros[i].Master.size)
}
