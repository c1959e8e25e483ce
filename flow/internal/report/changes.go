package report

import "dualplace/placer/geom"

// Change is a macro that is not where an earlier placement had it.
type Change struct {
	Macro int
	// From is nil for a new macro.
	From *geom.Placement
}

var (
	changeInk   = rgb(0xd9480f)
	movedStyle  = style{Stroke: changeInk, Width: 2.5}
	formerStyle = style{Stroke: changeInk, Width: 1.25, Dashed: true}
	newStyle    = style{Stroke: rgb(0x1a7f37), Width: 2.5}
)

// addChanges draws a border around each macro that is new or has moved, and outlines where it was.
func (p *plan) addChanges() {
	add := func(kind string, c Change, box geom.Rect, look style) {
		p.areas = append(p.areas, area{kind: kind, name: readable(p.Problem.Macros[c.Macro].Name), box: box, style: look, above: true})
		p.include(box)
	}
	for _, c := range p.Changes {
		if c.From == nil {
			add("new macro", c, p.macros[c.Macro].outline, newStyle)
			continue
		}
		add("moved macro", c, p.macros[c.Macro].outline, movedStyle)
		add("earlier place", c, c.From.Outline(p.Problem.Macros[c.Macro].Size), formerStyle)
	}
}

// drawChanges also joins each macro that has moved to its earlier place.
func (p *panel) drawChanges() {
	for _, a := range p.plan.areas {
		if a.above {
			p.addBox(p.box(a.box), a.style, a.name)
		}
	}
	for _, c := range p.plan.Changes {
		if c.From != nil {
			from, to := c.From.Outline(p.plan.Problem.Macros[c.Macro].Size), p.plan.macros[c.Macro].outline
			p.add(path{polygons: [][]point{{p.box(from).centre(), p.box(to).centre()}}, stroke: changeInk, width: formerStyle.Width})
		}
	}
}
