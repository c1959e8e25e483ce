package estimate

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

const (
	maxBottlenecks = 8
	// layerMapSide is the bins along a square core's side in the map of a layer.
	layerMapSide = 128
)

// Bottleneck is a place where more wires must cross than there are tracks.
type Bottleneck struct {
	// Box is the line across a channel from one side to the other, or an area if the wires are in no channel.
	Box geom.Rect
	// Horizontal is the direction of the wires.
	Horizontal bool
	// Wires cross the channel where it has Tracks, and it is too narrow by Lack. All are 0 for an area.
	Wires, Tracks int
	Lack          int64
}

// bottlenecks lists the overfull channels, the worst first. If the overflow is in no channel, it gives the worst
// area.
func bottlenecks(r Routes) (worst []Bottleneck) {
	if r.Overflow == 0 {
		return nil
	}
	for _, c := range r.Channels() {
		if wires, tracks := int(math.Round(c.Wires)), int(math.Round(c.Tracks)); wires > tracks {
			worst = append(worst, Bottleneck{c.Across, c.Horizontal, wires, tracks, c.Lack})
		}
	}
	if worst == nil {
		area, horizontal := r.Worst()
		return []Bottleneck{{Box: area, Horizontal: horizontal}}
	}
	slices.SortStableFunc(worst, func(a, b Bottleneck) int { return cmp.Compare(b.Wires-b.Tracks, a.Wires-a.Tracks) })
	return worst[:min(len(worst), maxBottlenecks)]
}

// addInCore adds the part of an area that is in the core to a grid.
func (e *Estimator) addInCore(g *netlist.Grid, area geom.Rect, value float32) {
	if inCore := area.Intersect(e.model.Problem.Core); !inCore.Empty() {
		g.Add(e.model.Box(inCore), value)
	}
}

// wireMap is the routed wire in each bin, in microns per square micron.
func (e *Estimator) wireMap(r Routes, columns, rows int) Map {
	g := netlist.NewGrid(e.model.Floor.Size, columns, rows)
	perMicron := float64(max(e.model.Problem.UnitsPerMicron, 1))
	r.EachWire(func(area geom.Rect, length float64) { e.addInCore(g, area, float32(length/area.Area()*perMicron)) })
	return MapOf(g, 1)
}

// peakMean is the mean of the highest 5% of a map's values.
func peakMean(m Map) (mean float64) {
	values := slices.Sorted(slices.Values(m.Values))
	highest := values[len(values)-(len(values)+19)/20:]
	for _, v := range highest {
		mean += float64(v) / float64(len(highest))
	}
	return mean
}

// layerMaps has, for each layer that takes wires, the share of its usable tracks that they fill.
func (e *Estimator) layerMaps(r Routes) []Map {
	columns, rows := e.model.MapSize(layerMapSide)
	// In each bin, open is the share of the area that has tracks or wires, and use sums the utilisation over that share.
	type sums struct{ use, open *netlist.Grid }
	layers := make([]sums, len(e.model.Problem.Layers))
	r.EachLayer(func(layer int, area geom.Rect, wires, tracks float32) {
		s := &layers[layer]
		if s.use == nil {
			*s = sums{netlist.NewGrid(e.model.Floor.Size, columns, rows), netlist.NewGrid(e.model.Floor.Size, columns, rows)}
		}
		// Wires on an area without tracks show as overflow, up to maxUtilisation.
		const minTracks, maxUtilisation = 0.25, 2
		if tracks > 0.5 || wires > 0.5 {
			e.addInCore(s.use, area, min(wires/max(tracks, minTracks), maxUtilisation))
			e.addInCore(s.open, area, 1)
		}
	})
	maps := make([]Map, len(layers))
	for i, s := range layers {
		if s.use == nil {
			continue
		}
		maps[i] = MapOf(s.use, 1)
		for bin, open := range MapOf(s.open, 1).Values {
			const minOpenShare, blocked = 0.25, -1
			if open < minOpenShare {
				maps[i].Values[bin] = blocked
			} else {
				maps[i].Values[bin] /= open
			}
		}
	}
	return maps
}
