package report

import (
	"fmt"
	"slices"
)

// key is an entry of the legend. Its sample shows its styles side by side, as a thin line if Thin is set.
type key struct {
	Text   string  `json:"text"`
	Styles []style `json:"styles"`
	Thin   bool    `json:"thin"`
}

// familyKeys explain the macros' colours.
func familyKeys(p *plan) (keys []key) {
	for _, f := range p.families {
		k := key{Text: f.name}
		if len(f.members) > 1 {
			k.Text = fmt.Sprintf("%s  (%d)", f.name, len(f.members))
		}
		for _, shade := range f.shades {
			k.Styles = append(k.Styles, style{Fill: shade})
		}
		keys = append(keys, k)
	}
	return keys
}

// symbolKeys explain whatever else the plans show, and nothing that they do not.
func symbolKeys(plans []*plan) (keys []key) {
	add := func(shown bool, text string, look style, thin bool) {
		if shown && !slices.ContainsFunc(keys, func(k key) bool { return k.Text == text }) {
			keys = append(keys, key{text, []style{look}, thin})
		}
	}
	grey := rgb(0xe3e6ea)
	for _, p := range plans {
		for i, m := range p.macros {
			add(len(m.pins) > 0, "macro pins", style{Fill: pinInk}, true)
			add(m.halo != m.outline, "halo", haloStyle, false)
			add(p.Problem.Macros[i].Fixed, "fixed macro", macroStyle(grey, true, false), false)
			add(m.unplaced, "not placed", macroStyle(grey, false, true), false)
		}
		add(len(p.Estimate.Cells) > 0, "cells, estimated", style{Fill: cellInk.faded(0.45)}, false)
		add(len(p.ioPins) > 0, "IO pins", style{Fill: ioInk}, true)
		for _, a := range p.areas {
			add(true, a.kind, a.style, false)
		}
		add(len(p.Violations) > 0, "violation", violationStyle, false)
	}
	return keys
}
