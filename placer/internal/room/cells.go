package room

import (
	"cmp"
	"maps"
	"slices"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// defaultMaxDensity is the cell density that is assumed if the problem gives none. The rest of the area is left for the
// flow's buffers. Lower: more macros are moved onto soft obstacles.
const defaultMaxDensity = 0.75

// Cells compares the area that the standard cells need with the area that a macro placement leaves them.
type Cells struct {
	problem *problem.Problem
	area    float64
}

// ForCells adds up the cell area of a valid problem.
func ForCells(p *problem.Problem) Cells {
	c := Cells{problem: p}
	for _, cell := range p.Cells {
		c.area += float64(cell.Width) * float64(cell.Height)
	}
	return c
}

// IsSoft reports whether an obstacle allows macros but limits cells. A macro on it takes less area from the cells than
// it does elsewhere.
func IsSoft(o problem.Obstacle) bool { return !o.Hard && o.CellRoom < 1 }

// Fill is the cells' area divided by the area left to them, at most 1000. Above 1 they do not fit.
func (c Cells) Fill(at []geom.Placement) float64 {
	if c.area == 0 {
		return 0
	}
	const maxFill = 1000
	return c.area / max(c.cellRoom(at), c.area/maxFill)
}

// Shortage is the area, in square database units, that the cells are missing at their density, but no more than moving
// macros onto soft obstacles could recover. share is that area divided by the area that the cells would then have.
func (c Cells) Shortage(at []geom.Placement) (area, share float64) {
	p := c.problem
	if c.area == 0 || !slices.ContainsFunc(p.Obstacles, IsSoft) {
		return 0, 0
	}
	withoutSoft := openArea(p.Core, slices.DeleteFunc(slices.Clone(p.Obstacles), IsSoft), nil)
	for i := range p.Macros {
		withoutSoft -= region.AreaWithin(p.Core, problem.Footprint(&p.Macros[i], at[i]))
	}
	wanted := min(c.area/cmp.Or(p.Density, defaultMaxDensity), withoutSoft, openArea(p.Core, p.Obstacles, nil))
	area = wanted - c.cellRoom(at)
	const negligibleShare = 1e-6
	if area <= p.Core.Area()*negligibleShare {
		return 0, 0
	}
	return area, area / wanted
}

// cellRoom is the area that the obstacles and the macros' footprints leave to cells.
func (c Cells) cellRoom(at []geom.Placement) float64 {
	var footprints []geom.Rect
	for i := range c.problem.Macros {
		footprints = append(footprints, problem.Footprint(&c.problem.Macros[i], at[i])...)
	}
	return openArea(c.problem.Core, c.problem.Obstacles, footprints)
}

// openArea is the area of the core that is open to cells. Each point counts with the least CellRoom of the obstacles on
// it, and not at all inside the rectangles in closed, which are blocked.
func openArea(core geom.Rect, obstacles []problem.Obstacle, closed []geom.Rect) float64 {
	byRoom := map[float64][]geom.Rect{0: closed}
	for _, o := range obstacles {
		if o.CellRoom < 1 {
			byRoom[o.CellRoom] = append(byRoom[o.CellRoom], o.Box)
		}
	}
	var boxes []geom.Rect
	var open, covered float64
	for _, share := range slices.Sorted(maps.Keys(byRoom)) {
		boxes = append(boxes, byRoom[share]...)
		before := covered
		covered = region.AreaWithin(core, boxes)
		open += share * (covered - before)
	}
	return open + core.Area() - covered
}
