package timed

import (
	"dualplace/flow/internal/settings"
	"dualplace/internal/circuit"
	"dualplace/lefdef"
)

// What is assumed where the technology LEF does not describe its wires.
const (
	// usualResistivity, in ohm microns, is that of copper in narrow lines, or of aluminium.
	usualResistivity = 0.025
	// usualAspect is the thickness of a wire divided by its width.
	usualAspect = 2
	// usualCapacitance is in femtofarads per micron. It hardly depends on the process.
	usualCapacitance = 0.17
	// usualWidth, in microns, is used if the LEF has no routing layers.
	usualWidth = 0.1
)

const (
	ohmsPerKiloohm          = 1000
	femtofaradsPerPicofarad = 1000
)

// The values of Result.WireSource.
const (
	derivedWire = "derived from the technology LEF"
	guessedWire = "guessed from its width, as the technology LEF states no resistance or no capacitance"
)

// signalWire gives the resistance and capacitance of one micron of signal wire, and says where they come from. They are
// the given ones, or else the mean of the second and third routing layers, which carry most nets.
func signalWire(given *settings.WireRC, all []lefdef.Layer) (wire circuit.Wire, source string) {
	if given != nil {
		return circuit.Wire{Resistance: float32(given.Ohms / ohmsPerKiloohm), Capacitance: float32(given.Femtofarads)}, ""
	}
	var layers []lefdef.Layer
	for _, layer := range all {
		if layer.Type == "ROUTING" && !layer.Backside && layer.Width > 0 {
			layers = append(layers, layer)
		}
	}
	if len(layers) == 0 {
		layers = []lefdef.Layer{{Width: usualWidth}}
	}
	layers = layers[min(1, len(layers)-1):min(3, len(layers))]
	source = derivedWire
	for _, layer := range layers {
		// A LEF states resistance per square, and capacitance per area and per length of each of the two edges.
		width := float64(layer.Width)
		ohms := layer.Resistance / width
		femtofarads := femtofaradsPerPicofarad * (layer.Capacitance*width + 2*layer.EdgeCapacitance)
		if ohms <= 0 {
			ohms = usualResistivity / (usualAspect * width * width)
			source = guessedWire
		}
		if femtofarads <= 0 {
			femtofarads = usualCapacitance
			source = guessedWire
		}
		wire.Resistance += float32(ohms/ohmsPerKiloohm) / float32(len(layers))
		wire.Capacitance += float32(femtofarads) / float32(len(layers))
	}
	return wire, source
}
