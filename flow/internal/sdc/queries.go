package sdc

import (
	"slices"
	"strings"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

func (r *reader) queryCommands() []command {
	commands := []command{
		{names: "all_clocks", result: func(*call) string { return r.collection(r.findClocks(glob("*"))) }},
		{names: "all_inputs", flags: "-no_clocks -exclude_clock_ports -edge_triggered -level_sensitive", valueOptions: "-clock",
			result: func(c *call) string { return r.allPorts(c, isInput, r.state.inputDelays) }},
		{names: "all_outputs", flags: "-edge_triggered -level_sensitive", valueOptions: "-clock",
			result: func(c *call) string { return r.allPorts(c, isOutput, r.state.outputDelays) }},
		{names: "all_registers", valueOptions: "-clock -rise_clock -fall_clock", result: r.allRegisters,
			flags: "-cells -data_pins -clock_pins -async_pins -output_pins -level_sensitive -edge_triggered -no_hierarchy"},
		{names: "current_design get_designs", operands: "design?", flags: "-quiet", result: r.currentDesign},
		{names: "current_instance", operands: "instance?", effect: r.currentInstance},
		{names: "set_hierarchy_separator", operands: "separator", effect: func(c *call) { r.divider = r.checkDivider(c, c.operands[0]) }},
		// Cells are found by their own names, so a library need be no more than a word.
		{names: "get_libs get_lib", flags: "-regexp -nocase -quiet", valueOptions: "-filter", operands: "patterns?",
			result: func(*call) string { return "*" }},
	}
	for position, name := range classNames[:edgeClass] {
		commands = append(commands, command{
			names: "get_" + name + "s get_" + name, operands: "patterns?",
			valueOptions: "-filter -of_objects -hsc", flags: "-hierarchical -regexp -nocase -quiet -leaf -segments",
			result: func(c *call) string { return r.collection(r.query(c, objectClass(position))) },
		})
	}
	return commands
}

func (r *reader) checkDivider(c *call, divider string) string {
	if len(divider) != 1 || !strings.ContainsAny(divider, "/@^#.|") {
		r.interp.Failf("%s: found %s, expected one of / @ ^ # . | as the separator", c.name, lex.Quote(divider))
	}
	return divider
}

func (r *reader) currentDesign(c *call) string {
	name := r.design.Design
	if len(c.operands) > 0 && name != "" && !glob(c.operands[0]).matches(unescape(name)) {
		r.warnf("the constraints are for the design %s, but this one is %s", lex.Quote(c.operands[0]), lex.Quote(name))
	}
	return name
}

func (r *reader) currentInstance(c *call) {
	d := r.design
	switch {
	case len(c.operands) == 0 || c.operands[0] == "":
		r.scope = ""
	case c.operands[0] == "..":
		r.scope = r.scope[:strings.LastIndex(strings.TrimSuffix(r.scope, d.divider), d.divider)+1]
	case c.operands[0] != ".":
		r.scope = unescape(r.fullPath(c.operands[0], searchOptions{})) + d.divider
		if len(d.instanceNames.withPrefix(r.scope)) == 0 {
			r.interp.Failf("current_instance: no cell's name begins with %s; name a level of the hierarchy", lex.Quote(r.scope))
		}
	}
}

func (r *reader) query(c *call, wanted objectClass) (found []object) {
	how := searchOptions{regexp: c.has("-regexp"), nocase: c.has("-nocase"), hierarchical: c.has("-hierarchical"), quiet: c.has("-quiet")}
	if divider, given := c.lookup("-hsc"); given {
		how.divider = r.checkDivider(c, divider)
	}
	owners, isRelative := c.lookup("-of_objects")
	switch {
	case isRelative:
		for _, owner := range r.resolve(owners, searchOptions{quiet: how.quiet}, ownerClasses[wanted]) {
			if c.has("-leaf") {
				owner = r.design.wholeNet(owner)
			}
			related := r.related(owner, wanted)
			r.interp.Spend(objectCost * (1 + len(related)))
			found = append(found, related...)
		}
		found = distinct(found)
		if len(found) == 0 && owners != "" && !how.quiet {
			r.warnf("%s -of_objects matches nothing", c.name)
		}
	case len(c.operands) == 0:
		found = r.find(wanted, "*", searchOptions{})
	default:
		found = r.resolve(c.operands[0], how, []objectClass{wanted})
	}
	if filter, given := c.lookup("-filter"); given {
		found = r.filter(found, filter, how)
	}
	return found
}

// ownerClasses has, for each class, those that -of_objects may name.
var ownerClasses = map[objectClass][]objectClass{
	clockClass:   {portClass, pinClass, netClass},
	portClass:    {netClass, clockClass},
	cellClass:    {portClass, pinClass, netClass},
	pinClass:     {cellClass, netClass, clockClass},
	netClass:     {cellClass, portClass, pinClass},
	libCellClass: {cellClass, libPinClass},
	libPinClass:  {libCellClass, pinClass},
}

// related implements -of_objects: it returns the objects of a class that are connected to owner.
func (r *reader) related(owner object, wanted objectClass) (found []object) {
	d := r.design
	if wanted == libCellClass || wanted == libPinClass {
		return r.libraryObjects(owner, wanted)
	}
	pins := r.pinsAt(owner, isSignal)
	if owner.class == portClass && wanted == cellClass {
		pins = d.pinsOn(d.nearestNet(owner.asPin()))
	}
	for _, p := range pins {
		switch o := objectOf(p); {
		case wanted == o.class:
			found = append(found, o)
		case wanted == cellClass && !p.IsPort():
			found = append(found, object{class: cellClass, index: p.Instance})
		case wanted == netClass && d.nearestNet(p) != none:
			found = append(found, object{class: netClass, index: d.nearestNet(p)})
		case wanted == clockClass:
			found = append(found, r.clocksAt(p, none)...)
		}
	}
	return found
}

// pinsAt lists a clock's sources, a net's pins, or the wanted pins of a cell.
func (r *reader) pinsAt(o object, wanted func(MasterPin) bool) []constraint.Pin {
	switch o.class {
	case clockClass:
		return r.state.clocks[o.index].Sources
	case cellClass:
		return r.design.pinsOf(o.index, wanted)
	case netClass:
		return r.design.pinsOn(o.index)
	}
	return []constraint.Pin{o.asPin()}
}

func (r *reader) libraryObjects(owner object, wanted objectClass) (found []object) {
	if r.design.isHierarchical(owner) {
		return nil
	}
	master := owner.index
	if owner.class == cellClass || owner.class == pinClass {
		master = r.design.Instances[owner.index].Master
	}
	switch {
	case master == none:
		return nil
	case wanted == libCellClass:
		return []object{{class: libCellClass, index: master}}
	case owner.class == pinClass:
		return []object{{libPinClass, master, owner.pin}}
	}
	for _, pin := range r.masterPins(master, glob("*")) {
		found = append(found, object{libPinClass, master, pin})
	}
	return found
}

func (r *reader) allPorts(c *call, wanted func(MasterPin) bool, delays ioDelays) string {
	var sources map[constraint.Pin]bool
	if c.has("-no_clocks") || c.has("-exclude_clock_ports") {
		sources = r.clockSources()
	}
	clocks := r.indices(c.value("-clock"), clockClass)
	byClock := c.has("-clock")
	isOfClock := func(delay constraint.IODelay) bool { return slices.Contains(clocks, delay.Clock) }
	var found []object
	r.interp.Spend(objectCost * len(r.design.Ports))
	for i := range r.design.Ports {
		p := constraint.Port(int32(i))
		if wanted(r.design.describe(p)) && !sources[p] && (!byClock || slices.ContainsFunc(delays[p], isOfClock)) {
			found = append(found, objectOf(p))
		}
	}
	return r.collection(found)
}

// registerPins are the pins that each option of all_registers asks for.
var registerPins = map[string]func(MasterPin) bool{
	"-data_pins": hasRole(DataPin), "-clock_pins": hasRole(ClockPin), "-async_pins": hasRole(AsyncPin), "-output_pins": isOutput,
}

func (r *reader) allRegisters(c *call) string {
	d := r.design
	var clocked map[int32]bool
	for _, o := range c.options {
		if strings.HasSuffix(o.name, "_clock") {
			r.warnNotModelled("the edge in all_registers " + o.name)
		}
		if strings.HasSuffix(o.name, "clock") {
			clocked = r.clockedInstances(r.indices(o.value, clockClass))
		}
	}
	flipFlops := c.appliesTo("-edge_triggered", "-level_sensitive")
	latches := c.appliesTo("-level_sensitive", "-edge_triggered")
	wantsPins := slices.ContainsFunc(c.options, func(o option) bool { return registerPins[o.name] != nil })
	wantedPin := func(p MasterPin) bool {
		return slices.ContainsFunc(c.options, func(o option) bool { return registerPins[o.name] != nil && registerPins[o.name](p) })
	}
	var found []object
	r.interp.Spend(32 * len(d.Instances))
	for i := range int32(len(d.Instances)) {
		master := d.masterOf(i)
		onEdge := master.Kind == FlipFlop || master.Kind == Macro && slices.ContainsFunc(master.Pins, hasRole(ClockPin))
		switch isWanted := onEdge && flipFlops || master.Kind == Latch && latches; {
		case !isWanted || clocked != nil && !clocked[i]:
		case wantsPins:
			found = append(found, objectsOf(d.pinsOf(i, wantedPin))...)
		default:
			found = append(found, object{class: cellClass, index: i})
		}
	}
	return r.collection(found)
}
