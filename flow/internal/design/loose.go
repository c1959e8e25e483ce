package design

import (
	"cmp"
	"slices"

	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Loose describes fixed metal that a flow can make anew: special wiring, supply pins and routing blockages.
// Macros keep off it where they can. Once it has given way, its shape is of kind placer.Planned.
type Loose struct {
	// Shape is an index into Problem.Metal.
	Shape    int
	Blockage bool
	// Use is that of the wiring's net, and Joins the macros that the net names.
	Use   lefdef.Use
	Joins []int
}

// addLoose notes the shapes that add puts into Problem.Metal.
func (b *builder) addLoose(loose Loose, add func()) {
	first := len(b.Problem.Metal)
	add()
	for loose.Shape = first; loose.Shape < len(b.Problem.Metal); loose.Shape++ {
		b.Loose = append(b.Loose, loose)
	}
}

// wiredNets describes the wiring of each special net that has some.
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

// closeOffDie fills the notches of a rectilinear die with metal, so that a macro's shapes stay out as they do of wiring.
func (b *builder) closeOffDie() {
	if len(b.Die) <= 4 {
		return
	}
	for _, box := range region.Subtract(b.Problem.Die, region.FromPolygon(b.Die, region.Outward)) {
		for layer := range b.Problem.Layers {
			b.addShape(placer.Shape{Box: box, Layer: layer, Kind: placer.Wiring}, "the area outside the die")
		}
	}
}

// yieldGrids lets the wiring of a layer give way if it is a grid that leaves some macro no room. A net that has a
// single wire there gives way last.
func (b *builder) yieldGrids() {
	onLayer := make([][]int, len(b.Problem.Layers))
	for _, loose := range b.Loose {
		if shape := b.Problem.Metal[loose.Shape]; shape.Kind == placer.Wiring && shape.Box.Overlaps(b.Problem.Core) {
			onLayer[shape.Layer] = append(onLayer[shape.Layer], loose.Shape)
		}
	}
	for layer, shapes := range onLayer {
		count := map[string]int{}
		for _, k := range shapes {
			count[b.MetalNames[k]]++
		}
		for least := 2; least > 0 && len(shapes) > 0 && b.isGrid(layer, shapes); least-- {
			shapes = slices.DeleteFunc(shapes, func(k int) bool {
				if count[b.MetalNames[k]] >= least {
					b.Problem.Metal[k].Kind = placer.Planned
				}
				return count[b.MetalNames[k]] >= least
			})
		}
	}
}

// isGrid reports whether wires leave some macro neither a lane between them nor a hole, but for the holes that were
// left for the macros where they stand now.
func (b *builder) isGrid(layer int, shapes []int) bool {
	core := b.Problem.Core
	var wires, drawnOut []geom.Rect
	for _, k := range shapes {
		wire := b.Problem.Metal[k].Box
		if wires = append(wires, wire); wire.Width() > wire.Height() {
			wire.X0, wire.X1 = core.X0, core.X1
		} else {
			wire.Y0, wire.Y1 = core.Y0, core.Y1
		}
		drawnOut = append(drawnOut, wire)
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
	// Room for a size is room for all that are no larger either way.
	slices.SortFunc(sizes, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(q.X, p.X), cmp.Compare(q.Y, p.Y)) })
	tallest := int64(0)
	return slices.ContainsFunc(sizes, func(size geom.Point) bool {
		if size.Y <= tallest {
			return false
		}
		tallest = size.Y
		return !hasRoom(core, drawnOut, size) && !hasRoom(core, wires, size)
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

// hasRoom reports whether a box of some size fits in an area between walls.
func hasRoom(area geom.Rect, walls []geom.Rect, size geom.Point) bool {
	// Each corner stands for the unit square above and to the right of it.
	shadow := geom.Margin{Left: size.X - 1, Bottom: size.Y - 1}
	taken := make([]geom.Rect, len(walls))
	for k, wall := range walls {
		taken[k] = wall.Grow(shadow)
	}
	return region.Subtract(area.Grow(geom.Margin{Right: -shadow.Left, Top: -shadow.Bottom}), taken) != nil
}
