package timed

import (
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

// The figures that a signal wire can have: ohms per square, and femtofarads per micron. The capacitance of its area alone
// is believed only from leastAreaCapacitance, since the edges of a narrow wire have most of it.
const (
	leastSheetResistance, mostSheetResistance = 0.001, 50
	leastCapacitance, mostCapacitance         = 0.02, 2
	leastAreaCapacitance                      = 0.05
)

// The values of Result.WireSource.
const (
	derivedWire = "derived from the technology LEF"
	guessedWire = "in part guessed, as the technology LEF lacks a resistance or a capacitance that can be true"
)

// signalWire gives the resistance and capacitance of one micron of signal wire, and says where they come from. They are
// the given ones, or else the mean of the second and third routing layers, which carry most nets.
func (c *circuitBuilder) signalWire() (wire circuit.Wire, source string) {
	if given := c.Settings.WireRC; given != nil {
		return circuit.Wire{Resistance: float32(given.Ohms / ohmsPerKiloohm), Capacitance: float32(given.Femtofarads)}, ""
	}
	var layers []lefdef.Layer
	for _, layer := range c.Library.Layers {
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
		if !(leastSheetResistance <= layer.Resistance && layer.Resistance <= mostSheetResistance) {
			c.warnOfFigure(layer, layer.Resistance, "ohm a square")
			ohms = usualResistivity / (usualAspect * width * width)
			source = guessedWire
		}
		areaAlone := layer.EdgeCapacitance == 0 && femtofarads < leastAreaCapacitance
		if areaAlone || !(leastCapacitance <= femtofarads && femtofarads <= mostCapacitance) {
			if !areaAlone {
				c.warnOfFigure(layer, femtofarads, "fF a micron")
			}
			femtofarads = usualCapacitance
			source = guessedWire
		}
		wire.Resistance += float32(ohms/ohmsPerKiloohm) / float32(len(layers))
		wire.Capacitance += float32(femtofarads) / float32(len(layers))
	}
	return wire, source
}

// warnOfFigure tells of a figure that is not believed, unless the LEF leaves it out.
func (c *circuitBuilder) warnOfFigure(layer lefdef.Layer, figure float64, unit string) {
	if figure != 0 {
		c.warn("the technology LEF gives a wire on %s %.3g %s, which cannot be true, so a usual figure is taken; give --wire-rc", layer.Name, figure, unit)
	}
}
