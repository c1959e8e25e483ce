package design

import (
	"errors"
	"fmt"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// members are indices into Problem.Macros and Problem.Cells.
type members struct{ macros, cells []int }

func (m *members) add(r role) {
	switch r.kind {
	case macro:
		m.macros = append(m.macros, int(r.index))
	case cell:
		m.cells = append(m.cells, int(r.index))
	case fixture, filler:
	}
}

// pick finds the macros, and on request the other components, that the selector names.
func (b *builder) pick(selector settings.Selector, macrosOnly bool) (members, error) {
	instances, masters := compile(selector.Instances), compile(selector.Masters)
	ofMaster := make([]bool, len(b.masters))
	for i, m := range b.masters {
		ofMaster[i] = (!macrosOnly || m.isBlock()) && masters.match(m.Name)
	}
	var picked members
	try := func(component int) {
		if c := &b.DEF.Components[component]; ofMaster[c.Master] && instances.match(c.Name) {
			picked.add(b.roles[component])
		}
	}
	what := "macro"
	var instanceNames, masterNames []string
	for i, m := range b.Macros {
		instanceNames = append(instanceNames, inputs.Unescape(b.Problem.Macros[i].Name))
		masterNames = append(masterNames, m.Master.Name)
		if macrosOnly {
			try(m.Component)
		}
	}
	if !macrosOnly {
		what = "component"
		for i := range b.DEF.Components {
			try(i)
		}
	}
	if err := masters.unused(what+"'s master", masterNames); err != nil {
		return picked, err
	}
	if len(masters) > 0 {
		what += " of that master"
	}
	return picked, instances.unused(what, instanceNames)
}

func (b *builder) applyMacroRules() error {
	b.setDefaultHalos()
	for n, rule := range b.settings.Macros {
		picked, err := b.pick(rule.Selector, true)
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

func (b *builder) applyMacroRule(rule settings.MacroRule, i int) error {
	macro, info := &b.Problem.Macros[i], &b.Macros[i]
	if rule.Halo != nil {
		macro.Halo, info.DerivedHalo = b.margin(*rule.Halo), false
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
			// They are sorted, so this is N wherever that is allowed.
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
		macro.At, macro.Fixed, macro.Placed, info.Located = at, true, true, true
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

func (b *builder) addRegions() error {
	b.addDEFRegions()
	for n, area := range b.settings.Regions {
		picked, err := b.pick(area.Selector, false)
		if err != nil {
			return fmt.Errorf("regions, entry %d: %w", n+1, err)
		}
		added := placer.Region{Name: area.Name, Guide: area.Guide}
		if added.Name == "" {
			added.Name = fmt.Sprintf("regions[%d]", n+1)
		}
		for _, box := range area.Boxes {
			added.Boxes = append(added.Boxes, b.rect(box))
		}
		b.addRegion(added, picked, false)
	}
	if b.settings.Fence != nil {
		var movable members
		for i, macro := range b.Problem.Macros {
			if !macro.Fixed {
				movable.macros = append(movable.macros, i)
			}
		}
		b.addRegion(placer.Region{Name: FenceName, Boxes: []geom.Rect{b.rect(*b.settings.Fence)}}, movable, true)
	}
	return nil
}

func (b *builder) addDEFRegions() {
	if len(b.DEF.Regions) == 0 {
		return
	}
	inRegion := make([]members, len(b.DEF.Regions))
	for component, area := range b.regionOfEach() {
		if area != lefdef.None {
			inRegion[area].add(b.roles[component])
		}
	}
	for i, area := range b.DEF.Regions {
		added := placer.Region{Name: area.Name, Boxes: slices.DeleteFunc(rects(area.Rects), geom.Rect.Empty)}
		if added.Name == "" {
			added.Name = fmt.Sprintf("of line %d", area.Line)
		}
		// A region of no type lets others in, so with no macro of its own it only draws its cells.
		added.Guide = area.Type == "GUIDE" || area.Type == "" && len(inRegion[i].macros) == 0
		b.addRegion(added, inRegion[i], area.Type == "")
	}
}

// regionOfEach gives each component its own REGION, as the reference says, or else that of its last group, as OpenROAD does.
func (b *builder) regionOfEach() []int32 {
	components := b.DEF.Components
	regions := make([]int32, len(components))
	for i := range components {
		regions[i] = components[i].Region
	}
	var torn []string
	for _, group := range b.DEF.Groups {
		for _, i := range group.Components {
			if group.Region == lefdef.None || components[i].Region != lefdef.None {
				continue
			}
			if regions[i] != lefdef.None && regions[i] != group.Region {
				torn = append(torn, components[i].Name)
			}
			regions[i] = group.Region
		}
	}
	if torn != nil {
		b.warn("components are in several groups with different regions, and the last group holds: %s", words.List(torn, 5))
	}
	return regions
}

func (b *builder) addRegion(area placer.Region, in members, inclusive bool) {
	if len(area.Boxes) == 0 || (area.Guide || inclusive) && len(in.macros)+len(in.cells) == 0 {
		return
	}
	slices.Sort(in.macros)
	slices.Sort(in.cells)
	area.Macros, area.Cells = slices.Compact(in.macros), slices.Compact(in.cells)
	b.Problem.Regions = append(b.Problem.Regions, area)
	b.Inclusive = append(b.Inclusive, inclusive)
}
