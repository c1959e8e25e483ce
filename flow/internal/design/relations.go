package design

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/placer/geom"
)

// Relations are those of the settings, with macros as indices and lengths in database units. Arrays of two are by axis.
// Each Rule is a name for messages.
type Relations struct {
	Arrays     []Array
	Abutments  []Abutment
	Offsets    []Offset
	Alignments []Alignment
	Places     []Place
	// Groups are the sets of macros that the rules make rigid.
	Groups []Group
}

// Array has its Macros row by row from the lower left.
type Array struct {
	Rule    string
	Macros  []int
	Columns int
	// Pitch is 0 where the placer chooses it.
	Pitch    [2]int64
	Mirrored [2]bool
}

// Abutment has Macro against a Side of another.
type Abutment struct {
	Rule      string
	Macro, Of int
	Side      settings.Side
	// Shift is nil unless it is stated.
	Shift *int64
	// Joints are the pairs of pins, of Macro and of the other, that nets join.
	Joints [][2]*Pin
	// PinsDecide reports that the shift is left to the joints, of which some can meet.
	PinsDecide bool
}

// Offset has the corner of Macro at a distance from that of another.
type Offset struct {
	Rule        string
	Macro, From int
	By          [2]int64
}

// Alignment has a Mark of all its Macros at one coordinate of an Axis, to within the grid.
type Alignment struct {
	Rule   string
	Macros []int
	Axis   int
	Mark   settings.Mark
}

// Place has the bounding box of its Macros from Least to Most away from a Mark of the core on an Axis: inward from an
// edge, and up or to the right from the middle.
type Place struct {
	Rule        string
	Macros      []int
	Axis        int
	Mark        settings.Mark
	Least, Most int64
	// inset is nil unless it is stated.
	inset *int64
}

// Group has a place for each of its Macros, from a common origin, and the Rules that hold them.
type Group struct {
	Macros []int
	At     []geom.Placement
	Rules  []string
}

// SizeOn is the width or the height of a rectangle.
func SizeOn(axis int, r geom.Rect) int64 { return [2]int64{r.Width(), r.Height()}[axis] }

// StartOn is the left or the bottom edge of a rectangle.
func StartOn(axis int, r geom.Rect) int64 { return [2]int64{r.X0, r.Y0}[axis] }

// Axis is the one on which the two macros follow each other.
func (a *Abutment) Axis() int { return int(a.Side) % 2 }

func (b *builder) addRelations() error {
	s := &b.settings.Relations
	err := cmp.Or(
		eachRule("arrays", s.Arrays, func(a settings.Array) string { return a.Name }, b.addArray),
		eachRule("abutments", s.Abutments, func(a settings.Abutment) string { return a.Name }, b.addAbutment),
		eachRule("offsets", s.Offsets, func(o settings.Offset) string { return o.Name }, b.addOffset),
		eachRule("alignments", s.Alignments, func(a settings.Alignment) string { return a.Name }, b.addAlignment),
		eachRule("places", s.Places, func(p settings.Place) string { return p.Name }, b.addPlace),
	)
	if err != nil || len(b.Arrays)+len(b.Abutments)+len(b.Offsets)+len(b.Alignments)+len(b.Places) == 0 {
		return err
	}
	b.findJoints()
	b.relate = func(d *Design, purpose Purpose) error {
		d.Places, d.Abutments = slices.Clone(d.Places), slices.Clone(d.Abutments)
		own := *b
		own.Design, own.purpose = d, purpose
		return own.makeTies()
	}
	if b.purpose == ToPlace {
		return nil
	}
	return b.makeTies()
}

// ConflictError names relations that cannot all hold, with each other, the halos or the core.
type ConflictError struct{ Err error }

func (e ConflictError) Error() string { return e.Err.Error() }

// Related is a design that was built ToPlace, with its relations turned into ties. Pitches and distances that nobody
// stated follow its halos and its core, so this comes after any change of those. The error is a ConflictError.
func (d *Design) Related() (*Design, error) {
	if d.relate == nil {
		return d, nil
	}
	related := d.Copy()
	if err := d.relate(related, ToPlace); err != nil {
		return nil, ConflictError{err}
	}
	return related, nil
}

// InRelations marks the macros that some relation names.
func (d *Design) InRelations() []bool {
	named := make([]bool, len(d.Macros))
	mark := func(macros ...int) {
		for _, i := range macros {
			named[i] = true
		}
	}
	for _, a := range d.Arrays {
		mark(a.Macros...)
	}
	for _, a := range d.Abutments {
		mark(a.Macro, a.Of)
	}
	for _, o := range d.Offsets {
		mark(o.Macro, o.From)
	}
	for _, a := range d.Alignments {
		mark(a.Macros...)
	}
	for _, p := range d.Places {
		mark(p.Macros...)
	}
	return named
}

// RigidGroups are those that the relations make on a core of any size. The error is a ConflictError.
func (d *Design) RigidGroups() ([]Group, error) {
	if d.relate == nil {
		return nil, nil
	}
	related := d.Copy()
	related.Places = nil
	if err := d.relate(related, AsFloorplan); err != nil {
		return nil, ConflictError{err}
	}
	return related.Groups, nil
}

func eachRule[T any](key string, entries []T, nameOf func(T) string, add func(rule string, entry T) error) error {
	for n, entry := range entries {
		rule := fmt.Sprintf("%s, entry %d", key, n+1)
		if name := nameOf(entry); name != "" {
			rule += fmt.Sprintf(" (%s)", name)
		}
		if err := add(rule, entry); err != nil {
			return fmt.Errorf("%s: %w", rule, err)
		}
	}
	return nil
}

var digits = regexp.MustCompile(`\d+`)

// pickInOrder lists the macros pattern by pattern, and those of one pattern by name, with bank2 before bank10.
func (b *builder) pickInOrder(selector settings.Selector) (macros []int, err error) {
	selectors := []settings.Selector{selector}
	if len(selector.Instances) > 1 {
		if _, err := b.pick(selector, true); err != nil {
			return nil, err
		}
		selectors = nil
		for _, instance := range selector.Instances {
			selectors = append(selectors, settings.Selector{Instances: []string{instance}, Masters: selector.Masters})
		}
	}
	key := func(i int) string {
		return digits.ReplaceAllStringFunc(unescape(b.Problem.Macros[i].Name), func(n string) string {
			return strings.Repeat("0", max(20-len(n), 0)) + n
		})
	}
	for _, one := range selectors {
		picked, err := b.pick(one, true)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(picked.macros, func(i, j int) int { return strings.Compare(key(i), key(j)) })
		macros = append(macros, slices.DeleteFunc(picked.macros, func(i int) bool { return slices.Contains(macros, i) })...)
	}
	return macros, nil
}

// pickTwo finds the two macros of a rule.
func (b *builder) pickTwo(patterns ...string) (first, second int, err error) {
	var macros []int
	for _, pattern := range patterns {
		picked, err := b.pick(settings.Selector{Instances: []string{pattern}}, true)
		if err != nil {
			return 0, 0, err
		}
		if len(picked.macros) != 1 {
			return 0, 0, fmt.Errorf("\"%s\" matches %s, expected one", pattern, words.Count(len(picked.macros), "macro"))
		}
		macros = append(macros, picked.macros[0])
	}
	if macros[0] == macros[1] {
		err = fmt.Errorf("found %s twice, expected two macros", b.Problem.Macros[macros[0]].Name)
	}
	return macros[0], macros[1], err
}

func (b *builder) pair(p settings.Point) [2]int64 { return [2]int64{b.length(p.X), b.length(p.Y)} }

func (b *builder) addOffset(rule string, o settings.Offset) error {
	macro, from, err := b.pickTwo(o.Instance, o.From)
	b.Offsets = append(b.Offsets, Offset{rule, macro, from, b.pair(o.By)})
	return err
}

func (b *builder) addAlignment(rule string, a settings.Alignment) error {
	macros, err := b.pickInOrder(a.Selector)
	if err == nil && len(macros) < 2 {
		err = errors.New("found one macro, expected two or more to line up")
	}
	for axis, mark := range a.Edge {
		if mark != settings.Unmarked {
			b.Alignments = append(b.Alignments, Alignment{rule, macros, axis, mark})
		}
	}
	return err
}

func (b *builder) addPlace(rule string, p settings.Place) error {
	macros, err := b.pickInOrder(p.Selector)
	for _, i := range macros {
		b.addSpot(rule, []int{i}, p.Spot)
	}
	return err
}

func (b *builder) addSpot(rule string, macros []int, spot settings.Spot) {
	for axis, mark := range spot.At {
		if mark == settings.Unmarked {
			continue
		}
		place := Place{Rule: rule, Macros: macros, Axis: axis, Mark: mark}
		if spot.Inset != nil {
			place.inset = new(b.pair(*spot.Inset)[axis])
		}
		b.Places = append(b.Places, place)
	}
}
