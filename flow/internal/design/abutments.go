package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

func (b *builder) addAbutment(rule string, s settings.Abutment) (err error) {
	a := Abutment{Rule: rule, Side: s.Side}
	if s.Shift != nil {
		a.Shift = new(b.length(*s.Shift))
	}
	a.Macro, a.Of, err = b.pickTwo(s.Instance, s.Of)
	b.Abutments = append(b.Abutments, a)
	return err
}

// findJoints gives each abutment the pins that ought to meet.
func (b *builder) findJoints() {
	pinsOf := map[int32]map[string]*Pin{}
	between := map[[2]int32][]*Abutment{}
	for k := range b.Abutments {
		a := &b.Abutments[k]
		var pair [2]int32
		for n, i := range [2]int{a.Macro, a.Of} {
			pins, master := map[string]*Pin{}, b.Macros[i].Master
			for p := range master.Pins {
				pins[busBits.Replace(master.Pins[p].Name)] = &master.Pins[p]
			}
			pair[n] = int32(b.Macros[i].Component)
			pinsOf[pair[n]] = pins
		}
		between[pair] = append(between[pair], a)
	}
	type end struct {
		component int32
		pin       *Pin
	}
	var ends []end
	for n := 0; len(between) > 0 && n < len(b.DEF.Nets); n++ {
		ends = ends[:0]
		for _, c := range b.DEF.Nets[n].Connections {
			if pins := pinsOf[c.Component]; pins != nil {
				if pin := pins[busBits.Replace(b.DEF.PinNames[c.Pin])]; pin != nil && !pin.Use.Supply() {
					ends = append(ends, end{c.Component, pin})
				}
			}
		}
		for _, own := range ends {
			for _, other := range ends {
				for _, a := range between[[2]int32{own.component, other.component}] {
					a.Joints = append(a.Joints, [2]*Pin{own.pin, other.pin})
				}
			}
		}
	}
}

// distanceAcross is from the corner of the other macro to that of the one which abuts it.
func (t *tier) distanceAcross(a *Abutment) int64 {
	if a.Side == settings.Left || a.Side == settings.Bottom {
		return -SizeOn(a.Axis(), t.box(a.Macro))
	}
	return SizeOn(a.Axis(), t.box(a.Of))
}

func (t *tier) pairAt(a *Abutment, own, other geom.Orient, shift int64) layout {
	var corner [2]int64
	corner[a.Axis()], corner[1-a.Axis()] = t.distanceAcross(a), shift
	return layout{[]int{a.Macro, a.Of}, []geom.Placement{{X: corner[0], Y: corner[1], Orient: own}, {Orient: other}}}
}

func (t *tier) tieAcross(a *Abutment) {
	t.tie(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: t.distanceAcross(a)}, a.Axis())
	t.touching.Equate(a.Rule, a.Macro, a.Of, 0)
}

// tieAlong settles the shift and the orientations that seal the fewest pins, and of those the ones at which the most
// meet. With none to meet, the macros start together.
func (t *tier) tieAlong(a *Abutment) {
	if t.err != nil {
		return
	}
	along, grid := 1-a.Axis(), t.Problem.Grid
	least, most := t.apart(along, a.Macro, a.Of)
	shift := min(max(0, num.CeilTo(least, grid)), num.FloorTo(most, grid))
	if a.Shift != nil {
		shift, least, most = *a.Shift, *a.Shift, *a.Shift
	}
	owns, others, mostMet := t.orients(a.Macro), t.orients(a.Of), 0
	fewestSealed, flush := math.MaxInt, shift
	for _, other := range t.pinnable(a.Of) {
		for _, own := range t.pinnable(a.Macro) {
			best, met := bestShift(t.meetings(a, own, other), least, most, grid)
			if met == 0 {
				best = flush
			}
			sealed := 0
			if a.Joints != nil {
				sealed = t.sealedIn(t.pairAt(a, own, other, best))
			}
			if cmp.Or(sealed-fewestSealed, mostMet-met, cmp.Compare(max(best, -best), max(shift, -shift))) < 0 {
				shift, mostMet, fewestSealed, owns, others = best, met, sealed, []geom.Orient{own}, []geom.Orient{other}
			}
		}
	}
	if mostMet == 0 {
		// The mirrors are left to keepPinsOpen, which sees the whole group.
		owns, others = t.orients(a.Macro), t.orients(a.Of)
	}
	t.choices[a.Macro], t.choices[a.Of], a.PinsDecide = owns, others, mostMet > 0 && a.Shift == nil
	t.tie(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: shift}, along)
	if shift >= SizeOn(along, t.box(a.Of)) || -shift >= SizeOn(along, t.box(a.Macro)) {
		t.refuse(t.rulesOf(a.Macro, a.Of), fmt.Sprintf("; they leave %s and %s no edge in common, at a shift of %s um",
			t.name(a.Of), t.name(a.Macro), t.microns(shift)))
	}
}

// pinnable is the orientations in which macro i can be held alone. In an array, all go with the first of each.
func (t *tier) pinnable(i int) []geom.Orient {
	if t.arrayOf(i) != nil {
		return t.orients(i)[:1]
	}
	return t.orients(i)
}

// meeting says that the pins of a joint meet at shifts less than reach away from one that lines up their middles.
type meeting struct {
	joint        int
	shift, reach int64
}

func (t *tier) meetings(a *Abutment, own, other geom.Orient) (found []meeting) {
	axis, along := a.Axis(), 1-a.Axis()
	after := a.Side == settings.Right || a.Side == settings.Top
	// onEdge is the shape, oriented, if it reaches the macro's high or low edge.
	onEdge := func(i int, o geom.Orient, shape placer.Shape, high bool) (geom.Rect, bool) {
		box := geom.Placement{Orient: o}.Locate(shape.Box, t.Problem.Macros[i].Size)
		if high {
			return box, StartOn(axis, box)+SizeOn(axis, box) >= SizeOn(axis, t.box(i))
		}
		return box, StartOn(axis, box) <= 0
	}
	for k, joint := range a.Joints {
		for _, mine := range joint[0].Shapes {
			for _, theirs := range joint[1].Shapes {
				p, faces := onEdge(a.Macro, own, mine, !after)
				if q, faced := onEdge(a.Of, other, theirs, after); faces && faced && mine.Layer == theirs.Layer {
					shift := StartOn(along, q) - StartOn(along, p) + (SizeOn(along, q)-SizeOn(along, p))/2
					found = append(found, meeting{k, shift, (SizeOn(along, p) + SizeOn(along, q)) / 2})
				}
			}
		}
	}
	return found
}

// bestShift is the one from least to most at which the most joints meet, and of those the smallest.
func bestShift(meetings []meeting, least, most, grid int64) (best int64, mostMet int) {
	var shifts []int64
	for _, m := range meetings {
		shifts = append(shifts, min(max(num.FloorTo(m.shift+grid/2, grid), num.CeilTo(least, grid)), num.FloorTo(most, grid)))
	}
	slices.SortFunc(shifts, func(p, q int64) int { return cmp.Or(cmp.Compare(max(p, -p), max(q, -q)), cmp.Compare(p, q)) })
	for _, shift := range slices.Compact(shifts) {
		met, last := 0, -1
		for _, m := range meetings {
			if m.joint != last && max(shift-m.shift, m.shift-shift) < m.reach {
				met, last = met+1, m.joint
			}
		}
		if met > mostMet {
			best, mostMet = shift, met
		}
	}
	return best, mostMet
}
