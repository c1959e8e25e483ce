package sdc

import (
	"slices"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// logicCommands set constants, disable arcs, protect buffers and derate delays.
func (r *reader) logicCommands() []command {
	return []command{
		{names: "set_case_analysis", operands: "value pins", effect: r.setCaseAnalysis},
		{names: "set_logic_zero", operands: "pins", effect: func(c *call) { r.setCase(r.state.logicValues, c.operands[0], false) }},
		{names: "set_logic_one", operands: "pins", effect: func(c *call) { r.setCase(r.state.logicValues, c.operands[0], true) }},
		{names: "unset_case_analysis remove_case_analysis", operands: "pins", effect: func(c *call) {
			for _, p := range r.pins(c.operands[0]) {
				delete(r.state.cases, p)
			}
		}},
		{names: "set_disable_timing unset_disable_timing remove_disable_timing", valueOptions: "-from -to", operands: "objects", effect: r.disableTiming},
		{names: "set_dont_touch unset_dont_touch", operands: "objects value?", effect: r.setDontTouch},
		{names: "set_timing_derate", operands: "factor objects?", effect: r.setDerate,
			flags: edgeAndMinMaxFlags + "-early -late -clock -data -cell_delay -net_delay -cell_check"},
		{names: "unset_timing_derate reset_timing_derate", effect: func(*call) { r.state.derates = newDerates() }},
	}
}

func (r *reader) setCaseAnalysis(c *call) {
	switch c.operands[0] {
	case "0", "zero":
		r.setCase(r.state.cases, c.operands[1], false)
	case "1", "one":
		r.setCase(r.state.cases, c.operands[1], true)
	case "rise", "rising", "fall", "falling":
		r.warnNotModelled("set_case_analysis with an edge")
	default:
		r.interp.Failf("%s: found %s, expected 0, 1, zero, one, rising or falling", c.name, lex.Quote(c.operands[0]))
	}
}

func (r *reader) setCase(values map[constraint.Pin]*bool, list string, value bool) {
	for _, p := range r.pins(list) {
		*findOrAdd(r, values, p) = value
	}
}

func (r *reader) disableTiming(c *call) {
	disable := func(arcs constraint.DisabledArcs) { *findOrAdd(r, r.state.disabledArcs, arcs) = !c.unsets() }
	objects := r.named(c.operands[0], cellClass, portClass, pinClass, libCellClass, libPinClass, edgeClass, libEdgeClass)
	for _, o := range r.disableEdges(c, r.flattened(r.disableModulePins(c, objects))) {
		instance := int32(none)
		master := o.index
		if o.class == cellClass {
			instance = o.index
			master = r.design.Instances[o.index].Master
		}
		if o.class != cellClass && o.class != libCellClass && len(c.options) > 0 {
			r.warnf("%s ignores -from and -to for a pin or a port", c.name)
		}
		switch {
		case o.class == portClass || o.class == pinClass:
			*findOrAdd(r, r.state.disabledPins, o.asPin()) = !c.unsets()
		case len(r.design.master(master).Pins) == 0:
			// The design does not use this cell.
		case o.class == libPinClass:
			r.interp.Spend(len(r.design.Instances))
			for i, other := range r.design.Instances {
				if other.Master == master {
					*findOrAdd(r, r.state.disabledPins, constraint.Pin{Instance: int32(i), Index: o.pin}) = !c.unsets()
				}
			}
		default:
			targets := r.arcEnds(c, "-to", master)
			for _, from := range r.arcEnds(c, "-from", master) {
				for _, to := range targets {
					disable(constraint.DisabledArcs{Instance: instance, Master: master, From: from, To: to})
				}
			}
		}
	}
}

// disableModulePins cuts the wires through the pins of modules, and returns the other objects.
func (r *reader) disableModulePins(c *call, objects []object) (others []object) {
	for _, o := range objects {
		if o.class != pinClass || !r.design.isHierarchical(o) {
			others = append(others, o)
			continue
		}
		for _, load := range r.flattened([]object{o}) {
			*findOrAdd(r, r.state.unreachedPins, load.asPin()) = !c.unsets()
		}
	}
	return others
}

// arcEnds returns the pins of a master that the -from or -to of set_disable_timing names. If the option is absent, it
// returns the one entry none, for any pin.
func (r *reader) arcEnds(c *call, option string, master int32) (pins []int32) {
	list, given := c.lookup(option)
	if !given {
		return []int32{none}
	}
	for name := range listWords(list) {
		if o, isHandle := r.parseHandle(name); isHandle {
			name, _ = r.property(o, "name")
		}
		pins = append(pins, r.masterPins(master, glob(name))...)
	}
	if len(pins) == 0 {
		r.warnf("%s matches no pin of %s", lex.Quote(list), r.design.master(master).Name)
	}
	return pins
}

func (r *reader) setDontTouch(c *call) {
	protects := !c.unsets() && (len(c.operands) == 1 || c.operands[1] != "false" && c.operands[1] != "0")
	if c.operands[0] == r.design.Design {
		return // Synthesis scripts protect the design from their own optimiser.
	}
	for _, o := range r.objects(c.operands[0], cellClass, netClass, libCellClass, portClass, pinClass) {
		*findOrAdd(r, r.state.protected, o) = protects
	}
}

// protectedInstances lists the instances that set_dont_touch names, and those on the nets that it names.
func (r *reader) protectedInstances() (instances []int32) {
	for o, protected := range r.state.protected {
		switch {
		case !*protected:
		case o.class == cellClass:
			instances = append(instances, o.index)
		case o.class == netClass:
			for _, p := range r.pinsAt(o, nil) {
				instances = append(instances, p.Instance)
			}
		}
	}
	slices.Sort(instances)
	return slices.DeleteFunc(slices.Compact(instances), func(instance int32) bool { return instance == none })
}

type derates struct {
	early, late constraint.Derate
	// The factor of an instance takes precedence over that of its master.
	ofInstance, ofMaster map[int32]*float64
	ofClockCells         bool
}

func newDerates() derates {
	one := constraint.Derate{DataCell: 1, DataNet: 1, ClockCell: 1, ClockNet: 1, Check: 1}
	return derates{one, one, map[int32]*float64{}, map[int32]*float64{}, false}
}

func (r *reader) setDerate(c *call) {
	factor := r.parseNonNegative(c, "factor", c.operands[0])
	if factor > 2 {
		r.warnf("%s multiplies delays by %g, which is more than 2; 1.05 adds 5%%", c.name, factor)
	}
	all := &r.state.derates
	if !c.appliesTo("-max", "-min") {
		return
	}
	if c.edges() != constraint.BothEdges {
		r.warnf("%s is taken for both edges", c.name)
	}
	if len(c.operands) == 2 {
		r.derateObjects(c, factor)
		return
	}
	if c.appliesTo("-early", "-late") {
		assignDerate(&all.early, c, factor)
	}
	if c.appliesTo("-late", "-early") {
		assignDerate(&all.late, c, factor)
	}
}

func assignDerate(to *constraint.Derate, c *call, factor float64) {
	data, clock := c.appliesTo("-data", "-clock"), c.appliesTo("-clock", "-data")
	unnamed := !c.has("-cell_delay") && !c.has("-net_delay") && !c.has("-cell_check")
	cells := unnamed || c.has("-cell_delay")
	nets := unnamed || c.has("-net_delay")
	for field, applies := range map[*float64]bool{
		&to.DataCell: data && cells, &to.DataNet: data && nets, &to.ClockCell: clock && cells, &to.ClockNet: clock && nets,
		&to.Check: data && c.has("-cell_check"),
	} {
		if applies {
			*field = factor
		}
	}
}

func (r *reader) derateObjects(c *call, factor float64) {
	if c.operands[1] == r.design.Design {
		c.operands = c.operands[:1]
		r.setDerate(c)
		return
	}
	for _, o := range r.objects(c.operands[1], cellClass, libCellClass, netClass) {
		switch {
		case !c.appliesTo("-late", "-early"):
		case !c.appliesTo("-data", "-clock"):
			// Ideal clocks have no delays to scale, unless they end at data pins.
			r.state.derates.ofClockCells = true
		case o.class == netClass || !c.appliesTo("-cell_delay", "-cell_check"):
			r.warnNotModelled("the derate of one net or one cell's checks")
		case o.class == cellClass:
			*findOrAdd(r, r.state.derates.ofInstance, o.index) = factor
		default:
			*findOrAdd(r, r.state.derates.ofMaster, o.index) = factor
		}
	}
}
