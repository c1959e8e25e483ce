package report

import (
	"dualplace/internal/region"
	"dualplace/placer/geom"
)

// figure is an area that is no rectangle.
type figure struct {
	// parts do not overlap. The edges of their union are rectangles of no width or no height.
	parts, edges []geom.Rect
}

// figureOf is nil for no parts.
func figureOf(parts []geom.Rect) *figure {
	if len(parts) == 0 {
		return nil
	}
	f := &figure{parts: region.Disjoint(parts)}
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

// carve gives a macro that does not fill its box its true outline and halo, and takes its pin marks out of the notches.
func (m *macro) carve(drawn []geom.Rect, size geom.Point, halo geom.Margin) {
	m.solid = []geom.Rect{m.outline}
	if len(drawn) == 0 {
		return
	}
	m.solid = mapSlice(drawn, func(part geom.Rect) geom.Rect { return m.at.Locate(part, size) })
	m.figure = figureOf(m.solid)
	m.haloFigure = figureOf(mapSlice(m.solid, func(part geom.Rect) geom.Rect { return part.Grow(halo) }))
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

// addArea draws a figure, or with none its box.
func (p *panel) addArea(whole geom.Rect, f *figure, s style, tip string) {
	if f == nil {
		p.addBox(p.box(whole), s, tip)
		return
	}
	fill, hatch, stroke := path{fill: s.Fill, tip: tip}, path{stroke: s.Hatch, width: 0.6}, path{stroke: s.Stroke, width: s.Width}
	for _, part := range f.parts {
		fill.polygons, hatch.polygons = append(fill.polygons, p.box(part).corners()), append(hatch.polygons, hatching(p.box(part))...)
	}
	for _, edge := range f.edges {
		b := p.box(edge)
		stroke.polygons = append(stroke.polygons, []point{{b.x0, b.y0}, {b.x1, b.y1}})
	}
	if p.add(fill); s.Hatch.A > 0 {
		p.add(hatch)
	}
	p.add(stroke)
}

// figureData is a figure for the page.
type figureData struct {
	Parts []rect `json:"parts"`
	Edges []rect `json:"edges"`
}

func (f *figure) data() *figureData {
	if f == nil {
		return nil
	}
	return &figureData{mapSlice(f.parts, toRect), mapSlice(f.edges, toRect)}
}
