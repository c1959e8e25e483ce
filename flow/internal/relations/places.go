package relations

import (
	"dualplace/flow/internal/settings"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Inset is the one that is stated, or 0.
func (p *Place) Inset() int64 {
	if p.inset == nil {
		return 0
	}
	return *p.inset
}

// tiePlace ties the first macro of a place, which is the lowest and leftmost, to the origin.
func (r *resolver) tiePlace(p *Place) {
	if r.err != nil {
		return
	}
	first, axis, core := p.Macros[0], p.Axis, r.Problem.Core
	r.setLeeway(p)
	var extent int64
	for _, i := range p.Macros {
		distance, _ := r.apart(axis, i, first)
		extent = max(extent, distance+region.SizeOn(axis, r.box(i)))
	}
	tie := placer.Tie{Name: p.Rule, Macro: first, Other: placer.Origin, Slack: p.Most - p.Least}
	if tie.Distance = region.StartOn(axis, core) + markOn(p.Mark, region.SizeOn(axis, core)-extent); p.Mark == settings.HighEdge {
		tie.Distance -= p.Most
	} else {
		tie.Distance += p.Least
	}
	r.tie(tie, axis)
}

// setLeeway allows a stated inset only its rounding to the grid. Otherwise the macros stand as near as their halos and
// the channel rule let them, and may go one period of the tracks farther.
func (r *resolver) setLeeway(p *Place) {
	grid, period := r.Problem.Grid, r.trackPeriod(p.Macros[0], p.Axis)
	switch {
	case p.inset != nil && p.Mark == settings.Middle:
		p.Least, p.Most = *p.inset-grid/2, *p.inset-grid/2+grid-1
	case p.inset != nil:
		p.Least, p.Most = *p.inset, *p.inset+grid-1
		for _, i := range p.Macros {
			if halo, most := &r.Problem.Macros[i].Halo, *p.inset; r.Macros[i].DerivedHalo {
				*halo = geom.Margin{Left: min(halo.Left, most), Bottom: min(halo.Bottom, most), Right: min(halo.Right, most), Top: min(halo.Top, most)}
			}
		}
	case p.Mark == settings.Middle:
		p.Least, p.Most = -period/2, -period/2+period-1
	default:
		nearest := r.clearance(p)
		if c := r.Problem.Channels; p.Axis == 0 && nearest+period-1-c.RowMargin.X > c.MaxEmpty {
			nearest = max(nearest, c.MinWidth+c.RowMargin.X)
		}
		p.Least, p.Most = 0, nearest+period-1
	}
}

// clearance is the most that a place's macros keep from an edge. A placement to be judged may have had derived halos.
func (r *resolver) clearance(p *Place) (widest int64) {
	for _, i := range p.Macros {
		macro := &r.Problem.Macros[i]
		margins := []geom.Margin{macro.Halo, overhang(macro), r.Macros[i].AssumedHalo}
		for _, margin := range margins {
			before, after := across(p.Axis, r.orients(i)[0].Margin(margin))
			widest = max(widest, before, after)
		}
	}
	return widest
}
