package design

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/placer"
)

// usualAdjustment is the share of the tracks that is held back for vias, pin access and the power grid.
const usualAdjustment = 0.25

// addLayers keeps the routing layers, each with the tracks of its preferred direction.
func (b *builder) addLayers() {
	b.layerOf = map[string]int{}
	for _, lef := range b.library.Layers {
		layer := placer.Layer{
			Name: lef.Name, Horizontal: lef.Direction == "HORIZONTAL", Pitch: max(lef.Pitch.X.Units(b.units), 0),
			Spacing: lef.Spacing.Units(b.units), Adjustment: usualAdjustment,
		}
		if layer.Horizontal {
			layer.Pitch = max(lef.Pitch.Y.Units(b.units), 0)
		}
		for _, t := range b.DEF.Tracks {
			if t.Horizontal == layer.Horizontal && t.Step > 0 && t.Count > 0 && slices.Contains(t.Layers, lef.Name) {
				layer.Tracks = append(layer.Tracks, placer.Tracks{Start: t.Start, Step: t.Step, Count: t.Count})
			}
		}
		if layer.Tracks != nil || lef.Type == "ROUTING" {
			b.layerOf[lef.Name] = len(b.Problem.Layers)
			b.Problem.Layers = append(b.Problem.Layers, layer)
		}
	}
}

// tracksOf is nil for a layer that has none in the DEF.
func (b *builder) tracksOf(name string) []placer.Tracks {
	if i, routing := b.layerOf[name]; routing {
		return b.Problem.Layers[i].Tracks
	}
	return nil
}

// adjustLayers holds back what the settings say, and all of each layer outside their range.
func (b *builder) adjustLayers() error {
	layers := b.Problem.Layers
	for _, adjustment := range b.settings.LayerAdjustments {
		low, high, err := b.layerRange(adjustment.Layers)
		if err != nil {
			return fmt.Errorf("layer_adjustment: %w", err)
		}
		for i := low; i <= high; i++ {
			layers[i].Adjustment = adjustment.Share
		}
	}
	low, high, err := b.layerRange(b.settings.RouteLayers)
	if err != nil {
		return fmt.Errorf("route_layers: %w", err)
	}
	if b.settings.RouteLayers == "" && len(layers) > 2 {
		low = 1 // Flows leave the lowest layer to the cells' own wiring.
	}
	for i := range layers {
		if i < low || i > high {
			layers[i].Adjustment = 1
		}
	}
	runs := func(horizontal bool) bool {
		return slices.ContainsFunc(layers, func(l placer.Layer) bool { return l.Horizontal == horizontal && l.Adjustment < 1 })
	}
	if asked := b.settings.RouteLayers != "" || b.settings.LayerAdjustments != nil; asked && (!runs(true) || !runs(false)) {
		return fmt.Errorf("route_layers and layer_adjustment leave tracks in one direction at most; the layers are %s", b.layerNames())
	}
	return nil
}

// layerRange reads a layer's name, or two joined by a hyphen. The empty text stands for all layers.
func (b *builder) layerRange(text string) (low, high int, err error) {
	if text == "" {
		return 0, len(b.Problem.Layers) - 1, nil
	}
	if only, known := b.layerOf[text]; known {
		return only, only, nil
	}
	for cut := range len(text) {
		low, knownLow := b.layerOf[text[:cut]]
		high, knownHigh := b.layerOf[text[cut+1:]]
		if text[cut] == '-' && knownLow && knownHigh {
			return min(low, high), max(low, high), nil
		}
	}
	return 0, 0, fmt.Errorf("found %q, expected a routing layer of the LEFs or a range LOW-HIGH; the layers are %s", text, b.layerNames())
}

func (b *builder) layerNames() string {
	names := make([]string, len(b.Problem.Layers))
	for i, layer := range b.Problem.Layers {
		names[i] = layer.Name
	}
	if len(names) == 0 {
		return "missing; add the technology LEF"
	}
	return strings.Join(names, ", ")
}
