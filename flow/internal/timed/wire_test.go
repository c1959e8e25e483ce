package timed

import (
	"math"
	"testing"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
)

func TestFiguresOfAWireThatCannotBeTrueAreReplaced(t *testing.T) {
	for name, c := range map[string]struct {
		sheet, area, edge float64
		ohms, femtofarads float64
		source            string
		warnings          int
	}{
		"whole":                {0.1, 4e-5, 4e-5, 0.4, 0.09, derivedWire, 0},
		"no edge":              {0.1, 4e-5, 0, 0.4, usualCapacitance, guessedWire, 0},
		"edge within the area": {0.1, 4e-4, 0, 0.4, 0.1, derivedWire, 0},
		"femtofarads":          {0.1, 0.04, 0.04, 0.4, usualCapacitance, guessedWire, 1},
		"farads and milliohms": {100, 4e-17, 4e-17, 0.2, usualCapacitance, guessedWire, 2},
		"silent":               {0, 0, 0, 0.2, usualCapacitance, guessedWire, 0},
	} {
		layer := lefdef.Layer{Name: "m", Type: "ROUTING", Width: 0.25, Resistance: c.sheet, Capacitance: c.area, EdgeCapacitance: c.edge}
		library := &inputs.Library{Library: &lefdef.Library{Layers: []lefdef.Layer{layer}}}
		b := circuitBuilder{Input: Input{Library: library, Settings: &settings.Settings{}}}
		wire, source := b.signalWire()
		if math.Abs(ohmsPerKiloohm*float64(wire.Resistance)-c.ohms) > 1e-4 || math.Abs(float64(wire.Capacitance)-c.femtofarads) > 1e-4 ||
			source != c.source || len(b.result.Warnings) != c.warnings {
			t.Errorf("%s: got %+v, %s, %q", name, wire, source, b.result.Warnings)
		}
	}
}
