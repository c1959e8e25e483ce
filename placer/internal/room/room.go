package room

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
)

// Check looks for a proof that a valid problem has no legal placement. Its error wraps problem.ErrCannotFit. A nil
// error does not prove that there is one.
func Check(p *problem.Problem) error {
	r := newRoom(p)
	reason := r.unplaceableMacro()
	if reason == "" {
		if byArea := cmp.Or(r.tooMuchArea(), r.overfullFence()); byArea != "" {
			reason = byArea + ". " + LargestMacro(p)
		} else {
			reason = r.tooManyLargeMacros()
		}
	}
	if reason == "" {
		return nil
	}
	return fmt.Errorf("%w: %s", problem.ErrCannotFit, reason)
}

// LargestMacro is a sentence about the largest movable macro, for errors that name no macro. The problem must have one.
func LargestMacro(p *problem.Problem) string {
	var largest *problem.Macro
	for i := range p.Macros {
		if m := &p.Macros[i]; !m.Fixed && (largest == nil || footprintArea(m) > footprintArea(largest)) {
			largest = m
		}
	}
	r := &room{Problem: p}
	return fmt.Sprintf("The largest macro, %q, takes %s with its halo, in a core of %s",
		largest.Name, r.sizeText(sizeWithHalo(largest)), r.sizeText(geom.Point{X: p.Core.Width(), Y: p.Core.Height()}))
}

// room holds the areas of a problem. Each of its proofs returns the reason why the problem cannot fit, or "".
type room struct {
	*problem.Problem
	// keepouts are blocked for movable macros and their halos: hard obstacles and the footprints of fixed macros.
	keepouts []geom.Rect
	// noCellsOrMacros is blocked for both, and noCells is blocked at least for cells.
	noCellsOrMacros, noCells []geom.Rect
	// These are the total areas of the movable macros, their halos, and the cells.
	macroArea, haloArea, cellArea float64
}

func newRoom(p *problem.Problem) *room {
	r := &room{Problem: p}
	for _, o := range p.Obstacles {
		if o.Hard {
			r.keepouts = append(r.keepouts, o.Box)
		}
		if o.CellRoom == 0 {
			r.noCells = append(r.noCells, o.Box)
		}
		if o.Hard && o.CellRoom == 0 {
			r.noCellsOrMacros = append(r.noCellsOrMacros, o.Box)
		}
	}
	for i := range p.Macros {
		m := &p.Macros[i]
		switch {
		case m.MayOverlap:
		case m.Fixed:
			outline := problem.Outline(m, m.At)
			keepouts := problem.Footprint(m, m.At)
			if isTouched(p, i) {
				keepouts = outline
			}
			r.keepouts = append(r.keepouts, keepouts...)
			r.noCellsOrMacros = append(r.noCellsOrMacros, outline...)
			r.noCells = append(r.noCells, outline...)
		default:
			r.macroArea += outlineArea(m)
			r.haloArea += footprintArea(m) - outlineArea(m)
		}
	}
	for _, c := range p.Cells {
		r.cellArea += float64(c.Width) * float64(c.Height)
	}
	return r
}

func sizeWithHalo(m *problem.Macro) geom.Point {
	return geom.Point{X: m.Size.X + m.Halo.Left + m.Halo.Right, Y: m.Size.Y + m.Halo.Bottom + m.Halo.Top}
}

// exceeds compares areas, with a margin for the rounding of their sums.
func (r *room) exceeds(need, have float64) bool { return need > have+r.Core.Area()*1e-10 }

func (r *room) unplaceableMacro() string {
	i, found := legal.NewFloor(r.Problem).Unplaceable()
	if !found {
		return ""
	}
	m := &r.Macros[i]
	if cause := r.otherCause(i); cause != "" {
		return fmt.Sprintf("macro %q (%s) %s", m.Name, r.sizeText(m.Size), cause)
	}
	where, remedy := "", "enlarge the core"
	for _, fence := range r.Regions {
		if !fence.Guide && slices.Contains(fence.Macros, i) {
			where = fmt.Sprintf("%s in fence %q", where, fence.Name)
			remedy = "enlarge the fence"
		}
	}
	return fmt.Sprintf("macro %q (%s, %s with its halo) fits nowhere%s: the core is %s, less its blockages, fixed macros "+
		"and other fences; %s, reduce the halo, allow other orientations, or move what is in the way",
		m.Name, r.sizeText(m.Size), r.sizeText(sizeWithHalo(m)), where,
		r.sizeText(geom.Point{X: r.Core.Width(), Y: r.Core.Height()}), remedy)
}

func (r *room) tooMuchArea() string {
	core, blocked := r.Core.Area(), region.AreaWithin(r.Core, r.keepouts)
	var what, remedy string
	need := r.macroArea + r.haloArea + blocked
	if r.exceeds(need, core) {
		what, remedy = "macros, halos and blockages", "enlarge the core, reduce the halos or remove blockages"
	} else {
		// Cells may use halos, and macros may stand where only cells are kept out.
		need = r.cellArea + max(r.macroArea+region.AreaWithin(r.Core, r.noCellsOrMacros), region.AreaWithin(r.Core, r.noCells))
		if !r.exceeds(need, core) {
			return ""
		}
		what, remedy = "cells at density 1, macros and blockages", "enlarge the core or remove blockages"
		blocked = region.AreaWithin(r.Core, r.noCells)
	}
	return fmt.Sprintf("%s need %s, %.1f%% of the core's %s (macros %s, halos %s, blockages and fixed macros %s, cells %s); %s",
		what, r.areaText(need), 100*need/core, r.areaText(core),
		r.areaText(r.macroArea), r.areaText(r.haloArea), r.areaText(blocked), r.areaText(r.cellArea), remedy)
}

// overfullFence compares the free area inside each fence, and outside all of them, with that of the macros that must go
// there.
func (r *room) overfullFence() string {
	blocked := region.AreaWithin(r.Core, r.keepouts)
	blockedOrFenced := slices.Clone(r.keepouts)
	fenced := make([]bool, len(r.Macros))
	for _, fence := range r.Regions {
		if fence.Guide {
			continue
		}
		blockedOrFenced = append(blockedOrFenced, fence.Boxes...)
		need := 0.0
		for _, i := range slices.Compact(slices.Sorted(slices.Values(fence.Macros))) {
			fenced[i] = true
			if isSingleMovable(&r.Macros[i]) {
				need += outlineArea(&r.Macros[i])
			}
		}
		if need == 0 {
			continue
		}
		if have := region.AreaWithin(r.Core, slices.Concat(r.keepouts, fence.Boxes)) - blocked; r.exceeds(need, have) {
			return fmt.Sprintf("fence %q has %s of free core, but its macros need %s without their halos; "+
				"enlarge the fence or take macros out of it", fence.Name, r.areaText(have), r.areaText(need))
		}
	}
	need := 0.0
	for i, m := range r.Macros {
		if !fenced[i] && isSingleMovable(&m) {
			need += outlineArea(&m)
		}
	}
	if have := r.Core.Area() - region.AreaWithin(r.Core, blockedOrFenced); r.exceeds(need, have) {
		return fmt.Sprintf("the fences leave %s of free core, but the macros outside them need %s without their halos; "+
			"shrink the fences or enlarge the core", r.areaText(have), r.areaText(need))
	}
	return ""
}

// tooManyLargeMacros counts the footprints that are at least w wide and h high. The core cannot hold more of them than
// a regular array of w by h has places.
func (r *room) tooManyLargeMacros() string {
	var sizes []geom.Point
	var names []string
	for i := range r.Macros {
		m := &r.Macros[i]
		if !isSingleMovable(m) || len(m.Parts) > 0 {
			continue
		}
		least := sizeWithHalo(m)
		for k, orient := range m.Orients {
			size := orient.Size(sizeWithHalo(m))
			if k == 0 {
				least = size
			}
			least = geom.Point{X: min(least.X, size.X), Y: min(least.Y, size.Y)}
		}
		sizes = append(sizes, least)
		names = append(names, m.Name)
	}
	for k, size := range sizes {
		columns, rows := r.Core.Width()/size.X, r.Core.Height()/size.Y
		if float64(columns)*float64(rows) >= float64(len(sizes)) {
			continue
		}
		count := int64(0)
		for _, other := range sizes {
			if other.X >= size.X && other.Y >= size.Y {
				count++
			}
		}
		if count > columns*rows {
			return fmt.Sprintf("%d macros, %q among them, take at least %s each with their halos, but the core of %s "+
				"holds only %d across and %d up; enlarge the core or reduce the halos", count, names[k], r.sizeText(size),
				r.sizeText(geom.Point{X: r.Core.Width(), Y: r.Core.Height()}), columns, rows)
		}
	}
	return ""
}

// unit is the unit of length for messages, and its size in database units.
func (r *room) unit() (name string, size float64) {
	if r.UnitsPerMicron == 0 {
		return "units", 1
	}
	return "um", float64(r.UnitsPerMicron)
}

func (r *room) sizeText(size geom.Point) string {
	name, unit := r.unit()
	text := func(v int64) string { return strconv.FormatFloat(float64(v)/unit, 'f', -1, 64) }
	return fmt.Sprintf("%s x %s %s", text(size.X), text(size.Y), name)
}

func (r *room) areaText(area float64) string {
	name, unit := r.unit()
	return fmt.Sprintf("%.1f %s^2", area/unit/unit, name)
}
