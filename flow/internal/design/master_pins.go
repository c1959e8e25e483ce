package design

import (
	"slices"

	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Pin is a pin of a macro's master, with its shapes on routing layers.
type Pin struct {
	Name   string
	Use    lefdef.Use
	Shapes []placer.Shape
	// centre is the pin's offset in the nets of the Problem: the centre of its bounding box.
	centre geom.Point
}

// findPins fills in the Pins of a macro's master, and the shapes of its signal pins that should lie on tracks.
func (b *builder) findPins(m *Master) {
	m.supplyPins = map[string][]geom.Rect{}
	for _, lef := range m.lef.Pins {
		pin := Pin{Name: lef.Name, Use: lef.Use, centre: region.Centre(b.pinBox(m, lef))}
		for _, shape := range lef.Shapes {
			if layer, routing := b.layerOf[shape.Layer]; routing {
				for _, box := range b.shapeRects(m, shape) {
					pin.Shapes = append(pin.Shapes, placer.Shape{Box: box, Layer: layer, Kind: pinKind(lef.Use)})
				}
			}
		}
		m.Pins = append(m.Pins, pin)
		if lef.Use.Supply() {
			for _, shape := range pin.Shapes {
				m.supplyPins[pin.Name] = append(m.supplyPins[pin.Name], shape.Box)
			}
			continue
		}
		for k, shape := range b.trackShapes(pin) {
			// SamePin marks every shape of a pin after its first.
			m.trackPins = append(m.trackPins, placer.TrackPin{Box: shape.Box, Layer: shape.Layer, SamePin: k > 0})
			m.TrackPinNames = append(m.TrackPinNames, pin.Name)
		}
	}
}

// trackShapes lists the shapes of a pin on layers that have tracks, layer by layer. The pin is on track if a track
// passes through the centre of one of these shapes.
func (b *builder) trackShapes(pin Pin) (shapes []placer.Shape) {
	for k, first := range pin.Shapes {
		onLayer := func(s placer.Shape) bool { return s.Layer == first.Layer }
		if b.Problem.Layers[first.Layer].Tracks == nil || slices.ContainsFunc(pin.Shapes[:k], onLayer) {
			continue
		}
		var boxes []geom.Rect
		for _, shape := range pin.Shapes[k:] {
			if onLayer(shape) {
				boxes = append(boxes, shape.Box)
			}
		}
		// Layout tools may write one rectangle as several slices. Merge those.
		if whole := region.Bounds(boxes); len(boxes) > 1 && region.Subtract(whole, boxes) == nil {
			boxes = []geom.Rect{whole}
		}
		for _, box := range boxes {
			shape := first
			shape.Box = box
			shapes = append(shapes, shape)
		}
	}
	return shapes
}
