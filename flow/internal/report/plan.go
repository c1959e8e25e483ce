package report

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/placer/geom"
)

// plan is a Scene worked out for drawing, in database units. The image and the HTML report both start from it.
type plan struct {
	*Scene
	die []geom.Point
	// bounds holds all that is drawn.
	bounds    geom.Rect
	areas     []area
	macros    []macro
	families  []family
	padLabels []labelled
	// ioPins are the indices of the IO pins that have a position.
	ioPins []int
	// marks has the boxes to mark for each of Violations.
	marks [][]geom.Rect
}

// area is a blockage, or a part of a region or of the pad ring.
type area struct {
	kind, name string
	box        geom.Rect
	style      style
	// above marks one that is drawn over the macros.
	above bool
	// tagged marks one whose name is written beside it.
	tagged bool
}

type macro struct {
	at                      geom.Placement
	unplaced                bool
	outline, halo, labelBox geom.Rect
	style                   style
	pins                    []geom.Rect
	labels                  []label
	// solid is the true outline, as a union of rectangles. The two below are nil if that is one rectangle.
	solid                        []geom.Rect
	rectilinear, rectilinearHalo *rectilinear
}

// maxPanels is the number of scenes that are drawn. A sweep may rank hundreds, and only the best are looked at.
const maxPanels = 6

// newPlans makes plans of the first maxPanels scenes.
func newPlans(scenes []Scene) ([]*plan, error) { return planAll(scenes[:min(len(scenes), maxPanels)]) }

func planAll(scenes []Scene) ([]*plan, error) {
	if len(scenes) == 0 {
		return nil, errors.New("there is no placement to draw")
	}
	plans := make([]*plan, len(scenes))
	for i := range plans {
		s := &scenes[i]
		if s.Problem == nil || len(s.Placements) != len(s.Problem.Macros) {
			return nil, fmt.Errorf("cannot draw %q: it needs a placement for each macro", s.Name)
		}
		plans[i] = newPlan(s)
	}
	return plans, nil
}

func newPlan(s *Scene) *plan {
	p := &plan{Scene: s, die: s.Die}
	if len(p.die) <= 2 {
		box := s.Problem.Core
		if len(p.die) == 2 {
			box = pointBox(p.die[0]).Union(pointBox(p.die[1]))
		}
		p.die = []geom.Point{{X: box.X0, Y: box.Y0}, {X: box.X1, Y: box.Y0}, {X: box.X1, Y: box.Y1}, {X: box.X0, Y: box.Y1}}
	}
	p.bounds = pointBox(p.die[0])
	for _, corner := range p.die {
		p.include(pointBox(corner))
	}
	if !s.Problem.Core.Empty() {
		p.include(s.Problem.Core)
	}
	for i, t := range s.Problem.Terminals {
		if !t.Free && p.terminal(i).IO {
			p.ioPins = append(p.ioPins, i)
			p.include(pointBox(t.At))
		}
	}
	p.addRing()
	p.addMacros()
	p.nameMacros()
	p.addMarks()
	p.addAreas()
	p.addChanges()
	p.include(geom.Rect{X0: p.bounds.X0, Y0: p.bounds.Y0, X1: p.bounds.X0 + 1, Y1: p.bounds.Y0 + 1})
	return p
}

// include widens the bounds to hold a box.
func (p *plan) include(box geom.Rect) { p.bounds = p.bounds.Union(box) }

func (p *plan) terminal(index int) Terminal {
	if index < len(p.Terminals) {
		return p.Terminals[index]
	}
	return Terminal{IO: true}
}

// cell is where a cell is drawn. The estimate moves cells in clusters and is no finer than its map, so they are
// scattered over a bin of that map; otherwise the clusters would show as lumps that no real placement has.
func (p *plan) cell(index int) geom.Point {
	at, core, bins := p.Estimate.Cells[index], p.Problem.Core, p.Estimate.CellMap
	if len(bins.Values) == 0 {
		return at
	}
	var random rand.PCG
	random.Seed(uint64(index), 0)
	scatter := func(v, low, high int64, count int) int64 {
		v += int64((float64(random.Uint64())/math.MaxUint64 - 0.5) * float64(high-low) / float64(count))
		return min(max(v, 2*low-v), 2*high-v) // reflected at the core's edges
	}
	return geom.Point{X: scatter(at.X, core.X0, core.X1, bins.Columns), Y: scatter(at.Y, core.Y0, core.Y1, bins.Rows)}
}

func (p *plan) addMacros() {
	sides := findPinSides(p.Problem)
	p.macros = make([]macro, len(p.Placements))
	var unplaced []int
	for i, m := range p.Problem.Macros {
		p.macros[i].pins = sides[i].stretches(m.Size)
		if i < len(p.Unplaced) && p.Unplaced[i] {
			p.macros[i].unplaced = true
			unplaced = append(unplaced, i)
		} else {
			p.put(i, p.Placements[i])
		}
	}
	p.stackBesideDie(unplaced)
}

// put sets the position, outline and halo of a macro.
func (p *plan) put(index int, at geom.Placement) {
	m, given := &p.macros[index], p.Problem.Macros[index]
	m.at = at
	m.outline = at.Outline(given.Size)
	var halo geom.Margin
	if !m.unplaced {
		halo = at.Orient.Margin(given.Halo)
	}
	m.halo = m.outline.Grow(halo)
	m.setTrueOutline(given.Parts, given.Size, halo)
	p.include(m.halo)
}

// stackBesideDie draws the unplaced macros in columns to the right of the die, the widest first.
func (p *plan) stackBesideDie(indices []int) {
	size := func(i int) geom.Point { return p.Problem.Macros[i].Size }
	slices.SortStableFunc(indices, func(a, b int) int { return int(size(b).X - size(a).X) })
	total := 0.0
	for _, i := range indices {
		total += float64(size(i).X) * float64(size(i).Y)
	}
	height := max(p.bounds.Height(), int64(math.Sqrt(total)))
	gap := height/100 + 1
	top := p.bounds.Y1
	x, y := p.bounds.X1+4*gap, top
	for _, i := range indices {
		if y < top && y-size(i).Y < top-height {
			x, y = p.bounds.X1+gap, top
		}
		p.put(i, geom.Placement{X: x, Y: y - size(i).Y})
		y -= size(i).Y + gap
	}
}

// nameMacros gives each macro its colour and labels.
func (p *plan) nameMacros() {
	paths := make([][]string, len(p.macros))
	for i, m := range p.Problem.Macros {
		paths[i] = levels(plain(m.Name))
	}
	named := paths
	if len(paths) > 1 {
		paths = dropSharedHead(paths)
		named = dropSharedTail(paths)
	}
	p.families = findFamilies(paths)
	forms := make([][]string, len(paths))
	for f := range p.families {
		members := p.families[f].members
		own := mapSlice(members, func(member int) []string { return named[member] })
		colours := shadeFamily(p.families, f, paths)
		for i, short := range shortForms(own) {
			m := &p.macros[members[i]]
			m.style = macroStyle(colours[i], p.Problem.Macros[members[i]].Fixed, m.unplaced)
			forms[members[i]] = short
		}
		if len(members) == 1 {
			forms[members[0]] = formsOfSingleMacro(named, members[0])
		}
	}
	fitLabels(p.macros, forms)
}

// addMarks finds the boxes to mark for each violation.
func (p *plan) addMarks() {
	for _, v := range p.Violations {
		boxes := v.Boxes
		besideDie := slices.ContainsFunc(v.Macros, func(i int) bool { return p.macros[i].unplaced })
		if len(boxes) == 0 || besideDie {
			boxes = nil
			for _, i := range v.Macros {
				boxes = append(boxes, p.macros[i].outline)
			}
		}
		for _, box := range boxes {
			p.include(box)
		}
		p.marks = append(p.marks, boxes)
	}
}

func (p *plan) addAreas() {
	add := func(kind, name string, box geom.Rect, look style) {
		box = box.Intersect(p.bounds)
		if !box.Empty() {
			p.areas = append(p.areas, area{kind: kind, name: readable(name), box: box, style: look, tagged: name != ""})
		}
	}
	for _, o := range p.Problem.Obstacles {
		if o.Hard {
			add("blockage", "", o.Box, hardStyle)
		} else {
			add("soft blockage", "", o.Box, softStyle)
		}
	}
	for _, r := range p.Problem.Regions {
		for _, box := range r.Boxes {
			if r.Guide {
				add("guide", r.Name, box, guideStyle)
			} else {
				add("fence", r.Name, box, fenceStyle)
			}
		}
	}
}

// commonBounds lets placements that are compared share one scale.
func commonBounds(plans []*plan) geom.Rect {
	bounds := plans[0].bounds
	for _, p := range plans {
		bounds = bounds.Union(p.bounds)
	}
	return bounds
}

func pointBox(p geom.Point) geom.Rect { return geom.Rect{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y} }

func centre(r geom.Rect) geom.Point { return geom.Point{X: (r.X0 + r.X1) / 2, Y: (r.Y0 + r.Y1) / 2} }
