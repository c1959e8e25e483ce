package relations

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// arrayOf gives the array that a macro is in, or nil.
func (r *Relations) arrayOf(macro int) *Array {
	if k := slices.IndexFunc(r.Arrays, func(a Array) bool { return slices.Contains(a.Macros, macro) }); k >= 0 {
		return &r.Arrays[k]
	}
	return nil
}

// lineAxis is the axis along which the array is filled first.
func (a *Array) lineAxis() int {
	if a.Order.ByColumns {
		return 1
	}
	return 0
}

// Slot is the column and the row of the k-th macro, counted from the lower left.
func (a *Array) Slot(k int) (slot [2]int) {
	along := a.lineAxis()
	line := k / a.Counts[along]
	slot[along], slot[1-along] = k%a.Counts[along], line
	reversed := a.Order.Reversed
	if a.Order.Snake && line%2 == 1 {
		reversed[along] = !reversed[along]
	}
	for axis := range slot {
		if reversed[axis] {
			slot[axis] = a.Counts[axis] - 1 - slot[axis]
		}
	}
	return slot
}

// mirrorOn has the orientation that mirrors each axis. Exclusive or applies it to another orientation.
var mirrorOn = [2]geom.Orient{geom.FN, geom.FS}

// Mirror gives the mirroring of the k-th macro relative to the lower-left slot. Apply it to an orientation by
// exclusive or.
func (a *Array) Mirror(k int) (mirror geom.Orient) {
	for axis, slot := range a.Slot(k) {
		if a.Mirrored[axis] && slot%2 == 1 {
			mirror ^= mirrorOn[axis]
		}
	}
	return mirror
}

// constrainArray fixes the distance of each macro from the array's first macro, and limits their orientations to the
// mirror pattern.
func (r *resolver) constrainArray(a *Array) {
	bases := r.baseOrients(a)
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
	first := pitches.corner(a.Slot(0))
	for k, i := range a.Macros {
		r.orientsLeft[i] = nil
		for _, base := range bases {
			r.orientsLeft[i] = append(r.orientsLeft[i], base^a.Mirror(k))
		}
		for axis, corner := range pitches.corner(a.Slot(k)) {
			if k > 0 {
				r.constrain(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: corner - first[axis], Alike: true}, axis)
			}
		}
	}
}

// arrayPitches has two pitches for each axis: from an even slot to the next, and from an odd slot to the next. They can
// differ if every second macro is mirrored.
type arrayPitches [2][2]int64

// pitchesOf gives the stated pitches, and chooses the others for a lower-left macro in the orientation base.
func (r *resolver) pitchesOf(a *Array, base geom.Orient) (pitches arrayPitches) {
	for axis, stated := range a.Pitch {
		pitches[axis] = [2]int64{stated, stated}
		if stated == 0 {
			pitches[axis] = r.choosePitches(a, axis, base)
		}
	}
	return pitches
}

// corner is the position of a slot, given as column and row, relative to the lower-left slot.
func (p arrayPitches) corner(slot [2]int) (corner [2]int64) {
	for axis, n := range slot {
		corner[axis] = int64((n+1)/2)*p[axis][0] + int64(n/2)*p[axis][1]
	}
	return corner
}

// fixOrientationIfAbutting leaves one orientation to each macro of an array without gaps, since pins that meet do so in
// only one orientation.
func (r *resolver) fixOrientationIfAbutting(a *Array) {
	if box := r.box(a.Macros[0]); a.Pitch[0] == box.Width() || a.Pitch[1] == box.Height() {
		for _, i := range a.Macros {
			r.orientsLeft[i] = r.orientsLeft[i][:1]
		}
	}
}

// baseOrients lists the orientations that the array's lower-left slot, its base, may take. They must suit all its
// macros and seal the fewest pins. Among those, mirrored pairs turn the side with more pins to each other.
func (r *resolver) baseOrients(a *Array) (bases []geom.Orient) {
	for _, first := range r.orients(a.Macros[0]) {
		base := first ^ a.Mirror(0)
		suits := true
		for k, i := range a.Macros {
			suits = suits && slices.Contains(r.orients(i), base^a.Mirror(k))
		}
		if suits {
			bases = append(bases, base)
		}
	}
	bases = r.leastSealingBases(a, bases)
	pins := r.Macros[a.Macros[0]].PinsOnSides
	for axis, mirrored := range a.Mirrored {
		if !mirrored || bases == nil {
			continue
		}
		// pinsInward counts the pins on the side that faces the mirrored neighbour.
		pinsInward := func(o geom.Orient) int64 {
			_, after := marginsOn(axis, o.Margin(pins))
			return after
		}
		best := slices.MaxFunc(bases, func(p, q geom.Orient) int { return cmp.Compare(pinsInward(p), pinsInward(q)) })
		bases = slices.DeleteFunc(bases, func(o geom.Orient) bool { return (o^best)&mirrorOn[axis] != 0 })
	}
	return bases
}

// choosePitches gives the two smallest pitches of an axis that leave room for halos and overhanging metal, obey the
// channel rule, and put each macro at the same offset from the tracks.
func (r *resolver) choosePitches(a *Array, axis int, base geom.Orient) (pitches [2]int64) {
	orients := [2]geom.Orient{base, base}
	if a.Mirrored[axis] {
		orients[1] ^= mirrorOn[axis]
	}
	size := region.SizeOn(axis, r.box(a.Macros[0]))
	period := r.trackPeriod(a.Macros[0], axis)
	channels := r.Problem.Channels
	for slot := range pitches {
		from, to := orients[slot], orients[1-slot]
		// The widest margins on the two sides of the gap: halos at index 0, overhanging metal at index 1.
		var behind, ahead [2]int64
		for _, i := range a.Macros {
			for k, margin := range []geom.Margin{r.Problem.Macros[i].Halo, overhang(&r.Problem.Macros[i])} {
				_, after := marginsOn(axis, from.Margin(margin))
				before, _ := marginsOn(axis, to.Margin(margin))
				behind[k] = max(behind[k], after)
				ahead[k] = max(ahead[k], before)
			}
		}
		// Mirroring moves the pins, so a pitch is this phase plus a whole number of track periods.
		phase := num.CeilTo(r.pinOffset(a.Macros[0], axis, from)-r.pinOffset(a.Macros[0], axis, to), r.Problem.Grid)
		atLeast := func(gap int64) int64 { return phase + num.CeilTo(size+gap-phase, period) }
		pitches[slot] = atLeast(max(behind[0]+ahead[0], behind[1]+ahead[1]))
		// A vertical channel must either be too narrow to get rows, or be wide enough for a power strap.
		rowWidth := pitches[slot] - size - 2*channels.RowMargin.X
		if axis == 0 && rowWidth > channels.MaxEmpty && rowWidth < channels.MinWidth {
			pitches[slot] = atLeast(channels.MinWidth + 2*channels.RowMargin.X)
		}
	}
	return pitches
}

// trackLayers lists the layers on which macro i has pins and whose tracks are spaced along the axis. The layer with the
// most pins comes first.
func (r *resolver) trackLayers(i, axis int) (layers []int) {
	pins := map[int]int{}
	for _, pin := range r.Problem.Macros[i].TrackPins {
		if r.Problem.Layers[pin.Layer].Horizontal == (axis == 1) {
			pins[pin.Layer]++
			if pins[pin.Layer] == 1 {
				layers = append(layers, pin.Layer)
			}
		}
	}
	slices.SortStableFunc(layers, func(p, q int) int { return pins[q] - pins[p] })
	return layers
}

// trackPeriod is the least common multiple of the manufacturing grid and the track steps of macro i's pins. Moving the
// macro by it keeps the pins on tracks. The first track step always counts. A later one is left out if it would make
// the period longer than an eighth of the macro's size on the axis.
func (r *resolver) trackPeriod(i, axis int) int64 {
	// Higher: tighter arrays. Lower: the pins of more layers stay on their tracks.
	const periodsInMacro = 8
	period := r.Problem.Grid
	for k, layer := range r.trackLayers(i, axis) {
		for n, tracks := range r.Problem.Layers[layer].Tracks {
			common := period / num.GCD(period, tracks.Step) * tracks.Step
			first := k == 0 && n == 0
			if first || common <= region.SizeOn(axis, r.box(i))/periodsInMacro {
				period = common
			}
		}
	}
	return period
}

// pinOffset is the distance on an axis from macro i's corner to the centre of one pin on the layer that has the most
// pins.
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
