package sdc

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"dualplace/internal/constraint"
)

// pathKey is a hash of the -from, -through and -to of an exception. These may name every register, so they are too
// large to be a key themselves.
type pathKey [sha256.Size]byte

// exceptions holds the latest exception of each kind for each pathKey. Entries of list that have been reset are nil.
type exceptions struct {
	list      []*constraint.Exception
	positions map[pathKey][]int
}

func (r *reader) exceptionCommands() []command {
	const (
		valued = fromToOptions + "-through -rise_through -fall_through -comment"
		flags  = "-rise -fall -reset_path "
	)
	return []command{
		{names: "set_false_path", valueOptions: valued, flags: flags + "-setup -hold", effect: func(c *call) {
			r.addException(c, &constraint.Exception{Kind: constraint.FalsePath})
		}},
		{names: "set_multicycle_path", valueOptions: valued, flags: flags + "-setup -hold -start -end", operands: "multiplier", effect: func(c *call) {
			if c.forSetup() {
				cycles := r.parseInteger(c, "multiplier", c.operands[0], math.MinInt32)
				r.addException(c, &constraint.Exception{Kind: constraint.Multicycle, Cycles: cycles, OfLaunchClock: c.has("-start")})
			}
		}},
		{names: "set_max_delay", valueOptions: valued, flags: flags + "-ignore_clock_latency -datapath_only -probe", operands: "delay", effect: func(c *call) {
			r.addException(c, &constraint.Exception{
				Kind: constraint.MaxDelay, Delay: r.parseTime(c, "delay", c.operands[0]),
				IgnoreClockLatency: c.has("-ignore_clock_latency") || c.has("-datapath_only"),
			})
		}},
		{names: "unset_path_exceptions reset_path", valueOptions: valued, flags: "-rise -fall -setup -hold", effect: func(c *call) {
			var e constraint.Exception
			if c.forSetup() && r.readPaths(c, &e) && !r.state.exceptions.reset(keyOf(&e)) {
				r.warnf("%s is ignored, since no exception has just these paths", c.name)
			}
		}},
	}
}

func (r *reader) addException(c *call, e *constraint.Exception) {
	if !c.forSetup() || !r.readPaths(c, e) {
		return
	}
	if e.Kind == constraint.FalsePath && e.From.Any() && e.To.Any() && len(e.Through) == 0 {
		r.warnf("%s is ignored, since it has no -from, -through or -to", c.name)
		return
	}
	if e.Kind != constraint.MaxDelay {
		r.warnOfOutputEnds(c, e)
	}
	key := keyOf(e)
	if c.has("-reset_path") {
		r.state.exceptions.reset(key)
	}
	r.state.exceptions.add(key, e)
}

func (x *exceptions) add(key pathKey, e *constraint.Exception) {
	for _, position := range x.positions[key] {
		if x.list[position].Kind == e.Kind {
			x.list[position] = e
			return
		}
	}
	x.positions[key] = append(x.positions[key], len(x.list))
	x.list = append(x.list, e)
}

func (x *exceptions) reset(key pathKey) (found bool) {
	for _, position := range x.positions[key] {
		x.list[position], found = nil, true
	}
	delete(x.positions, key)
	return found
}

func keyOf(e *constraint.Exception) pathKey {
	data := []byte{byte(e.EndEdges)}
	put := func(n int32) { data = binary.LittleEndian.AppendUint32(data, uint32(n)) }
	for _, points := range append([]constraint.Points{e.From, e.To}, e.Through...) {
		put(int32(points.Edges))
		put(int32(len(points.Pins)))
		put(int32(len(points.Clocks)))
		for _, p := range points.Pins {
			put(p.Instance)
			put(p.Index)
		}
		for _, index := range points.Clocks {
			put(index)
		}
	}
	return sha256.Sum256(data)
}

// readPaths reads -from, -through and -to into e. It returns false if one of them names nothing, since leaving that
// option out would widen the exception.
func (r *reader) readPaths(c *call, e *constraint.Exception) bool {
	e.EndEdges, e.From.Edges, e.To.Edges = c.edges(), constraint.BothEdges, constraint.BothEdges
	r.interp.Hold(entrySize)
	for _, o := range c.options {
		var points constraint.Points
		switch {
		case strings.HasSuffix(o.name, "from"):
			points = r.points(o, hasRole(ClockPin), clockClass, cellClass, portClass, pinClass)
			e.From = points
		case strings.HasSuffix(o.name, "to"):
			points = r.points(o, canBeEndpoint, clockClass, cellClass, portClass, pinClass)
			e.To = points
		case strings.HasSuffix(o.name, "through"):
			points = r.points(o, isOutput, cellClass, portClass, pinClass, netClass)
			e.Through = append(e.Through, points)
		default:
			continue
		}
		if points.Any() {
			r.warnIgnored(c, o.name)
			return false
		}
	}
	return true
}

func canBeEndpoint(p MasterPin) bool { return isInput(p) && p.Role != ClockPin }

// points resolves a -from, -through or -to. A cell stands for its wanted pins, and a net for its loads.
func (r *reader) points(o option, wanted func(MasterPin) bool, classes ...objectClass) constraint.Points {
	points := constraint.Points{Edges: edgesOf(o.name)}
	for _, found := range r.pathObjects(o, classes) {
		if found.class == clockClass {
			points.Clocks = append(points.Clocks, found.index)
			continue
		}
		for _, p := range r.pinsAt(found, wanted) {
			if found.class != netClass || r.design.isLoad(p) {
				points.Pins = append(points.Pins, p)
				r.interp.Hold(pinSize)
			}
		}
	}
	slices.SortFunc(points.Pins, comparePins)
	slices.Sort(points.Clocks)
	points.Pins, points.Clocks = slices.Compact(points.Pins), slices.Compact(points.Clocks)
	return points
}

// pinSize is the memory of a constraint.Pin, in bytes.
const pinSize = 8

// warnOfOutputEnds warns of a common mistake: a -from or -to that names only output pins, at which no path starts or
// ends.
func (r *reader) warnOfOutputEnds(c *call, e *constraint.Exception) {
	mayEnd := func(p constraint.Pin) bool { return p.IsPort() || r.design.describe(p).Direction != Output }
	for _, points := range []constraint.Points{e.From, e.To} {
		if len(points.Pins) > 0 && len(points.Clocks) == 0 && !slices.ContainsFunc(points.Pins, mayEnd) {
			r.warnf("%s has no effect, since paths do not start or end at outputs such as %s; name the cell, or use -through",
				c.name, r.fullName(objectOf(points.Pins[0])))
		}
	}
}
