// Package design turns LEF, DEF and settings into a placer.Problem, and remembers what the Problem has no room for.
package design

import (
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
	"dualplace/internal/usual"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Purpose says what the DEF is taken for.
type Purpose int

const (
	// ToPlace takes the DEF for a floorplan, and derives halos if none is given.
	ToPlace Purpose = iota
	// AsFloorplan takes the DEF for the floorplan that other DEFs are judged against.
	AsFloorplan
	// ToJudge takes the DEF for a result, in which FIXED macros are not excused from any rule.
	ToJudge
)

// Design is a DEF and its Problem: the rules that the user stated, and the wishes that we add to them. Once built it does
// not change. Package giveway makes copies with fewer wishes.
type Design struct {
	Problem placer.Problem
	// DEF has given up its nets, to save memory. NetCount is how many it had.
	DEF      *lefdef.Design
	NetCount int
	// Die is a polygon. It is nil if the DEF has none.
	Die []geom.Point
	// Macros, Obstacles and Inclusive go with the Macros, Obstacles and Regions of Problem.
	Macros    []Macro
	Obstacles []Obstacle
	// Inclusive marks the fences that hold their members but let others in.
	Inclusive []bool
	// TerminalNames has the name of each terminal that is an IO pin, and "" for the others.
	TerminalNames []string
	// MetalNames goes with Problem.Metal. Each fits in a sentence, as in "the routing blockage of line 12".
	MetalNames []string
	// Loose is in the order of Problem.Metal.
	Loose []Loose
	relations.Relations
	// Fillers are the outlines of the tap and fill cells in the rows.
	Fillers []geom.Rect
	// WireSource says where the wire of Problem.Timing comes from, unless from the settings.
	WireSource string
	Warnings   []string
	// ClearsTiedBlockages is the wish that other macros keep off the Blockages that a macro carries.
	ClearsTiedBlockages bool
	// ClearsPins has the search keep a derived halo on the sides with pins, where the stated one is thinner.
	ClearsPins bool
	// relate settles the relations in a copy of the design. It is nil if there are none.
	relate func(*Design, Purpose) error
}

// Macro is a component of class BLOCK, or one too tall for the rows.
type Macro struct {
	Component int
	Master    *Master
	// Located marks a macro that is Fixed because the settings give its location, or because it is PLACED in the pad ring.
	Located bool
	// MayOverlap marks a macro whose bounding box is not all solid: it has status COVER, or is L-shaped.
	MayOverlap bool
	// DerivedHalo marks a halo that nobody asked for.
	DerivedHalo bool
	// pinRoom is the derived halo on the sides with signal pins.
	pinRoom geom.Margin
	// Frame marks a hollow macro around the core, which is always fixed.
	Frame bool
	// outOfTheWay marks a macro that no net, guide or start says anything about.
	outOfTheWay bool
	// Blockages are the hard ones that the macro carries with it, measured as its master is drawn.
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

// builder holds what the steps of Build share.
type builder struct {
	*Design
	library  *inputs.Library
	settings *settings.Settings
	purpose  Purpose
	units    int64
	// masters goes with DEF.MasterNames, and roles with DEF.Components.
	masters []*Master
	roles   []role
	rows    []geom.Rect
	// rowHeight is that of the tallest row, or 0 if it is unknown.
	rowHeight int64
	// cellHeight is rowHeight, or else a guess, or 0.
	cellHeight int64
	// layerOf gives the index in Problem.Layers of each routing layer.
	layerOf map[string]int
	// signalNets has the index in DEF.Nets of each of Problem.Nets.
	signalNets []int32
	// overlappable has the components that the settings let others overlap.
	overlappable map[*lefdef.Component]bool
}

// Build makes the Problem, with no Timing. It takes over def.
func Build(library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*Design, error) {
	b, err := assemble(library, def, s, purpose)
	if err != nil {
		return nil, err
	}
	def.Nets = nil
	return b.Design, nil
}

func assemble(library *inputs.Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*builder, error) {
	b := &builder{Design: &Design{DEF: def, NetCount: len(def.Nets)}, library: library, settings: s, purpose: purpose}
	for _, remark := range def.Warnings {
		b.warn("%v", remark)
	}
	b.setUnits()
	b.addLayers()
	b.findRows()
	b.setCellHeight()
	steps := []func() error{
		b.resolveMasters, b.setCore, b.allowOverlaps, b.addComponents, b.addOutlines,
		b.unfix, b.applyMacroRules, b.addRegions, b.joinNets, b.addNets,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.addBlockages()
	b.shapeCore()
	if err := b.setPinEdges(); err != nil {
		return nil, err
	}
	if err := b.addStraps(); err != nil {
		return nil, err
	}
	if err := b.addMetal(); err != nil {
		return nil, err
	}
	b.Problem.Density = s.Density
	b.Problem.Rows = &placer.Rows{Height: b.commonRowHeight(), Margin: b.length(s.RowMargin.Y), Keep: usual.KeptRows}
	if s.MinChannel > 0 {
		b.Problem.Channels = placer.Channels{
			RowMargin: b.point(s.RowMargin), MaxEmpty: b.length(s.MaxEmptyChannel), MinWidth: b.length(s.MinChannel),
		}
	}
	if err := b.addRelations(); err != nil {
		return nil, err
	}
	b.warnOfDoubts()
	return b, nil
}

// Copy is a design whose macros and fields can be changed without harm to d.
func (d *Design) Copy() *Design {
	c := *d
	c.Problem.Macros, c.Macros = slices.Clone(d.Problem.Macros), slices.Clone(d.Macros)
	return &c
}

// ForSearch is the Problem of a Related design, with the wishes put in the placer's terms.
func (d *Design) ForSearch() placer.Problem {
	p := d.Copy().Problem
	for i, info := range d.Macros {
		m := &p.Macros[i]
		m.AtEdge = m.AtEdge || info.outOfTheWay && !d.Constrains(i)
		if d.ClearsTiedBlockages {
			m.Halo = haloAround(m, info.Blockages)
		}
		// A stated place may leave no room for more.
		if d.ClearsPins && !slices.ContainsFunc(d.Places, func(p relations.Place) bool { return slices.Contains(p.Macros, i) }) {
			m.Halo = haloAround(m, []geom.Rect{geom.Placement{}.Outline(m.Size).Grow(info.pinRoom)})
		}
	}
	return p
}

// Moves reports whether macro i gets its position from this run.
func (d *Design) Moves(i int) bool { return !d.Problem.Macros[i].Fixed || d.Macros[i].Located }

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
			if index, found = byName[inputs.Unescape(name)]; !found {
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

func (b *builder) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

// defaultUnits is what the DEF reference assumes where no units are stated.
const defaultUnits = 100

func (b *builder) setUnits() {
	b.units = b.DEF.UnitsPerMicron
	if b.units == 0 {
		if b.units = b.library.UnitsPerMicron; b.units == 0 {
			b.units = defaultUnits
		}
		b.warn("%s states no UNITS DISTANCE MICRONS; assuming %d", b.DEF.File, b.units)
	}
	b.Problem.UnitsPerMicron = b.units

	// Where the DEF's units are coarser than the LEF's, only some grid points can be written.
	b.Problem.Grid = 1
	grid := float64(b.library.Grid) * float64(b.units)
	for multiple := 1.0; grid > 0 && multiple <= 1000; multiple++ {
		if step := grid * multiple; step >= 1-tolerance && math.Abs(step-math.Round(step)) < tolerance {
			b.Problem.Grid = int64(math.Round(step))
			break
		}
	}
}

// tolerance, in database units, absorbs the error of decimal fractions in floats.
const tolerance = 1e-6

func (b *builder) length(microns float64) int64 { return lefdef.Microns(microns).Units(b.units) }

func (b *builder) point(p settings.Point) geom.Point {
	return geom.Point{X: b.length(p.X), Y: b.length(p.Y)}
}

func (b *builder) rect(r settings.Box) geom.Rect {
	return geom.Rect{X0: b.length(r.X0), Y0: b.length(r.Y0), X1: b.length(r.X1), Y1: b.length(r.Y1)}
}

// addObstacle keeps the part of the obstacle that is in the core.
func (b *builder) addObstacle(o placer.Obstacle, origin Obstacle) {
	if o.Box = o.Box.Intersect(b.Problem.Core); !o.Box.Empty() {
		b.Problem.Obstacles = append(b.Problem.Obstacles, o)
		b.Obstacles = append(b.Obstacles, origin)
	}
}
