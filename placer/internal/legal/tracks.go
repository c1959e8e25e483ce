package legal

import (
	"cmp"
	"maps"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

const (
	// maxTiers bounds the choices between the most pins on track and no regard for tracks.
	maxTiers = 4
	// maxTrackHits bounds the work of matching one macro's pins to tracks. Real designs need a few hundred.
	maxTrackHits = 1 << 22
)

// layerPins are a macro's pins on one layer, as twice their centres' offsets, since a centre may lie on a half unit.
type layerPins struct {
	layer  int
	tracks []problem.Tracks
	// centres has a list for each pin, with one for each of its shapes.
	centres [][]int64
}

// trackTiers lists the lattices for one axis of an oriented macro. The first has the grid positions with the most pins
// on track; each later one adds those with the next best count; the last is the whole grid.
func (f *Floor) trackTiers(m *problem.Macro, orient geom.Orient, axis int, layers []problem.Layer) []*lattice {
	// Where the work is out of bounds, the layers with the fewest pins give way.
	for pins := pinsByLayer(m, orient, axis, layers); len(pins) > 0; pins = pins[:len(pins)-1] {
		period, repeats := f.trackPeriod(pins, axis)
		if counts, ok := f.countPinsOnTrack(pins, f.core.lo[axis], period, repeats); ok {
			return append(bestResidues(counts, period), f.grid)
		}
	}
	return []*lattice{f.grid}
}

// pinsByLayer groups the pins whose tracks constrain the axis, the layer with the most pins first.
func pinsByLayer(m *problem.Macro, orient geom.Orient, axis int, layers []problem.Layer) []layerPins {
	var groups []layerPins
	twiceSize := geom.Point{X: 2 * m.Size.X, Y: 2 * m.Size.Y}
	last := none
	for _, pin := range m.TrackPins {
		if !pin.SamePin {
			last = none
		}
		layer := layers[pin.Layer]
		if layer.Horizontal != (axis == yAxis) || !slices.ContainsFunc(layer.Tracks, func(t problem.Tracks) bool { return t.Count > 0 }) {
			continue
		}
		k := slices.IndexFunc(groups, func(g layerPins) bool { return g.layer == pin.Layer })
		if k < 0 {
			tracks := slices.DeleteFunc(slices.Clone(layer.Tracks), func(t problem.Tracks) bool { return t.Count == 0 })
			k, groups = len(groups), append(groups, layerPins{layer: pin.Layer, tracks: tracks})
		}
		centre := orient.Offset(geom.Point{X: pin.Box.X0 + pin.Box.X1, Y: pin.Box.Y0 + pin.Box.Y1}, twiceSize)
		if k != last {
			groups[k].centres = append(groups[k].centres, nil)
		}
		own := &groups[k].centres[len(groups[k].centres)-1]
		*own, last = append(*own, vec{centre.X, centre.Y}[axis]), k
	}
	slices.SortStableFunc(groups, func(a, b layerPins) int { return cmp.Compare(len(b.centres), len(a.centres)) })
	return groups
}

// trackPeriod is the distance after which the grid and all tracks repeat. If they do not repeat inside the core, or
// some tracks cover only a part of it, the period spans the core.
func (f *Floor) trackPeriod(pins []layerPins, axis int) (period int64, repeats bool) {
	span := f.grid.ceil(f.core.size()[axis] + 1)
	period = f.grid.period
	for _, group := range pins {
		for _, t := range group.tracks {
			if t.Step <= 0 || t.Start-t.Step > f.core.lo[axis] || t.Start+t.Count*t.Step < f.core.hi[axis] {
				return span, false
			}
			factor := t.Step / num.GCD(period, t.Step)
			if factor > span/period {
				return span, false
			}
			period *= factor
		}
	}
	return period, true
}

// countPinsOnTrack counts the pins on track for each grid position of one period, keyed by residue.
func (f *Floor) countPinsOnTrack(pins []layerPins, start, period int64, repeats bool) (counts map[int64]int, ok bool) {
	counts = map[int64]int{}
	work := int64(0)
	var hits []int64
	for _, group := range pins {
		for _, alike := range group.sorted(period, repeats) {
			hits = hits[:0]
			for _, centre := range alike.centres {
				for _, t := range group.tracks {
					// A centre on a half unit is on the tracks to both sides of it.
					for offset := centre >> 1; offset <= (centre+1)>>1; offset++ {
						first, last, step := positionsOn(t, offset, start, start+period-1, repeats)
						if work += max(0, last-first)/step + 1; work > maxTrackHits {
							return nil, false
						}
						for v := first; v <= last; v += step {
							if f.grid.has(v) {
								hits = append(hits, num.Mod(v, period))
							}
						}
					}
				}
			}
			slices.Sort(hits)
			for _, residue := range slices.Compact(hits) {
				counts[residue] += alike.count
			}
		}
	}
	return counts, true
}

// alikePins are so many pins that are on track at the same positions.
type alikePins struct {
	centres []int64
	count   int
}

func (group layerPins) sorted(period int64, repeats bool) (kinds []alikePins) {
	kindOf := map[int64]int{}
	for _, centres := range group.centres {
		key := centres[0]
		if repeats {
			key = num.Mod(key, 2*period)
		}
		if k, known := kindOf[key]; known && len(centres) == 1 {
			kinds[k].count++
			continue
		}
		if len(centres) == 1 {
			kindOf[key] = len(kinds)
		}
		kinds = append(kinds, alikePins{centres, 1})
	}
	return kinds
}

// MostOnTrack is the number of a macro's pins that can be on track at once, with the macro as drawn.
func MostOnTrack(design *problem.Problem, m *problem.Macro) (most int) {
	f := &Floor{core: boxOf(design.Core), grid: newLattice(max(design.Grid, 1), []int64{0})}
	for axis := range 2 {
		pins := pinsByLayer(m, geom.N, axis, design.Layers)
		period, repeats := f.trackPeriod(pins, axis)
		counts, _ := f.countPinsOnTrack(pins, f.core.lo[axis], period, repeats)
		most += slices.Max(slices.AppendSeq([]int{0}, maps.Values(counts)))
	}
	return most
}

// positionsOn gives the positions from low to high that put a point at the given offset on one of the tracks.
func positionsOn(t problem.Tracks, offset, low, high int64, endless bool) (first, last, step int64) {
	step = max(t.Step, 1)
	if !endless {
		low, high = max(low, t.Start-offset), min(high, t.Start+(t.Count-1)*t.Step-offset)
	}
	return low + num.Mod(t.Start-offset-low, step), high, step
}

func bestResidues(counts map[int64]int, period int64) []*lattice {
	levels := slices.Compact(slices.Sorted(maps.Values(counts)))
	slices.Reverse(levels)
	residues := slices.Sorted(maps.Keys(counts))
	var tiers []*lattice
	for _, least := range levels[:min(len(levels), maxTiers)] {
		members := slices.DeleteFunc(slices.Clone(residues), func(r int64) bool { return counts[r] < least })
		tiers = append(tiers, newLattice(period, members))
	}
	return tiers
}
