package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// margin and narrowestColumn are in pixels.
	margin           = 28.0
	narrowestColumn  = 440.0
	listedViolations = 10
)

// compose lays out the picture: a title, a grid of panels with their figures and violations, and the legend.
func compose(scenes []Scene) (*drawing, error) {
	plans, err := newPlans(scenes)
	if err != nil {
		return nil, err
	}
	view := commonBounds(plans)
	columns := int(math.Ceil(math.Sqrt(float64(len(plans)))))
	if len(plans) == 3 {
		columns = 3
	}
	scale := panelScale(plans[0], float64(max(view.Width(), view.Height())), columns)
	width, height := float64(view.Width())*scale, float64(view.Height())*scale
	column := max(width, narrowestColumn)
	d := &drawing{title: readable(scenes[0].Title), width: math.Ceil(margin + float64(columns)*(column+margin))}

	page := &cursor{drawing: d, left: margin, right: d.width - margin, y: margin - 8}
	page.line(d.title, 22, bold, ink)
	if len(plans) < len(scenes) {
		page.line(fmt.Sprintf("The best %d of %d placements", len(plans), len(scenes)), 13, regular, mutedInk)
	}
	for first := 0; first < len(plans); first += columns {
		row := plans[first:min(first+columns, len(plans))]
		cursors := make([]*cursor, len(row))
		top := page.y
		for i, p := range row {
			left := margin + float64(i)*(column+margin)
			cursors[i] = &cursor{drawing: d, left: left, right: left + column, y: page.y}
			cursors[i].caption(p.Scene, first+i+1, len(scenes) > 1)
			top = max(top, cursors[i].y+12)
		}
		for i, c := range cursors {
			p := panel{drawing: d, plan: row[i], view: view, scale: scale, frame: box{c.left, top, c.left + width, top + height}}
			if len(plans) == 1 {
				p.listed = min(len(p.plan.Violations), listedViolations)
			}
			p.draw()
			p.drawScaleBar()
			c.y = p.frame.y1 + 30
			c.violations(p.plan.Violations, p.listed)
			page.y = max(page.y, c.y+4)
		}
	}
	page.legend(familyKeys(plans[0]))
	page.legend(symbolKeys(plans))
	d.height = math.Ceil(page.y + margin - 8)
	return d, nil
}

// panelScale is the number of pixels to a database unit. It enlarges the panels, within limits, until three quarters of
// the macros are wide enough for a label.
func panelScale(p *plan, longerSide float64, columns int) float64 {
	least, most := 900.0, 1800.0
	if columns > 1 {
		least, most = max(1400/float64(columns), 480), 2200/float64(columns)
	}
	side := least
	if len(p.macros) > 0 {
		narrow := make([]int64, len(p.macros))
		for i, m := range p.macros {
			narrow[i] = min(m.outline.Width(), m.outline.Height())
		}
		slices.Sort(narrow)
		const roomForLabel = 14
		side = min(max(least, roomForLabel*longerSide/float64(narrow[len(narrow)/4])), most)
	}
	return side / longerSide
}

// cursor writes down a column of the drawing. What is written so far ends at y.
type cursor struct {
	*drawing
	left, right, y float64
}

// line writes one line of text, shortened to the width of the column.
func (c *cursor) line(words string, size float64, face *typeface, ink colour) {
	if words == "" {
		return
	}
	c.y += size * 1.45
	c.add(text{at: point{c.left, c.y - size*0.35}, words: face.fit(words, (c.right-c.left)/size), size: size, face: face, ink: ink})
}

// flow sets items of the given widths in rows, and calls draw with the upper-left corner of each.
func (c *cursor) flow(widths []float64, height float64, draw func(i int, at point)) {
	const gap = 22
	x := math.Inf(1)
	for i, width := range widths {
		if x+width > c.right {
			x = c.left
			c.y += height
		}
		draw(i, point{x, c.y - height})
		x += width + gap
	}
}

// caption writes the name and the figures of a scene.
func (c *cursor) caption(s *Scene, rank int, ranked bool) {
	if ranked {
		c.y += 6
		c.line(strconv.Itoa(rank)+".  "+readable(s.Name), 15, bold, ink)
	} else {
		c.line(readable(s.Name), 13, regular, mutedInk)
	}
	names, values := make([]text, len(s.Figures)), make([]text, len(s.Figures))
	widths := make([]float64, len(s.Figures))
	for i, f := range s.Figures {
		names[i] = text{words: regular.fit(readable(f.Name), (c.right-c.left)/11), size: 11, face: regular, ink: mutedInk}
		values[i] = text{words: bold.fit(readable(f.Value), (c.right-c.left)/14), size: 14, face: bold, ink: ink}
		widths[i] = max(names[i].width(), values[i].width())
	}
	c.flow(widths, 40, func(i int, at point) {
		names[i].at, values[i].at = point{at.x, at.y + 17}, point{at.x, at.y + 34}
		c.add(names[i])
		c.add(values[i])
	})
}

// paragraph breaks words into lines between spaces.
func (c *cursor) paragraph(words string, size float64, face *typeface, ink colour) {
	line := ""
	for word := range strings.SplitAfterSeq(words, " ") {
		if face.width(line+word)*size > c.right-c.left {
			c.line(strings.TrimSpace(line), size, face, ink)
			line = ""
		}
		line += word
	}
	c.line(line, size, face, ink)
}

// violations counts all by rule, and lists the first few.
func (c *cursor) violations(all []Violation, listed int) {
	if len(all) == 0 {
		return
	}
	counts := map[string]int{}
	for _, v := range all {
		counts[readable(v.Rule)]++
	}
	rules := mapSlice(slices.Sorted(maps.Keys(counts)), func(rule string) string { return fmt.Sprintf("%s (%d)", rule, counts[rule]) })
	summary := "Violations: " + strings.Join(rules, ", ")
	if 0 < listed && listed < len(all) {
		summary += fmt.Sprintf(". The first %d:", listed)
	}
	c.paragraph(summary, 13, bold, violationInk.darker(0.2))
	for i, v := range all[:listed] {
		item := *c
		item.left += 24
		c.line(strconv.Itoa(i+1), 12, bold, violationInk.darker(0.2))
		item.paragraph(plain(v.Message), 12, regular, ink)
		c.y = max(c.y, item.y) + 2
	}
}

func (c *cursor) legend(keys []key) {
	const swatch, indent, size = 24.0, 30.0, 12.0
	texts, widths := make([]text, len(keys)), make([]float64, len(keys))
	for i, k := range keys {
		texts[i] = text{words: regular.fit(k.Text, (c.right-c.left-indent)/size), size: size, face: regular, ink: ink}
		widths[i] = indent + texts[i].width()
	}
	c.flow(widths, 22, func(i int, at point) {
		step := swatch / float64(len(keys[i].Styles))
		for n, look := range keys[i].Styles {
			b := box{at.x + float64(n)*step, at.y + 5, at.x + float64(n+1)*step, at.y + 17}
			if keys[i].Thin {
				b = b.grown(0, -4.5)
			}
			c.addBox(b, look, "")
		}
		texts[i].at = point{at.x + indent, at.y + 15.5}
		c.add(texts[i])
	})
}
