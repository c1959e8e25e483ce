package design

import (
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// tie keeps the boxes of a hard blockage with the macro that carries it.
func (b *builder) tie(component int32, boxes []geom.Rect) {
	c, info := &b.DEF.Components[component], &b.Macros[b.roles[component].index]
	at := inputs.PlacementOf(c)
	b.ClearsTiedBlockages = true
	back := geom.Placement{Orient: region.Inverse(at.Orient)}
	for _, box := range boxes {
		box = geom.Rect{X0: box.X0 - at.X, Y0: box.Y0 - at.Y, X1: box.X1 - at.X, Y1: box.Y1 - at.Y}
		info.Blockages = append(info.Blockages, back.Locate(box, at.Orient.Size(info.Master.size)))
	}
}

// carried reports whether a blockage of the component moves with it. That of an unplaced one has nothing to go by.
func (b *builder) carried(component int32) bool {
	return b.leftBehind(component) && b.DEF.Components[component].Status != lefdef.Unplaced
}

// haloAround is the halo of a macro, widened to hold the boxes.
func haloAround(m *placer.Macro, boxes []geom.Rect) geom.Margin {
	halo := m.Halo
	for _, box := range boxes {
		halo = geom.Margin{
			Left: max(halo.Left, -box.X0), Bottom: max(halo.Bottom, -box.Y0),
			Right: max(halo.Right, box.X1-m.Size.X), Top: max(halo.Top, box.Y1-m.Size.Y),
		}
	}
	return halo
}

// SizeOf is the size of a macro's component, as drawn.
func (d *Design) SizeOf(component int) lefdef.Point {
	i, _ := slices.BinarySearchFunc(d.Macros, component, func(m Macro, component int) int { return m.Component - component })
	return lefdef.Point(d.Macros[i].Master.size)
}
