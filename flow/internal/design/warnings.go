package design

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// addWarnings reports input that is valid, but will not give what the user expects.
func (b *builder) addWarnings() {
	b.warnOfUnplacedFixtures()
	b.warnOfIneffectiveSettings()
	if b.purpose == ToPlace {
		b.warnOfMasters()
		b.warnOfFullFences()
		b.markUnconnected()
	}
}

// UnplacedFixtures is part of the warning about pads, covers and rings that have no position. Package sizing finds the
// warning by this text.
const UnplacedFixtures = "with no position, which no placer will give to a pad, cover or ring"

func (b *builder) warnOfUnplacedFixtures() {
	var names, classes []string
	for i := range b.DEF.Components {
		c := &b.DEF.Components[i]
		if b.roles[i].kind != fixture || c.Status != lefdef.Unplaced {
			continue
		}
		names = append(names, c.Name)
		if class := b.masters[c.Master].lef.Class; class != "" && !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	if names != nil {
		b.warn("%s "+UnplacedFixtures+" (CLASS %s): %s; "+
			"fix each in the floorplan first, or give its master CLASS BLOCK to have it placed as a macro",
			words.Count(len(names), "instance"), words.List(classes, 5), words.List(names, 5))
	}
}

// warnOfMasters names the movable macros whose LEF does not describe them as macros.
func (b *builder) warnOfMasters() {
	var oversized, pads []string
	for i, macro := range b.Macros {
		switch m := macro.Master; {
		case b.Problem.Macros[i].Fixed:
		case m.oversized && !slices.Contains(oversized, m.Name):
			oversized = append(oversized, m.Name)
		case b.hasPadSite(m) && !b.Problem.Macros[i].Placed:
			pads = append(pads, b.Problem.Macros[i].Name)
		}
	}
	if oversized != nil {
		b.warn("too tall for a standard cell, and so placed as a macro: %s; "+
			"give the master CLASS BLOCK in its LEF, or later steps will not cut rows or lay power for it", words.List(oversized, 5))
	}
	if pads != nil {
		b.warn("placed in the core, though the SITE is a pad's: %s; fix pads in the floorplan first", words.List(pads, 5))
	}
}

// warnOfFullFences names the fences that are too small for their cells and macros together. The placer only makes sure
// that the macros fit.
func (b *builder) warnOfFullFences() {
	for _, fence := range b.Problem.Regions {
		if fence.Guide || len(fence.Cells) == 0 {
			continue
		}
		var boxes []geom.Rect
		for _, box := range fence.Boxes {
			if box = box.Intersect(b.Problem.Core); !box.Empty() {
				boxes = append(boxes, box)
			}
		}
		need := 0.0
		have := region.Area(boxes)
		for _, i := range fence.Cells {
			need += float64(b.Problem.Cells[i].Width) * float64(b.Problem.Cells[i].Height)
		}
		for _, i := range fence.Macros {
			need += geom.Placement{}.Outline(b.Problem.Macros[i].Size).Area()
		}
		if need > have && have > 0 {
			b.warn("the members of the fence %s need %.0f%% of its area, so its cells will not fit; enlarge it or take members out",
				fence.Name, 100*need/have)
		}
	}
}

// warnOfIneffectiveSettings names the settings that have no effect. A likely cause is a length given in database units
// instead of microns.
func (b *builder) warnOfIneffectiveSettings() {
	core := b.Problem.Core
	outside := func(what string, boxes ...settings.Box) {
		if !core.Empty() && !slices.ContainsFunc(boxes, func(box settings.Box) bool { return b.rect(box).Overlaps(core) }) {
			b.warn("%s lies outside the core, which spans %s; lengths in settings are microns", what, b.describeRect(core))
		}
	}
	for i, box := range b.settings.KeepOuts {
		outside(fmt.Sprint(KeepOutName, i+1), box)
	}
	for i, entry := range b.settings.Regions {
		outside(fmt.Sprint("regions, entry ", i+1), entry.Boxes...)
	}
	edges := b.dieEdges()
	for i, c := range b.settings.ClosedEdges {
		closes := func(e edge) bool {
			return e.side == c.Side && region.Grow(e.line, 1).Overlaps(b.closedBand(c, e.vertical()))
		}
		if !core.Empty() && !slices.ContainsFunc(edges, closes) {
			b.warn("closed edge %d closes no part of the die's boundary; lengths in settings are microns", i+1)
		}
	}
	macros := b.Problem.Macros
	if b.purpose == ToPlace && b.settings.Search.Start == placer.StartGiven &&
		slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed }) &&
		!slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed && m.Placed }) {
		b.warn("the start is \"given\", but %s has no position for any macro that moves; they start at random", b.DEF.File)
	}
}

// describeRect writes a rectangle in microns, for a message.
func (b *builder) describeRect(r geom.Rect) string {
	microns := func(v int64) string { return words.Microns(v, b.units) }
	return fmt.Sprintf("(%s, %s) to (%s, %s)", microns(r.X0), microns(r.Y0), microns(r.X1), microns(r.Y1))
}
