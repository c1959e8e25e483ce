package tracks

import (
	"cmp"
	"maps"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
)

const (
	// maxTiers is how many of the highest counts of pins on track get a tier each. More tiers give finer steps between
	// the most pins on track and the plain grid, and more lattices for the legaliser to try.
	maxTiers = 4
	// maxTrackHits bounds the positions that are examined for one macro on one axis. Real designs need a few hundred.
	maxTrackHits = 1 << 22
)

// layerPins are a macro's pins on one layer, and that layer's tracks.
type layerPins struct {
	layer  int
	tracks []problem.Tracks
	// centres has, for each pin, the offset of each shape's centre from the macro's corner. The offsets are doubled,
	// since a centre may lie on half a database unit.
	centres [][]int64
}

// trackTiers lists the lattices for one axis of an oriented macro. The first has the grid positions with the most pins
// on track; each later one adds those with the next best count; the last is the whole grid.
func (a axis) trackTiers(m *problem.Macro, orient geom.Orient, layers []problem.Layer) []*diffcon.Lattice {
	// If counting takes too much work, leave out the layer with the fewest pins and try again.
	for pins := a.pinsByLayer(m, orient, layers); len(pins) > 0; pins = pins[:len(pins)-1] {
		period, repeats := a.trackPeriod(pins)
		if counts, ok := a.countPinsOnTrack(pins, a.low, period, repeats); ok {
			return append(tiersByCount(counts, period), a.grid)
		}
	}
	return []*diffcon.Lattice{a.grid}
}

// pinsByLayer groups the pins whose tracks constrain the axis, the layer with the most pins first.
func (a axis) pinsByLayer(m *problem.Macro, orient geom.Orient, layers []problem.Layer) []layerPins {
	var groups []layerPins
	twiceSize := geom.Point{X: 2 * m.Size.X, Y: 2 * m.Size.Y}
	const none = -1
	last := none // the group of the current pin's previous shape
	for _, pin := range m.TrackPins {
		if !pin.SamePin {
			last = none
		}
		layer := layers[pin.Layer]
		if layer.Horizontal != a.isY || !slices.ContainsFunc(layer.Tracks, func(t problem.Tracks) bool { return t.Count > 0 }) {
			continue
		}
		k := slices.IndexFunc(groups, func(g layerPins) bool { return g.layer == pin.Layer })
		if k < 0 {
			tracks := slices.DeleteFunc(slices.Clone(layer.Tracks), func(t problem.Tracks) bool { return t.Count == 0 })
			k = len(groups)
			groups = append(groups, layerPins{layer: pin.Layer, tracks: tracks})
		}
		centre := orient.Offset(geom.Point{X: pin.Box.X0 + pin.Box.X1, Y: pin.Box.Y0 + pin.Box.Y1}, twiceSize)
		if k != last {
			groups[k].centres = append(groups[k].centres, nil)
		}
		own := &groups[k].centres[len(groups[k].centres)-1]
		*own = append(*own, a.of(centre.X, centre.Y))
		last = k
	}
	slices.SortStableFunc(groups, func(a, b layerPins) int { return cmp.Compare(len(b.centres), len(a.centres)) })
	return groups
}

// trackPeriod is the distance after which the grid and all tracks repeat. If they do not repeat inside the core, or
// some tracks cover only a part of it, the period spans the core.
func (a axis) trackPeriod(pins []layerPins) (period int64, repeats bool) {
	span := a.span()
	period = a.grid.Period()
	for _, group := range pins {
		for _, t := range group.tracks {
			if t.Step <= 0 || t.Start-t.Step > a.low || t.Start+t.Count*t.Step < a.high {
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

// countPinsOnTrack counts the pins on track for each grid position of the period that begins at start. The key is the
// position modulo period. It fails if that takes more than maxTrackHits steps.
func (a axis) countPinsOnTrack(pins []layerPins, start, period int64, repeats bool) (counts map[int64]int, ok bool) {
	counts = map[int64]int{}
	work := int64(0)
	var hits []int64
	for _, group := range pins {
		for _, class := range group.classes(period, repeats) {
			hits = hits[:0]
			for _, centre := range class.centres {
				for _, t := range group.tracks {
					// A centre on a half unit is on the tracks to both sides of it.
					for offset := centre >> 1; offset <= (centre+1)>>1; offset++ {
						first, last, step := positionsOn(t, offset, start, start+period-1, repeats)
						work += max(0, last-first)/step + 1
						if work > maxTrackHits {
							return nil, false
						}
						for v := first; v <= last; v += step {
							if a.grid.Has(v) {
								hits = append(hits, num.Mod(v, period))
							}
						}
					}
				}
			}
			slices.Sort(hits)
			for _, residue := range slices.Compact(hits) {
				counts[residue] += class.count
			}
		}
	}
	return counts, true
}

// pinClass stands for count pins that are on track at the same macro positions.
type pinClass struct {
	centres []int64
	count   int
}

// classes merges the pins that have a single shape and whose centres are equal, or a whole number of periods apart if
// the tracks repeat.
func (group layerPins) classes(period int64, repeats bool) (classes []pinClass) {
	classOf := map[int64]int{}
	for _, centres := range group.centres {
		key := centres[0]
		if repeats {
			key = num.Mod(key, 2*period)
		}
		if k, known := classOf[key]; known && len(centres) == 1 {
			classes[k].count++
			continue
		}
		if len(centres) == 1 {
			classOf[key] = len(classes)
		}
		classes = append(classes, pinClass{centres, 1})
	}
	return classes
}

// MostOnTrack is the number of a macro's pins that can be on track at once, with the macro in orientation N.
func MostOnTrack(design *problem.Problem, m *problem.Macro) (most int) {
	for _, a := range []axis{newAxis(design, false, Grid(design)), newAxis(design, true, Grid(design))} {
		pins := a.pinsByLayer(m, geom.N, design.Layers)
		period, repeats := a.trackPeriod(pins)
		counts, _ := a.countPinsOnTrack(pins, a.low, period, repeats)
		most += slices.Max(slices.AppendSeq([]int{0}, maps.Values(counts)))
	}
	return most
}

// positionsOn gives the macro positions from low to high that put a point at the given offset on one of the tracks.
// With repeats, the tracks are taken to continue without end.
func positionsOn(t problem.Tracks, offset, low, high int64, repeats bool) (first, last, step int64) {
	step = max(t.Step, 1)
	if !repeats {
		low, high = max(low, t.Start-offset), min(high, t.Start+(t.Count-1)*t.Step-offset)
	}
	return low + num.Mod(t.Start-offset-low, step), high, step
}

// tiersByCount returns a lattice for each of the highest counts, with the positions that reach at least that count.
func tiersByCount(counts map[int64]int, period int64) []*diffcon.Lattice {
	levels := slices.Compact(slices.Sorted(maps.Values(counts)))
	slices.Reverse(levels)
	residues := slices.Sorted(maps.Keys(counts))
	var tiers []*diffcon.Lattice
	for _, least := range levels[:min(len(levels), maxTiers)] {
		members := slices.DeleteFunc(slices.Clone(residues), func(r int64) bool { return counts[r] < least })
		tiers = append(tiers, diffcon.NewLattice(period, members))
	}
	return tiers
}
