package relations

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/equality"
	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Input is the floorplan that relations are resolved on.
type Input struct {
	// Problem is changed by Resolve: it gets its Ties, and its macros may lose orientations and part of a derived halo.
	Problem *placer.Problem
	// Macros has one entry for each of Problem.Macros.
	Macros []Macro
	// ToPlace is false if a placement is only checked. Then the macros need not fit in the core, and the Problem gets
	// no Ties and keeps its orientations.
	ToPlace bool
	// SealedPins counts the pins that no wire can reach when only the macros of a Layout are there. It is nil if the
	// layers do not tell how wires run.
	SealedPins func(Layout) int
	// WireClearance is the room that a wire needs from other metal, in database units. It goes with SealedPins.
	WireClearance int64
}

// Macro is what Resolve must know about a macro beyond its placer.Macro.
type Macro struct {
	// DerivedHalo marks a halo that the user did not state, and that a stated distance may therefore override.
	DerivedHalo bool
	// PinsOnSides counts the signal pins on each side of the unrotated master.
	PinsOnSides geom.Margin
	// AssumedHalo is the halo that may have been derived when a placement under check was made.
	AssumedHalo geom.Margin
}

// Layout is some macros, by their indices in the Problem, and a placement for each.
type Layout struct {
	Macros []int
	At     []geom.Placement
}

// resolver holds the state of Resolve. It keeps its first error, and adds no constraint to the axes after that.
type resolver struct {
	*Relations
	Input
	// axes has the equalities and bounds on the macros' lower-left corners, for x and for y.
	axes [2]*equality.System
	// touching has the macros that abut, directly or not, in one class.
	touching *equality.System
	list     []placer.Tie
	// choices has the orientations left to each macro that a rule names. They all give it the same width.
	choices map[int][]geom.Orient

	err error
}

// Resolve turns the relations into distance constraints on the Problem's macros, and fills in what the rules left open:
// Groups, the range of each Place, and PinsDecide. A copy of the Relations made earlier is not changed.
func (r *Relations) Resolve(in Input) error {
	r.Places = slices.Clone(r.Places)
	r.Abutments = slices.Clone(r.Abutments)
	count := len(in.Macros)
	state := resolver{
		Relations: r, Input: in,
		axes:     [2]*equality.System{equality.New(count), equality.New(count)},
		touching: equality.New(count),
		choices:  map[int][]geom.Orient{},
	}
	return state.run()
}

func (r *resolver) run() error {
	for k := range r.Arrays {
		r.tieArray(&r.Arrays[k])
	}
	for _, o := range r.Offsets {
		for axis, distance := range o.By {
			r.tie(placer.Tie{Name: o.Rule, Macro: o.Macro, Other: o.From, Distance: distance}, axis)
		}
	}
	for _, a := range r.Alignments {
		r.align(a)
	}
	for k := range r.Abutments {
		r.tieAcross(&r.Abutments[k])
	}
	for k := range r.Places {
		r.tiePlace(&r.Places[k])
	}
	r.boundByFloor()
	// How far along its neighbour a macro stands may be left to the placer, so that comes last.
	for k := range r.Abutments {
		r.tieAlong(&r.Abutments[k])
	}
	if r.refuseCollisions(); r.err == nil {
		r.finish()
	}
	return r.err
}

// orients is the orientations left to macro i: the upright ones, if it allows any.
func (r *resolver) orients(i int) []geom.Orient {
	if macro := &r.Problem.Macros[i]; r.choices[i] == nil {
		allowed := macro.Orients
		if macro.Fixed {
			allowed = []geom.Orient{macro.At.Orient}
		}
		turned := slices.Min(allowed) >= geom.W
		r.choices[i] = slices.DeleteFunc(slices.Clone(allowed), func(o geom.Orient) bool { return o >= geom.W != turned })
	}
	return r.choices[i]
}

// box is the outline of macro i at the origin.
func (r *resolver) box(i int) geom.Rect {
	return geom.Placement{Orient: r.orients(i)[0]}.Outline(r.Problem.Macros[i].Size)
}

// named lists the macros that a rule names.
func (r *resolver) named() (macros []int) {
	for i := range r.Macros {
		if r.choices[i] != nil {
			macros = append(macros, i)
		}
	}
	return macros
}

func (r *resolver) name(i int) string { return r.Problem.Macros[i].Name }

func (r *resolver) microns(length int64) string {
	return words.Microns(length, r.Problem.UnitsPerMicron)
}

func (r *resolver) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *resolver) refuse(conflict []string, why string) {
	if conflict != nil {
		r.fail("these cannot all hold: %s%s", strings.Join(conflict, "; "), why)
	}
}

func (r *resolver) tie(tie placer.Tie, axis int) {
	tie.Vertical = axis == 1
	r.orients(tie.Macro)
	switch grid := r.Problem.Grid; {
	case r.err != nil:
	case tie.Other == placer.Origin:
		r.bound(tie.Name, tie.Macro, axis, tie.Distance, tie.Distance+tie.Slack)
	case tie.Distance%grid != 0:
		r.fail("%s: puts %s %s um from %s, expected a multiple of the manufacturing grid of %s um",
			tie.Name, r.name(tie.Macro), r.microns(tie.Distance), r.name(tie.Other), r.microns(grid))
	default:
		r.orients(tie.Other)
		r.join(tie, axis)
	}
	r.list = append(r.list, tie)
}

// markOn is the distance from the start of a length to a mark on it.
func markOn(mark settings.Mark, length int64) int64 { return length * int64(mark-settings.LowEdge) / 2 }

func (r *resolver) align(a Alignment) {
	offset := func(i int) int64 { return num.FloorTo(markOn(a.Mark, region.SizeOn(a.Axis, r.box(i))), r.Problem.Grid) }
	stacked := int64(0)
	for k, i := range a.Macros {
		if macro := &r.Problem.Macros[i]; !macro.Fixed && !macro.MayOverlap && macro.Parts == nil {
			stacked += region.SizeOn(1-a.Axis, r.box(i))
		}
		if k > 0 {
			r.tie(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: offset(a.Macros[0]) - offset(i)}, a.Axis)
		}
	}
	if room := region.SizeOn(1-a.Axis, r.Problem.Core); stacked > room && r.ToPlace {
		r.fail("%s: %s and the others take %s um in one line, but the core has %s um", a.Rule, r.name(a.Macros[0]), r.microns(stacked), r.microns(room))
	}
}

// boundByFloor holds the fixed macros where they are, and the others in the core.
func (r *resolver) boundByFloor() {
	named := r.named()
	for axis, system := range r.axes {
		for _, i := range named {
			if macro := &r.Problem.Macros[i]; macro.Fixed && r.err == nil {
				at := [2]int64{macro.At.X, macro.At.Y}[axis]
				r.bound("the fixed place of "+macro.Name, i, axis, at, at)
			}
		}
		for _, i := range named {
			if root, _ := system.Find(i); root == i && r.ToPlace && r.err == nil {
				r.boundByCore(system.Class(i), axis)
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
func (r *resolver) leastHalo(i, axis int) int64 {
	before, after := across(axis, r.orients(i)[0].Margin(r.Problem.Macros[i].Halo))
	return min(before, after)
}

// refuseCollisions finds two macros that the rules force onto each other, though they are in no rigid group.
func (r *resolver) refuseCollisions() {
	solid := slices.DeleteFunc(r.named(), func(i int) bool {
		return r.Problem.Macros[i].MayOverlap || r.Problem.Macros[i].Parts != nil
	})
	for n, i := range solid {
		for _, j := range solid[:n] {
			bothFixed := r.Problem.Macros[i].Fixed && r.Problem.Macros[j].Fixed
			if r.err == nil && !bothFixed && r.groupOf(i) != r.groupOf(j) && r.forcedTogether(0, i, j) && r.forcedTogether(1, i, j) {
				r.refuse(r.rulesOf(j, i), fmt.Sprintf("; they put %s and %s, or their halos, on top of each other, by %s um",
					r.name(j), r.name(i), r.microns(r.lacking(i, j))))
			}
		}
	}
}

// apart is the range of distances that the rules leave from the corner of macro j to that of macro i.
func (r *resolver) apart(axis, i, j int) (least, most int64) {
	system := r.axes[axis]
	rootI, offsetI := system.Find(i)
	if rootJ, offsetJ := system.Find(j); rootI == rootJ {
		return offsetI - offsetJ, offsetI - offsetJ
	}
	lowI, highI := system.Range(i)
	lowJ, highJ := system.Range(j)
	return lowI - highJ, highI - lowJ
}

func (r *resolver) forcedTogether(axis, i, j int) bool {
	least, most := r.apart(axis, i, j)
	halos := r.leastHalo(i, axis) + r.leastHalo(j, axis)
	return most < region.SizeOn(axis, r.box(j))+halos && -least < region.SizeOn(axis, r.box(i))+halos
}

func (r *resolver) groupOf(i int) (roots [2]int) {
	for axis, system := range r.axes {
		roots[axis], _ = system.Find(i)
	}
	return roots
}

// rulesOf names the rules that bear on some macros, and the fixed places of those.
func (r *resolver) rulesOf(macros ...int) (rules []string) {
	for _, tie := range r.list {
		system := r.axes[0]
		if tie.Vertical {
			system = r.axes[1]
		}
		root, _ := system.Find(tie.Macro)
		if !slices.Contains(rules, tie.Name) && slices.ContainsFunc(macros, func(i int) bool { own, _ := system.Find(i); return own == root }) {
			rules = append(rules, tie.Name)
		}
	}
	for _, i := range macros {
		if r.Problem.Macros[i].Fixed {
			rules = append(rules, "the fixed place of "+r.name(i))
		}
	}
	return rules
}
