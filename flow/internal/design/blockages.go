package design

import (
	"fmt"

	"dualplace/flow/internal/inputs"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// attachBlockage stores the boxes of a hard blockage in the coordinates of its macro's master, so that they move with
// the macro.
func (b *builder) attachBlockage(component int32, boxes []geom.Rect) {
	c, info := &b.DEF.Components[component], &b.Macros[b.roles[component].index]
	at := inputs.PlacementOf(c)
	b.ClearsTiedBlockages = true
	toMaster := geom.Placement{Orient: region.Inverse(at.Orient)}
	for _, box := range boxes {
		box = geom.Rect{X0: box.X0 - at.X, Y0: box.Y0 - at.Y, X1: box.X1 - at.X, Y1: box.Y1 - at.Y}
		info.Blockages = append(info.Blockages, toMaster.Locate(box, at.Orient.Size(info.Master.size)))
	}
}

// movesWithMacro reports whether a blockage of this component moves with it. That needs a position in the DEF to
// measure the blockage from.
func (b *builder) movesWithMacro(component int32) bool {
	return b.ownedByMovingMacro(component) && b.DEF.Components[component].Status != lefdef.Unplaced
}

// haloAround is the halo of a macro, widened to hold the boxes, which are in the coordinates of its master.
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

// addBlockages adds the DEF's placement blockages and the keep-outs of the settings.
func (b *builder) addBlockages() {
	ignored := 0
	for _, blockage := range b.DEF.Blockages {
		obstacle := placer.Obstacle{Hard: !blockage.Soft && !blockage.Partial}
		if blockage.Partial {
			// CellRoom is the share of the area that cells may use. MaxDensity is in percent.
			obstacle.CellRoom = min(max(blockage.MaxDensity/100, 0), 1)
		}
		boxes := rects(blockage.Rects)
		for _, polygon := range blockage.Polygons {
			boxes = append(boxes, region.FromPolygon(points(polygon), region.Outward)...)
		}
		if b.ownedByMovingMacro(blockage.Component) {
			if !b.movesWithMacro(blockage.Component) {
				ignored++
			} else if obstacle.Hard {
				b.attachBlockage(blockage.Component, boxes)
			}
			continue
		}
		for _, box := range boxes {
			obstacle.Box = box
			b.addObstacle(obstacle, Obstacle{Name: fmt.Sprintf("the blockage of line %d", blockage.Line)})
		}
	}
	for _, blockage := range b.DEF.RoutingBlockages {
		if b.ownedByMovingMacro(blockage.Component) && !b.movesWithMacro(blockage.Component) {
			ignored++
		}
	}
	if ignored > 0 && b.purpose == ToPlace {
		b.warn("%s has blockages tied to macros that have no place (%d); they are ignored, and stay where they were in the DEF",
			b.DEF.File, ignored)
	}
	for i, box := range b.settings.KeepOuts {
		b.addObstacle(placer.Obstacle{Box: b.rect(box), Hard: true, CellRoom: 1}, Obstacle{Name: fmt.Sprint(KeepOutName, i+1)})
	}
}

// ownedByMovingMacro reports whether the COMPONENT of a blockage is a macro that moves, or may have moved. The
// blockage's position in the DEF is then out of date. A negative index means no component.
func (b *builder) ownedByMovingMacro(component int32) bool {
	if component < 0 {
		return false
	}
	owner := b.roles[component]
	return owner.kind == macro && b.Moves(int(owner.index))
}
