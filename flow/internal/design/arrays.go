package design

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func (b *builder) addArray(rule string, s settings.Array) error {
	macros, err := b.pickInOrder(s.Selector)
	if err != nil {
		return err
	}
	count := len(macros)
	a := Array{Rule: rule, Macros: macros, Columns: s.Columns, Mirrored: s.Mirrored}
	if s.Columns == 0 {
		a.Columns = (count + s.Rows - 1) / s.Rows
	}
	if rows := (count + a.Columns - 1) / a.Columns; a.Columns > count || rows != cmp.Or(s.Rows, rows) {
		return fmt.Errorf("found %s, which do not make %s of %s", words.Count(count, "macro"),
			words.Count(cmp.Or(s.Rows, rows), "row"), words.Count(a.Columns, "column"))
	}
	first := &b.Problem.Macros[macros[0]]
	for _, i := range macros {
		if macro := &b.Problem.Macros[i]; macro.Size != first.Size {
			return fmt.Errorf("found %s and %s of different sizes, expected equal macros; use \"offsets\" or \"alignments\"", first.Name, macro.Name)
		}
		if other := b.arrayOf(i); other != nil {
			return fmt.Errorf("found %s, which is already in %s; a macro can be in one array only", b.Problem.Macros[i].Name, other.Rule)
		}
	}
	box := geom.Placement{Orient: slices.Min(first.Orients)}.Outline(first.Size)
	for axis := range a.Pitch {
		switch size := SizeOn(axis, box); {
		case a.stride(axis) >= count || axis == 0 && a.Columns == 1:
		case s.Gap != nil:
			a.Pitch[axis] = size + b.pair(*s.Gap)[axis]
		case s.Pitch != nil:
			if a.Pitch[axis] = b.pair(*s.Pitch)[axis]; a.Pitch[axis] < size && first.Parts == nil || a.Pitch[axis] == 0 {
				return fmt.Errorf("found a pitch of %s um, expected at least the %s um of %s itself; for the space between macros, write \"gap\"",
					words.Microns(a.Pitch[axis], b.units), words.Microns(size, b.units), first.Name)
			}
		}
	}
	b.Arrays = append(b.Arrays, a)
	b.addSpot(rule, macros, s.Spot)
	return nil
}

func (b *builder) arrayOf(macro int) *Array {
	if k := slices.IndexFunc(b.Arrays, func(a Array) bool { return slices.Contains(a.Macros, macro) }); k >= 0 {
		return &b.Arrays[k]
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

func (t *tier) tieArray(a *Array) {
	bases := t.orientArray(a)
	if bases == nil {
		t.fail("%s: no orientations that SYMMETRY, \"orientations\" and the fixed macros allow give this mirroring", a.Rule)
		return
	}
	pitches := t.pitchesOf(a, bases[0])
	for axis, stated := range a.Pitch {
		if stated == SizeOn(axis, t.box(a.Macros[0])) {
			for _, i := range a.Macros {
				t.touching.Equate(a.Rule, i, a.Macros[0], 0)
			}
		}
	}
	for k, i := range a.Macros {
		t.choices[i] = nil
		for _, base := range bases {
			t.choices[i] = append(t.choices[i], base^a.Mirror(k))
		}
		for axis, distance := range pitches.corner(a.Slot(k)) {
			if k > 0 {
				t.tie(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: distance, Alike: true}, axis)
			}
		}
	}
}

// arrayPitches has, for each axis, the distance from an even slot to the next, and from an odd one.
type arrayPitches [2][2]int64

func (t *tier) pitchesOf(a *Array, base geom.Orient) (pitches arrayPitches) {
	for axis, stated := range a.Pitch {
		if pitches[axis] = [2]int64{stated, stated}; stated == 0 {
			pitches[axis] = t.choosePitches(a, axis, base)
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
func (t *tier) holdAbutting(a *Array) {
	if box := t.box(a.Macros[0]); a.Pitch[0] == box.Width() || a.Pitch[1] == box.Height() {
		for _, i := range a.Macros {
			t.choices[i] = t.choices[i][:1]
		}
	}
}

// orientArray lists the orientations that the first macro may take. Mirrored pairs face each other with their pins,
// unless that seals them.
func (t *tier) orientArray(a *Array) (bases []geom.Orient) {
	for _, base := range t.orients(a.Macros[0]) {
		suits := true
		for k, i := range a.Macros {
			suits = suits && slices.Contains(t.orients(i), base^a.Mirror(k))
		}
		if suits {
			bases = append(bases, base)
		}
	}
	bases = t.openBases(a, bases)
	pins := t.pinsOnSides(t.Macros[a.Macros[0]].Master).margin()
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
func (t *tier) choosePitches(a *Array, axis int, base geom.Orient) (pitches [2]int64) {
	orients := [2]geom.Orient{base, base}
	if a.Mirrored[axis] {
		orients[1] ^= mirrorOn[axis]
	}
	size, period, channels := SizeOn(axis, t.box(a.Macros[0])), t.trackPeriod(a.Macros[0], axis), t.Problem.Channels
	for slot := range pitches {
		from, to := orients[slot], orients[1-slot]
		var behind, ahead [2]int64
		for _, i := range a.Macros {
			for k, margin := range []geom.Margin{t.Problem.Macros[i].Halo, overhang(&t.Problem.Macros[i])} {
				_, after := across(axis, from.Margin(margin))
				before, _ := across(axis, to.Margin(margin))
				behind[k], ahead[k] = max(behind[k], after), max(ahead[k], before)
			}
		}
		phase := num.CeilTo(t.pinOffset(a.Macros[0], axis, from)-t.pinOffset(a.Macros[0], axis, to), t.Problem.Grid)
		atLeast := func(gap int64) int64 { return phase + num.CeilTo(size+gap-phase, period) }
		pitches[slot] = atLeast(max(behind[0]+ahead[0], behind[1]+ahead[1]))
		if strip := pitches[slot] - size - 2*channels.RowMargin.X; axis == 0 && strip > channels.MaxEmpty && strip < channels.MinWidth {
			pitches[slot] = atLeast(channels.MinWidth + 2*channels.RowMargin.X)
		}
	}
	return pitches
}

// trackLayers lists the layers whose tracks bear on an axis of macro i, the one with the most pins first.
func (t *tier) trackLayers(i, axis int) (layers []int) {
	pins := map[int]int{}
	for _, pin := range t.Problem.Macros[i].TrackPins {
		if t.Problem.Layers[pin.Layer].Horizontal == (axis == 1) {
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
func (t *tier) trackPeriod(i, axis int) int64 {
	const periodsInMacro = 8
	period := t.Problem.Grid
	for k, layer := range t.trackLayers(i, axis) {
		for n, tracks := range t.Problem.Layers[layer].Tracks {
			if longer := period / num.GCD(period, tracks.Step) * tracks.Step; k+n == 0 || longer <= SizeOn(axis, t.box(i))/periodsInMacro {
				period = longer
			}
		}
	}
	return period
}

// pinOffset is where the middle of a pin of macro i's busiest layer lies, from the corner.
func (t *tier) pinOffset(i, axis int, o geom.Orient) int64 {
	macro, layers := &t.Problem.Macros[i], t.trackLayers(i, axis)
	for _, pin := range macro.TrackPins {
		if layers != nil && pin.Layer == layers[0] {
			box := geom.Placement{Orient: o}.Locate(pin.Box, macro.Size)
			return StartOn(axis, box) + SizeOn(axis, box)/2
		}
	}
	return 0
}
