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

// exception is one command. Its -from and its -to may have both pins and clocks.
type exception struct {
	constraint.Exception
	// innerStarts and innerEnds are the pins inside the logic at which a set_max_delay or set_min_delay starts or ends paths.
	innerStarts, innerEnds []constraint.InnerPoint
	// holdOnly marks a set_min_delay, of which only the inner points matter.
	holdOnly bool
}

// exceptions holds the latest exception of each kind for each pathKey. Entries of list that have been replaced or reset
// are nil.
type exceptions struct {
	list      []*exception
	positions map[pathKey][]int
}

func (r *reader) exceptionCommands() []command {
	const (
		valued = fromToOptions + "-through -rise_through -fall_through -comment"
		flags  = "-rise -fall -reset_path "
	)
	return []command{
		{names: "set_false_path", valueOptions: valued, flags: flags + "-setup -hold", effect: func(c *call) {
			r.addException(c, constraint.Exception{Kind: constraint.FalsePath})
		}},
		{names: "set_multicycle_path", valueOptions: valued, flags: flags + "-setup -hold -start -end", operands: "multiplier", effect: func(c *call) {
			if c.forSetup() {
				r.addException(c, constraint.Exception{
					Kind: constraint.Multicycle, Cycles: r.parseInteger(c, "multiplier", c.operands[0], math.MinInt32),
					OfLaunchClock: c.has("-start"), SetupOnly: !c.appliesTo("-hold", "-setup"),
				})
			}
		}},
		{names: "set_max_delay set_min_delay", valueOptions: valued, flags: flags + "-ignore_clock_latency -datapath_only -probe", operands: "delay", effect: func(c *call) {
			r.addException(c, constraint.Exception{
				Kind: constraint.MaxDelay, Delay: r.parseTime(c, "delay", c.operands[0]),
				IgnoreClockLatency: c.has("-ignore_clock_latency") || c.has("-datapath_only"),
			})
		}},
		{names: "unset_path_exceptions reset_path", valueOptions: valued, flags: "-rise -fall -setup -hold", effect: func(c *call) {
			var e exception
			if c.forSetup() && r.readPaths(c, &e) && !r.state.exceptions.reset(keyOf(&e)) {
				r.warnf("%s is ignored, since no exception has just these paths", c.name)
			}
		}},
	}
}

func (r *reader) addException(c *call, effect constraint.Exception) {
	e := &exception{Exception: effect, holdOnly: c.name == "set_min_delay"}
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
	if c.has("-reset_path") && !r.state.exceptions.reset(key) && len(r.state.exceptions.list) > 0 {
		r.warnf("-reset_path undoes nothing, since no exception has just these paths")
	}
	r.state.exceptions.add(key, e)
}

func (x *exceptions) add(key pathKey, e *exception) {
	for i, position := range x.positions[key] {
		old := x.list[position]
		if old.Kind == e.Kind && old.holdOnly == e.holdOnly && old.SetupOnly == e.SetupOnly && (e.Kind == constraint.FalsePath || e.Replaces(&old.Exception)) {
			x.list[position] = nil
			x.positions[key] = slices.Delete(x.positions[key], i, i+1)
			break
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

// addTo adds the exceptions in force. One whose -from or -to has both pins and clocks is split, since the parts differ in
// priority. Clocks that have been deleted are left out, and so is a part that named no others.
func (x *exceptions) addTo(out *constraint.Constraints, numbers clockNumbering) {
	split := func(points constraint.Points) (parts []constraint.Points) {
		if points.Any() || points.Pins != nil {
			parts = append(parts, constraint.Points{Pins: points.Pins, Edges: points.Edges, Classes: points.Classes &^ constraint.OfClocks})
		}
		if clocks := numbers.renumberAll(points.Clocks); clocks != nil {
			parts = append(parts, constraint.Points{Clocks: clocks, Edges: points.Edges, Classes: constraint.OfClocks})
		}
		return parts
	}
	for _, e := range x.list {
		if e == nil {
			continue
		}
		out.InnerStarts = append(out.InnerStarts, e.innerStarts...)
		out.InnerEnds = append(out.InnerEnds, e.innerEnds...)
		if e.holdOnly {
			continue
		}
		part := e.Exception
		for _, part.From = range split(e.From) {
			for _, part.To = range split(e.To) {
				out.Exceptions = append(out.Exceptions, part)
			}
		}
	}
}

func keyOf(e *exception) pathKey {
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
func (r *reader) readPaths(c *call, e *exception) bool {
	e.EndEdges, e.From.Edges, e.To.Edges = c.edges(), constraint.BothEdges, constraint.BothEdges
	r.interp.Hold(entrySize)
	for _, o := range c.options {
		var points constraint.Points
		switch {
		case strings.HasSuffix(o.name, "from"):
			objects, _ := r.pathObjects(o, []objectClass{clockClass, cellClass, portClass, pinClass})
			points = r.points(o, objects, canBeStartpoint)
			e.From, e.innerStarts = points, r.innerPoints(c, e, objects, canBeStartpoint)
		case strings.HasSuffix(o.name, "to"):
			objects, _ := r.pathObjects(o, []objectClass{clockClass, cellClass, portClass, pinClass})
			points = r.points(o, objects, canBeEndpoint)
			e.To, e.innerEnds = points, r.innerPoints(c, e, objects, hasCheck)
		case strings.HasSuffix(o.name, "through"):
			// As in OpenSTA, an input of a cell counts only once an earlier option has matched.
			_, hasFrom := c.fromOrTo("from")
			passes := func(kind MasterKind, p MasterPin) bool {
				return isOutput(p) || canBeStartpoint(kind, p) || isSignal(p) && (hasFrom || len(e.Through) > 0)
			}
			objects, onWires := r.pathObjects(o, []objectClass{cellClass, portClass, pinClass, netClass})
			points = r.points(o, objects, passes)
			if onWires {
				points.Classes = constraint.OfNets
			}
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

// pinTest selects pins by their role in a kind of master.
type pinTest = func(MasterKind, MasterPin) bool

func canBeStartpoint(kind MasterKind, p MasterPin) bool {
	return p.Role == ClockPin || kind == Latch && p.Role == DataPin
}

func canBeEndpoint(_ MasterKind, p MasterPin) bool { return isInput(p) && p.Role != ClockPin }
func hasCheck(_ MasterKind, p MasterPin) bool      { return p.Role == DataPin || p.Role == AsyncPin }

// innerPoints returns the pins, among the -from or -to of a path delay, that are no usual starts or ends.
func (r *reader) innerPoints(c *call, e *exception, objects []object, isUsual pinTest) (points []constraint.InnerPoint) {
	for _, o := range objects {
		if e.Kind == constraint.MaxDelay && o.class == pinClass && !isUsual(r.design.masterOf(o.index).Kind, r.design.describe(o.asPin())) {
			points = append(points, constraint.InnerPoint{Pin: o.asPin(), Cuts: !c.has("-probe")})
			r.interp.Hold(2 * pinSize)
		}
	}
	return points
}

var pointClasses = [...]constraint.Classes{
	clockClass: constraint.OfClocks, portClass: constraint.OfPins, pinClass: constraint.OfPins, cellClass: constraint.OfCells, netClass: constraint.OfNets,
}

// points turns the objects of a -from, -through or -to into pins and clocks. A cell stands for its wanted pins, and a net
// for its loads.
func (r *reader) points(o option, objects []object, wanted pinTest) constraint.Points {
	points := constraint.Points{Edges: edgesOf(o.name)}
	for _, found := range objects {
		points.Classes |= pointClasses[found.class]
		if found.class == clockClass {
			points.Clocks = append(points.Clocks, found.index)
			continue
		}
		for _, p := range r.pinsAt(found, func(p MasterPin) bool { return wanted(r.design.masterOf(found.index).Kind, p) }) {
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
func (r *reader) warnOfOutputEnds(c *call, e *exception) {
	mayEnd := func(p constraint.Pin) bool {
		return p.IsPort() || r.design.describe(p).Direction != Output || r.state.inputDelays[p] != nil || r.state.outputDelays[p] != nil
	}
	for _, points := range []constraint.Points{e.From, e.To} {
		if len(points.Pins) > 0 && len(points.Clocks) == 0 && !slices.ContainsFunc(points.Pins, mayEnd) {
			r.warnf("%s has no effect, since paths do not start or end at outputs such as %s; name the cell, or use -through",
				c.name, r.fullName(objectOf(points.Pins[0])))
		}
	}
}
