package design

import (
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// RingKind says what part a component plays in a pad ring.
type RingKind uint8

// The kinds of RingCell.
const (
	Pad RingKind = iota
	Corner
	PadFiller
	// Cover is a bond pad, a bump or a logo.
	Cover
	// Frame surrounds the core, as a seal ring does.
	Frame
	// Block is a fixed macro between the core and the die's edge.
	Block
)

// RingCell is a component of the pad ring, with or without a place.
type RingCell struct {
	// Component is the index in DEF.Components.
	Component int
	Kind      RingKind
	// Size is that of the unrotated master.
	Size geom.Point
	// Parts is the area that it takes on the die. It is nil for one with no place, and for a macro, whose parts are in
	// placer.Macro.Parts.
	Parts []geom.Rect
	// HasSignals says that the master has a signal pin.
	HasSignals bool
}

// Survey runs only the first step of Build, which classifies the components. The design has only its core, its macros
// and its Ring, and def is not changed.
func Survey(library *inputs.Library, def *lefdef.Design, s *settings.Settings) (*Design, error) {
	b := &builder{Design: &Design{DEF: def}, library: library, settings: s, purpose: AsFloorplan}
	return b.Design, b.classify()
}

// addRing lists the pads, corners, covers and frames, and the macros that are fixed among them.
func (b *builder) addRing() error {
	kinds := make([]kind, len(b.masters))
	for i, m := range b.masters {
		kinds[i] = b.kindOf(m)
	}
	for i, role := range b.roles {
		c := &b.DEF.Components[i]
		m := b.masters[c.Master]
		member := RingCell{Component: i, Size: m.size, HasSignals: m.signalPins > 0}
		switch {
		case role.kind == macro && b.Macros[role.index].Frame:
			member.Kind = Frame
		case role.kind == macro && b.Problem.Macros[role.index].Fixed && b.inPadRing(int(role.index)):
			member.Kind = Block
		case role.kind == fixture && (kinds[c.Master] == fixture || m.oversized):
			member.Kind = b.ringKind(c)
			member.Parts = b.ringParts(c, member.Kind)
		default:
			continue
		}
		b.Ring = append(b.Ring, member)
	}
	return nil
}

func (b *builder) ringKind(c *lefdef.Component) RingKind {
	m := b.masters[c.Master]
	switch lef := m.lef; {
	case lef.Class == "RING" || b.shareOfCore(c) >= minFrameShare:
		return Frame
	case lef.Class == "COVER" || m.oversized || b.isBumpPad(m):
		return Cover
	// Some libraries give their corner cells the class PAD SPACER.
	case lef.Class == "ENDCAP" || lef.Subclass == "SPACER" && m.size.X == m.size.Y:
		return Corner
	case lef.Subclass == "SPACER":
		return PadFiller
	}
	return Pad
}

// ringParts is the outline of a fixed instance. For a frame it is the solid part, or else all that is outside the core.
func (b *builder) ringParts(c *lefdef.Component, kind RingKind) []geom.Rect {
	if c.Status == lefdef.Unplaced {
		return nil
	}
	m, at := b.masters[c.Master], inputs.PlacementOf(c)
	parts := b.statedOutline(m)
	if parts == nil && kind == Frame {
		parts = region.Disjoint(b.rasterShapes(m, max(m.size.X, m.size.Y)/frameRaster+1))
	}
	for i, part := range parts {
		parts[i] = at.Locate(part, m.size)
	}
	switch {
	case len(parts) > 0:
		return parts
	case kind == Frame:
		return region.Subtract(at.Outline(m.size), []geom.Rect{b.Problem.Core})
	}
	return []geom.Rect{at.Outline(m.size)}
}

// insidePads is the die without the strips that hold pads, which is the area that wires can use. The placer's global
// router treats a pin outside this area as lying on the area's edge. So that router neither routes the bond between a
// pad and its IO pin, nor crosses a pad to its pins.
func (b *builder) insidePads() geom.Rect {
	inside, core := geom.Rect(b.DEF.Die.Bounds()), b.Problem.Core
	for _, member := range b.Ring {
		if member.Kind != Pad || member.Parts == nil || inside.Empty() {
			continue
		}
		switch pad := region.Bounds(member.Parts); max(core.X0-pad.X1, core.Y0-pad.Y1, pad.X0-core.X1, pad.Y0-core.Y1, 0) {
		case core.X0 - pad.X1:
			inside.X0 = max(inside.X0, pad.X1)
		case core.Y0 - pad.Y1:
			inside.Y0 = max(inside.Y0, pad.Y1)
		case pad.X0 - core.X1:
			inside.X1 = min(inside.X1, pad.X0)
		case pad.Y0 - core.Y1:
			inside.Y1 = min(inside.Y1, pad.Y0)
		}
	}
	return inside
}
