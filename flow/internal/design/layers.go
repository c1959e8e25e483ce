package design

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/lefdef"
	"dualplace/placer"
)

// usualAdjustment is the default share of a layer's tracks that is reserved for vias, pin access and the power grid.
// Higher: congestion is predicted sooner. Lower: more wires are taken to fit.
const usualAdjustment = 0.25

// addLayers adds the routing layers, each with the tracks of its preferred direction. Backside layers come last: their
// metal counts as an obstacle, but no signal is routed on them.
func (b *builder) addLayers() {
	b.layerOf = map[string]int{}
	front := slices.DeleteFunc(slices.Clone(b.library.Layers), func(l lefdef.Layer) bool { return l.Backside })
	back := slices.DeleteFunc(slices.Clone(b.library.Layers), func(l lefdef.Layer) bool { return !l.Backside })
	for _, lef := range slices.Concat(front, back) {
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
		if lef.Backside {
			layer.Pitch, layer.Tracks = 0, nil
		}
		if layer.Tracks != nil || lef.Type == "ROUTING" {
			b.layerOf[lef.Name] = len(b.Problem.Layers)
			b.Problem.Layers = append(b.Problem.Layers, layer)
		}
	}
}

// frontLayers counts the routing layers that are not backside layers.
func (b *builder) frontLayers() int {
	if first := slices.IndexFunc(b.Problem.Layers, func(l placer.Layer) bool { return b.layer(l.Name).Backside }); first >= 0 {
		return first
	}
	return len(b.Problem.Layers)
}

// tracksOf gives the DEF's tracks of a layer, or nil.
func (b *builder) tracksOf(name string) []placer.Tracks {
	if i, routing := b.layerOf[name]; routing {
		return b.Problem.Layers[i].Tracks
	}
	return nil
}

// adjustLayers sets the reserved share of each layer's tracks from the settings. A layer outside route_layers is
// reserved in full.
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
	front := b.frontLayers()
	if b.settings.RouteLayers == "" && front > 2 {
		low = 1 // Flows leave the lowest layer to the cells' own wiring.
	}
	for i := range layers {
		if i < low || i > high || i >= front {
			layers[i].Adjustment = 1
		}
	}
	hasTracks := func(horizontal bool) bool {
		return slices.ContainsFunc(layers, func(l placer.Layer) bool { return l.Horizontal == horizontal && l.Adjustment < 1 })
	}
	if asked := b.settings.RouteLayers != "" || b.settings.LayerAdjustments != nil; asked && (!hasTracks(true) || !hasTracks(false)) {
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
	for hyphen := range len(text) {
		low, knownLow := b.layerOf[text[:hyphen]]
		high, knownHigh := b.layerOf[text[hyphen+1:]]
		if text[hyphen] == '-' && knownLow && knownHigh {
			low, high = min(low, high), max(low, high)
			if front := b.frontLayers(); low < front && high >= front {
				return 0, low, nil // Backside layers are last in the list, but physically below the lowest layer.
			}
			return low, high, nil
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
