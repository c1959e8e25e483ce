package design

import (
	"fmt"
	"slices"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// addStraps adds the power straps of the setting "strap", which a flow will make after placement.
func (b *builder) addStraps() error {
	for _, strap := range b.settings.Straps {
		layer := b.layer(strap.Layer)
		if layer.Type != "ROUTING" {
			return fmt.Errorf("strap: found \"%s\", expected a routing layer of the LEFs", strap.Layer)
		}
		hasPin := func(m placer.Macro) bool { return m.SupplyPins[strap.Pin] != nil }
		if strap.Pin != "" && !slices.ContainsFunc(b.Problem.Macros, hasPin) {
			b.warn("strap: no macro has a power or ground pin \"%s\"", strap.Pin)
		}
		b.Problem.Straps = append(b.Problem.Straps, placer.Strap{
			Horizontal: layer.Direction == "HORIZONTAL", Pin: strap.Pin,
			Start: b.length(strap.Centre - strap.Width/2), Step: b.length(strap.Pitch), Width: b.length(strap.Width),
		})
	}
	return nil
}

// supplyBox is the bounding box of the master's power and ground pins.
func (b *builder) supplyBox(m *Master) (box geom.Rect) {
	for _, pin := range m.lef.Pins {
		switch {
		case !pin.Use.Supply() || len(pin.Shapes) == 0:
		case box.Empty():
			box = b.pinBox(m, pin)
		default:
			box = box.Union(b.pinBox(m, pin))
		}
	}
	return box
}
