package design

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/equality"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// tier turns the relations into the ties of the problem. Once it has an error, it takes no more.
type tier struct {
	*builder
	axes [2]*equality.System
	// touching has the macros that abut, directly or not, in one class.
	touching *equality.System
	list     []placer.Tie
	// choices has the orientations left to each macro that a rule names. They all give it the same width.
	choices map[int][]geom.Orient
	// access is nil where nothing tells whether pins are sealed.
	access *access
	err    error
}

func (b *builder) makeTies() error {
	count := len(b.Macros)
	t := &tier{builder: b, axes: [2]*equality.System{equality.New(count), equality.New(count)}, touching: equality.New(count), choices: map[int][]geom.Orient{}}
	t.access = newAccess(b.Design)
	for k := range b.Arrays {
		t.tieArray(&b.Arrays[k])
	}
	for _, o := range b.Offsets {
		for axis, distance := range o.By {
			t.tie(placer.Tie{Name: o.Rule, Macro: o.Macro, Other: o.From, Distance: distance}, axis)
		}
	}
	for _, a := range b.Alignments {
		t.align(a)
	}
	for k := range b.Abutments {
		t.tieAcross(&b.Abutments[k])
	}
	for k := range b.Places {
		t.tiePlace(&b.Places[k])
	}
	t.boundByFloor()
	// How far along its neighbour a macro stands may be left to the placer, so that comes last.
	for k := range b.Abutments {
		t.tieAlong(&b.Abutments[k])
	}
	if t.refuseCollisions(); t.err == nil {
		t.finish()
	}
	return t.err
}

// orients is the orientations left to macro i: the upright ones, if it allows any.
func (t *tier) orients(i int) []geom.Orient {
	if macro := &t.Problem.Macros[i]; t.choices[i] == nil {
		allowed := macro.Orients
		if macro.Fixed {
			allowed = []geom.Orient{macro.At.Orient}
		}
		turned := slices.Min(allowed) >= geom.W
		t.choices[i] = slices.DeleteFunc(slices.Clone(allowed), func(o geom.Orient) bool { return o >= geom.W != turned })
	}
	return t.choices[i]
}

// box is the outline of macro i at the origin.
func (t *tier) box(i int) geom.Rect {
	return geom.Placement{Orient: t.orients(i)[0]}.Outline(t.Problem.Macros[i].Size)
}

// named lists the macros that a rule names.
func (t *tier) named() (macros []int) {
	for i := range t.Macros {
		if t.choices[i] != nil {
			macros = append(macros, i)
		}
	}
	return macros
}

func (t *tier) name(i int) string { return t.Problem.Macros[i].Name }

func (t *tier) microns(length int64) string { return words.Microns(length, t.units) }

func (t *tier) fail(format string, args ...any) {
	if t.err == nil {
		t.err = fmt.Errorf(format, args...)
	}
}

func (t *tier) refuse(conflict []string, why string) {
	if conflict != nil {
		t.fail("these cannot all hold: %s%s", strings.Join(conflict, "; "), why)
	}
}

func (t *tier) tie(tie placer.Tie, axis int) {
	tie.Vertical = axis == 1
	t.orients(tie.Macro)
	switch grid := t.Problem.Grid; {
	case t.err != nil:
	case tie.Other == placer.Origin:
		t.bound(tie.Name, tie.Macro, axis, tie.Distance, tie.Distance+tie.Slack)
	case tie.Distance%grid != 0:
		t.fail("%s: puts %s %s um from %s, expected a multiple of the manufacturing grid of %s um",
			tie.Name, t.name(tie.Macro), t.microns(tie.Distance), t.name(tie.Other), t.microns(grid))
	default:
		t.orients(tie.Other)
		t.join(tie, axis)
	}
	t.list = append(t.list, tie)
}

// markOn is the distance from the start of a length to a mark on it.
func markOn(mark settings.Mark, length int64) int64 { return length * int64(mark-settings.LowEdge) / 2 }

func (t *tier) align(a Alignment) {
	offset := func(i int) int64 { return num.FloorTo(markOn(a.Mark, SizeOn(a.Axis, t.box(i))), t.Problem.Grid) }
	stacked := int64(0)
	for k, i := range a.Macros {
		if macro := &t.Problem.Macros[i]; !macro.Fixed && !macro.MayOverlap && macro.Parts == nil {
			stacked += SizeOn(1-a.Axis, t.box(i))
		}
		if k > 0 {
			t.tie(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: offset(a.Macros[0]) - offset(i)}, a.Axis)
		}
	}
	if room := SizeOn(1-a.Axis, t.Problem.Core); stacked > room && t.purpose == ToPlace {
		t.fail("%s: %s and the others take %s um in one line, but the core has %s um", a.Rule, t.name(a.Macros[0]), t.microns(stacked), t.microns(room))
	}
}

// boundByFloor holds the fixed macros where they are, and the others in the core.
func (t *tier) boundByFloor() {
	named := t.named()
	for axis, system := range t.axes {
		for _, i := range named {
			if macro := &t.Problem.Macros[i]; macro.Fixed && t.err == nil {
				at := [2]int64{macro.At.X, macro.At.Y}[axis]
				t.bound("the fixed place of "+macro.Name, i, axis, at, at)
			}
		}
		for _, i := range named {
			if root, _ := system.Find(i); root == i && t.purpose == ToPlace && t.err == nil {
				t.boundByCore(system.Class(i), axis)
			}
		}
	}
}

// across is the widths of a margin before and after its box on an axis.
func across(axis int, m geom.Margin) (before, after int64) {
	if axis == 1 {
		return m.Bottom, m.Top
	}
	return m.Left, m.Right
}

// leastHalo is what macro i keeps clear on both sides, however it is mirrored.
func (t *tier) leastHalo(i, axis int) int64 {
	before, after := across(axis, t.orients(i)[0].Margin(t.Problem.Macros[i].Halo))
	return min(before, after)
}

// refuseCollisions finds two macros that the rules force onto each other, though they are in no rigid group.
func (t *tier) refuseCollisions() {
	solid := slices.DeleteFunc(t.named(), func(i int) bool {
		return t.Problem.Macros[i].MayOverlap || t.Problem.Macros[i].Parts != nil
	})
	for n, i := range solid {
		for _, j := range solid[:n] {
			bothFixed := t.Problem.Macros[i].Fixed && t.Problem.Macros[j].Fixed
			if t.err == nil && !bothFixed && t.groupOf(i) != t.groupOf(j) && t.forcedTogether(0, i, j) && t.forcedTogether(1, i, j) {
				t.refuse(t.rulesOf(j, i), fmt.Sprintf("; they put %s and %s, or their halos, on top of each other, by %s um",
					t.name(j), t.name(i), t.microns(t.lacking(i, j))))
			}
		}
	}
}

// apart is the range of distances that the rules leave from the corner of macro j to that of macro i.
func (t *tier) apart(axis, i, j int) (least, most int64) {
	system := t.axes[axis]
	rootI, offsetI := system.Find(i)
	if rootJ, offsetJ := system.Find(j); rootI == rootJ {
		return offsetI - offsetJ, offsetI - offsetJ
	}
	lowI, highI := system.Range(i)
	lowJ, highJ := system.Range(j)
	return lowI - highJ, highI - lowJ
}

func (t *tier) forcedTogether(axis, i, j int) bool {
	least, most := t.apart(axis, i, j)
	halos := t.leastHalo(i, axis) + t.leastHalo(j, axis)
	return most < SizeOn(axis, t.box(j))+halos && -least < SizeOn(axis, t.box(i))+halos
}

func (t *tier) groupOf(i int) (roots [2]int) {
	for axis, system := range t.axes {
		roots[axis], _ = system.Find(i)
	}
	return roots
}

// rulesOf names the rules that bear on some macros, and the fixed places of those.
func (t *tier) rulesOf(macros ...int) (rules []string) {
	for _, tie := range t.list {
		system := t.axes[0]
		if tie.Vertical {
			system = t.axes[1]
		}
		root, _ := system.Find(tie.Macro)
		if !slices.Contains(rules, tie.Name) && slices.ContainsFunc(macros, func(i int) bool { own, _ := system.Find(i); return own == root }) {
			rules = append(rules, tie.Name)
		}
	}
	for _, i := range macros {
		if t.Problem.Macros[i].Fixed {
			rules = append(rules, "the fixed place of "+t.name(i))
		}
	}
	return rules
}
