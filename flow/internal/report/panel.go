package report

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"dualplace/placer/geom"
)

// panel draws one plan into a part of a drawing.
type panel struct {
	*drawing
	plan *plan
	// view is the part of the design that fills frame, at scale pixels per database unit.
	view  geom.Rect
	frame box
	scale float64
	// listed is the number of violations that are numbered and listed.
	listed int
	// written has the bounds of the texts so far.
	written []box
}

// smallestMark is the least side of a violation's mark, in pixels. It keeps a violation of a few nanometres visible.
const smallestMark = 4

func (p *panel) point(at geom.Point) point {
	return point{p.frame.x0 + float64(at.X-p.view.X0)*p.scale, p.frame.y1 - float64(at.Y-p.view.Y0)*p.scale}
}

func (p *panel) box(r geom.Rect) box {
	a, b := p.point(geom.Point{X: r.X0, Y: r.Y0}), p.point(geom.Point{X: r.X1, Y: r.Y1})
	return box{min(a.x, b.x), min(a.y, b.y), max(a.x, b.x), max(a.y, b.y)}
}

func (p *panel) draw() {
	p.drawFloor()
	p.drawMacros()
	p.drawChanges()
	p.drawIOPins()
	for _, boxes := range p.plan.marks {
		for _, mark := range boxes {
			p.addBox(p.box(mark).atLeast(smallestMark), violationStyle, "")
		}
	}
	p.drawLabels()
	p.numberViolations()
	p.nameRegions()
}

// drawFloor draws all that lies under the macros: the die, the core, the cells, halos, the pad ring, blockages and regions.
func (p *panel) drawFloor() {
	var die []point
	for _, corner := range p.plan.die {
		die = append(die, p.point(corner))
	}
	p.add(path{polygons: [][]point{die}, fill: dieStyle.Fill})
	if core := p.plan.Problem.Core; !core.Empty() {
		p.addBox(p.box(core), coreStyle, "")
	}
	p.drawCells()
	for _, m := range p.plan.macros {
		if m.halo != m.outline {
			p.addArea(m.halo, m.rectilinearHalo, haloStyle, "")
		}
	}
	for _, a := range p.plan.areas {
		if !a.above {
			p.addBox(p.box(a.box), a.style, a.name)
		}
	}
	p.add(path{polygons: [][]point{die}, stroke: dieStyle.Stroke, width: dieStyle.Width})
}

// drawCells shades each pixel by the cell area in it. As a bitmap, a million cells cost no more than a thousand.
func (p *panel) drawCells() {
	cells := p.plan.Estimate.Cells
	if len(cells) == 0 {
		return
	}
	columns, rows := int(math.Ceil(p.frame.x1-p.frame.x0)), int(math.Ceil(p.frame.y1-p.frame.y0))
	cover := make([]float32, columns*rows)
	for i := range cells {
		size, c := p.plan.Problem.Cells[i], p.point(p.plan.cell(i))
		b := box{c.x - p.frame.x0, c.y - p.frame.y0, c.x - p.frame.x0, c.y - p.frame.y0}
		width, height := float64(size.Width)*p.scale, float64(size.Height)*p.scale
		b = b.grown(width/2, height/2).atLeast(1.5)
		share := width * height / ((b.x1 - b.x0) * (b.y1 - b.y0))
		for y := max(b.y0, 0); y < min(b.y1, float64(rows)); y = math.Floor(y) + 1 {
			for x := max(b.x0, 0); x < min(b.x1, float64(columns)); x = math.Floor(x) + 1 {
				part := (min(b.x1, math.Floor(x)+1) - x) * (min(b.y1, math.Floor(y)+1) - y)
				cover[int(y)*columns+int(x)] += float32(share * part)
			}
		}
	}
	// Few shades keep the files small.
	const shades, darkest = 8, 0.62
	palette := make(color.Palette, shades)
	for i := range palette {
		palette[i] = color.NRGBA(cellInk.faded(darkest * float64(i) / (shades - 1)))
	}
	cloud := image.NewPaletted(image.Rect(0, 0, columns, rows), palette)
	for i, c := range cover {
		cloud.Pix[i] = uint8(math.Round((shades - 1) * (1 - math.Exp(-float64(c)))))
	}
	p.add(bitmap{box{p.frame.x0, p.frame.y0, p.frame.x0 + float64(columns), p.frame.y0 + float64(rows)}, cloud})
}

func (p *panel) drawMacros() {
	for i, m := range p.plan.macros {
		given, outline := p.plan.Problem.Macros[i], p.box(m.outline)
		p.addArea(m.outline, m.rectilinear, m.style, readable(given.Name))
		depth := pinMarkDepth(outline)
		marks := path{fill: pinInk}
		for _, run := range m.pins {
			from := m.at.Orient.Offset(geom.Point{X: run.X0, Y: run.Y0}, given.Size)
			to := m.at.Orient.Offset(geom.Point{X: run.X1, Y: run.Y1}, given.Size)
			b := p.box(geom.Rect{X0: m.at.X + from.X, Y0: m.at.Y + from.Y, X1: m.at.X + to.X, Y1: m.at.Y + to.Y})
			b = b.atLeast(2 * depth)
			b = box{max(b.x0, outline.x0), max(b.y0, outline.y0), min(b.x1, outline.x1), min(b.y1, outline.y1)}
			marks.polygons = append(marks.polygons, b.corners())
		}
		p.add(marks)
	}
}

// pinMarkDepth is how far the mark of a macro's pins reaches into it, in pixels: about 6% of its shorter side, and at most 3.
func pinMarkDepth(outline box) float64 {
	return min(3, 0.06*min(outline.x1-outline.x0, outline.y1-outline.y0)+0.3)
}

func (p *panel) drawIOPins() {
	const radius = 3.5 // pixels
	for _, i := range p.plan.ioPins {
		c := p.point(p.plan.Problem.Terminals[i].At)
		diamond := []point{{c.x - radius, c.y}, {c.x, c.y - radius}, {c.x + radius, c.y}, {c.x, c.y + radius}}
		p.add(path{polygons: [][]point{diamond}, fill: ioInk, tip: readable(p.plan.terminal(i).Name)})
	}
}

func (p *panel) drawLabels() {
	macros := mapSlice(p.plan.macros, func(m macro) labelled { return labelled{m.labelBox, m.labels} })
	for _, m := range slices.Concat(macros, p.plan.padLabels) {
		l, size, ok := pickLabel(m.labels, p.scale)
		if !ok {
			continue
		}
		for i, line := range l.Lines {
			at, shift := p.box(m.box).centre(), (float64(i)-float64(len(l.Lines)-1)/2)*lineHeight*size
			if l.Turned {
				at.x += shift
			} else {
				at.y += shift
			}
			t := text{words: line, size: size, face: regular, ink: ink, turned: l.Turned}.centredOn(at)
			p.add(t)
			p.written = append(p.written, t.bounds())
		}
	}
}

// numberViolations gives each mark the number that its violation has in the list under the panel.
func (p *panel) numberViolations() {
	for i, boxes := range p.plan.marks[:p.listed] {
		if len(boxes) > 0 {
			p.addTag(strconv.Itoa(i+1), violationInk, p.box(boxes[0]).atLeast(smallestMark))
		}
	}
}

func (p *panel) nameRegions() {
	named := map[string]bool{}
	for _, a := range p.plan.areas {
		if a.tagged && !named[a.name] {
			named[a.name] = p.addTag(bold.fit(a.name, 14), a.style.Stroke, p.box(a.box))
		}
	}
}

// addTag writes words on a coloured background, at the first corner of a box where they hide no other text. It reports
// whether it found such a corner.
func (p *panel) addTag(words string, fill colour, near box) bool {
	t := text{words: words, size: 11, face: bold, ink: background}
	dx, dy := t.width()/2+4, 8.0
	within := near.grown(-dx, -dy).atLeast(0)
	for _, ring := range []box{within, within.grown(0, 2*dy), within.grown(2*dx, 0), near.grown(dx, dy)} {
		for _, at := range ring.corners() {
			tag := box{at.x, at.y, at.x, at.y}.grown(dx, dy)
			inside := tag.x0 >= p.frame.x0 && tag.x1 <= p.frame.x1 && tag.y0 >= p.frame.y0 && tag.y1 <= p.frame.y1
			if inside && !slices.ContainsFunc(p.written, tag.overlaps) {
				p.addBox(tag, style{Fill: fill}, "")
				p.add(t.centredOn(at))
				p.written = append(p.written, tag)
				return true
			}
		}
	}
	return false
}

// drawScaleBar draws a bar under the panel. Its length is 1, 2 or 5 times a power of ten, and at most 120 pixels.
func (p *panel) drawScaleBar() {
	unit, perUnit := "µm", float64(p.plan.Problem.UnitsPerMicron)
	if perUnit == 0 {
		unit, perUnit = "units", 1
	}
	most := 120 / p.scale / perUnit
	length := math.Pow(10, math.Floor(math.Log10(most)))
	for _, step := range []float64{5, 2} {
		if length*step <= most {
			length *= step
			break
		}
	}
	x, y := p.frame.x0, p.frame.y1+18
	end := x + length*perUnit*p.scale
	lines := [][]point{{{x, y}, {end, y}}, {{x, y - 3}, {x, y + 3}}, {{end, y - 3}, {end, y + 3}}}
	p.add(path{polygons: lines, stroke: mutedInk, width: 1})
	p.add(text{at: point{end + 6, y + 4}, words: fmt.Sprintf("%.6g %s", length, unit), size: 11, face: regular, ink: mutedInk})
}
