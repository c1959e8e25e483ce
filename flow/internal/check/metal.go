package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// shapesOf is the metal of macro i, in die coordinates.
func (c *checker) shapesOf(i int) []placer.Shape {
	shapes := slices.Clone(c.Problem.Macros[i].Metal)
	for k := range shapes {
		shapes[k].Box = c.locate(i, shapes[k].Box)
	}
	return shapes
}

// locate converts a rectangle of macro i from its master's coordinates to die coordinates.
func (c *checker) locate(i int, drawn geom.Rect) geom.Rect {
	return c.at[i].Locate(drawn, c.Problem.Macros[i].Size)
}

// extent is the bounding box of a macro and its shapes.
func (c *checker) extent(i int, shapes []placer.Shape) geom.Rect {
	box := c.outlines[i]
	for _, shape := range shapes {
		box = box.Union(shape.Box)
	}
	return box
}

func (c *checker) layerName(shape placer.Shape) string { return c.Problem.Layers[shape.Layer].Name }

// checkMetal requires the metal of macro i to lie on the die and to short no fixed metal, and its pins not to lie under
// routing blockages.
func (c *checker) checkMetal(i int) {
	if c.Problem.Macros[i].MayOverlap || c.Macros[i].Frame {
		return
	}
	shapes, die := c.shapesOf(i), c.Problem.Die
	if c.Ring != nil {
		die = geom.Rect(c.DEF.Die.Bounds()) // Problem.Die ends at the pads.
	}
	if k := slices.IndexFunc(shapes, func(s placer.Shape) bool { return !die.Contains(s.Box) }); k >= 0 && die.Contains(c.outlines[i]) {
		c.add("metal", excusedIfFixedOrLocated, []int{i}, shapes[k].Box, "%s has metal beyond its SIZE that is outside the die: on %s, from %s",
			c.name(i), c.layerName(shapes[k]), c.span(shapes[k].Box))
	}
	for _, s := range c.shorts(i, shapes, false) {
		// A short inside a hard obstacle is not reported: the macro already breaks the rule "blockage" or "core" there.
		if !slices.ContainsFunc(c.Problem.Obstacles, func(o placer.Obstacle) bool {
			return o.Hard && slices.ContainsFunc(c.partsWithHalo[i], o.Box.Intersect(s.Box).Overlaps)
		}) {
			c.add("metal", excusedIfFixedOrLocated, []int{i}, s.Box, "%s lies on %s: on %s, from %s", c.name(i), s.name, c.layerName(s.Shape), c.span(s.Box))
		}
	}
	if pins, blockage := c.buriedPins(i, false); pins != nil {
		c.add("pin_access", excusedIfFixedOrLocated, []int{i}, geom.Rect{}, "no wire can reach pins of %s, which lie in %s: %s", c.name(i), blockage, words.List(pins, 5))
	}
}

// short is a place where a macro's metal lies on fixed metal.
type short struct {
	placer.Shape
	name string
}

// shorts has one entry for each layer of each fixed object that macro i lies on. If ignorable is set, it looks only at
// the wiring that macros were allowed to stand on for lack of room (the kind placer.Planned). If not, it looks at all
// other fixed metal.
func (c *checker) shorts(i int, shapes []placer.Shape, ignorable bool) (found []short) {
	extent := c.extent(i, shapes)
	for k, fixed := range c.Problem.Metal {
		if !fixed.Box.Overlaps(extent) || (fixed.Kind == placer.Planned) != ignorable {
			continue
		}
		loose, name := c.loose[k], c.MetalNames[k]
		known := slices.ContainsFunc(found, func(s short) bool { return s.name == name && s.Layer == fixed.Layer })
		if known || loose == nil && ignorable || loose != nil && loose.Blockage {
			continue
		}
		hit := slices.IndexFunc(shapes, func(s placer.Shape) bool {
			return s.Layer == fixed.Layer && s.Box.Overlaps(fixed.Box) && !c.isContact(i, k, s)
		})
		if hit >= 0 {
			fixed.Box = fixed.Box.Intersect(shapes[hit].Box)
			found = append(found, short{fixed, name})
		}
	}
	return found
}

// isContact reports whether fixed shape k, an index into Problem.Metal, lies on a shape of macro i because it connects
// to a pin: the shape is that pin, or an obstruction drawn over it.
func (c *checker) isContact(i, k int, shape placer.Shape) bool {
	fixed := c.Problem.Metal[k]
	return slices.ContainsFunc(c.Macros[i].Master.Pins, func(pin design.Pin) bool {
		return slices.ContainsFunc(pin.Shapes, func(own placer.Shape) bool {
			own.Box = c.locate(i, own.Box)
			contact := own.Box.Intersect(fixed.Box)
			return own.Layer == fixed.Layer && !contact.Empty() && (own == shape || shape.Kind == placer.Obstruction && shape.Box.Contains(contact))
		}) && c.belongsOn(k, i, pin)
	})
}

// belongsOn reports whether fixed shape k may belong to the net of a pin of macro i.
func (c *checker) belongsOn(k, i int, pin design.Pin) bool {
	if loose := c.loose[k]; loose != nil {
		if pin.Use.Supply() {
			return loose.Use == pin.Use || !loose.Use.Supply()
		}
		// Joins lists the macros on the net of the wiring.
		return !loose.Use.Supply() && slices.Contains(loose.Joins, i)
	}
	return !pin.Use.Supply() && slices.ContainsFunc(c.Problem.Nets, func(net placer.Net) bool {
		return slices.ContainsFunc(net.Pins, func(p placer.Pin) bool { return p.On == placer.OnMacro && int(p.Index) == i }) &&
			slices.ContainsFunc(net.Pins, func(p placer.Pin) bool {
				return p.On == placer.OnTerminal && slices.Contains(c.IOPinMetal[c.TerminalNames[p.Index]], k)
			})
	})
}

// buriedPins names the signal pins of macro i that routing blockages cover and surround, and one of those blockages. If
// ignorable is set, it looks only at the blockages that macros were allowed to stand on, and else at the others.
func (c *checker) buriedPins(i int, ignorable bool) (pins []string, blockage string) {
	blocked := map[int][]geom.Rect{}
	var blockageShapes []int
	for _, loose := range c.Loose {
		if shape := c.Problem.Metal[loose.Shape]; loose.Blockage && (shape.Kind == placer.Planned) == ignorable {
			blocked[shape.Layer] = append(blocked[shape.Layer], shape.Box)
			blockageShapes = append(blockageShapes, loose.Shape)
		}
	}
	for _, pin := range c.Macros[i].Master.Pins {
		reachable := func(s placer.Shape) bool {
			around := c.locate(i, s.Box).Grow(geom.Margin{Left: 1, Bottom: 1, Right: 1, Top: 1})
			if c.Problem.Die.Overlaps(around) {
				around = around.Intersect(c.Problem.Die)
			}
			return !covered(around, blocked[s.Layer])
		}
		if blockageShapes == nil || pin.Use.Supply() || pin.Shapes == nil || slices.ContainsFunc(pin.Shapes, reachable) {
			continue
		}
		pins = append(pins, pin.Name)
		for _, k := range blockageShapes {
			if shape := c.Problem.Metal[k]; shape.Layer == pin.Shapes[0].Layer && shape.Box.Overlaps(c.locate(i, pin.Shapes[0].Box)) {
				blockage = c.MetalNames[k]
			}
		}
	}
	return pins, blockage
}

// checkOverhangs finds the metal outside a macro's outline that lies on the metal of another macro.
func (c *checker) checkOverhangs() {
	reported := map[[2]int]bool{}
	outside, extents := make([][]placer.Shape, len(c.at)), make([]geom.Rect, len(c.at))
	for _, i := range c.placed {
		if !c.Problem.Macros[i].MayOverlap {
			outside[i] = slices.DeleteFunc(c.shapesOf(i), func(s placer.Shape) bool { return covered(s.Box, c.parts[i]) })
			outside[i] = slices.Clone(outside[i]) // Frees the memory of the deleted shapes.
			extents[i] = c.extent(i, outside[i])
		}
	}
	for _, i := range c.placed {
		for _, j := range c.placed {
			if i == j || len(outside[i]) == 0 || !extents[i].Overlaps(extents[j]) || reported[[2]int{j, i}] || !largestOverlap(c.parts[i], c.parts[j]).Empty() {
				continue
			}
			if shared, found := firstShort(outside[i], c.shapesOf(j), c.Abut(i, j)); found {
				reported[[2]int{i, j}] = true
				c.add("metal", excusedIfFixedOrLocated, []int{i, j}, shared.Box, "metal of %s beyond its outline lies on %s: on %s, from %s",
					c.name(i), c.name(j), c.layerName(shared), c.span(shared.Box))
			}
		}
	}
}

// firstShort finds an overlap of two shapes on one layer. If the macros abut, their pins of one kind are meant to meet,
// and do not count.
func firstShort(own, others []placer.Shape, abut bool) (placer.Shape, bool) {
	for _, a := range own {
		for _, b := range others {
			if a.Layer == b.Layer && a.Box.Overlaps(b.Box) && (!abut || a.Kind != b.Kind || a.Kind == placer.Obstruction) {
				a.Box = a.Box.Intersect(b.Box)
				return a, true
			}
		}
	}
	return placer.Shape{}, false
}

// onIgnorableMetal warns of the wiring and routing blockages that must be made anew, because macros had to be placed on
// them.
func (c *checker) onIgnorableMetal() (advice []string) {
	if !slices.ContainsFunc(c.Loose, func(l design.Loose) bool { return c.Problem.Metal[l.Shape].Kind == placer.Planned }) {
		return nil
	}
	var onWiring, wiring, layers, buried, blockages []string
	for _, i := range c.placed {
		if c.Problem.Macros[i].MayOverlap || c.Macros[i].Frame {
			continue
		}
		for _, s := range c.shorts(i, c.shapesOf(i), true) {
			onWiring = appendNew(onWiring, c.name(i))
			wiring = appendNew(wiring, s.name)
			layers = appendNew(layers, c.layerName(s.Shape))
		}
		if pins, blockage := c.buriedPins(i, true); pins != nil {
			buried = append(buried, c.name(i))
			blockages = appendNew(blockages, blockage)
		}
	}
	if wiring != nil {
		advice = append(advice, fmt.Sprintf("wiring on %s left no room, so macros lie on it and short it: %s on %s; "+
			"remove the power grid and the rails, and make them anew after placing",
			words.List(layers, 5), words.List(onWiring, 3), words.List(wiring, 3)))
	}
	if buried != nil {
		advice = append(advice, fmt.Sprintf("routing blockages left no room, so no wire can reach pins of %s: they lie in %s; "+
			"remove those blockages, or make them anew for the macros' new places", words.List(buried, 3), words.List(blockages, 3)))
	}
	return advice
}

// appendNew appends a name unless the list has it.
func appendNew(list []string, name string) []string {
	if slices.Contains(list, name) {
		return list
	}
	return append(list, name)
}
