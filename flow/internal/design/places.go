package design

import (
	"dualplace/flow/internal/settings"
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
func (t *tier) tiePlace(p *Place) {
	if t.err != nil {
		return
	}
	first, axis, core := p.Macros[0], p.Axis, t.Problem.Core
	t.setLeeway(p)
	var extent int64
	for _, i := range p.Macros {
		distance, _ := t.apart(axis, i, first)
		extent = max(extent, distance+SizeOn(axis, t.box(i)))
	}
	tie := placer.Tie{Name: p.Rule, Macro: first, Other: placer.Origin, Slack: p.Most - p.Least}
	if tie.Distance = StartOn(axis, core) + markOn(p.Mark, SizeOn(axis, core)-extent); p.Mark == settings.HighEdge {
		tie.Distance -= p.Most
	} else {
		tie.Distance += p.Least
	}
	t.tie(tie, axis)
}

// setLeeway allows a stated inset only its rounding to the grid. Otherwise the macros stand as near as their halos and
// the channel rule let them, and may go one period of the tracks farther.
func (t *tier) setLeeway(p *Place) {
	grid, period := t.Problem.Grid, t.trackPeriod(p.Macros[0], p.Axis)
	switch {
	case p.inset != nil && p.Mark == settings.Middle:
		p.Least, p.Most = *p.inset-grid/2, *p.inset-grid/2+grid-1
	case p.inset != nil:
		p.Least, p.Most = *p.inset, *p.inset+grid-1
		for _, i := range p.Macros {
			if halo, most := &t.Problem.Macros[i].Halo, *p.inset; t.Macros[i].DerivedHalo {
				*halo = geom.Margin{Left: min(halo.Left, most), Bottom: min(halo.Bottom, most), Right: min(halo.Right, most), Top: min(halo.Top, most)}
			}
		}
	case p.Mark == settings.Middle:
		p.Least, p.Most = -period/2, -period/2+period-1
	default:
		nearest := t.clearance(p)
		if c := t.Problem.Channels; p.Axis == 0 && nearest+period-1-c.RowMargin.X > c.MaxEmpty {
			nearest = max(nearest, c.MinWidth+c.RowMargin.X)
		}
		p.Least, p.Most = 0, nearest+period-1
	}
}

// clearance is the most that a place's macros keep from an edge. A placement to be judged may have had derived halos.
func (t *tier) clearance(p *Place) (widest int64) {
	for _, i := range p.Macros {
		macro, master := &t.Problem.Macros[i], t.Macros[i].Master
		margins := []geom.Margin{macro.Halo, overhang(macro)}
		if t.purpose != ToPlace && t.settings.Halo == nil {
			margins = append(margins, t.deriveHalo(master, t.pinsOnSides(master)).margin())
		}
		for _, margin := range margins {
			before, after := across(p.Axis, t.orients(i)[0].Margin(margin))
			widest = max(widest, before, after)
		}
	}
	return widest
}
