package sdc

import (
	"slices"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// Some constraints on modules hold here as they are written, but not in OpenSTA, so the flow will time other paths.

func (r *reader) quotedName(p constraint.Pin) string { return lex.Quote(r.fullName(objectOf(p))) }

// warnOfNetBetweenModules warns of a -through on a level's net that leads from one of its modules to another.
func (r *reader) warnOfNetBetweenModules(net object) {
	d := r.design
	var leaves, enters bool
	for _, p := range d.pinsOn(net.index) {
		if d.isModule(p.Instance) {
			leaves, enters = leaves || d.passes(p, false), enters || d.passes(p, true)
		}
	}
	if leaves && enters {
		r.warnf("OpenSTA misses the paths through the net %s from one module to another, which count here; name a module's pin", lex.Quote(r.fullName(net)))
	}
}

// warnOfFeedthrough warns of a constraint on a module's pin that an assign statement joins to another of its pins.
func (r *reader) warnOfFeedthrough(pins []constraint.Pin) {
	d := r.design
	for _, p := range pins {
		if !d.isModule(p.Instance) {
			continue
		}
		joined := d.indexLevels().ports[d.module(p.Instance).Inner[p.Index]]
		r.interp.Spend(objectCost * len(joined))
		if slices.ContainsFunc(joined, func(other constraint.Pin) bool { return d.passes(other, true) != d.passes(p, true) }) {
			r.warnf("OpenSTA may miss this constraint, since an assign takes %s straight through its module; name the pins of cells", r.quotedName(p))
			return
		}
	}
}

// warnOfClockOnModule warns of a clock's source that is a module's pin, if a cell drives it and other loads too.
func (r *reader) warnOfClockOnModule(sources []constraint.Pin) {
	d := r.design
	r.warnOfFeedthrough(sources)
	isOfCell := func(p constraint.Pin) bool { return !p.IsPort() }
	for _, p := range sources {
		if d.isModule(p.Instance) && slices.ContainsFunc(d.leafPins([]constraint.Pin{p}, true, nil), isOfCell) && d.loadsBeside(p) != nil {
			r.warnf("OpenSTA does not time the paths from the driver of the clock at %s to its other loads, which count here", r.quotedName(p))
		}
	}
}

// warnIgnoredOnModule warns if one of the objects of a clock's constraint is a module's pin.
func (r *reader) warnIgnoredOnModule(what string, objects []object) {
	if i := slices.IndexFunc(objects, r.design.isHierarchical); i >= 0 {
		r.warnf("OpenSTA ignores %s on %s, a module's pin, which counts here; name the clock", what, lex.Quote(r.fullName(objects[i])))
	}
}
