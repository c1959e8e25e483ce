package settings

import (
	"errors"
	"slices"
	"strings"
)

// Relations are the rules that hold macros to each other or to the core. The Name of each is optional.
type Relations struct {
	Arrays     []Array
	Abutments  []Abutment
	Offsets    []Offset
	Alignments []Alignment
	Places     []Place
}

// Array sets the selected macros in rows and columns. Either Rows or Columns may be 0, and then follows from the number
// of macros.
type Array struct {
	Selector
	Name          string
	Rows, Columns int
	// Pitch is the distance between the corners of neighbours, and Gap the space between them. At most one is given.
	Pitch, Gap *Point
	// Mirrored says whether every second column, and every second row, is mirrored.
	Mirrored [2]bool
	Order    Order
	Spot
}

// Order is the order in which an Array is filled. Its zero value is row by row from the lower left.
type Order struct {
	// ByColumns fills one column after the other.
	ByColumns bool
	// Snake fills every second row, or column, in the opposite direction.
	Snake bool
	// Reversed says whether the first macro is at the right, and whether it is at the top.
	Reversed [2]bool
}

// String gives the order as the key "order" has it.
func (o Order) String() string {
	text := "rows"
	if o.ByColumns {
		text = "columns"
	}
	if o.Snake {
		text = "snake " + text
	}
	vertical, horizontal := "bottom", "left"
	if o.Reversed[0] {
		horizontal = "right"
	}
	if o.Reversed[1] {
		vertical = "top"
	}
	return text + " from " + vertical + "_" + horizontal
}

// order reads a text such as "columns" or "snake rows from top_left".
func order(value any) (Order, error) {
	lines, corner, hasCorner := strings.Cut(normalisedName(value), "_from_")
	lines, snake := strings.CutPrefix(lines, "snake_")
	at, err := Anchor{LowEdge, LowEdge}, error(nil)
	if hasCorner {
		at, err = anchor(corner)
	}
	isCorner := err == nil && !slices.Contains(at[:], Unmarked) && !slices.Contains(at[:], Middle)
	if !isCorner || lines != "rows" && lines != "columns" {
		return Order{}, unexpected(value, `rows or columns, with an optional "snake" and corner, as in "snake columns from top_left"`)
	}
	return Order{ByColumns: lines == "columns", Snake: snake, Reversed: [2]bool{at[0] == HighEdge, at[1] == HighEdge}}, nil
}

// Abutment puts Instance against a Side of another macro.
type Abutment struct {
	Name, Instance, Of string
	Side               Side
	// Shift is the distance along that side from the corner of Of to that of Instance. If it is nil, the macros are
	// shifted so that their connected pins meet.
	Shift *float64
}

// Offset puts the lower-left corner of Instance at a distance from that of another macro.
type Offset struct {
	Name, Instance, From string
	By                   Point
}

// Alignment lines up the selected macros. One axis of Edge is set.
type Alignment struct {
	Selector
	Name string
	Edge Anchor
}

// Place puts each selected macro at an edge, a corner or the centre of the core.
type Place struct {
	Selector
	Name string
	Spot
}

// Spot is a position relative to the core. Its zero value allows any position.
type Spot struct {
	At Anchor
	// Inset is the distance from the core's edges, or up and to the right from its centre.
	Inset *Point
}

// Anchor names a point or an edge of a box, by a Mark for x and one for y. The upper-left corner is {LowEdge, HighEdge}.
type Anchor [2]Mark

// Mark is the low edge, the middle or the high edge of a box along one axis. Unmarked leaves that axis free.
type Mark int

// The marks.
const (
	Unmarked Mark = iota
	LowEdge
	Middle
	HighEdge
)

func (r *Relations) addKeys(all keys) {
	all["arrays"] = into(&r.Arrays, listOf(array))
	all["abutments"] = into(&r.Abutments, listOf(abutment))
	all["offsets"] = into(&r.Offsets, listOf(offset))
	all["alignments"] = into(&r.Alignments, listOf(alignment))
	all["places"] = into(&r.Places, listOf(place))
}

func array(value any) (Array, error) {
	const most = 1 << 20
	var a Array
	err := a.read(value, keys{
		"name": into(&a.Name, text), "rows": into(&a.Rows, integer(1, most)), "columns": into(&a.Columns, integer(1, most)),
		"pitch": into(&a.Pitch, optional(margin)), "gap": into(&a.Gap, optional(margin)),
		"mirror": into(&a.Mirrored, named(map[string][2]bool{"none": {}, "columns": {true, false}, "rows": {false, true}, "both": {true, true}})),
		"order":  into(&a.Order, order), "at": into(&a.At, anchor), "inset": into(&a.Inset, optional(inset)),
	})
	switch {
	case err != nil:
	case a.Rows == 0 && a.Columns == 0:
		err = errors.New(`needs "rows" or "columns"`)
	case a.Pitch != nil && a.Gap != nil:
		err = errors.New(`found "pitch" and "gap", expected one of them`)
	default:
		err = a.validate()
	}
	return a, err
}

func abutment(value any) (Abutment, error) {
	a := Abutment{Side: -1}
	err := keys{
		"name": into(&a.Name, text), "instance": into(&a.Instance, text), "side": into(&a.Side, side), "of": into(&a.Of, text),
		"shift": into(&a.Shift, optional(coordinate)),
	}.set(value)
	if err == nil && (a.Instance == "" || a.Of == "" || a.Side < 0) {
		err = errors.New(`needs "instance", "side" and "of"`)
	}
	return a, err
}

func offset(value any) (Offset, error) {
	var o Offset
	var by *Point
	err := keys{
		"name": into(&o.Name, text), "instance": into(&o.Instance, text), "from": into(&o.From, text), "by": into(&by, optional(point)),
	}.set(value)
	if err != nil {
		return o, err
	}
	if o.Instance == "" || o.From == "" || by == nil {
		return o, errors.New(`needs "instance", "from" and "by"`)
	}
	o.By = *by
	return o, nil
}

var edges = map[string]Anchor{
	"left": {LowEdge}, "centre_x": {Middle}, "right": {HighEdge},
	"bottom": {1: LowEdge}, "centre_y": {1: Middle}, "top": {1: HighEdge},
}

// normalisedName spells "Top-Center" as "top_centre".
func normalisedName(value any) string {
	return strings.NewReplacer("center", "centre", "-", "_", " ", "_").Replace(strings.ToLower(word(value)))
}

func alignment(value any) (Alignment, error) {
	var a Alignment
	err := a.read(value, keys{
		"name": into(&a.Name, text),
		"edge": into(&a.Edge, func(value any) (Anchor, error) { return named(edges)(normalisedName(value)) }),
	})
	if err == nil && a.Edge == (Anchor{}) {
		err = errors.New(`needs "edge"`)
	}
	return a, err
}

func place(value any) (Place, error) {
	var p Place
	err := p.read(value, keys{"name": into(&p.Name, text), "at": into(&p.At, anchor), "inset": into(&p.Inset, optional(inset))})
	switch {
	case err != nil:
		return p, err
	case p.At == Anchor{}:
		return p, errors.New(`needs "at"`)
	}
	return p, p.validate()
}

// anchor reads an edge, or two joined by an underscore in either order. "centre" means Middle on each axis for which no
// edge is named.
func anchor(value any) (at Anchor, err error) {
	name := normalisedName(value)
	if edge, known := edges[name]; known {
		return edge, nil
	}
	parts := strings.Split(name, "_")
	centred := false
	valid := len(parts) <= 2
	for _, part := range parts {
		edge, known := edges[part]
		centred = centred || part == "centre"
		valid = valid && (known || part == "centre")
		for axis, mark := range edge {
			valid = valid && (mark == Unmarked || at[axis] == Unmarked)
			at[axis] = max(at[axis], mark)
		}
	}
	for axis := range at {
		if centred && at[axis] == Unmarked {
			at[axis] = Middle
		}
	}
	if !valid {
		err = unexpected(value, "centre, an edge such as left, a corner such as top_left, or the middle of an edge such as top_centre")
	}
	return at, err
}

func inset(value any) (Point, error) {
	n, err := numbers(value, coordinate, "one number or x,y", 1, 2)
	if err != nil {
		return Point{}, err
	}
	return Point{n[0], n[len(n)-1]}, nil
}

func (s Spot) validate() error {
	switch {
	case s.Inset == nil:
	case s.At == Anchor{}:
		return errors.New(`"inset" goes with "at"`)
	case s.Inset.X < 0 && s.At[0] != Middle, s.Inset.Y < 0 && s.At[1] != Middle:
		return errors.New(`found a negative "inset" from an edge, expected 0 or more; to put a macro outside the core, give its "location"`)
	}
	return nil
}
