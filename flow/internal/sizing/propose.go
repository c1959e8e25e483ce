package sizing

import (
	"context"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Propose returns, as a text in microns, the size of a larger core, of the same aspect ratio and lower-left corner, in
// which the legaliser has fitted the macros and the cells have room. Blockages and fixed macros stay where they are. It
// finds none where a larger core does not help, as with a full fence.
func Propose(ctx context.Context, library *lefdef.Library, d *design.Design, s *settings.Settings, macroPlacer giveway.Placer) (size string, found bool) {
	// Drop all soft constraints but the halos that we derived for macros with none given: a run on the larger core
	// would keep those.
	d = (giveway.All &^ giveway.Halos).Apply(d)
	p := &d.Problem
	core, step := p.Core, geom.Point{X: max(p.Grid, 1), Y: max(p.Grid, 1)}
	if len(d.DEF.Rows) > 0 {
		if site := library.Sites[d.DEF.Rows[0].Site].Size.Units(p.UnitsPerMicron); min(site.X, site.Y) > 0 {
			step = geom.Point(site)
		}
	}
	need, err := newDemand(d, s, step)
	if err != nil {
		return "", false
	}
	fixedArea := 0.0
	for _, o := range p.Obstacles {
		fixedArea += o.Box.Area() * (1 - o.CellRoom)
	}
	for _, m := range p.Macros {
		if m.Fixed {
			fixedArea += m.At.Outline(m.Size).Grow(m.At.Orient.Margin(m.Halo)).Area()
		}
	}
	minArea := max(need.leastArea()+min(fixedArea, core.Area()), core.Area()*growthFactor)
	first := need.withAspect(float64(core.Height())/float64(core.Width()), minArea)
	for _, scale := range []float64{1, 1.1, 1.4, 2.5} {
		grown := first.withArea(scale * first.area())
		size := roundUp(grown.width, grown.height, step)
		growth := geom.Margin{Right: size.X - core.Width(), Top: size.Y - core.Height()}
		larger := d.Copy()
		larger.Problem.Core = core.Grow(growth)
		if !p.Die.Empty() {
			larger.Problem.Die = p.Die.Grow(growth)
		}
		if macroPlacer.Fits(ctx, larger) {
			return sizeText(size, p.UnitsPerMicron), true
		}
	}
	return "", false
}
