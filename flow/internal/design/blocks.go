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

const (
	// OpenROAD's global placer takes a master of more rows than this for a macro.
	mostCellRows = 6
	// No library has rows of more tracks than this.
	mostRowTracks = 20
)

// tooTallForRows reports whether a master that claims to be a standard cell, or claims nothing, cannot be one.
func (b *builder) tooTallForRows(m *Master) bool {
	if m.lef.Class != "" && m.lef.Class != "CORE" {
		return false
	}
	row := b.cellHeight
	switch {
	case row == 0 || m.size.Y <= 2*row:
		return false
	case m.size.Y > mostCellRows*row, m.lef.Class == "" && m.lef.Site == "":
		return true
	}
	height := m.lef.Size.Y.Units(b.units)
	for _, site := range b.library.Sites {
		if own := site.Size.Y.Units(b.units); own > 0 && height%own == 0 && site.Class != "PAD" {
			return false
		}
	}
	return b.rowHeight > 0 && height%row != 0
}

// setCellHeight guesses from the library where neither rows nor sites tell.
func (b *builder) setCellHeight() {
	if b.cellHeight = b.rowHeight; b.cellHeight > 0 {
		return
	}
	var heights []int64
	for _, lef := range b.library.Masters {
		if height := lef.Size.Y.Units(b.units); lef.Class == "CORE" && height > 0 {
			heights = append(heights, height)
		}
	}
	if pitches := b.pitches(true); pitches != nil {
		heights = append(heights, mostRowTracks*slices.Min(pitches))
	}
	if heights != nil {
		b.cellHeight = slices.Min(heights)
	}
}

func (b *builder) hasPadSite(m *Master) bool { return b.library.Sites[m.lef.Site].Class == "PAD" }

// framesTheCore reports whether a component that is a macro by its size alone is rather a seal ring, a logo or the like.
func (b *builder) framesTheCore(c *lefdef.Component) bool {
	m := b.masters[c.Master]
	return m.oversized && c.Status >= lefdef.Fixed && !b.Problem.Core.Contains(inputs.PlacementOf(c).Outline(m.size))
}

// inPadRing reports whether the DEF has macro i on the die, but as a pad or beside the core.
func (b *builder) inPadRing(i int) bool {
	c, m := &b.DEF.Components[b.Macros[i].Component], b.Macros[i].Master
	outline := inputs.PlacementOf(c).Outline(m.size)
	middle := region.Centre(outline)
	spot := geom.Rect{X0: middle.X, Y0: middle.Y, X1: middle.X + 1, Y1: middle.Y + 1}
	beside := !b.Problem.Core.Overlaps(spot) && geom.Rect(b.DEF.Die.Bounds()).Contains(spot)
	return c.Status != lefdef.Unplaced && (beside || b.hasPadSite(m) || b.Macros[i].Frame)
}

// unfix frees the macros that the settings name. Blocks of the pad ring stay, also if they are only PLACED, unless a
// pattern names nothing else.
func (b *builder) unfix() error {
	asked := make([]bool, len(b.Macros))
	matched := make([]bool, len(b.Macros))
	for _, pattern := range b.settings.Unfix {
		all := strings.Trim(pattern, "*") == "" && pattern != ""
		if all && len(b.Macros) == 0 {
			continue
		}
		picked, err := b.pick(settings.Selector{Instances: []string{pattern}}, true)
		if err != nil {
			return fmt.Errorf("unfix: %w", err)
		}
		meansRing := !all && !slices.ContainsFunc(picked.macros, func(i int) bool { return !b.inPadRing(i) })
		for _, i := range picked.macros {
			matched[i], asked[i] = true, asked[i] || meansRing || !b.inPadRing(i)
		}
	}
	var held []string
	for i := range b.Macros {
		macro := &b.Problem.Macros[i]
		switch {
		case asked[i]:
			macro.Fixed = false
		case macro.Fixed && matched[i]:
			held = append(held, macro.Name)
		case !macro.Fixed && b.purpose != ToJudge && b.placedAsPad(i):
			held = append(held, macro.Name)
			macro.Fixed, macro.Orients, b.Macros[i].Located = true, []geom.Orient{macro.At.Orient}, true
		}
	}
	if held != nil && b.purpose == ToPlace {
		b.warn("blocks that stand in the pad ring stay there: %s; to move them into the core, give --unfix a pattern that matches only them",
			words.List(held, 5))
	}
	return nil
}

// placedAsPad tells a ring that is laid out from macros that a tool has dropped in a corner of the die.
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
