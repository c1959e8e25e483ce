package sdc

import (
	"slices"
	"strings"

	"dualplace/flow/internal/hierarchy"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// byLevel narrows the matches of a pattern in the flat names to those that OpenSTA finds in a hierarchy: a star stays
// within one level, and -hierarchical looks at the last level alone. If that leaves nothing, the constraints were written
// for the flat names, and all matches hold.
func (r *reader) byLevel(found []object, text string, how searchOptions) []object {
	d := r.design
	if d.levels == nil {
		return found
	}
	r.interp.Spend(objectCost * len(found))
	// Each flat net has the name of a net of some level.
	found = slices.DeleteFunc(found, func(o object) bool { return o.class == netClass && !d.isLevelNet(o.index) })
	p := r.compilePattern(text, how)
	dividers := strings.Count(text, d.divider)
	var narrowed, deeper []object
	for _, o := range found {
		depth, path := d.levelOf(o)
		matches := depth <= dividers
		if how.hierarchical {
			matches = p.matchesBit(r.scope + r.fullName(o)[len(path):])
		}
		if matches {
			narrowed = append(narrowed, o)
		} else {
			deeper = append(deeper, o)
		}
	}
	if narrowed == nil {
		return found
	}
	r.warnOfFlatMatches(text, narrowed, deeper)
	return narrowed
}

// warnOfFlatMatches warns if a pattern would find other leaf cells, pins or nets in a flow that links the netlist flat.
// What is inside a module that the pattern has found does not count.
func (r *reader) warnOfFlatMatches(text string, found, deeper []object) {
	d := r.design
	modules, nets := map[int32]bool{}, map[int32]bool{none: true}
	for _, o := range found {
		if d.isHierarchical(o) {
			modules[o.index-int32(len(d.Instances))] = true
		} else if o.class == netClass {
			nets[d.wholeNet(o).index] = true
		}
	}
	isMissed := func(o object) bool {
		if o.class == netClass {
			flat := d.wholeNet(o).index
			return !nets[flat] && d.netNames.all()[flat] == r.fullName(o)
		}
		parent := d.parentOf(o.index)
		for parent != hierarchy.Top && !modules[parent] {
			parent = d.levels.Modules[parent].Parent
		}
		return parent == hierarchy.Top && !d.isHierarchical(o)
	}
	for _, o := range deeper {
		if isMissed(o) {
			r.warnf("%s stays within one level of the hierarchy, as in OpenSTA, but would also match %s in a flat netlist",
				lex.Quote(text), lex.Quote(r.fullName(o)))
			return
		}
	}
}

// levelOf returns the number of dividers between the levels of an object's name, and the path of the module that it is
// in, with a divider at its end.
func (d *design) levelOf(o object) (depth int, path string) {
	var parent int32
	if o.class == netClass {
		parent = d.levelNet(o.index).Module
	} else {
		parent = d.parentOf(o.index)
	}
	if parent != hierarchy.Top {
		path = d.instanceNames.all()[len(d.Instances)+int(parent)] + d.divider
	}
	for ; parent != hierarchy.Top; parent = d.levels.Modules[parent].Parent {
		depth++
	}
	if o.class == pinClass {
		depth++
	}
	return depth, path
}

// flattened replaces the objects of the hierarchy by those of the flat netlist, as most constraints take them: a module's
// pin by the loads that it leads to, and a level's net by the whole net. A module itself takes no constraint but -through.
func (r *reader) flattened(objects []object) (flat []object) {
	d := r.design
	if d.levels == nil {
		return objects
	}
	for _, o := range objects {
		switch {
		case o.class == netClass && d.isLevelNet(o.index):
			if net := d.wholeNet(o); net.index != none {
				flat = append(flat, net)
			}
		case !d.isHierarchical(o):
			flat = append(flat, o)
		case o.class == pinClass:
			flat = append(flat, objectsOf(r.leavesOf([]constraint.Pin{o.asPin()}, false))...)
		default:
			r.warnf("%s is a module, on which this constraint has no effect, as in OpenSTA; name the cells in it", lex.Quote(r.fullName(o)))
		}
	}
	return flat
}

// leavesOf is design.leafPins for the pins that a constraint names.
func (r *reader) leavesOf(pins []constraint.Pin, backward bool) []constraint.Pin {
	r.warnOfFeedthrough(pins)
	return r.design.leafPins(pins, backward, nil)
}

// namedPins resolves ports and pins, and leaves the pins of modules as they are.
func (r *reader) namedPins(list string) (pins []constraint.Pin) {
	for _, o := range r.named(list, portClass, pinClass) {
		pins = append(pins, o.asPin())
	}
	return pins
}

// delayPins resolves the pins of an input or output delay. An output delay on a module's pin is on its drivers.
func (r *reader) delayPins(c *call, list string) []constraint.Pin {
	return r.leavesOf(r.namedPins(list), strings.HasSuffix(c.name, "output_delay"))
}

// wholeNet gives the flat net for a level's net, with the index none if nothing uses it. Other objects stay as they are.
func (d *design) wholeNet(o object) object {
	if o.class == netClass && d.isLevelNet(o.index) {
		o.index = d.levelNet(o.index).Flat
	}
	return o
}

// pathObjects resolves a -from, -through or -to to objects of the flat netlist. A path goes through a module if it goes
// through one of its pins, and through such a pin or a level's net if it reaches one of the loads behind that.
// onWires says that the objects are all such loads.
func (r *reader) pathObjects(o option, classes []objectClass) (objects []object, onWires bool) {
	d := r.design
	isThrough := strings.HasSuffix(o.name, "through")
	var others []object
	var crossed []constraint.Pin
	for _, found := range r.named(o.value, classes...) {
		switch {
		case found.class == netClass && d.isLevelNet(found.index):
			r.warnOfNetBetweenModules(found)
			crossed = append(crossed, d.loadsOn(d.levelNet(found.index).Same, false)...)
		case d.isHierarchical(found) && isThrough:
			crossed = append(crossed, r.pinsAt(found, isSignal)...)
		case d.isHierarchical(found) && found.class == pinClass:
			r.warnf("%s is a pin of a module, where no path starts or ends; use -through", lex.Quote(r.fullName(found)))
		default:
			others = append(others, found)
		}
	}
	return append(r.flattened(others), objectsOf(r.leavesOf(crossed, false))...), others == nil
}

// flattenClockSources moves each clock that is defined on a module's pin to the cells that make it or else to the loads
// behind that pin, except those behind the source of another clock.
func (r *reader) flattenClockSources(clocks []constraint.Clock) {
	d := r.design
	if d.levels == nil {
		return
	}
	stops := r.clockSources()
	for i := range clocks {
		var sources []constraint.Pin
		for _, p := range clocks[i].Sources {
			if drivers := d.innerDrivers(p, stops); drivers != nil {
				sources = append(sources, drivers...)
			} else {
				sources = append(sources, p)
			}
		}
		clocks[i].Sources = d.leafPins(sources, false, stops)
	}
}

// innerDrivers returns the drivers of a module's pin, if they are in the module and their signal has no other way out.
// A clock that starts there also ends at data pins and output ports, which one that starts at the loads does not.
func (d *design) innerDrivers(p constraint.Pin, stops map[constraint.Pin]bool) []constraint.Pin {
	if !d.isModule(p.Instance) {
		return nil
	}
	drivers := d.leafPins([]constraint.Pin{p}, true, stops)
	isOutside := func(other constraint.Pin) bool { return !d.isInside(other.Instance, d.module(p.Instance)) }
	if slices.ContainsFunc(drivers, isOutside) || slices.ContainsFunc(d.loadsBeside(p), isOutside) {
		return nil
	}
	return drivers
}

// loadsBeside lists the loads on the net of a module's pin that a signal reaches without passing that pin.
func (d *design) loadsBeside(p constraint.Pin) (loads []constraint.Pin) {
	behind := setOf(objectsOf(d.leafPins([]constraint.Pin{p}, false, nil)))
	for _, other := range d.pinsOn(d.netOf(p)) {
		if d.isLoad(other) && !behind[objectOf(other)] {
			loads = append(loads, other)
		}
	}
	return loads
}
