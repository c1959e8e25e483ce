package design

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Relaxation is the Problem as it would be if the user followed the Advice.
type Relaxation struct {
	Advice  string
	Problem placer.Problem
}

// Relaxations lists the single changes of the settings that would leave the macros more room, the mildest first.
func (d *Design) Relaxations(s *settings.Settings) (list []Relaxation) {
	add := func(applies bool, advice string, change func(*placer.Problem)) {
		if applies {
			p := d.Problem
			p.Macros = slices.Clone(p.Macros)
			change(&p)
			list = append(list, Relaxation{advice, p})
		}
	}
	eachMacro := func(change func(m *placer.Macro, info Macro)) func(*placer.Problem) {
		return func(p *placer.Problem) {
			for i := range p.Macros {
				change(&p.Macros[i], d.Macros[i])
			}
		}
	}
	anyMacro := func(test func(m placer.Macro) bool) bool { return slices.ContainsFunc(d.Problem.Macros, test) }
	add(!s.QuarterTurns, "--quarter-turns", eachMacro(func(m *placer.Macro, info Macro) {
		if !m.Fixed && slices.Equal(m.Orients, info.Master.orients(false)) {
			m.Orients = info.Master.orients(true)
		}
	}))
	add(anyMacro(func(m placer.Macro) bool { return m.Halo != geom.Margin{} }), "a smaller --halo (or HALO in the DEF)",
		eachMacro(func(m *placer.Macro, _ Macro) { m.Halo = geom.Margin{} }))
	add(s.MinChannel > 0, "a smaller --min-channel", func(p *placer.Problem) { p.Channels = placer.Channels{} })
	add(s.PinClearance > 0, "a smaller --pin-clearance", func(p *placer.Problem) { p.Obstacles = d.obstaclesBut(clearanceName) })
	add(s.KeepOuts != nil, "fewer keep_outs", func(p *placer.Problem) { p.Obstacles = d.obstaclesBut(keepOutName) })
	add(s.Fence != nil, "a larger --fence", func(p *placer.Problem) {
		p.Regions = slices.DeleteFunc(slices.Clone(p.Regions), func(r placer.Region) bool { return r.Name == fenceName })
	})
	add(anyMacro(func(m placer.Macro) bool { return m.Fixed }), "--unfix '*'", eachMacro(func(m *placer.Macro, info Macro) {
		m.Fixed = m.Fixed && (info.Located || !m.At.Outline(m.Size).Overlaps(d.Problem.Core))
	}))
	return list
}

// The starts of the names of what the settings add.
const (
	clearanceName = "the clearance of IO pin "
	keepOutName   = "keep-out "
	fenceName     = "--fence"
)

func (d *Design) obstaclesBut(prefix string) (kept []placer.Obstacle) {
	for i, o := range d.Problem.Obstacles {
		if !strings.HasPrefix(d.Obstacles[i].Name, prefix) {
			kept = append(kept, o)
		}
	}
	return kept
}

// RoomTakers names what takes most of the core from the macros, each with its share.
func (d *Design) RoomTakers() string {
	areas, counts := map[string]float64{}, map[*Master]int{}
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

// DerivedHaloArea is what the halos that nobody asked for take from the cells.
func (d *Design) DerivedHaloArea() (area float64) {
	for i, info := range d.Macros {
		if m := &d.Problem.Macros[i]; info.DerivedHalo {
			outline := geom.Placement{}.Outline(m.Size)
			area += outline.Grow(m.Halo).Area() - outline.Area()
		}
	}
	return area
}
