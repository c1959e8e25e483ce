package sdc

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// graphCommands look along the timing arcs.
func (r *reader) graphCommands() []command {
	const flags, valued = "-flat -only_cells ", " -levels -pin_levels -trace_arcs"
	return []command{
		{names: "get_fanin", flags: flags + "-startpoints_only", valueOptions: "-to" + valued, result: func(c *call) string { return r.cone(c, "-to") }},
		{names: "get_fanout", flags: flags + "-endpoints_only", valueOptions: "-from" + valued, result: func(c *call) string { return r.cone(c, "-from") }},
		{names: "get_timing_edges", valueOptions: "-from -to -of_objects -filter", result: r.timingEdges},
	}
}

// cone implements get_fanin, whose option is -to, and get_fanout.
func (r *reader) cone(c *call, option string) string {
	d := r.design
	backward := option == "-to"
	if c.value("-trace_arcs") != "all" && len(r.state.cases)+len(r.state.disabledPins)+len(r.state.disabledArcs) > 0 {
		r.warnf("%s also follows the arcs that set_case_analysis and set_disable_timing switch off", c.name)
	}
	var start []constraint.Pin
	for _, o := range r.objects(r.requiredOption(c, option), portClass, pinClass, netClass) {
		for _, p := range r.pinsAt(o, nil) {
			if o.class != netClass || backward || d.isLoad(p) {
				start = append(start, p)
			}
		}
	}
	limit := func(name string) int {
		if text, given := c.lookup(name); given {
			return r.parseInteger(c, "count of levels", text, 0)
		}
		return 0
	}
	walk := coneWalk{design: d, backward: backward, maxCells: limit("-levels"), maxPins: limit("-pin_levels")}
	pins, ends := walk.from(start)
	if c.has("-startpoints_only") || c.has("-endpoints_only") {
		pins = ends
	}
	slices.SortFunc(pins, comparePins)
	if !c.has("-only_cells") {
		return r.collection(objectsOf(pins))
	}
	var cells []object
	for _, p := range pins {
		if !p.IsPort() {
			cells = append(cells, object{class: cellClass, index: p.Instance})
		}
	}
	return r.collection(slices.Compact(cells))
}

// coneWalk follows wires and logic as far as the registers.
type coneWalk struct {
	*design
	backward bool
	// maxCells and maxPins limit the length of a path, unless they are 0.
	maxCells, maxPins int
}

// from returns the pins that the walk reaches, and those of them at which paths start or end.
func (w coneWalk) from(start []constraint.Pin) (pins, ends []constraint.Pin) {
	type depth struct{ cells, pins int }
	depths := map[constraint.Pin]depth{}
	visit := func(p constraint.Pin, at depth) {
		w.spend(objectCost)
		if _, seen := depths[p]; !seen {
			depths[p] = at
			pins = append(pins, p)
		}
	}
	for _, p := range start {
		visit(p, depth{})
	}
	for done := 0; done != len(pins); done++ {
		p, at := pins[done], depths[pins[done]]
		onWire := w.acrossWire(p, w.backward)
		inCell, stops := w.acrossCell(p)
		if stops || len(onWire)+len(inCell) == 0 {
			ends = append(ends, p)
		}
		if stops || w.maxCells > 0 && at.cells >= w.maxCells || w.maxPins > 0 && at.pins >= w.maxPins {
			continue
		}
		for _, next := range onWire {
			visit(next, depth{at.cells, at.pins + 1})
		}
		for _, next := range inCell {
			visit(next, depth{at.cells + 1, at.pins + 1})
		}
	}
	return pins, ends
}

// acrossCell lists the pins of a pin's cell that are next on the walk. stops says that the pin is a register's clock or,
// on the way forward, has a check.
func (w coneWalk) acrossCell(p constraint.Pin) (next []constraint.Pin, stops bool) {
	arcs := w.arcsOf(w.masterAt(p.Instance))
	w.spend(objectCost + 8*len(arcs))
	for i := range arcs {
		a := &arcs[i]
		if a.Kind == circuit.Launch && a.From == p.Index || !w.backward && a.Kind.IsCheck() && a.To == p.Index {
			return nil, true
		}
		passes := a.Kind == circuit.Combinational || a.Kind == circuit.Enable || a.Kind == circuit.Launch
		if near, far := endsFrom(a, w.backward); passes && near == p.Index {
			next = append(next, constraint.Pin{Instance: p.Instance, Index: far})
		}
	}
	return next, false
}

// acrossWire lists the loads of a driver or, if backward is set, the drivers of a load.
func (d *design) acrossWire(p constraint.Pin, backward bool) []constraint.Pin {
	leaves, arrives := d.drives, d.isLoad
	if backward {
		leaves, arrives = arrives, leaves
	}
	if !leaves(p) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(d.pinsOn(d.netOf(p))), func(other constraint.Pin) bool { return other == p || !arrives(other) })
}
