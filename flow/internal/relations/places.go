package relations

import (
	"dualplace/flow/internal/settings"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Inset is the stated distance from the core's edge or middle, or 0 if none is stated.
func (p *Place) Inset() int64 {
	if p.inset == nil {
		return 0
	}
	return *p.inset
}

// constrainPlace bounds the position of a place's first macro, which is its lowest and leftmost.
func (r *resolver) constrainPlace(p *Place) {
	if r.err != nil {
		return
	}
	first := p.Macros[0]
	axis := p.Axis
	core := r.Problem.Core
	r.setInsetRange(p)
	// extent is the size of the macros' bounding box on the axis.
	var extent int64
	for _, i := range p.Macros {
		distance, _ := r.distanceRange(axis, i, first)
		extent = max(extent, distance+region.SizeOn(axis, r.box(i)))
	}
	constraint := placer.Tie{Name: p.Rule, Macro: first, Other: placer.Origin, Slack: p.Most - p.Least}
	constraint.Distance = region.StartOn(axis, core) + markOn(p.Mark, region.SizeOn(axis, core)-extent)
	if p.Mark == settings.HighEdge {
		constraint.Distance -= p.Most
	} else {
		constraint.Distance += p.Least
	}
	r.constrain(constraint, axis)
}

// setInsetRange sets Least and Most. A stated inset may only be rounded to the grid. Without one, the macros may stand
// up to one track period (the distance after which the tracks under their pins repeat) beyond the nearest position that
// halos and the channel rule allow, so that their pins can reach tracks.
func (r *resolver) setInsetRange(p *Place) {
	grid := r.Problem.Grid
	period := r.trackPeriod(p.Macros[0], p.Axis)
	switch {
	case p.inset != nil && p.Mark == settings.Middle:
		p.Least, p.Most = *p.inset-grid/2, *p.inset-grid/2+grid-1
	case p.inset != nil:
		p.Least, p.Most = *p.inset, *p.inset+grid-1
		for _, i := range p.Macros {
			// A stated inset overrides a halo that the user did not state.
			if r.Macros[i].DerivedHalo {
				halo := &r.Problem.Macros[i].Halo
				most := *p.inset
				*halo = geom.Margin{Left: min(halo.Left, most), Bottom: min(halo.Bottom, most), Right: min(halo.Right, most), Top: min(halo.Top, most)}
			}
		}
	case p.Mark == settings.Middle:
		p.Least, p.Most = -period/2, -period/2+period-1
	default:
		nearest := r.edgeClearance(p)
		// If the channel to the edge could get rows, the range must include a channel that is wide enough for a power
		// strap.
		if c := r.Problem.Channels; p.Axis == 0 && nearest+period-1-c.RowMargin.X > c.MaxEmpty {
			nearest = max(nearest, c.MinWidth+c.RowMargin.X)
		}
		p.Least, p.Most = 0, nearest+period-1
	}
}

// edgeClearance is the widest halo or overhanging metal that a place's macros have on its axis.
func (r *resolver) edgeClearance(p *Place) (widest int64) {
	for _, i := range p.Macros {
		macro := &r.Problem.Macros[i]
		margins := []geom.Margin{macro.Halo, overhang(macro), r.Macros[i].AssumedHalo}
		for _, margin := range margins {
			before, after := marginsOn(p.Axis, r.orients(i)[0].Margin(margin))
			widest = max(widest, before, after)
		}
	}
	return widest
}
