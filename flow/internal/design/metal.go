package design

import (
	"fmt"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// maxStrapRepeats is the most shapes that one strap may have. A strap with more, as from a mistyped pitch, gets no
// shapes.
const maxStrapRepeats = 1 << 14

// addMetal gives the macros their shapes, and the problem all the metal that stays where it is.
func (b *builder) addMetal() error {
	// Wires can use only the part of the die inside the pads.
	b.Problem.Die = b.insidePads()
	metalOfMaster := map[*Master][]placer.Shape{}
	for i, role := range b.roles {
		if role.kind != macro && role.kind != fixture {
			continue
		}
		c := &b.DEF.Components[i]
		m := b.masters[c.Master]
		if _, known := metalOfMaster[m]; !known {
			metalOfMaster[m] = b.masterMetal(m)
		}
		if role.kind == macro {
			b.Problem.Macros[role.index].Metal = metalOfMaster[m]
		} else if c.Status != lefdef.Unplaced && m.lef.Class != "CORE" {
			b.addFixtureMetal(c, metalOfMaster[m])
		}
	}
	b.addPinMetal()
	nets := b.wiredNets()
	for _, wiring := range b.DEF.Wiring {
		name := fmt.Sprintf("the wiring of net %s (line %d)", wiring.Net, wiring.Line)
		b.addLoose(nets[wiring.Net], func() {
			b.addDEFMetal(wiring.Shapes, placer.Wiring, name)
			// Rails are of the kind Planned, which a macro may overlap.
			b.addDEFMetal(wiring.Rails, placer.Planned, name)
		})
	}
	for _, blockage := range b.DEF.RoutingBlockages {
		if !b.ownedByMovingMacro(blockage.Component) {
			name := fmt.Sprintf("the routing blockage of line %d", blockage.Line)
			b.addLoose(Loose{Blockage: true}, func() { b.addDEFMetal(blockage.Shapes, placer.Obstruction, name) })
		}
	}
	b.ignorePowerGrids()
	b.blockDieNotches()
	b.addStrapMetal()
	return b.adjustLayers()
}

// addShape adds fixed metal, with the name that messages use for it.
func (b *builder) addShape(shape placer.Shape, name string) {
	if !shape.Box.Empty() {
		b.Problem.Metal = append(b.Problem.Metal, shape)
		b.MetalNames = append(b.MetalNames, name)
	}
}

// masterMetal is the master's shapes on routing layers.
func (b *builder) masterMetal(m *Master) (metal []placer.Shape) {
	add := func(shapes []lefdef.Shape, kind placer.ShapeKind) {
		for _, shape := range shapes {
			layer, routing := b.layerOf[shape.Layer]
			for _, box := range b.shapeRects(m, shape) {
				if routing && !box.Empty() {
					metal = append(metal, placer.Shape{Box: box, Layer: layer, Kind: kind})
				}
			}
		}
	}
	add(m.lef.Obstructions, placer.Obstruction)
	for _, pin := range m.lef.Pins {
		add(pin.Shapes, pinKind(pin.Use))
	}
	return metal
}

// pinKind is the kind of a pin's shapes. A power or ground pin counts as wiring.
func pinKind(use lefdef.Use) placer.ShapeKind {
	if use.Supply() {
		return placer.Wiring
	}
	return placer.SignalPin
}

// shapeRects cuts a master's shape into rectangles.
func (b *builder) shapeRects(m *Master, shape lefdef.Shape) []geom.Rect {
	if shape.Polygon == nil {
		return []geom.Rect{b.shapeBox(m, shape)}
	}
	corners := make([]geom.Point, len(shape.Polygon))
	for i, v := range shape.Polygon {
		corners[i] = geom.Point(lefdef.Vector{X: v.X + m.lef.Origin.X, Y: v.Y + m.lef.Origin.Y}.Units(b.units))
	}
	return region.FromPolygon(corners, region.Outward)
}

// addFixtureMetal adds the shapes of a fixed instance, given in the coordinates of its master.
func (b *builder) addFixtureMetal(c *lefdef.Component, drawn []placer.Shape) {
	name := "the fixed instance " + c.Name
	for _, shape := range drawn {
		shape.Box = inputs.PlacementOf(c).Locate(shape.Box, b.masters[c.Master].size)
		if shape.Kind == placer.Obstruction {
			shape.Kind = placer.Wiring
		}
		if b.overlappable[c] {
			shape.Kind = placer.Planned
		}
		b.addShape(shape, name)
	}
}

// addPinMetal adds the shapes of the IO pins. A signal pin that the pin template places gets the template's shapes.
func (b *builder) addPinMetal() {
	fromTemplate := map[string][]lefdef.Metal{}
	if template := b.library.PinTemplate; template != nil {
		for i, pin := range template.Pins {
			name := inputs.NormalPinName(pin.Name)
			for _, shape := range template.PinMetal[i] {
				fromTemplate[name] = append(fromTemplate[name], lefdef.Metal{Layer: shape.Layer, Box: lefdef.Rect(b.fromTemplate(geom.Rect(shape.Box)))})
			}
		}
	}
	b.IOPinMetal = map[string][]int{}
	for i, shapes := range b.DEF.PinMetal {
		pin := &b.DEF.Pins[i]
		if moved := fromTemplate[inputs.NormalPinName(pin.Name)]; moved != nil && !pin.Use.Supply() {
			shapes = moved
		}
		add := func() { b.addDEFMetal(shapes, pinKind(pin.Use), "IO pin "+pin.Name) }
		if pin.Use.Supply() {
			b.addLoose(Loose{Use: pin.Use}, add)
			continue
		}
		first := len(b.Problem.Metal)
		add()
		for k := first; k < len(b.Problem.Metal); k++ {
			b.IOPinMetal[pin.Name] = append(b.IOPinMetal[pin.Name], k)
		}
	}
}

func (b *builder) addDEFMetal(shapes []lefdef.Metal, kind placer.ShapeKind, name string) {
	for _, shape := range shapes {
		layer, routing := b.layerOf[shape.Layer]
		if !routing {
			continue
		}
		boxes := []geom.Rect{geom.Rect(shape.Box)}
		if shape.Polygon != nil {
			boxes = region.FromPolygon(points(shape.Polygon), region.Outward)
		}
		for _, box := range boxes {
			b.addShape(placer.Shape{Box: box, Layer: layer, Kind: kind}, name)
		}
	}
}

// addStrapMetal repeats each strap of the settings across the core.
func (b *builder) addStrapMetal() {
	core := b.Problem.Core
	drawn := map[settings.Strap]bool{}
	for i, strap := range b.Problem.Straps {
		// A strap that feeds several pins is listed once for each.
		metal := b.settings.Straps[i]
		metal.Pin = ""
		if drawn[metal] {
			continue
		}
		drawn[metal] = true
		name := metal.Layer
		low, high := core.X0, core.X1
		if strap.Horizontal {
			low, high = core.Y0, core.Y1
		}
		if strap.Step <= 0 || (high-low)/strap.Step > maxStrapRepeats {
			continue
		}
		for at := low - strap.Step + (strap.Start-low)%strap.Step; at < high; at += strap.Step {
			box := geom.Rect{X0: at, Y0: core.Y0, X1: at + strap.Width, Y1: core.Y1}
			if strap.Horizontal {
				box = geom.Rect{X0: core.X0, Y0: at, X1: core.X1, Y1: at + strap.Width}
			}
			b.addShape(placer.Shape{Box: box.Intersect(core), Layer: b.layerOf[name], Kind: placer.Planned}, "a strap on "+name)
		}
	}
}
