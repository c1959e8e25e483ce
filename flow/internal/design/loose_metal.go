package design

import (
	"cmp"
	"slices"

	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Loose describes a shape of fixed metal that a flow can generate again after placement: special wiring, a supply pin
// or a routing blockage. Keeping macros off it is only a wish. When that wish is dropped, the shape's kind becomes
// placer.Planned: metal that a macro may overlap.
type Loose struct {
	// Shape is an index into Problem.Metal.
	Shape int
	// Blockage is true for a routing blockage, and false for wiring or a supply pin.
	Blockage bool
	// Use is the USE of the wiring's net. Joins lists the macros that are connected to that net.
	Use   lefdef.Use
	Joins []int
}

// addLoose calls add, and records each shape that it puts into Problem.Metal as Loose.
func (b *builder) addLoose(loose Loose, add func()) {
	first := len(b.Problem.Metal)
	add()
	for loose.Shape = first; loose.Shape < len(b.Problem.Metal); loose.Shape++ {
		b.Loose = append(b.Loose, loose)
	}
}

// wiredNets gives, by name, the Use and the Joins of each net that has special wiring.
func (b *builder) wiredNets() map[string]Loose {
	nets := map[string]Loose{}
	for _, wiring := range b.DEF.Wiring {
		nets[wiring.Net] = Loose{}
	}
	for i := 0; len(nets) > 0 && i < len(b.DEF.Nets); i++ {
		net := &b.DEF.Nets[i]
		if _, wired := nets[net.Name]; !wired {
			continue
		}
		loose := Loose{Use: net.Use}
		for _, c := range net.Connections {
			if c.Component >= 0 && b.roles[c.Component].kind == macro {
				loose.Joins = append(loose.Joins, int(b.roles[c.Component].index))
			}
		}
		nets[net.Name] = loose
	}
	return nets
}

// blockDieNotches fills the notches of a rectilinear die with wiring on all layers, so that a macro's metal stays out
// of them.
func (b *builder) blockDieNotches() {
	if len(b.Die) <= 4 {
		return
	}
	for _, box := range region.Subtract(b.Problem.Die, region.FromPolygon(b.Die, region.Outward)) {
		for layer := range b.Problem.Layers {
			b.addShape(placer.Shape{Box: box, Layer: layer, Kind: placer.Wiring}, "the area outside the die")
		}
	}
}

// ignorePowerGrids lets macros overlap the wiring of a layer, if that wiring is so dense that some macro fits nowhere.
func (b *builder) ignorePowerGrids() {
	onLayer := make([][]int, len(b.Problem.Layers))
	for _, loose := range b.Loose {
		if shape := b.Problem.Metal[loose.Shape]; shape.Kind == placer.Wiring && shape.Box.Overlaps(b.Problem.Core) {
			onLayer[shape.Layer] = append(onLayer[shape.Layer], loose.Shape)
		}
	}
	for layer, shapes := range onLayer {
		shapesOfNet := map[string]int{}
		for _, k := range shapes {
			shapesOfNet[b.MetalNames[k]]++
		}
		// First drop the nets with two or more shapes on the layer, and then, if there is still no room, the rest.
		for minShapes := 2; minShapes > 0 && len(shapes) > 0 && b.leavesNoRoom(layer, shapes); minShapes-- {
			shapes = slices.DeleteFunc(shapes, func(k int) bool {
				if shapesOfNet[b.MetalNames[k]] >= minShapes {
					b.Problem.Metal[k].Kind = placer.Planned
				}
				return shapesOfNet[b.MetalNames[k]] >= minShapes
			})
		}
	}
}

// leavesNoRoom reports whether some movable macro's metal on a layer fits neither in a channel between the wires, when
// they are extended across the core, nor in a hole among them. Holes in which a macro already stands do not count.
func (b *builder) leavesNoRoom(layer int, shapes []int) bool {
	core := b.Problem.Core
	var wires, extended []geom.Rect
	for _, k := range shapes {
		wire := b.Problem.Metal[k].Box
		wires = append(wires, wire)
		if wire.Width() > wire.Height() {
			wire.X0, wire.X1 = core.X0, core.X1
		} else {
			wire.Y0, wire.Y1 = core.Y0, core.Y1
		}
		extended = append(extended, wire)
	}
	var sizes []geom.Point
	spans := map[*Master]geom.Rect{}
	for i, info := range b.Macros {
		macro := &b.Problem.Macros[i]
		if macro.Fixed || macro.MayOverlap {
			continue
		}
		if macro.Placed {
			wires = append(wires, macro.At.Outline(macro.Size))
		}
		if _, known := spans[info.Master]; !known {
			spans[info.Master] = spanOn(macro.Metal, layer)
		}
		if span := spans[info.Master]; !span.Empty() {
			sizes = append(sizes, macro.Orients[0].Size(geom.Point{X: span.Width(), Y: span.Height()}))
		}
	}
	// Test only the sizes that no other size exceeds in both width and height: the smaller ones fit where those do.
	slices.SortFunc(sizes, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(q.X, p.X), cmp.Compare(q.Y, p.Y)) })
	tallest := int64(0)
	return slices.ContainsFunc(sizes, func(size geom.Point) bool {
		if size.Y <= tallest {
			return false
		}
		tallest = size.Y
		return !hasRoom(core, extended, size) && !hasRoom(core, wires, size)
	})
}

// spanOn is the bounding box of the shapes on a layer.
func spanOn(shapes []placer.Shape, layer int) geom.Rect {
	var boxes []geom.Rect
	for _, shape := range shapes {
		if shape.Layer == layer {
			boxes = append(boxes, shape.Box)
		}
	}
	return region.Bounds(boxes)
}

// hasRoom reports whether a box of the given size fits in an area without overlapping any of the rectangles in walls.
func hasRoom(area geom.Rect, walls []geom.Rect, size geom.Point) bool {
	// Find the positions left for the box's lower-left corner. Each is represented by the unit square above and to its right.
	shadow := geom.Margin{Left: size.X - 1, Bottom: size.Y - 1}
	taken := make([]geom.Rect, len(walls))
	for k, wall := range walls {
		taken[k] = wall.Grow(shadow)
	}
	return region.Subtract(area.Grow(geom.Margin{Right: -shadow.Left, Top: -shadow.Bottom}), taken) != nil
}
