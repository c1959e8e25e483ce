package giveway

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Explain extends the error of a design whose macros do not fit. It adds what takes up the core, and the first change of
// the settings with which they do fit.
func (p Placer) Explain(ctx context.Context, d *design.Design, s *settings.Settings, cause error) error {
	d = All.Apply(d)
	cause = fmt.Errorf("%w. With halos, the core goes to %s", cause, largestAreaUsers(d))
	for _, r := range remedies(d, s) {
		if !r.applies {
			continue
		}
		changed := d.Copy()
		r.apply(changed)
		if p.Fits(ctx, changed) {
			return fmt.Errorf("%w. The macros fit with %s", cause, r.advice)
		}
	}
	return cause
}

// remedy is one change of the settings.
type remedy struct {
	applies bool
	advice  string
	// apply makes the change. It must get a design.Design.Copy, not the original.
	apply func(*design.Design)
}

// remedies lists the changes to try, the smallest first.
func remedies(d *design.Design, s *settings.Settings) []remedy {
	eachMacro := func(change func(*placer.Macro, design.Macro)) func(*design.Design) {
		return func(d *design.Design) {
			for i, info := range d.Macros {
				change(&d.Problem.Macros[i], info)
			}
		}
	}
	allowQuarterTurns := func(m *placer.Macro, info design.Macro) {
		if !m.Fixed && slices.Equal(m.Orients, info.Master.Orients(false)) {
			m.Orients = info.Master.Orients(true)
		}
	}
	unfix := func(m *placer.Macro, info design.Macro) {
		m.Fixed = m.Fixed && (info.Located || !m.At.Outline(m.Size).Overlaps(d.Problem.Core))
	}
	hasHalo := slices.ContainsFunc(d.Problem.Macros, func(m placer.Macro) bool { return m.Halo != geom.Margin{} })
	hasFixed := slices.ContainsFunc(d.Problem.Macros, func(m placer.Macro) bool { return m.Fixed })
	return []remedy{
		{!s.QuarterTurns, "--quarter-turns", eachMacro(allowQuarterTurns)},
		{hasHalo, "a smaller --halo (or HALO in the DEF)", eachMacro(func(m *placer.Macro, _ design.Macro) { m.Halo = geom.Margin{} })},
		{s.MinChannel > 0, "a smaller --min-channel", func(d *design.Design) { d.Problem.Channels = placer.Channels{} }},
		{s.PinClearance > 0, "a smaller --pin-clearance", func(d *design.Design) { dropObstacles(d, design.ClearanceName) }},
		{s.KeepOuts != nil, "fewer keep_outs", func(d *design.Design) { dropObstacles(d, design.KeepOutName) }},
		{s.Fence != nil, "a larger --fence", dropFence},
		{hasFixed, "--unfix '*'", eachMacro(unfix)},
	}
}

// dropObstacles removes the obstacles whose names start with the prefix.
func dropObstacles(d *design.Design, prefix string) {
	obstacles, origins := d.Problem.Obstacles, d.Obstacles
	d.Problem.Obstacles, d.Obstacles = nil, nil
	for i, origin := range origins {
		if !strings.HasPrefix(origin.Name, prefix) {
			d.Problem.Obstacles = append(d.Problem.Obstacles, obstacles[i])
			d.Obstacles = append(d.Obstacles, origin)
		}
	}
}

func dropFence(d *design.Design) {
	d.Problem.Regions = slices.DeleteFunc(slices.Clone(d.Problem.Regions), func(r placer.Region) bool { return r.Name == design.FenceName })
}

// largestAreaUsers names the masters, fixed macros and blockages that take most of the core, each with its share.
func largestAreaUsers(d *design.Design) string {
	areas := map[string]float64{}
	counts := map[*design.Master]int{}
	for i, o := range d.Problem.Obstacles {
		if o.Hard {
			areas[d.Obstacles[i].Name] += o.Box.Area()
		}
	}
	for i, info := range d.Macros {
		if !d.Problem.Macros[i].Fixed {
			counts[info.Master]++
		}
	}
	for i, info := range d.Macros {
		m := &d.Problem.Macros[i]
		footprint := m.At.Outline(m.Size).Grow(m.At.Orient.Margin(m.Halo))
		if !m.Fixed {
			areas[words.Count(counts[info.Master], "macro")+" of "+info.Master.Name] += footprint.Area()
		} else if footprint.Overlaps(d.Problem.Core) {
			areas["the fixed macro "+m.Name] += footprint.Intersect(d.Problem.Core).Area()
		}
	}
	names := slices.SortedFunc(maps.Keys(areas), func(a, b string) int { return cmp.Or(cmp.Compare(areas[b], areas[a]), cmp.Compare(a, b)) })
	for i, name := range names {
		names[i] = fmt.Sprintf("%s (%.0f%%)", name, 100*areas[name]/d.Problem.Core.Area())
	}
	return words.List(names, 5)
}
