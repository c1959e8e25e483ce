package design

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// addRegions adds the regions of the DEF, those of the settings, and the fence around all movable macros.
func (b *builder) addRegions() error {
	b.addDEFRegions()
	for n, area := range b.settings.Regions {
		picked, err := b.selectComponents(area.Selector, false)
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
		// A region without a TYPE lets other instances in. If it has no macro, it only attracts its cells, as a guide does.
		added.Guide = area.Type == "GUIDE" || area.Type == "" && len(inRegion[i].macros) == 0
		b.addRegion(added, inRegion[i], area.Type == "")
	}
}

// regionOfEach gives the index in DEF.Regions for each component, or lefdef.None: its own REGION, as the DEF reference
// says, or else the region of the last of the GROUPS that it is in, as in OpenROAD.
func (b *builder) regionOfEach() []int32 {
	components := b.DEF.Components
	regions := make([]int32, len(components))
	for i := range components {
		regions[i] = components[i].Region
	}
	var inTwoRegions []string
	for _, group := range b.DEF.Groups {
		for _, i := range group.Components {
			if group.Region == lefdef.None || components[i].Region != lefdef.None {
				continue
			}
			if regions[i] != lefdef.None && regions[i] != group.Region {
				inTwoRegions = append(inTwoRegions, components[i].Name)
			}
			regions[i] = group.Region
		}
	}
	if inTwoRegions != nil {
		b.warn("components are in several groups with different regions, and the last group holds: %s", words.List(inTwoRegions, 5))
	}
	return regions
}

// addRegion adds a region with its members, unless it has no effect. An inclusive fence also lets other instances in.
func (b *builder) addRegion(area placer.Region, contents members, inclusive bool) {
	if len(area.Boxes) == 0 || (area.Guide || inclusive) && len(contents.macros)+len(contents.cells) == 0 {
		return
	}
	slices.Sort(contents.macros)
	slices.Sort(contents.cells)
	area.Macros, area.Cells = slices.Compact(contents.macros), slices.Compact(contents.cells)
	b.Problem.Regions = append(b.Problem.Regions, area)
	b.Inclusive = append(b.Inclusive, inclusive)
}
