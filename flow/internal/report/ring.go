package report

import (
	"cmp"
	"slices"
	"strings"

	"dualplace/placer/geom"
)

// RingKind is the legend's word for a part of the pad ring.
type RingKind string

// The kinds of RingCell.
const (
	Frame     RingKind = "frame"
	PadFiller RingKind = "pad filler"
	Corner    RingKind = "corner"
	Pad       RingKind = "pad"
	Cover     RingKind = "bond pad or cover"
)

// RingCell is a part of the pad ring. It takes the union of Parts.
type RingCell struct {
	Name  string
	Kind  RingKind
	Parts []geom.Rect
}

// ringLook is how one kind is drawn.
type ringLook struct {
	kind  RingKind
	style style
}

// ringLooks go from back to front. Fillers have no outline, since many are narrower than a pixel.
var ringLooks = []ringLook{
	{Frame, style{Fill: rgb(0x8a7f6a).faded(0.6)}},
	{PadFiller, style{Fill: rgb(0xd5dde0)}},
	{Corner, style{Fill: rgb(0xb4c2c6), Stroke: rgb(0x6d8186), Width: 0.75}},
	{Pad, style{Fill: rgb(0xb5dcd6), Stroke: rgb(0x3f807a), Width: 0.75}},
	{Cover, style{Fill: rgb(0xd9b23f).faded(0.35), Stroke: rgb(0xa8841c), Width: 0.75}},
}

// addRing adds the pad ring to the areas, and labels its pads.
func (p *plan) addRing() {
	for _, look := range ringLooks {
		for _, c := range p.Ring {
			if c.Kind != look.kind {
				continue
			}
			for _, part := range c.Parts {
				p.include(part)
				p.areas = append(p.areas, area{kind: string(c.Kind), name: plain(c.Name), box: part, style: look.style})
			}
		}
	}
	p.labelPads()
}

// labelPads gives each pad its name, and as a shorter form the name without the start that all pads share.
func (p *plan) labelPads() {
	var pads []macro
	var names []string
	for _, c := range p.Ring {
		if c.Kind == Pad && len(c.Parts) > 0 {
			pads = append(pads, macro{solid: c.Parts})
			names = append(names, plain(c.Name))
		}
	}
	if pads == nil {
		return
	}
	shared := sharedStart(slices.Min(names), slices.Max(names))
	fitLabels(pads, mapSlice(names, func(name string) []string { return []string{name, cmp.Or(name[shared:], name)} }))
	p.padLabels = mapSlice(pads, func(pad macro) labelled { return labelled{pad.labelBox, pad.labels} })
}

// sharedStart is the length of the whole words that two names start with.
func sharedStart(a, b string) int {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return strings.LastIndexAny(a[:same], "/._") + 1
}
