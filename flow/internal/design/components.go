package design

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// role is what a component became, and its index in Problem.Cells or Problem.Macros.
type role struct {
	index int32
	kind  kind
}

type kind uint8

const (
	cell kind = iota
	macro
	// fixture is a pad, a bump or a fixed cell: it stays where it is, and its pins become Problem.Terminals.
	fixture
	// filler is a tap, end-cap or fill cell. It does not obstruct macros.
	filler
)

// kindOf classifies a master. A component's status may still turn a cell into a fixture.
func (b *builder) kindOf(m *Master) kind {
	lef := m.lef
	atMostTwoRowsTall := m.size.Y <= 2*b.rowHeight
	if m.isBlock() {
		return macro
	}
	if b.tooTallForRows(m) {
		// A master this tall is a macro unless its site is a pad site, so this is a pad.
		return fixture
	}
	switch lef.Class {
	case "PAD", "COVER", "RING":
		return fixture
	case "ENDCAP":
		// The corner cells of a pad ring are of this class too.
		if atMostTwoRowsTall || lef.Subclass == "PRE" || lef.Subclass == "POST" {
			return filler
		}
		return fixture
	}
	hasSignal := slices.ContainsFunc(lef.Pins, func(pin lefdef.MasterPin) bool { return !pin.Use.Supply() })
	if lef.Subclass == "SPACER" || lef.Subclass == "WELLTAP" || atMostTwoRowsTall && !hasSignal {
		return filler
	}
	return cell
}

// addComponents gives each component its role, and adds it to the Problem as a macro, a cell or an obstacle.
func (b *builder) addComponents() error {
	kinds := make([]kind, len(b.masters))
	for i, m := range b.masters {
		kinds[i] = b.kindOf(m)
	}
	solids := map[*Master][]geom.Rect{}
	b.roles = make([]role, len(b.DEF.Components))
	b.Problem.Cells = make([]placer.Cell, 0, len(b.DEF.Components))
	for i := range b.DEF.Components {
		c := &b.DEF.Components[i]
		m, kind := b.masters[c.Master], kinds[c.Master]
		if b.isSealRingOrLogo(c) {
			kind = fixture
		}
		switch {
		case kind == macro:
			b.roles[i] = role{int32(len(b.Macros)), macro}
			if err := b.addMacro(i); err != nil {
				return err
			}
		case kind == filler && c.Status != lefdef.Unplaced:
			b.roles[i].kind = filler
			b.Fillers = append(b.Fillers, inputs.PlacementOf(c).Outline(m.size))
		// A status from Fixed on is FIXED or COVER.
		case kind == fixture || c.Status >= lefdef.Fixed:
			b.roles[i].kind = fixture
			if _, known := solids[m]; !known {
				solids[m] = b.solidParts(m)
			}
			b.addFixture(c, solids[m])
		default:
			b.roles[i] = role{int32(len(b.Problem.Cells)), cell}
			b.Problem.Cells = append(b.Problem.Cells, placer.Cell{Width: int32(max(m.size.X, 1)), Height: int32(max(m.size.Y, 1))})
			b.cellComponents = append(b.cellComponents, int32(i))
			b.Problem.CellPins = append(b.Problem.CellPins, m.signalPins)
		}
	}
	return nil
}

func (b *builder) addMacro(component int) error {
	c := &b.DEF.Components[component]
	m := b.masters[c.Master]
	if b.purpose == ToPlace && (m.size.X <= 0 || m.size.Y <= 0) {
		return fmt.Errorf("%s:%d:1: found master %s with no SIZE, expected one since it is the macro %s",
			m.lef.File, m.lef.Line, m.Name, c.Name)
	}
	macro := placer.Macro{
		Name: c.Name, Master: m.Name, Size: m.size, Orients: m.Orients(b.settings.QuarterTurns),
		TrackPins: m.trackPins, Supply: b.supplyBox(m), SupplyPins: m.supplyPins,
		At: inputs.PlacementOf(c), Placed: c.Status != lefdef.Unplaced, AtEdge: b.settings.AtEdge, MayOverlap: b.overlappable[c],
		Fixed: c.Status == lefdef.Cover || c.Status == lefdef.Fixed && (b.purpose != ToJudge || b.isLogoBesideCore(c)),
	}
	b.Problem.Macros = append(b.Problem.Macros, macro)
	b.Macros = append(b.Macros, Macro{
		Component: component, Master: m, MayOverlap: c.Status == lefdef.Cover || b.outlineShapes(m) != nil || m.oversized,
	})
	return nil
}

// addFixture adds the solid parts of a fixed instance as obstacles.
func (b *builder) addFixture(c *lefdef.Component, solid []geom.Rect) {
	if c.Status == lefdef.Unplaced {
		return
	}
	m, at := b.masters[c.Master], inputs.PlacementOf(c)
	if len(solid) == 1 && solid[0] == m.box() {
		if frame := b.frameOutline(c); frame != nil {
			solid = frame
		}
	}
	obstacle := placer.Obstacle{Hard: !b.overlappable[c]}
	if m.lef.Class == "COVER" || b.isBumpPad(m) {
		obstacle.CellRoom = 1
	}
	for _, part := range solid {
		obstacle.Box = at.Locate(part, m.size)
		b.addObstacle(obstacle, Obstacle{Name: "the fixed instance " + c.Name, Instance: true})
	}
}

// solidParts gives the parts of a fixture's master that no macro may overlap. A bump has none, since it lies above all
// macros. The outline of any other master of CLASS COVER, or of CLASS RING, may span the die, so only its shapes on
// layers that macros use count.
func (b *builder) solidParts(m *Master) []geom.Rect {
	shapes := b.outlineShapes(m)
	switch {
	case m.lef.Subclass == "BUMP":
		return nil
	case m.lef.Class == "COVER", b.isBumpPad(m), m.lef.Class == "RING" && shapes == nil:
		used := b.macroLayers()
		shapes = slices.DeleteFunc(m.shapes(), func(s lefdef.Shape) bool { return !used[s.Layer] })
	case shapes == nil:
		return []geom.Rect{{X1: m.size.X, Y1: m.size.Y}}
	}
	var parts []geom.Rect
	for _, shape := range shapes {
		parts = append(parts, b.shapeRects(m, shape)...)
	}
	return parts
}

// isBumpPad reports whether a master of CLASS PAD AREAIO is a bump and not an IO driver: it has no obstructions, and a
// single pin that covers half of it or more.
func (b *builder) isBumpPad(m *Master) bool {
	lef := m.lef
	return lef.Subclass == "AREAIO" && len(lef.Obstructions) == 0 && len(lef.Pins) == 1 && len(lef.Pins[0].Shapes) > 0 &&
		2*b.pinBox(m, lef.Pins[0]).Area() >= float64(m.size.X)*float64(m.size.Y)
}

// macroLayers are the layers on which some macro has a shape.
func (b *builder) macroLayers() map[string]bool {
	used := map[string]bool{}
	for _, m := range b.masters {
		if m.isBlock() {
			for _, shape := range m.shapes() {
				used[shape.Layer] = true
			}
		}
	}
	return used
}
