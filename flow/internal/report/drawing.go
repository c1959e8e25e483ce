package report

import (
	"image"
	"math"
)

// drawing describes a picture in pixels, y downward. The PNG and the SVG writer both paint it, and add nothing.
type drawing struct {
	title         string
	width, height float64
	// shapes are paths, texts and bitmaps, from back to front.
	shapes []any
}

type point struct{ x, y float64 }

type box struct{ x0, y0, x1, y1 float64 }

// path is a set of polygons. A polygon of two points is a line.
type path struct {
	polygons     [][]point
	fill, stroke colour
	width        float64
	// tip is shown on hover, where the format can.
	tip string
}

// text starts at a point of its baseline. If turned, it reads upward.
type text struct {
	at     point
	words  string
	size   float64
	face   *typeface
	ink    colour
	turned bool
}

type bitmap struct {
	box   box
	image image.Image
}

// Text reaches ascent above its baseline and descent below it, in ems: multiples of the font size.
const ascent, descent = 0.8, 0.22

// hatchWidth is the width of the lines of a hatching, in pixels.
const hatchWidth = 0.6

func (t text) width() float64 { return t.face.width(t.words) * t.size }

func (t text) bounds() box {
	if t.turned {
		return box{t.at.x - ascent*t.size, t.at.y - t.width(), t.at.x + descent*t.size, t.at.y}
	}
	return box{t.at.x, t.at.y - ascent*t.size, t.at.x + t.width(), t.at.y + descent*t.size}
}

// centredOn moves the middle of a text to a point.
func (t text) centredOn(p point) text {
	t.at = point{}
	middle := t.bounds().centre()
	t.at = point{p.x - middle.x, p.y - middle.y}
	return t
}

func (b box) centre() point { return point{(b.x0 + b.x1) / 2, (b.y0 + b.y1) / 2} }

func (b box) grown(dx, dy float64) box { return box{b.x0 - dx, b.y0 - dy, b.x1 + dx, b.y1 + dy} }

// atLeast widens a box that would be too small to see.
func (b box) atLeast(side float64) box {
	return b.grown(max(0, side-(b.x1-b.x0))/2, max(0, side-(b.y1-b.y0))/2)
}

func (b box) overlaps(c box) bool { return b.x0 < c.x1 && c.x0 < b.x1 && b.y0 < c.y1 && c.y0 < b.y1 }

func (b box) corners() []point {
	return []point{{b.x0, b.y0}, {b.x1, b.y0}, {b.x1, b.y1}, {b.x0, b.y1}}
}

func (d *drawing) add(shape any) { d.shapes = append(d.shapes, shape) }

func (d *drawing) addBox(b box, s style, tip string) {
	whole := path{polygons: [][]point{b.corners()}, fill: s.Fill, tip: tip}
	if !s.Dashed {
		whole.stroke = s.Stroke
		whole.width = s.Width
	}
	d.add(whole)
	if s.Dashed {
		d.add(path{polygons: dashes(b.corners()), stroke: s.Stroke, width: s.Width})
	}
	if s.Hatch.A > 0 {
		d.add(path{polygons: hatching(b), stroke: s.Hatch, width: hatchWidth})
	}
}

// dashes cuts the edges of a polygon into lines of 4 pixels, with gaps of 4.
func dashes(polygon []point) (lines [][]point) {
	const dash, period = 4, 8
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		length := math.Hypot(to.x-from.x, to.y-from.y)
		along := func(d float64) point {
			return point{from.x + (to.x-from.x)*d/length, from.y + (to.y-from.y)*d/length}
		}
		for d := 0.0; d < length; d += period {
			lines = append(lines, []point{along(d), along(min(d+dash, length))})
		}
	}
	return lines
}

// hatching follows the lines x + y = constant of the whole picture, so that it runs on across boxes that touch.
func hatching(b box) (lines [][]point) {
	const spacing = 8
	for sum := math.Ceil((b.x0+b.y0)/spacing) * spacing; sum < b.x1+b.y1; sum += spacing {
		left, right := max(b.x0, sum-b.y1), min(b.x1, sum-b.y0)
		lines = append(lines, []point{{left, sum - left}, {right, sum - right}})
	}
	return lines
}
