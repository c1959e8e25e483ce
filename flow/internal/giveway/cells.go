package giveway

import (
	"cmp"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	// crowdedFill is the fill (the cells' area over the area that is free for them) above which cells count as crowded,
	// if no density is given. Higher keeps halos whole in tighter cores; lower leaves the flow more room for its
	// buffers.
	crowdedFill = 0.9
	// FillTolerance is the factor by which the fill may exceed the density and still count as meeting it.
	FillTolerance = 1.002
)

// Crowded reports whether the fill exceeds the density. If no density is given, it is 0, and crowdedFill is the limit.
func Crowded(fill, density float64) bool { return fill > cmp.Or(density, crowdedFill)*FillTolerance }

// ForCells is the part of the derived halos to drop before any search, so that crowded cells get their room.
func ForCells(d *design.Design) Set {
	if len(d.Problem.Cells) == 0 || WishesOf(d)&Halos == 0 {
		return 0
	}
	density, fill := d.Problem.Density, leastFill(d)
	// Pins need their halo more than cells need spare room, so the whole halo is dropped only if the cells would not
	// fit otherwise.
	limit := cmp.Or(density, 1)
	switch {
	case !Crowded(fill, density):
		return 0
	case !Crowded(leastFill(HalfOfHalos.Apply(d)), density):
		return HalfOfHalos
	case fill > limit && leastFill(Halos.Apply(d)) <= limit:
		return Halos
	}
	return 0
}

// leastFill is a lower bound on the share of the free area that the cells fill. It assumes that the movable macros cover
// as much of the soft blockages as they can, except for the macros in a relation.
func leastFill(d *design.Design) float64 {
	p, related := &d.Problem, d.InRelations()
	var cells, freeMacros, relatedMacros, softBlockages float64
	for _, cell := range p.Cells {
		cells += float64(cell.Width) * float64(cell.Height)
	}
	var closedToCells []geom.Rect
	for i := range p.Macros {
		switch m := &p.Macros[i]; {
		case m.Fixed:
			closedToCells = append(closedToCells, footprint(m, p.Core)...)
		case related[i]:
			relatedMacros += region.Area(footprint(m, wholePlane))
		default:
			freeMacros += region.Area(footprint(m, wholePlane))
		}
	}
	room := p.Core.Area()
	for _, o := range p.Obstacles {
		switch lost := o.Box.Area() * (1 - o.CellRoom); {
		case !o.Hard:
			softBlockages += lost
		case o.CellRoom == 0:
			closedToCells = append(closedToCells, o.Box)
		default:
			room -= lost
		}
	}
	room -= region.Area(closedToCells) + relatedMacros + max(freeMacros, softBlockages)
	return cells / max(room, 1)
}

var wholePlane = geom.Rect{X0: -1 << 50, Y0: -1 << 50, X1: 1 << 50, Y1: 1 << 50}

// footprint is the true outline of a macro with its halo, as far as it lies within an area.
func footprint(m *placer.Macro, within geom.Rect) []geom.Rect {
	parts := slices.Clone(m.Parts)
	if len(parts) == 0 {
		parts = []geom.Rect{{X1: m.Size.X, Y1: m.Size.Y}}
	}
	for k, part := range parts {
		parts[k] = m.At.Locate(part, m.Size).Grow(m.At.Orient.Margin(m.Halo)).Intersect(within)
	}
	return slices.DeleteFunc(parts, geom.Rect.Empty)
}
