package design

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

func (b *builder) hasPadSite(m *Master) bool { return b.library.Sites[m.lef.Site].Class == "PAD" }

// isSealRingOrLogo reports whether a component is a macro only by its height, is fixed, and reaches outside the core.
// Such a component is treated as a fixed instance.
func (b *builder) isSealRingOrLogo(c *lefdef.Component) bool {
	m := b.masters[c.Master]
	return m.oversized && c.Status >= lefdef.Fixed && !b.Problem.Core.Contains(inputs.PlacementOf(c).Outline(m.size))
}

// isLogoBesideCore reports whether a component has no signal pin, and lies on the die but wholly outside the core. No
// macro placer has put it there.
func (b *builder) isLogoBesideCore(c *lefdef.Component) bool {
	m, core := b.masters[c.Master], b.Problem.Core
	outline := inputs.PlacementOf(c).Outline(m.size)
	return m.signalPins == 0 && !core.Empty() && !core.Overlaps(outline) && geom.Rect(b.DEF.Die.Bounds()).Contains(outline)
}

// inPadRing reports whether the DEF places macro i in the pad ring: on a pad site, as a frame, or with its centre
// between the core and the edge of the die.
func (b *builder) inPadRing(i int) bool {
	c, m := &b.DEF.Components[b.Macros[i].Component], b.Macros[i].Master
	outline := inputs.PlacementOf(c).Outline(m.size)
	middle := region.Centre(outline)
	centreSquare := geom.Rect{X0: middle.X, Y0: middle.Y, X1: middle.X + 1, Y1: middle.Y + 1}
	betweenCoreAndEdge := !b.Problem.Core.Overlaps(centreSquare) && geom.Rect(b.DEF.Die.Bounds()).Contains(centreSquare)
	return c.Status != lefdef.Unplaced && (betweenCoreAndEdge || b.hasPadSite(m) || b.Macros[i].Frame)
}

// unfix makes the macros movable that the setting "unfix" names. Macros in the pad ring stay where they are, even if
// they are only PLACED, unless a pattern matches only such macros.
func (b *builder) unfix() error {
	// matched marks the macros that a pattern names, and freed those of them that become movable.
	freed := make([]bool, len(b.Macros))
	matched := make([]bool, len(b.Macros))
	for _, pattern := range b.settings.Unfix {
		matchesAll := strings.Trim(pattern, "*") == "" && pattern != ""
		if matchesAll && len(b.Macros) == 0 {
			continue
		}
		picked, err := b.selectComponents(settings.Selector{Instances: []string{pattern}}, true)
		if err != nil {
			return fmt.Errorf("unfix: %w", err)
		}
		onlyPadRing := !matchesAll && !slices.ContainsFunc(picked.macros, func(i int) bool { return !b.inPadRing(i) })
		for _, i := range picked.macros {
			matched[i] = true
			freed[i] = freed[i] || onlyPadRing || !b.inPadRing(i)
		}
	}
	var keptInRing []string
	for i := range b.Macros {
		macro := &b.Problem.Macros[i]
		switch {
		case freed[i]:
			macro.Fixed = false
		case macro.Fixed && matched[i]:
			keptInRing = append(keptInRing, macro.Name)
		case !macro.Fixed && b.purpose != ToJudge && b.placedAsPad(i):
			keptInRing = append(keptInRing, macro.Name)
			macro.Fixed = true
			macro.Orients = []geom.Orient{macro.At.Orient}
			b.Macros[i].Located = true
		}
	}
	if keptInRing != nil && b.purpose == ToPlace {
		b.warn("blocks that stand in the pad ring stay there: %s; to move them into the core, give --unfix a pattern that matches only them",
			words.List(keptInRing, 5))
	}
	return nil
}

// placedAsPad reports whether macro i was put in the pad ring on purpose: it is inside the die and overlaps no other
// macro. That excludes macros that a tool has piled in a corner of the die.
func (b *builder) placedAsPad(i int) bool {
	macro := &b.Problem.Macros[i]
	outline := macro.At.Outline(macro.Size)
	if !b.inPadRing(i) || outline.Overlaps(b.Problem.Core) && !b.hasPadSite(b.Macros[i].Master) {
		return false
	}
	for k := range b.Problem.Macros {
		if other := &b.Problem.Macros[k]; k != i && other.Placed && other.At.Outline(other.Size).Overlaps(outline) {
			return false
		}
	}
	return geom.Rect(b.DEF.Die.Bounds()).Contains(outline)
}
