package room

import (
	"cmp"
	"slices"

	"dualplace/placer/internal/problem"
)

const (
	// OpenROAD cuts the rows within so many microns of a macro unless it is told otherwise.
	usualRowMargin = 2
	// Each macro keeps so many rows above and below it, if all that takes at most this share of the spare area.
	keptRows, mostForRows = 2, 0.15
)

// LeavingRows is the problem with halos high enough that rows survive between stacked macros, or nil if they are already
// or the area is too dear. Without those rows, the cells and buffers of a field of macros are legalised to its rim.
// Macros with no halo at all are meant to touch, and those wanted at the edge to reach it, so they stay as they are.
func LeavingRows(p *problem.Problem) *problem.Problem {
	if len(p.Cells) == 0 {
		return nil
	}
	row := slices.MinFunc(p.Cells, func(a, b problem.Cell) int { return cmp.Compare(a.Height, b.Height) }).Height
	least := cmp.Or(p.Channels.RowMargin.Y, usualRowMargin*p.UnitsPerMicron) + keptRows*int64(row)
	roomy := *p
	roomy.Macros = slices.Clone(p.Macros)
	for i := range roomy.Macros {
		if h := &roomy.Macros[i].Halo; !p.Macros[i].Fixed && !p.Macros[i].AtEdge && max(h.Left, h.Bottom, h.Right, h.Top) > 0 {
			h.Bottom, h.Top = max(h.Bottom, least), max(h.Top, least)
		}
	}
	r := newRoom(p)
	spare := p.Core.Area() - coveredArea(p.Core, slices.Concat(r.walls, r.rowless)) - r.macroArea - r.haloArea - r.cellArea/cmp.Or(p.Density, 1)
	if taken := newRoom(&roomy).haloArea - r.haloArea; taken <= 0 || taken > mostForRows*spare {
		return nil
	}
	return &roomy
}
