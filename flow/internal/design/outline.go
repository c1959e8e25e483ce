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
	// frameRaster is the number of steps along a frame's longer side to which its shapes are rounded. Higher: a more
	// exact outline. Lower: fewer rectangles.
	frameRaster = 256
	// frameClosingSteps is the radius of the morphological closing (grow, then shrink) of a frame's shapes, in raster
	// steps: gaps of up to twice this width count as solid.
	frameClosingSteps = 2
	// wholeCoreShare is the share of the core above which a bounding box is taken to leave no room beside it.
	wholeCoreShare = 0.95
	// minFrameShare is the share of the core that a component without a stated outline must cover to be a frame.
	minFrameShare = 0.5
)

func (m *Master) box() geom.Rect { return geom.Rect{X1: m.size.X, Y1: m.size.Y} }

// addOutlines gives the macros that are not rectangles their true outlines. It also marks as fixed the frames: hollow
// macros that surround the core.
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
		if isFrame && b.shareOfCore(c) >= wholeCoreShare {
			info.Frame = true
			info.Located = c.Status == lefdef.Placed
			macro.Fixed = true
			macro.Orients = []geom.Orient{macro.At.Orient}
		}
	}
	return nil
}

// enclosedArea is the area of the holes that the solid parts of a master surround completely.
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

// statedOutline is the area that the master's OVERLAP layer covers. It is nil if that is the whole master, or nothing.
func (b *builder) statedOutline(m *Master) []geom.Rect {
	var drawn []geom.Rect
	for _, shape := range b.outlineShapes(m) {
		drawn = append(drawn, b.shapeRects(m, shape)...)
	}
	// The size is rounded up, so a strip of one unit at the top or the right is not a notch.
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
// covers wholeCoreShare of the core and has obstructions, or one whose shapes close around a hole of half its area.
func (b *builder) frameOutline(c *lefdef.Component) []geom.Rect {
	m, share := b.masters[c.Master], b.shareOfCore(c)
	if share < minFrameShare || share < wholeCoreShare && c.Status < lefdef.Fixed || b.outlineShapes(m) != nil {
		return nil
	}
	step := max(m.size.X, m.size.Y)/frameRaster + 1
	solid := region.Closed(m.box(), b.rasterShapes(m, step), frameClosingSteps*step)
	obstructs := len(m.lef.Obstructions) > 0
	spans := share >= wholeCoreShare
	switch area := m.box().Area(); {
	case obstructs && spans && 4*region.Area(solid) <= 3*area:
		// It spans the core, and at least a quarter of it is empty.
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

// rasterShapes lists all the master's shapes. If there are more than frameRaster, each is rounded outward to multiples
// of step and duplicates are dropped.
func (b *builder) rasterShapes(m *Master, step int64) (boxes []geom.Rect) {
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
			seen[r] = true
			rough = append(rough, r)
		}
	}
	return rough
}

// allowOverlaps notes the components that the setting "may_overlap" names.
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
