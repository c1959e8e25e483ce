package report

import (
	"dualplace/internal/region"
	"dualplace/placer/geom"
)

// rectilinear is a union of rectangles, such as the outline of an L-shaped macro.
type rectilinear struct {
	// parts do not overlap. The edges of their union are rectangles of no width or no height.
	parts, edges []geom.Rect
}

// rectilinearOf is nil for no parts.
func rectilinearOf(parts []geom.Rect) *rectilinear {
	if len(parts) == 0 {
		return nil
	}
	f := &rectilinear{parts: region.Disjoint(parts)}
	for _, r := range f.parts {
		// An edge is where the strip of one unit beyond a side lies in no other part.
		for _, beyond := range []geom.Rect{
			{X0: r.X0 - 1, Y0: r.Y0, X1: r.X0, Y1: r.Y1}, {X0: r.X1, Y0: r.Y0, X1: r.X1 + 1, Y1: r.Y1},
			{X0: r.X0, Y0: r.Y0 - 1, X1: r.X1, Y1: r.Y0}, {X0: r.X0, Y0: r.Y1, X1: r.X1, Y1: r.Y1 + 1},
		} {
			for _, open := range region.Subtract(beyond, f.parts) {
				f.edges = append(f.edges, open.Intersect(r))
			}
		}
	}
	return f
}

// setTrueOutline gives a macro that does not fill its box its true outline and halo, and takes its pin marks out of the notches.
func (m *macro) setTrueOutline(drawn []geom.Rect, size geom.Point, halo geom.Margin) {
	m.solid = []geom.Rect{m.outline}
	if len(drawn) == 0 {
		return
	}
	m.solid = mapSlice(drawn, func(part geom.Rect) geom.Rect { return m.at.Locate(part, size) })
	m.rectilinear = rectilinearOf(m.solid)
	m.rectilinearHalo = rectilinearOf(mapSlice(m.solid, func(part geom.Rect) geom.Rect { return part.Grow(halo) }))
	var pins []geom.Rect
	for _, run := range m.pins {
		for _, part := range drawn {
			if on := run.Intersect(part); on.Width() >= 0 && on.Height() >= 0 {
				pins = append(pins, on)
			}
		}
	}
	m.pins = pins
}

// addArea draws a rectilinear area, or the whole box if f is nil.
func (p *panel) addArea(whole geom.Rect, f *rectilinear, s style, tip string) {
	if f == nil {
		p.addBox(p.box(whole), s, tip)
		return
	}
	fill := path{fill: s.Fill, tip: tip}
	hatch := path{stroke: s.Hatch, width: hatchWidth}
	stroke := path{stroke: s.Stroke, width: s.Width}
	for _, part := range f.parts {
		fill.polygons = append(fill.polygons, p.box(part).corners())
		hatch.polygons = append(hatch.polygons, hatching(p.box(part))...)
	}
	for _, edge := range f.edges {
		b := p.box(edge)
		stroke.polygons = append(stroke.polygons, []point{{b.x0, b.y0}, {b.x1, b.y1}})
	}
	p.add(fill)
	if s.Hatch.A > 0 {
		p.add(hatch)
	}
	p.add(stroke)
}

// rectilinearData is a rectilinear area in the HTML report's data.
type rectilinearData struct {
	Parts []rect `json:"parts"`
	Edges []rect `json:"edges"`
}

func (f *rectilinear) data() *rectilinearData {
	if f == nil {
		return nil
	}
	return &rectilinearData{mapSlice(f.parts, toRect), mapSlice(f.edges, toRect)}
}
