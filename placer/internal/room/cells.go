package room

import (
	"cmp"
	"maps"
	"slices"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// mostDerivedFill leaves a flow room for its buffers where no density is given.
const mostDerivedFill = 0.75

// Cells is the account of the area that cells need, and that a placement of the macros leaves them.
type Cells struct {
	problem *problem.Problem
	area    float64
}

// ForCells takes a valid problem.
func ForCells(p *problem.Problem) Cells {
	c := Cells{problem: p}
	for _, cell := range p.Cells {
		c.area += float64(cell.Width) * float64(cell.Height)
	}
	return c
}

// IsSoft reports whether macros may stand on an obstacle, and then take less from the cells than elsewhere.
func IsSoft(o problem.Obstacle) bool { return !o.Hard && o.CellRoom < 1 }

// Fill is the share of their room that the cells fill. Above 1 they do not fit.
func (c Cells) Fill(at []geom.Placement) float64 {
	if c.area == 0 {
		return 0
	}
	return c.area / max(c.left(at), c.area/1000)
}

// Shortage is the area that the cells lack at their density, as far as macros on soft obstacles could make it up.
// The share is of the area that they would then have.
func (c Cells) Shortage(at []geom.Placement) (area, share float64) {
	p := c.problem
	if c.area == 0 || !slices.ContainsFunc(p.Obstacles, IsSoft) {
		return 0, 0
	}
	withoutSoft := openArea(p.Core, slices.DeleteFunc(slices.Clone(p.Obstacles), IsSoft), nil)
	for i := range p.Macros {
		withoutSoft -= region.AreaWithin(p.Core, problem.Footprint(&p.Macros[i], at[i]))
	}
	wanted := min(c.area/cmp.Or(p.Density, mostDerivedFill), withoutSoft, openArea(p.Core, p.Obstacles, nil))
	if area = wanted - c.left(at); area <= p.Core.Area()*1e-6 {
		return 0, 0
	}
	return area, area / wanted
}

func (c Cells) left(at []geom.Placement) float64 {
	var footprints []geom.Rect
	for i := range c.problem.Macros {
		footprints = append(footprints, problem.Footprint(&c.problem.Macros[i], at[i])...)
	}
	return openArea(c.problem.Core, c.problem.Obstacles, footprints)
}

// openArea counts each spot of the core at the least CellRoom of the obstacles on it, and a closed one not at all.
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
