package relations

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// reader converts the entries of the settings.
type reader struct {
	Relations
	Problem      *placer.Problem
	selectMacros func(settings.Selector) ([]int, error)
}

// Read converts the relations of the settings from names and microns to macro indices and database units. selectMacros
// gives the indices in p.Macros that a selector matches, and an error if it matches none.
func Read(s *settings.Relations, p *placer.Problem, selectMacros func(settings.Selector) ([]int, error)) (Relations, error) {
	r := &reader{Problem: p, selectMacros: selectMacros}
	err := cmp.Or(
		eachRule("arrays", s.Arrays, func(a settings.Array) string { return a.Name }, r.addArray),
		eachRule("abutments", s.Abutments, func(a settings.Abutment) string { return a.Name }, r.addAbutment),
		eachRule("offsets", s.Offsets, func(o settings.Offset) string { return o.Name }, r.addOffset),
		eachRule("alignments", s.Alignments, func(a settings.Alignment) string { return a.Name }, r.addAlignment),
		eachRule("places", s.Places, func(p settings.Place) string { return p.Name }, r.addPlace),
	)
	return r.Relations, err
}

// length converts microns to database units.
func (r *reader) length(microns float64) int64 {
	return lefdef.Microns(microns).Units(r.Problem.UnitsPerMicron)
}

// eachRule calls add for each entry of one list of the settings, with the name that messages give the entry.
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
func (r *reader) pickInOrder(selector settings.Selector) (macros []int, err error) {
	selectors := []settings.Selector{selector}
	if len(selector.Instances) > 1 {
		if _, err := r.selectMacros(selector); err != nil {
			return nil, err
		}
		selectors = nil
		for _, instance := range selector.Instances {
			selectors = append(selectors, settings.Selector{Instances: []string{instance}, Masters: selector.Masters})
		}
	}
	// key pads each number in the name with zeros, so that text order is numerical order.
	const paddedDigits = 20
	key := func(i int) string {
		return digits.ReplaceAllStringFunc(inputs.Unescape(r.Problem.Macros[i].Name), func(n string) string {
			return strings.Repeat("0", max(paddedDigits-len(n), 0)) + n
		})
	}
	for _, one := range selectors {
		picked, err := r.selectMacros(one)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(picked, func(i, j int) int { return strings.Compare(key(i), key(j)) })
		macros = append(macros, slices.DeleteFunc(picked, func(i int) bool { return slices.Contains(macros, i) })...)
	}
	return macros, nil
}

// pickTwo finds the two macros of a rule.
func (r *reader) pickTwo(patterns ...string) (first, second int, err error) {
	var macros []int
	for _, pattern := range patterns {
		picked, err := r.selectMacros(settings.Selector{Instances: []string{pattern}})
		if err != nil {
			return 0, 0, err
		}
		if len(picked) != 1 {
			return 0, 0, fmt.Errorf("\"%s\" matches %s, expected one", pattern, words.Count(len(picked), "macro"))
		}
		macros = append(macros, picked[0])
	}
	if macros[0] == macros[1] {
		err = fmt.Errorf("found %s twice, expected two macros", r.Problem.Macros[macros[0]].Name)
	}
	return macros[0], macros[1], err
}

// lengths converts a point in microns to database units, by axis.
func (r *reader) lengths(p settings.Point) [2]int64 { return [2]int64{r.length(p.X), r.length(p.Y)} }

func (r *reader) addOffset(rule string, o settings.Offset) error {
	macro, from, err := r.pickTwo(o.Instance, o.From)
	r.Offsets = append(r.Offsets, Offset{rule, macro, from, r.lengths(o.By)})
	return err
}

func (r *reader) addAlignment(rule string, a settings.Alignment) error {
	macros, err := r.pickInOrder(a.Selector)
	if err == nil && len(macros) < 2 {
		err = errors.New("found one macro, expected two or more to line up")
	}
	for axis, mark := range a.Edge {
		if mark != settings.Unmarked {
			r.Alignments = append(r.Alignments, Alignment{rule, macros, axis, mark})
		}
	}
	return err
}

func (r *reader) addPlace(rule string, p settings.Place) error {
	macros, err := r.pickInOrder(p.Selector)
	for _, i := range macros {
		r.addPlaces(rule, []int{i}, p.Spot)
	}
	return err
}

// addPlaces adds a Place for each axis on which the spot names an edge or the middle of the core.
func (r *reader) addPlaces(rule string, macros []int, spot settings.Spot) {
	for axis, mark := range spot.At {
		if mark == settings.Unmarked {
			continue
		}
		place := Place{Rule: rule, Macros: macros, Axis: axis, Mark: mark}
		if spot.Inset != nil {
			place.inset = new(r.lengths(*spot.Inset)[axis])
		}
		r.Places = append(r.Places, place)
	}
}

func (r *reader) addArray(rule string, s settings.Array) error {
	macros, err := r.pickInOrder(s.Selector)
	if err != nil {
		return err
	}
	a := Array{Rule: rule, Macros: macros, Order: s.Order, Counts: [2]int{s.Columns, s.Rows}, Mirrored: s.Mirrored}
	if err := a.completeCounts(); err != nil {
		return err
	}
	first := &r.Problem.Macros[macros[0]]
	for _, i := range macros {
		if macro := &r.Problem.Macros[i]; macro.Size != first.Size {
			return fmt.Errorf("found %s and %s of different sizes, expected equal macros; use \"offsets\" or \"alignments\"", first.Name, macro.Name)
		}
		if other := r.arrayOf(i); other != nil {
			return fmt.Errorf("found %s, which is already in %s; a macro can be in one array only", r.Problem.Macros[i].Name, other.Rule)
		}
	}
	box := geom.Placement{Orient: slices.Min(first.Orients)}.Outline(first.Size)
	for axis := range a.Pitch {
		switch size := region.SizeOn(axis, box); {
		case a.Counts[axis] == 1:
			// With a single row or column, this axis needs no pitch.
		case s.Gap != nil:
			a.Pitch[axis] = size + r.lengths(*s.Gap)[axis]
		case s.Pitch != nil:
			a.Pitch[axis] = r.lengths(*s.Pitch)[axis]
			// Macros that are not rectangles may interlock, at a pitch below their size.
			if a.Pitch[axis] < size && first.Parts == nil || a.Pitch[axis] == 0 {
				return fmt.Errorf("found a pitch of %s um, expected at least the %s um of %s itself; for the space between macros, write \"gap\"",
					words.Microns(a.Pitch[axis], r.Problem.UnitsPerMicron), words.Microns(size, r.Problem.UnitsPerMicron), first.Name)
			}
		}
	}
	r.Arrays = append(r.Arrays, a)
	r.addPlaces(rule, macros, s.Spot)
	return nil
}

// completeCounts derives the number of columns or rows that is not stated. Only the row or column that is filled last
// may be incomplete.
func (a *Array) completeCounts() error {
	count, along := len(a.Macros), a.lineAxis()
	macrosPerLine, lines := &a.Counts[along], &a.Counts[1-along]
	if *macrosPerLine == 0 {
		*macrosPerLine = (count + *lines - 1) / *lines
	}
	needed := (count + *macrosPerLine - 1) / *macrosPerLine
	*lines = cmp.Or(*lines, needed)
	if *macrosPerLine > count || *lines != needed {
		return fmt.Errorf("found %s, which do not make %s of %s", words.Count(count, "macro"),
			words.Count(a.Counts[1], "row"), words.Count(a.Counts[0], "column"))
	}
	return nil
}

func (r *reader) addAbutment(rule string, s settings.Abutment) (err error) {
	a := Abutment{Rule: rule, Side: s.Side}
	if s.Shift != nil {
		a.Shift = new(r.length(*s.Shift))
	}
	a.Macro, a.Of, err = r.pickTwo(s.Instance, s.Of)
	r.Abutments = append(r.Abutments, a)
	return err
}
