package sizing

import (
	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Propose names a larger core, of the same aspect and lower-left corner, in which the macros have been found to fit
// beside all that stays, and the cells have room. It finds none where a larger core does not help, as with a full fence.
func Propose(library *lefdef.Library, d *design.Design, s *settings.Settings, fits func(placer.Problem) bool) (size string, found bool) {
	p := d.Problem
	core, step := p.Core, geom.Point{X: max(p.Grid, 1), Y: max(p.Grid, 1)}
	if len(d.DEF.Rows) > 0 {
		if site := library.Sites[d.DEF.Rows[0].Site].Size.Units(p.UnitsPerMicron); min(site.X, site.Y) > 0 {
			step = geom.Point(site)
		}
	}
	need := newDemand(d, s, step)
	stays := 0.0
	for _, o := range p.Obstacles {
		stays += o.Box.Area() * (1 - o.CellRoom)
	}
	for _, m := range p.Macros {
		if m.Fixed {
			stays += m.At.Outline(m.Size).Grow(m.At.Orient.Margin(m.Halo)).Area()
		}
	}
	least := max(need.leastArea()+min(stays, core.Area()), core.Area()*finestStep)
	first := need.withAspect(float64(core.Height())/float64(core.Width()), least)
	for _, scale := range []float64{1, 1.1, 1.4, 2.5} {
		grown := first.withArea(scale * first.area())
		size := roundUp(grown.width, grown.height, step)
		p.Core.X1, p.Core.Y1 = core.X0+size.X, core.Y0+size.Y
		if fits(p) {
			return sizeText(size, p.UnitsPerMicron), true
		}
	}
	return "", false
}
