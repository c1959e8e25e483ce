package placer

import "dualplace/placer/internal/legal"

// newFloor states the rules of a valid problem to the legaliser.
func newFloor(p *Problem) *legal.Floor {
	spec := legal.Spec{Core: p.Core, Grid: p.Grid, Channels: legal.Channels(p.Channels), Macros: floorMacros(p.Macros)}
	for _, obstacle := range p.Obstacles {
		if obstacle.Hard {
			spec.Obstacles = append(spec.Obstacles, obstacle.Box)
		}
	}
	for _, region := range p.Regions {
		if !region.Guide {
			spec.Fences = append(spec.Fences, legal.Fence{Boxes: region.Boxes, Macros: region.Macros})
		}
	}
	for _, layer := range p.Layers {
		converted := legal.Layer{Horizontal: layer.Horizontal}
		for _, tracks := range layer.Tracks {
			if tracks.Count > 0 {
				converted.Tracks = append(converted.Tracks, legal.Tracks(tracks))
			}
		}
		spec.Layers = append(spec.Layers, converted)
	}
	for _, strap := range p.Straps {
		spec.Straps = append(spec.Straps, legal.Strap(strap))
	}
	return legal.NewFloor(spec)
}

// floorMacros keeps shared slices of pins shared, as the legaliser works out the tracks once for each.
func floorMacros(macros []Macro) []legal.Macro {
	converted := make([]legal.Macro, len(macros))
	shared := map[*TrackPin][]legal.TrackPin{}
	for i, m := range macros {
		converted[i] = legal.Macro{Size: m.Size, Halo: m.Halo, Orients: m.Orients, Fixed: m.Fixed, At: m.At, Supply: m.Supply}
		if len(m.TrackPins) == 0 {
			continue
		}
		pins := shared[&m.TrackPins[0]]
		for _, pin := range m.TrackPins[min(len(pins), len(m.TrackPins)):] {
			pins = append(pins, legal.TrackPin(pin))
		}
		shared[&m.TrackPins[0]], converted[i].TrackPins = pins, pins[:len(m.TrackPins)]
	}
	return converted
}
