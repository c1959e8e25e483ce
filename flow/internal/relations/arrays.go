package relations

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func (r *Relations) arrayOf(macro int) *Array {
	if k := slices.IndexFunc(r.Arrays, func(a Array) bool { return slices.Contains(a.Macros, macro) }); k >= 0 {
		return &r.Arrays[k]
	}
	return nil
}

// stride is how far apart in Macros two neighbours on an axis are.
func (a *Array) stride(axis int) int { return [2]int{1, a.Columns}[axis] }

// Slot is the column and the row of the k-th macro.
func (a *Array) Slot(k int) [2]int { return [2]int{k % a.Columns, k / a.Columns} }

var mirrorOn = [2]geom.Orient{geom.FN, geom.FS}

// Mirror is what turns the orientation of the first macro into that of the k-th.
func (a *Array) Mirror(k int) (mirror geom.Orient) {
	for axis, slot := range a.Slot(k) {
		if a.Mirrored[axis] && slot%2 == 1 {
			mirror ^= mirrorOn[axis]
		}
	}
	return mirror
}

func (r *resolver) tieArray(a *Array) {
	bases := r.orientArray(a)
	if bases == nil {
		r.fail("%s: no orientations that SYMMETRY, \"orientations\" and the fixed macros allow give this mirroring", a.Rule)
		return
	}
	pitches := r.pitchesOf(a, bases[0])
	for axis, stated := range a.Pitch {
		if stated == region.SizeOn(axis, r.box(a.Macros[0])) {
			for _, i := range a.Macros {
				r.touching.Equate(a.Rule, i, a.Macros[0], 0)
			}
		}
	}
	for k, i := range a.Macros {
		r.choices[i] = nil
		for _, base := range bases {
			r.choices[i] = append(r.choices[i], base^a.Mirror(k))
		}
		for axis, distance := range pitches.corner(a.Slot(k)) {
			if k > 0 {
				r.tie(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: distance, Alike: true}, axis)
			}
		}
	}
}

// arrayPitches has, for each axis, the distance from an even slot to the next, and from an odd one.
type arrayPitches [2][2]int64

func (r *resolver) pitchesOf(a *Array, base geom.Orient) (pitches arrayPitches) {
	for axis, stated := range a.Pitch {
		if pitches[axis] = [2]int64{stated, stated}; stated == 0 {
			pitches[axis] = r.choosePitches(a, axis, base)
		}
	}
	return pitches
}

// corner is that of a slot, from the first.
func (p arrayPitches) corner(slot [2]int) (corner [2]int64) {
	for axis, n := range slot {
		corner[axis] = int64((n+1)/2)*p[axis][0] + int64(n/2)*p[axis][1]
	}
	return corner
}

// holdAbutting leaves an array whose macros touch one orientation, since pins that meet do so in one only.
func (r *resolver) holdAbutting(a *Array) {
	if box := r.box(a.Macros[0]); a.Pitch[0] == box.Width() || a.Pitch[1] == box.Height() {
		for _, i := range a.Macros {
			r.choices[i] = r.choices[i][:1]
		}
	}
}

// orientArray lists the orientations that the first macro may take. Mirrored pairs face each other with their pins,
// unless that seals them.
func (r *resolver) orientArray(a *Array) (bases []geom.Orient) {
	for _, base := range r.orients(a.Macros[0]) {
		suits := true
		for k, i := range a.Macros {
			suits = suits && slices.Contains(r.orients(i), base^a.Mirror(k))
		}
		if suits {
			bases = append(bases, base)
		}
	}
	bases = r.openBases(a, bases)
	pins := r.Macros[a.Macros[0]].PinsOnSides
	for axis, mirrored := range a.Mirrored {
		if !mirrored || bases == nil {
			continue
		}
		inward := func(o geom.Orient) int64 { _, after := across(axis, o.Margin(pins)); return after }
		best := slices.MaxFunc(bases, func(p, q geom.Orient) int { return cmp.Compare(inward(p), inward(q)) })
		bases = slices.DeleteFunc(bases, func(o geom.Orient) bool { return (o^best)&mirrorOn[axis] != 0 })
	}
	return bases
}

// choosePitches gives the least distances, from an even slot to the next and from an odd one, that clear the halos and
// the overhanging metal, obey the channel rule, and bring the next macro onto the tracks as the last one is.
func (r *resolver) choosePitches(a *Array, axis int, base geom.Orient) (pitches [2]int64) {
	orients := [2]geom.Orient{base, base}
	if a.Mirrored[axis] {
		orients[1] ^= mirrorOn[axis]
	}
	size, period, channels := region.SizeOn(axis, r.box(a.Macros[0])), r.trackPeriod(a.Macros[0], axis), r.Problem.Channels
	for slot := range pitches {
		from, to := orients[slot], orients[1-slot]
		var behind, ahead [2]int64
		for _, i := range a.Macros {
			for k, margin := range []geom.Margin{r.Problem.Macros[i].Halo, overhang(&r.Problem.Macros[i])} {
				_, after := across(axis, from.Margin(margin))
				before, _ := across(axis, to.Margin(margin))
				behind[k], ahead[k] = max(behind[k], after), max(ahead[k], before)
			}
		}
		phase := num.CeilTo(r.pinOffset(a.Macros[0], axis, from)-r.pinOffset(a.Macros[0], axis, to), r.Problem.Grid)
		atLeast := func(gap int64) int64 { return phase + num.CeilTo(size+gap-phase, period) }
		pitches[slot] = atLeast(max(behind[0]+ahead[0], behind[1]+ahead[1]))
		if strip := pitches[slot] - size - 2*channels.RowMargin.X; axis == 0 && strip > channels.MaxEmpty && strip < channels.MinWidth {
			pitches[slot] = atLeast(channels.MinWidth + 2*channels.RowMargin.X)
		}
	}
	return pitches
}

// trackLayers lists the layers whose tracks bear on an axis of macro i, the one with the most pins first.
func (r *resolver) trackLayers(i, axis int) (layers []int) {
	pins := map[int]int{}
	for _, pin := range r.Problem.Macros[i].TrackPins {
		if r.Problem.Layers[pin.Layer].Horizontal == (axis == 1) {
			if pins[pin.Layer]++; pins[pin.Layer] == 1 {
				layers = append(layers, pin.Layer)
			}
		}
	}
	slices.SortStableFunc(layers, func(p, q int) int { return pins[q] - pins[p] })
	return layers
}

// trackPeriod is the distance after which the grid and the tracks of macro i's pins repeat. The layers with fewer pins
// count only as long as that stays small beside the macro.
func (r *resolver) trackPeriod(i, axis int) int64 {
	const periodsInMacro = 8
	period := r.Problem.Grid
	for k, layer := range r.trackLayers(i, axis) {
		for n, tracks := range r.Problem.Layers[layer].Tracks {
			if longer := period / num.GCD(period, tracks.Step) * tracks.Step; k+n == 0 || longer <= region.SizeOn(axis, r.box(i))/periodsInMacro {
				period = longer
			}
		}
	}
	return period
}

// pinOffset is where the middle of a pin of macro i's busiest layer lies, from the corner.
func (r *resolver) pinOffset(i, axis int, o geom.Orient) int64 {
	macro, layers := &r.Problem.Macros[i], r.trackLayers(i, axis)
	for _, pin := range macro.TrackPins {
		if layers != nil && pin.Layer == layers[0] {
			box := geom.Placement{Orient: o}.Locate(pin.Box, macro.Size)
			return region.StartOn(axis, box) + region.SizeOn(axis, box)/2
		}
	}
	return 0
}
