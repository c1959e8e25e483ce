package design

import (
	"errors"
	"fmt"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/placer/geom"
)

// applyMacroRules sets the default halos, and then applies the entries of the setting "macros" in their order.
func (b *builder) applyMacroRules() error {
	b.setDefaultHalos()
	for n, rule := range b.settings.Macros {
		picked, err := b.selectComponents(rule.Selector, true)
		if err == nil && rule.Location != nil && len(picked.macros) > 1 {
			err = fmt.Errorf("found one location for %d macros, expected a pattern that matches one", len(picked.macros))
		}
		for _, i := range picked.macros {
			if err == nil {
				err = b.applyMacroRule(rule, i)
			}
		}
		if err != nil {
			return fmt.Errorf("macros, entry %d: %w", n+1, err)
		}
	}
	return nil
}

// applyMacroRule applies one entry of the setting "macros" to macro i.
func (b *builder) applyMacroRule(rule settings.MacroRule, i int) error {
	macro, info := &b.Problem.Macros[i], &b.Macros[i]
	if rule.Halo != nil {
		macro.Halo = b.margin(*rule.Halo)
		info.DerivedHalo = false
	}
	if rule.AtEdge != nil {
		macro.AtEdge = *rule.AtEdge
	}
	orients := rule.Orientations
	if rule.Location != nil {
		corner := b.point(*rule.Location)
		at := geom.Placement{X: corner.X, Y: corner.Y}
		wanted := macro.Orients
		if orients != nil {
			wanted = orients
		}
		switch {
		case rule.Orientation != nil:
			at.Orient = *rule.Orientation
		case !info.Located || orients != nil:
			// The orientations are sorted, so the first is N if N is allowed.
			at.Orient = wanted[0]
		}
		if orients != nil && !slices.Contains(orients, at.Orient) {
			return fmt.Errorf("found the orientation %v, expected one of the entry's \"orientations\"", at.Orient)
		}
		if macro.Fixed && !info.Located {
			if at == macro.At {
				return nil
			}
			return errors.New(macro.Name + " is fixed elsewhere in the DEF; name it in \"unfix\" to move it")
		}
		macro.At = at
		macro.Fixed = true
		macro.Placed = true
		info.Located = true
		orients = []geom.Orient{at.Orient}
	}
	for _, o := range orients {
		if allowed := info.Master.Orients(true); !slices.Contains(allowed, o) {
			return fmt.Errorf("found orientation %v for %s, but the SYMMETRY of %s allows only %v",
				o, macro.Name, info.Master.Name, allowed)
		}
	}
	if orients != nil {
		macro.Orients = orients
	}
	return nil
}
