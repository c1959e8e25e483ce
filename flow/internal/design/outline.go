package design

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

const (
	// A frame's shapes are drawn on a raster of so many steps a side, and gaps of up to twice frameSlit steps are closed.
	frameRaster, frameSlit = 256, 2
	// A box that spans this share of the core leaves no room beside it.
	wholeCore = 0.95
)

func (m *Master) box() geom.Rect { return geom.Rect{X1: m.size.X, Y1: m.size.Y} }

// addOutlines gives the macros that are no rectangles their true outlines.
func (b *builder) addOutlines() error {
	stated := map[*Master][]geom.Rect{}
	for i := range b.Macros {
		macro, info := &b.Problem.Macros[i], &b.Macros[i]
		if _, known := stated[info.Master]; !known {
			stated[info.Master] = b.statedOutline(info.Master)
		}
		c := &b.DEF.Components[info.Component]
		macro.Parts = stated[info.Master]
		isFrame := macro.Parts != nil && (enclosedArea(info.Master, macro.Parts) > 0 || !b.Problem.Core.Contains(macro.At.Outline(macro.Size)))
		if macro.Parts == nil {
			macro.Parts = b.frameOutline(c)
			isFrame = macro.Parts != nil
		}
		// A frame that spans the core can be nowhere else, whatever its status.
		if isFrame && b.shareOfCore(c) >= wholeCore {
			info.Frame, info.Located = true, c.Status == lefdef.Placed
			macro.Fixed, macro.Orients = true, []geom.Orient{macro.At.Orient}
		}
	}
	return nil
}

// enclosedArea is that of the holes which the solid parts of a master close around.
func enclosedArea(m *Master, solid []geom.Rect) (area float64) {
	for _, hole := range region.Connected(region.Subtract(m.box(), solid)) {
		if region.Grow(m.box(), -1).Contains(region.Bounds(hole)) {
			area += region.Area(hole)
		}
	}
	return area
}

// shareOfCore is the part of the core that a component's bounding box covers.
func (b *builder) shareOfCore(c *lefdef.Component) float64 {
	if c.Status == lefdef.Unplaced || b.Problem.Core.Empty() {
		return 0
	}
	return inputs.PlacementOf(c).Outline(b.masters[c.Master].size).Intersect(b.Problem.Core).Area() / b.Problem.Core.Area()
}

// statedOutline is what the master's OVERLAP layer covers. It is nil if that is all or nothing.
func (b *builder) statedOutline(m *Master) []geom.Rect {
	var drawn []geom.Rect
	for _, shape := range b.outlineShapes(m) {
		drawn = append(drawn, b.shapeRects(m, shape)...)
	}
	// The size is rounded up, and so may pass the shapes by a unit.
	notches := slices.DeleteFunc(region.Subtract(m.box(), drawn), func(r geom.Rect) bool {
		return r.X0 == m.size.X-1 || r.Y0 == m.size.Y-1
	})
	if len(notches) == 0 {
		return nil
	}
	return region.Subtract(m.box(), notches)
}

// frameOutline is the solid part of a hollow frame that states no outline, and nil for any other component.
//
// A LEF need not obstruct all that is solid, so only what lies over most of the core is taken for a frame: one that
// leaves no room beside it and has obstructions, or one whose shapes close around a hole of half its area.
func (b *builder) frameOutline(c *lefdef.Component) []geom.Rect {
	m, share := b.masters[c.Master], b.shareOfCore(c)
	if share < 0.5 || share < wholeCore && c.Status < lefdef.Fixed || b.outlineShapes(m) != nil {
		return nil
	}
	step := max(m.size.X, m.size.Y)/frameRaster + 1
	solid := region.Closed(m.box(), b.roughShapes(m, step), frameSlit*step)
	obstructs, spans := len(m.lef.Obstructions) > 0, share >= wholeCore
	switch area := m.box().Area(); {
	case obstructs && spans && 4*region.Area(solid) <= 3*area:
	case (obstructs || spans) && 2*enclosedArea(m, solid) >= area:
		if b.purpose == ToPlace {
			b.warn("%s is taken for a hollow frame, since its shapes only run around its edge; "+
				"if it is solid, draw its outline on the OVERLAP layer of %s", c.Name, m.Name)
		}
	default:
		return nil
	}
	return solid
}

// roughShapes are all the master's shapes. Where they are very many, each is drawn out to a raster.
func (b *builder) roughShapes(m *Master, step int64) (boxes []geom.Rect) {
	for _, shape := range m.shapes() {
		boxes = append(boxes, b.shapeRects(m, shape)...)
	}
	if len(boxes) <= frameRaster {
		return boxes
	}
	seen := map[geom.Rect]bool{}
	var rough []geom.Rect
	for _, r := range boxes {
		r = geom.Rect{X0: num.FloorTo(r.X0, step), Y0: num.FloorTo(r.Y0, step), X1: num.CeilTo(r.X1, step), Y1: num.CeilTo(r.Y1, step)}
		if !seen[r] {
			seen[r], rough = true, append(rough, r)
		}
	}
	return rough
}

// allowOverlaps notes the components that the settings let others overlap.
func (b *builder) allowOverlaps() error {
	if len(b.settings.MayOverlap) == 0 {
		return nil
	}
	b.overlappable = map[*lefdef.Component]bool{}
	list := compile(b.settings.MayOverlap)
	var blocks []string
	for i := range b.DEF.Components {
		c := &b.DEF.Components[i]
		if list.match(c.Name) {
			b.overlappable[c] = true
		}
		if b.masters[c.Master].isBlock() {
			blocks = append(blocks, inputs.Unescape(c.Name))
		}
	}
	if err := list.unused("component", blocks); err != nil {
		return fmt.Errorf("may_overlap: %w", err)
	}
	return nil
}
