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
	// SealedPins counts the pins that no wire can reach when only the macros of a layout are there. It is nil if the
	// layers do not tell how wires run.
	SealedPins func(Layout) int
	// WireClearance is the room that a wire needs from other metal, in database units. It is set only if SealedPins is.
	WireClearance int64
}

// Macro is what Resolve must know about a macro beyond its placer.Macro.
type Macro struct {
	// DerivedHalo marks a halo that the user did not state, and that a stated distance may therefore override.
	DerivedHalo bool
	// PinsOnSides counts the signal pins on each side of the unrotated master.
	PinsOnSides geom.Margin
	// AssumedHalo is set when a placement is only checked: it is the halo that the run which made the placement may
	// have derived.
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
	// touching puts macros that abut, directly or through others, in one class. Its distances mean nothing.
	touching *equality.System
	// constraints become Problem.Ties. Each fixes the distance between two corners, or from the origin, on one axis.
	constraints []placer.Tie
	// orientsLeft has the orientations left to each macro that a rule names. They all give it the same width.
	orientsLeft map[int][]geom.Orient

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
		axes:        [2]*equality.System{equality.New(count), equality.New(count)},
		touching:    equality.New(count),
		orientsLeft: map[int][]geom.Orient{},
	}
	return state.run()
}

// run adds the constraints. Those that the user stated in full come first, so that open choices can adapt to them.
func (r *resolver) run() error {
	for k := range r.Arrays {
		r.constrainArray(&r.Arrays[k])
	}
	for _, o := range r.Offsets {
		for axis, distance := range o.By {
			r.constrain(placer.Tie{Name: o.Rule, Macro: o.Macro, Other: o.From, Distance: distance}, axis)
		}
	}
	for _, a := range r.Alignments {
		r.align(a)
	}
	for k := range r.Abutments {
		r.constrainAcrossEdge(&r.Abutments[k])
	}
	for k := range r.Places {
		r.constrainPlace(&r.Places[k])
	}
	r.boundByFloorplan()
	// The user may leave the shift along an abutment's common edge open, so that shift is chosen last.
	for k := range r.Abutments {
		r.constrainAlongEdge(&r.Abutments[k])
	}
	r.refuseOverlaps()
	if r.err == nil {
		r.finish()
	}
	return r.err
}

// orients gives the orientations left to macro i, and records it as named by a rule. At first they are its allowed
// orientations without quarter turns, or only the quarter-turned ones if it allows no others. Either way its width is
// known.
func (r *resolver) orients(i int) []geom.Orient {
	if r.orientsLeft[i] == nil {
		macro := &r.Problem.Macros[i]
		allowed := macro.Orients
		if macro.Fixed {
			allowed = []geom.Orient{macro.At.Orient}
		}
		onlyTurned := isQuarterTurn(slices.Min(allowed))
		r.orientsLeft[i] = slices.DeleteFunc(slices.Clone(allowed), func(o geom.Orient) bool { return isQuarterTurn(o) != onlyTurned })
	}
	return r.orientsLeft[i]
}

// isQuarterTurn reports whether an orientation swaps width and height.
func isQuarterTurn(o geom.Orient) bool { return o >= geom.W }

// box is the outline of macro i at the origin.
func (r *resolver) box(i int) geom.Rect {
	return geom.Placement{Orient: r.orients(i)[0]}.Outline(r.Problem.Macros[i].Size)
}

// namedMacros lists the macros that the rules so far have named.
func (r *resolver) namedMacros() (macros []int) {
	for i := range r.Macros {
		if r.orientsLeft[i] != nil {
			macros = append(macros, i)
		}
	}
	return macros
}

func (r *resolver) name(i int) string { return r.Problem.Macros[i].Name }

func (r *resolver) microns(length int64) string {
	return words.Microns(length, r.Problem.UnitsPerMicron)
}

// fail records an error, unless there is one already.
func (r *resolver) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

// refuse fails with the names of the rules that conflict, if there are any.
func (r *resolver) refuse(conflict []string, why string) {
	if conflict != nil {
		r.fail("these cannot all hold: %s%s", strings.Join(conflict, "; "), why)
	}
}

// constrain adds one constraint on an axis: a range for a macro's corner if Other is the origin, and else an exact
// distance between two corners.
func (r *resolver) constrain(constraint placer.Tie, axis int) {
	constraint.Vertical = axis == 1
	r.orients(constraint.Macro) // This records the macro as named by a rule.
	switch grid := r.Problem.Grid; {
	case r.err != nil:
	case constraint.Other == placer.Origin:
		r.bound(constraint.Name, constraint.Macro, axis, constraint.Distance, constraint.Distance+constraint.Slack)
	case constraint.Distance%grid != 0:
		r.fail("%s: puts %s %s um from %s, expected a multiple of the manufacturing grid of %s um",
			constraint.Name, r.name(constraint.Macro), r.microns(constraint.Distance), r.name(constraint.Other), r.microns(grid))
	default:
		r.orients(constraint.Other)
		r.equate(constraint, axis)
	}
	r.constraints = append(r.constraints, constraint)
}

// markOn gives the position of a mark on a segment that starts at 0: that is 0, half the length, or the length.
func markOn(mark settings.Mark, length int64) int64 { return length * int64(mark-settings.LowEdge) / 2 }

// align puts each macro of an alignment in line with the first.
func (r *resolver) align(a Alignment) {
	offset := func(i int) int64 { return num.FloorTo(markOn(a.Mark, region.SizeOn(a.Axis, r.box(i))), r.Problem.Grid) }
	// Aligned rectangles cannot pass each other, so their sizes add up on the other axis.
	stacked := int64(0)
	for k, i := range a.Macros {
		if macro := &r.Problem.Macros[i]; !macro.Fixed && !macro.MayOverlap && macro.Parts == nil {
			stacked += region.SizeOn(1-a.Axis, r.box(i))
		}
		if k > 0 {
			r.constrain(placer.Tie{Name: a.Rule, Macro: i, Other: a.Macros[0], Distance: offset(a.Macros[0]) - offset(i)}, a.Axis)
		}
	}
	if room := region.SizeOn(1-a.Axis, r.Problem.Core); stacked > room && r.ToPlace {
		r.fail("%s: %s and the others take %s um in one line, but the core has %s um", a.Rule, r.name(a.Macros[0]), r.microns(stacked), r.microns(room))
	}
}

// boundByFloorplan holds the fixed macros where they are, and keeps the others inside the core.
func (r *resolver) boundByFloorplan() {
	named := r.namedMacros()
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

// marginsOn gives the left and right widths of a margin for axis 0, and the bottom and top widths for axis 1.
func marginsOn(axis int, m geom.Margin) (before, after int64) {
	if axis == 1 {
		return m.Bottom, m.Top
	}
	return m.Left, m.Right
}

// leastHalo is the narrower of macro i's two halos on an axis. That much is kept clear on both sides, however the macro
// is mirrored.
func (r *resolver) leastHalo(i, axis int) int64 {
	before, after := marginsOn(axis, r.orients(i)[0].Margin(r.Problem.Macros[i].Halo))
	return min(before, after)
}

// refuseOverlaps fails if the rules force two macros of different rigid groups onto each other. Overlaps within a group
// are found by package check.
func (r *resolver) refuseOverlaps() {
	solid := slices.DeleteFunc(r.namedMacros(), func(i int) bool {
		return r.Problem.Macros[i].MayOverlap || r.Problem.Macros[i].Parts != nil
	})
	for n, i := range solid {
		for _, j := range solid[:n] {
			bothFixed := r.Problem.Macros[i].Fixed && r.Problem.Macros[j].Fixed
			if r.err == nil && !bothFixed && r.rootsOf(i) != r.rootsOf(j) && r.mustOverlap(0, i, j) && r.mustOverlap(1, i, j) {
				r.refuse(r.rulesOf(j, i), fmt.Sprintf("; they put %s and %s, or their halos, on top of each other, by %s um",
					r.name(j), r.name(i), r.microns(r.overlapDepth(i, j))))
			}
		}
	}
}

// distanceRange is the range that the rules leave for the corner of macro i minus that of macro j.
func (r *resolver) distanceRange(axis, i, j int) (least, most int64) {
	system := r.axes[axis]
	rootI, offsetI := system.Find(i)
	if rootJ, offsetJ := system.Find(j); rootI == rootJ {
		return offsetI - offsetJ, offsetI - offsetJ
	}
	lowI, highI := system.Range(i)
	lowJ, highJ := system.Range(j)
	return lowI - highJ, highI - lowJ
}

// mustOverlap reports whether macros i and j, with their halos, overlap on an axis at every distance that the rules
// allow.
func (r *resolver) mustOverlap(axis, i, j int) bool {
	least, most := r.distanceRange(axis, i, j)
	halos := r.leastHalo(i, axis) + r.leastHalo(j, axis)
	return most < region.SizeOn(axis, r.box(j))+halos && -least < region.SizeOn(axis, r.box(i))+halos
}

// rootsOf gives the representative of macro i's class on each axis. Macros with the same two roots are in one rigid
// group.
func (r *resolver) rootsOf(i int) (roots [2]int) {
	for axis, system := range r.axes {
		roots[axis], _ = system.Find(i)
	}
	return roots
}

// rulesOf names, for a message, the rules that constrain some macros, and the fixed positions of those macros.
func (r *resolver) rulesOf(macros ...int) (rules []string) {
	for _, constraint := range r.constraints {
		system := r.axes[0]
		if constraint.Vertical {
			system = r.axes[1]
		}
		root, _ := system.Find(constraint.Macro)
		if !slices.Contains(rules, constraint.Name) && slices.ContainsFunc(macros, func(i int) bool { own, _ := system.Find(i); return own == root }) {
			rules = append(rules, constraint.Name)
		}
	}
	for _, i := range macros {
		if r.Problem.Macros[i].Fixed {
			rules = append(rules, "the fixed place of "+r.name(i))
		}
	}
	return rules
}
