package sdc

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"dualplace/flow/internal/tcl"
)

// anyClass is the order of the classes in which a bare name is searched, if the command does not give a class.
var anyClass = []objectClass{portClass, cellClass, pinClass, netClass, clockClass, libCellClass, libPinClass, edgeClass, libEdgeClass}

// collectionCommands returns the collection commands of Synopsys's tools, which OpenSTA lacks, and the commands that
// read properties.
func (r *reader) collectionCommands() []command {
	return []command{
		{names: "sizeof_collection", operands: "collection", result: func(c *call) string { return strconv.Itoa(len(r.interp.List(c.operands[0]))) }},
		{names: "copy_collection", operands: "collection", result: func(c *call) string { return c.operands[0] }},
		{names: "index_collection", operands: "collection index last?", result: func(c *call) string {
			return r.interp.Call([]string{"lrange", c.operands[0], c.operands[1], c.operands[len(c.operands)-1]})
		}},
		{names: "foreach_in_collection", operands: "variable collection body", result: func(c *call) string {
			return r.interp.Call([]string{"foreach", c.operands[0], r.collection(r.members(c.operands[1], nil)), c.operands[2]})
		}},
		{names: "filter_collection", flags: "-regexp -nocase -quiet", operands: "collection filter", result: func(c *call) string {
			how := searchOptions{regexp: c.has("-regexp"), nocase: c.has("-nocase"), quiet: c.has("-quiet")}
			return r.collection(r.filter(r.members(c.operands[0], nil), c.operands[1], how))
		}},
		{names: "add_to_collection", flags: "-unique", operands: "collection objects", result: func(c *call) string {
			return r.union(c, c.operands[0], c.operands[1])
		}},
		{names: "append_to_collection", flags: "-unique", operands: "variable objects", result: r.appendToCollection},
		{names: "remove_from_collection delete_from_list", flags: "-intersect", operands: "collection objects", result: r.removeFromCollection},
		{names: "sort_collection", flags: "-descending -dictionary", operands: "collection properties", result: r.sortCollection},
		{names: "compare_collections", flags: "-order_dependent", operands: "collection other", result: r.compareCollections},
		{names: "get_object_name get_full_name query_objects", operands: "objects", result: func(c *call) string {
			return r.propertyList(c.operands[0], anyClass, "full_name", false)
		}},
		{names: "get_name", operands: "object", result: func(c *call) string { return r.propertyList(c.operands[0], anyClass, "name", false) }},
		{names: "get_property get_attribute", flags: "-quiet", valueOptions: "-object_type -class", operands: "objects property", result: r.getProperty},
	}
}

// members resolves a collection. Bare names are searched first in the class of the first of others, the objects that
// they will be combined with.
func (r *reader) members(list string, others []object) []object {
	if len(others) == 0 {
		return r.named(list, anyClass...)
	}
	first := others[0].class
	return r.named(list, slices.Insert(slices.DeleteFunc(slices.Clone(anyClass), func(c objectClass) bool { return c == first }), 0, first)...)
}

func (r *reader) union(c *call, collection, more string) string {
	objects := r.members(collection, nil)
	objects = append(objects, r.members(more, objects)...)
	if c.has("-unique") {
		objects = distinct(objects)
	}
	return r.collection(objects)
}

func (r *reader) appendToCollection(c *call) string {
	name := c.operands[0]
	old := r.interp.Get(c.operands[0])
	if c.has("-unique") {
		return r.interp.Set(name, r.union(c, old, c.operands[1]))
	}
	first, _, _ := strings.Cut(old, " ")
	return r.interp.Append(name, strings.Fields(r.collection(r.members(c.operands[1], r.members(first, nil))))...)
}

func setOf(objects []object) map[object]bool {
	set := make(map[object]bool, len(objects))
	for _, o := range objects {
		set[o] = true
	}
	return set
}

func (r *reader) removeFromCollection(c *call) string {
	objects := r.members(c.operands[0], nil)
	named := setOf(r.members(c.operands[1], objects))
	keep := c.has("-intersect")
	return r.collection(slices.DeleteFunc(objects, func(o object) bool { return named[o] != keep }))
}

func (r *reader) compareCollections(c *call) string {
	a := r.members(c.operands[0], nil)
	b := r.members(c.operands[1], nil)
	return tcl.Boolean(!slices.Equal(a, b) && (c.has("-order_dependent") || !maps.Equal(setOf(a), setOf(b))))
}

// sortCollection sorts with Tcl's lsort, once for each property. The sort is stable, so the last property is sorted
// first.
func (r *reader) sortCollection(c *call) string {
	objects := r.members(c.operands[0], nil)
	direction := "-increasing"
	if c.has("-descending") {
		direction = "-decreasing"
	}
	for _, name := range slices.Backward(r.interp.List(c.operands[1])) {
		rows := make([]string, len(objects))
		order := "-real"
		for i, o := range objects {
			value := r.propertyOrWarn(o, name, false)
			if _, isNumber := tcl.Number(value); !isNumber {
				order = "-ascii"
			}
			rows[i] = r.interp.Join([]string{value, r.collection(objects[i : i+1])})
		}
		if c.has("-dictionary") {
			order = "-dictionary"
		}
		for i, row := range r.interp.List(r.interp.Call([]string{"lsort", order, direction, "-index", "0", r.interp.Join(rows)})) {
			if o, ok := r.parseHandle(row[strings.LastIndexByte(row, ' ')+1:]); ok && i < len(objects) {
				objects[i] = o
			}
		}
	}
	return r.collection(objects)
}

func (r *reader) getProperty(c *call) string {
	classes := anyClass
	name := strings.NewReplacer("instance", "cell", "liberty_cell", "lib_cell", "liberty_port", "lib_pin").
		Replace(c.value("-object_type") + c.value("-class"))
	if position := slices.Index(classNames, name); position >= 0 {
		classes = []objectClass{objectClass(position)}
	}
	return r.propertyList(c.operands[0], classes, c.operands[1], c.has("-quiet"))
}

// propertyList returns a property of objects: the bare value for one object, and a Tcl list for several.
func (r *reader) propertyList(list string, classes []objectClass, name string, quiet bool) string {
	if list == r.design.Design && strings.HasSuffix(name, "name") {
		return list
	}
	var values []string
	for _, o := range r.resolve(list, searchOptions{quiet: quiet}, classes) {
		values = append(values, r.propertyOrWarn(o, name, quiet))
	}
	if len(values) == 1 {
		return values[0]
	}
	return r.interp.Join(values)
}
