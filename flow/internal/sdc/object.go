package sdc

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

type objectClass uint8

const (
	clockClass objectClass = iota
	portClass
	cellClass
	pinClass
	netClass
	libCellClass
	libPinClass
	// Timing edges have no names to be found by.
	edgeClass
	libEdgeClass
)

var classNames = []string{"clock", "port", "cell", "pin", "net", "lib_cell", "lib_pin", "timing_edge", "lib_timing_edge"}

// object is what a query finds. For a pin, index is its instance; for a library pin, its master. pin is then an index
// into the master's pins. A timing edge is held likewise, with an index into the master's arcs.
type object struct {
	class      objectClass
	index, pin int32
}

// objectCost is the work of handling one object.
const objectCost = 256

func objectOf(p constraint.Pin) object {
	if p.IsPort() {
		return object{class: portClass, index: p.Index}
	}
	return object{pinClass, p.Instance, p.Index}
}

func objectsOf(pins []constraint.Pin) []object {
	objects := make([]object, len(pins))
	for i, p := range pins {
		objects[i] = objectOf(p)
	}
	return objects
}

// asPin converts an object that is a port or a pin.
func (o object) asPin() constraint.Pin {
	if o.class == portClass {
		return constraint.Port(o.index)
	}
	return constraint.Pin{Instance: o.index, Index: o.pin}
}

func comparePins(a, b constraint.Pin) int {
	return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Index, b.Index))
}

// collection returns the objects as a Tcl list of handles such as pin#12#3. No name in a DEF contains a '#', so handles
// cannot be confused with names.
func (r *reader) collection(objects []object) string {
	r.interp.Spend(objectCost / 2 * len(objects))
	var text []byte
	for i, o := range objects {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(append(append(text, classNames[o.class]...), '#'), int64(o.index), 10)
		if o.class == pinClass || o.class >= libPinClass {
			text = strconv.AppendInt(append(text, '#'), int64(o.pin), 10)
		}
	}
	return string(text)
}

// parseHandle returns the object of a handle. ok is false for anything but the handle of an object that exists.
func (r *reader) parseHandle(word string) (o object, ok bool) {
	name, numbers, _ := strings.Cut(word, "#")
	position := slices.Index(classNames, name)
	if position < 0 {
		return o, false
	}
	below := func(text string, count int) (int32, bool) {
		n, err := strconv.Atoi(text)
		return int32(n), err == nil && 0 <= n && n < count
	}
	d := r.design
	counts := []int{len(r.state.clocks), len(d.Ports), d.instanceNames.count, d.instanceNames.count, d.netNames.count, d.cellNames.count, len(d.Masters)}
	counts = append(counts, len(d.Instances), len(d.Masters))
	first, second, _ := strings.Cut(numbers, "#")
	o.class = objectClass(position)
	o.index, ok = below(first, counts[position])
	switch {
	case ok && o.class == pinClass:
		o.pin, ok = below(second, len(d.masterOf(o.index).Pins))
	case ok && o.class == libPinClass:
		o.pin, ok = below(second, len(d.master(o.index).Pins))
	case ok && o.class >= edgeClass:
		o.pin, ok = below(second, len(d.arcsOfOwner(o)))
	}
	return o, ok
}

// listWords yields the handles and patterns of a list, however deeply nested. Unlike the elements of a Tcl list, they
// keep their backslashes.
func listWords(list string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for word := range strings.FieldsSeq(list) {
			word = strings.TrimRight(strings.TrimLeft(word, `{"`), `"`)
			for extra := strings.Count(word, "}") - strings.Count(word, "{"); extra > 0; extra-- {
				word = strings.TrimSuffix(word, "}")
			}
			if word != "" && !yield(word) {
				return
			}
		}
	}
}

// objects resolves a list of handles and patterns to objects of the flat netlist.
func (r *reader) objects(list string, classes ...objectClass) []object {
	return r.flattened(r.named(list, classes...))
}

// named resolves a list of handles and patterns, which may name modules and their pins and nets. A pattern is tried in
// each class in turn, until one has a match.
func (r *reader) named(list string, classes ...objectClass) []object {
	return r.resolve(list, searchOptions{}, classes)
}

func (r *reader) resolve(list string, how searchOptions, classes []objectClass) (found []object) {
	r.interp.Spend(8 * len(list))
	defer func() { r.interp.Release(objectSize * len(found)) }()
	add := func(objects ...object) {
		found = append(found, objects...)
		r.interp.Hold(objectSize * len(objects))
		r.interp.Spend(objectCost * len(objects))
	}
	for word := range listWords(list) {
		o, isHandle := r.parseHandle(word)
		if isHandle && slices.Contains(classes, o.class) {
			add(o)
			continue
		}
		if isHandle {
			word = r.fullName(o) // As with `-clock [get_ports clk]`.
		}
		var matches []object
		for _, class := range classes {
			matches = r.find(class, word, how)
			if len(matches) > 0 {
				break
			}
		}
		add(matches...)
		if len(matches) == 0 && !how.quiet {
			r.warnUnmatched(word, classes)
		}
	}
	return found
}

// objectSize is the memory that is counted for one object, in bytes. It is generous, since each object soon becomes
// text or a constraint.
const objectSize = 32

func (r *reader) warnUnmatched(word string, classes []objectClass) {
	var names []string
	for _, class := range classes {
		if class < edgeClass {
			names = append(names, classNames[class])
		}
	}
	hint := ""
	plain := unescape(word)
	d := r.design
	if slices.Contains(classes, pinClass) && !slices.Contains(classes, cellClass) {
		plain = plain[:max(strings.LastIndex(plain, d.divider), 0)]
	}
	namesCell := slices.Contains(classes, pinClass) || slices.Contains(classes, cellClass)
	if namesCell && d.levels == nil && len(d.instanceNames.withPrefix(plain+d.divider)) > 0 {
		hint = "; " + lex.Quote(plain) + " is a level of hierarchy, which a flat netlist has no object for: name the cells or pins in it, or give --verilog"
	}
	r.warnf("%s matches no %s%s", lex.Quote(word), strings.Join(names, " or "), hint)
}

// pins resolves ports and pins. A module's pin stands for the loads behind it.
func (r *reader) pins(list string) []constraint.Pin {
	return r.leavesOf(r.namedPins(list), false)
}

func (r *reader) indices(list string, class objectClass) (indices []int32) {
	for _, o := range r.objects(list, class) {
		indices = append(indices, o.index)
	}
	return indices
}

func (r *reader) fullName(o object) string {
	d := r.design
	switch o.class {
	case edgeClass, libEdgeClass:
		from, to := d.endsOf(o)
		return r.fullName(from) + " -> " + r.fullName(to)
	case clockClass:
		return r.state.clocks[o.index].Name
	case portClass:
		return d.portNames.all()[o.index]
	case cellClass:
		return d.instanceNames.all()[o.index]
	case pinClass:
		return d.instanceNames.all()[o.index] + d.divider + unescape(d.describe(o.asPin()).Name)
	case netClass:
		return d.netNames.all()[o.index]
	case libCellClass:
		return d.cellNames.all()[o.index]
	}
	return d.cellNames.all()[o.index] + "/" + unescape(d.master(o.index).Pins[o.pin].Name)
}

// distinct keeps the first of each object.
func distinct(objects []object) []object {
	seen := make(map[object]bool, len(objects))
	return slices.DeleteFunc(objects, func(o object) bool {
		repeated := seen[o]
		seen[o] = true
		return repeated
	})
}
