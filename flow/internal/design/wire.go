package design

import (
	"dualplace/internal/circuit"
	"dualplace/lefdef"
)

const (
	// Where the LEF is silent, a wire is twice as thick as wide, and of this resistivity in ohm microns: copper in
	// narrow lines, or aluminium. Its femtofarads per micron hardly depend on the process.
	usualResistivity, usualCapacitance = 0.025, 0.17
	// usualWidth, in microns, serves a LEF without routing layers.
	usualWidth = 0.1
)

// wire is the signal wire of the settings, or else the mean of the second and third routing layers, which carry most nets.
func (b *builder) wire() circuit.Wire {
	if given := b.settings.WireRC; given != nil {
		return circuit.Wire{Resistance: float32(given.Ohms / 1000), Capacitance: float32(given.Femtofarads)}
	}
	var layers []lefdef.Layer
	for _, layer := range b.library.Layers {
		if layer.Type == "ROUTING" && !layer.Backside && layer.Width > 0 {
			layers = append(layers, layer)
		}
	}
	if len(layers) == 0 {
		layers = []lefdef.Layer{{Width: usualWidth}}
	}
	layers = layers[min(1, len(layers)-1):min(3, len(layers))]
	var mean circuit.Wire
	b.WireSource = "derived from the technology LEF"
	for _, layer := range layers {
		width := float64(layer.Width)
		ohms, femtofarads := layer.Resistance/width, 1000*(layer.Capacitance*width+2*layer.EdgeCapacitance)
		if ohms <= 0 {
			ohms, b.WireSource = usualResistivity/(2*width*width), guessedWire
		}
		if femtofarads <= 0 {
			femtofarads, b.WireSource = usualCapacitance, guessedWire
		}
		mean.Resistance += float32(ohms/1000) / float32(len(layers))
		mean.Capacitance += float32(femtofarads) / float32(len(layers))
	}
	return mean
}

const guessedWire = "guessed from its width, as the technology LEF states no resistance or no capacitance"
