package sdc

import (
	"cmp"
	"slices"
	"strings"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// clock keeps its index when it is deleted, since handles and other constraints refer to it.
type clock struct {
	constraint.Clock
	generator *generator
	deleted   bool
}

type namedGroups struct {
	name   string
	groups constraint.ClockGroups
}

func (r *reader) clockCommands() []command {
	const relations = "-asynchronous -logically_exclusive -physically_exclusive -exclusive "
	propagate := func(c *call) {
		for _, index := range r.clocksOn(r.named(c.operands[0], clockClass, portClass, pinClass)) {
			r.state.clocks[index].Propagated = c.name == "set_propagated_clock"
		}
		if !c.unsets() {
			r.warnf("%s is left out: clocks are timed as ideal, since a floorplan has no clock tree", c.name)
		}
	}
	return []command{
		{names: "create_clock", valueOptions: "-name -period -waveform -comment", flags: "-add", operands: "sources?", effect: r.createClock},
		{names: "create_generated_clock", flags: "-add -invert -combinational", operands: "pins", effect: r.createGeneratedClock,
			valueOptions: "-name -source -master_clock -divide_by -multiply_by -duty_cycle -edges -edge_shift -comment"},
		{names: "delete_clock delete_generated_clock remove_clock remove_generated_clock", flags: "-all", operands: "clocks?", effect: r.deleteClocks},
		{names: "set_propagated_clock unset_propagated_clock remove_propagated_clock", operands: "objects", effect: propagate},
		{names: "set_clock_groups", valueOptions: "-name -group -comment", flags: relations + "-allow_paths", effect: r.setClockGroups},
		{names: "unset_clock_groups remove_clock_groups", valueOptions: "-name", flags: relations + "-all", effect: func(c *call) {
			names := r.interp.List(c.value("-name"))
			r.state.clockGroups = slices.DeleteFunc(r.state.clockGroups, func(g namedGroups) bool {
				return c.has("-all") || slices.Contains(names, g.name)
			})
		}},
		{names: "set_sense set_clock_sense", valueOptions: "-type -clocks -pulse", operands: "pins", effect: r.setSense,
			flags: "-positive -negative -stop_propagation -logical_stop_propagation -non_unate -clock_leaf"},
	}
}

func (r *reader) createClock(c *call) {
	period := r.parseTime(c, "period", r.requiredOption(c, "-period"))
	if period < minPeriod {
		r.interp.Failf("%s: found the period %s, expected one above 0", c.name, lex.Quote(c.value("-period")))
	}
	waveform := constraint.RiseFall{0, period / 2}
	if text, given := c.lookup("-waveform"); given {
		var times []float64
		for _, item := range r.interp.List(text) {
			times = append(times, r.parseTime(c, "waveform", item))
		}
		if len(times) == 0 || len(times)%2 != 0 || !slices.IsSorted(times) {
			r.interp.Failf("%s: found the waveform %s, expected pairs of rising and falling times in order", c.name, lex.Quote(text))
		}
		waveform = constraint.RiseFall(times)
		if len(times) > 2 {
			r.warnNotModelled("a clock's second pulse in one period")
		}
	}
	defined := r.defineClock(c, r.sourcesOf(c))
	defined.Period, defined.Waveform = period, waveform
}

// minPeriod is in picoseconds.
const minPeriod = 1e-6

// sourcesOf returns the source pins that a clock command names. A net stands for its drivers.
func (r *reader) sourcesOf(c *call) (sources []constraint.Pin) {
	if len(c.operands) == 0 {
		return nil
	}
	for _, o := range distinct(r.named(c.operands[0], portClass, pinClass, netClass)) {
		if o.class == netClass && r.design.isLevelNet(o.index) {
			sources = append(sources, r.design.loadsOn(r.design.levelNet(o.index).Same, true)...)
			continue
		}
		for _, p := range r.pinsAt(o, nil) {
			if o.class != netClass || r.design.drives(p) {
				sources = append(sources, p)
			}
		}
	}
	r.warnOfClockOnModule(sources)
	return sources
}

// defineClock creates or redefines a clock. Without -add, other clocks lose these sources, and are deleted if they have
// no other. A redefined clock keeps its other settings.
func (r *reader) defineClock(c *call, sources []constraint.Pin) *clock {
	name := c.value("-name")
	if name == "" {
		if len(sources) == 0 {
			r.interp.Failf("%s: the clock has no source and no name; correct its port, or give a virtual clock a -name", c.name)
		}
		name = r.fullName(objectOf(sources[0]))
	}
	var defined *clock
	taken := setOf(objectsOf(sources))
	for _, other := range r.state.clocks {
		r.interp.Spend(objectCost / 8 * (1 + len(other.Sources)))
		switch {
		case other.deleted:
		case other.Name == name:
			defined = other
		case !c.has("-add") && len(other.Sources) > 0:
			other.Sources = slices.DeleteFunc(other.Sources, func(p constraint.Pin) bool { return taken[objectOf(p)] })
			other.deleted = len(other.Sources) == 0
			if other.deleted {
				r.warnf("the clock %s takes the place of %s; use -add to keep both", lex.Quote(name), lex.Quote(other.Name))
			}
		}
	}
	if defined == nil {
		defined = &clock{Clock: constraint.Clock{Name: name}}
		r.state.clocks = append(r.state.clocks, defined)
	}
	r.interp.Hold(len(name) + objectSize*len(sources))
	defined.Sources = sources
	defined.Master = none
	defined.generator = nil
	return defined
}

func (r *reader) deleteClocks(c *call) {
	list := "*"
	if !c.has("-all") {
		list = strings.Join(c.operands, " ")
	}
	for _, index := range r.indices(list, clockClass) {
		if target := r.state.clocks[index]; target.generator != nil || !strings.Contains(c.name, "generated") {
			target.deleted, target.Sources = true, nil
		}
	}
}

// clockOption returns the one clock that an option names, or none if the option is absent. If it matches no clock,
// there is a warning and ok is false.
func (r *reader) clockOption(c *call, name string) (index int32, ok bool) {
	list, given := c.lookup(name)
	if !given {
		return none, true
	}
	clocks := r.indices(list, clockClass)
	if len(clocks) == 0 {
		r.warnIgnored(c, name)
		return none, false
	}
	if len(clocks) > 1 {
		r.interp.Failf("%s: %s matches %d clocks, expected one", c.name, name, len(clocks))
	}
	return clocks[0], true
}

func (r *reader) warnIgnored(c *call, option string) {
	r.warnf("%s is ignored, since its %s names nothing", c.name, option)
}

// clockSources returns the pins at which some clock is defined.
func (r *reader) clockSources() map[constraint.Pin]bool {
	sources := map[constraint.Pin]bool{}
	for _, c := range r.state.clocks {
		r.interp.Spend(objectCost * (1 + len(c.Sources)))
		for _, p := range c.Sources {
			sources[p] = true
		}
	}
	return sources
}

// clocksOn lists the clocks among the objects, and those that are defined on their ports and pins.
func (r *reader) clocksOn(objects []object) (indices []int32) {
	named := setOf(objects)
	for i, c := range r.state.clocks {
		r.interp.Spend(8 * (1 + len(c.Sources)))
		isSource := slices.ContainsFunc(c.Sources, func(p constraint.Pin) bool { return named[objectOf(p)] })
		if isSource || named[object{class: clockClass, index: int32(i)}] {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// clocksAt lists the clocks that reach a pin, leaving out the clock except, which may be none.
func (r *reader) clocksAt(pin constraint.Pin, except int32) (found []object) {
	r.design.walkClockNetwork([]constraint.Pin{pin}, true, func(p constraint.Pin) bool {
		before := len(found)
		for _, index := range r.clocksOn([]object{objectOf(p)}) {
			if index != except {
				found = append(found, object{class: clockClass, index: index})
			}
		}
		return len(found) == before
	})
	slices.SortFunc(found, func(a, b object) int { return cmp.Compare(a.index, b.index) })
	return slices.Compact(found)
}

// clockedInstances returns the instances with a clock pin that one of the clocks reaches.
func (r *reader) clockedInstances(clocks []int32) map[int32]bool {
	clocked := map[int32]bool{}
	stops := r.clockSources()
	var start []constraint.Pin
	for _, index := range clocks {
		start = append(start, r.state.clocks[index].Sources...)
	}
	for _, p := range start {
		delete(stops, p)
	}
	r.design.walkClockNetwork(start, false, func(p constraint.Pin) bool {
		if !stops[p] && r.design.describe(p).Role == ClockPin {
			clocked[p.Instance] = true
		}
		return !stops[p]
	})
	return clocked
}

func (r *reader) setClockGroups(c *call) {
	r.requiredOption(c, "-group")
	named := namedGroups{name: c.value("-name")}
	for _, o := range c.options {
		if o.name != "-group" {
			continue
		}
		group := slices.Compact(slices.Sorted(slices.Values(r.indices(o.value, clockClass))))
		if len(group) > 0 && !slices.ContainsFunc(named.groups, func(other []int32) bool { return slices.Equal(other, group) }) {
			named.groups = append(named.groups, group)
			r.interp.Hold(objectSize * len(group))
		}
	}
	r.interp.Spend(8 * len(r.state.clockGroups))
	r.state.clockGroups = slices.DeleteFunc(r.state.clockGroups, func(g namedGroups) bool { return g.name != "" && g.name == named.name })
	if !c.has("-allow_paths") {
		r.state.clockGroups = append(r.state.clockGroups, named)
	}
}

func (r *reader) setSense(c *call) {
	pins := r.pins(c.operands[0])
	if c.value("-type") == "data" || !c.has("-stop_propagation") && !c.has("-logical_stop_propagation") {
		r.warnNotModelled(c.name + ", other than to stop a clock,")
		return
	}
	if c.name == "set_sense" && !c.has("-type") {
		r.warnf("set_sense is followed, but OpenSTA ignores it without -type clock")
	}
	clocks := []int32{none}
	if list, given := c.lookup("-clocks"); given {
		clocks = r.indices(list, clockClass)
	}
	for _, p := range pins {
		for _, index := range clocks {
			*findOrAdd(r, r.state.clockStops, constraint.ClockStop{Pin: p, Clock: index}) = true
		}
	}
}
