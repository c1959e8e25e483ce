package design

import (
	"fmt"

	"dualplace/flow/internal/settings"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func (b *builder) addStraps() error {
	for _, strap := range b.settings.Straps {
		layer := b.layer(strap.Layer)
		if layer.Type != "ROUTING" {
			return fmt.Errorf("strap: found \"%s\", expected a routing layer of the LEFs", strap.Layer)
		}
		b.Problem.Straps = append(b.Problem.Straps, b.strap(strap, layer.Direction == "HORIZONTAL"))
	}
	if rail := b.settings.Rail; rail != nil {
		b.Problem.Rails = b.strap(*rail, true)
	}
	return nil
}

func (b *builder) strap(s settings.Strap, horizontal bool) placer.Strap {
	return placer.Strap{Horizontal: horizontal, Start: b.length(s.Centre - s.Width/2), Step: b.length(s.Pitch), Width: b.length(s.Width)}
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
