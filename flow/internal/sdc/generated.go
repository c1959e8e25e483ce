package sdc

import (
	"math/bits"
	"slices"

	"dualplace/flow/internal/tcl"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// generator says how a generated clock derives from its master, which may be defined or changed later in the file.
type generator struct {
	at     tcl.Place
	source constraint.Pin
	// master is none if it is whichever clock reaches the source.
	master           int32
	divide, multiply int
	dutyCycle        float64
	// edges is the list of -edges: the master's edges, numbered from 1.
	edges  []int
	shifts [3]float64
	invert bool
	// deriving is set while derive works on this clock, to detect a cycle of masters.
	deriving bool
}

func (r *reader) createGeneratedClock(c *call) {
	g := &generator{at: r.interp.Where(), divide: 1, multiply: 1, invert: c.has("-invert")}
	switch {
	case c.has("-divide_by") && c.has("-multiply_by"):
		r.interp.Failf("%s: found both -divide_by and -multiply_by, expected one", c.name)
	case c.has("-divide_by"):
		g.divide = r.parseInteger(c, "divisor", c.value("-divide_by"), 1)
	case c.has("-multiply_by"):
		g.multiply = r.parseInteger(c, "multiplier", c.value("-multiply_by"), 1)
	case c.has("-edges"):
		r.readEdges(c, g)
	case !c.has("-combinational"):
		r.interp.Failf("%s: found none of -divide_by, -multiply_by, -edges and -combinational, expected one", c.name)
	}
	if text, given := c.lookup("-duty_cycle"); given {
		g.dutyCycle = r.parseNonNegative(c, "duty cycle", text) / 100
		if g.dutyCycle > 1 {
			r.interp.Failf("%s: found the duty cycle %s, expected a percentage", c.name, lex.Quote(text))
		}
	}
	from := r.namedPins(r.requiredOption(c, "-source"))
	sources := r.sourcesOf(c)
	var ok bool
	g.master, ok = r.clockOption(c, "-master_clock")
	switch {
	case !ok:
	case len(from) == 0:
		r.warnIgnored(c, "-source")
	case len(sources) == 0:
		r.warnIgnored(c, "list of pins")
	default:
		g.source = from[0]
		r.defineClock(c, sources).generator = g
	}
}

func (r *reader) readEdges(c *call, g *generator) {
	for _, item := range r.interp.List(c.value("-edges")) {
		g.edges = append(g.edges, r.parseInteger(c, "edge", item, 1))
	}
	shifts := r.interp.List(c.value("-edge_shift"))
	if len(g.edges) != len(g.shifts) || !slices.IsSorted(g.edges) || len(shifts) != 0 && len(shifts) != len(g.shifts) {
		r.interp.Failf("%s: found the edges %s, expected three in order, with three shifts or none", c.name, lex.Quote(c.value("-edges")))
	}
	for i, item := range shifts {
		g.shifts[i] = r.parseTime(c, "edge shift", item)
	}
}

// derive works out a generated clock's master, period and waveform. The period is 0 if there is no master.
func (r *reader) derive(index int32) {
	c := r.state.clocks[index]
	g := c.generator
	if g == nil || c.deleted {
		return
	}
	r.interp.Spend(objectCost)
	c.Period = 0
	if g.deriving {
		return
	}
	g.deriving = true
	defer func() { g.deriving = false }()
	c.Master = g.master
	if c.Master == none {
		candidates := r.clocksAt(g.source, index)
		if len(candidates) == 0 {
			return
		}
		c.Master = candidates[0].index
		if len(candidates) > 1 {
			r.warnings.addf(g.at, "several clocks reach the source of %s, and %s is taken; choose with -master_clock",
				lex.Quote(c.Name), lex.Quote(r.fullName(candidates[0])))
		}
	}
	r.derive(c.Master)
	if master := r.state.clocks[c.Master]; !master.deleted && master.Period > 0 {
		c.Period, c.Waveform = g.apply(master.Period, master.Waveform)
	}
}

// apply returns the period and the waveform of the generated clock. The period is 0 if it is out of range.
func (g *generator) apply(masterPeriod float64, master constraint.RiseFall) (period float64, waveform constraint.RiseFall) {
	scale := float64(g.divide) / float64(g.multiply)
	period = masterPeriod * scale
	waveform = constraint.RiseFall{master[0] * scale, master[1] * scale}
	switch {
	case g.edges != nil:
		var times [3]float64
		for i, edge := range g.edges {
			times[i] = master[(edge-1)%2] + float64((edge-1)/2)*masterPeriod + g.shifts[i]
		}
		period, waveform = times[2]-times[0], constraint.RiseFall(times[:])
	case g.dutyCycle > 0:
		waveform[1] = waveform[0] + period*g.dutyCycle
	case g.divide > 1 && bits.OnesCount(uint(g.divide)) == 1:
		// A divider by a power of two is a counter, which switches on rising edges only, so its duty cycle is 50%.
		waveform = constraint.RiseFall{master[0], master[0] + period/2}
	}
	if g.invert {
		if waveform[0] >= period {
			waveform = constraint.RiseFall{waveform[0] - period, waveform[1] - period}
		}
		waveform = constraint.RiseFall{waveform[1], waveform[0] + period}
	}
	if period < minPeriod || period > maxMagnitude {
		return 0, waveform
	}
	return period, waveform
}
