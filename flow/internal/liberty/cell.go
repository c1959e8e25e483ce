package liberty

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
	"dualplace/internal/num"
)

// maxPins and maxArcs limit the size of a cell. With buses, a short text could otherwise declare a huge one.
const maxPins, maxArcs = 1 << 18, 1 << 20

// cellReader reads one cell. Functions and arcs may name pins that come later, so they are resolved at its end.
type cellReader struct {
	*reader
	ctx      context.Context
	workLeft *atomic.Int64
	header   *header
	// slewUnit converts the library's slews to the common thresholds.
	slewUnit float64
	cell     *circuit.Cell
	// pinsByName has the pins that the name of a pin, a bus or a bundle stands for.
	pinsByName map[string][]int32
	busTypes   map[string]bitRange
	// attributes has what the library says of each pin.
	attributes []pinAttributes
	timings    []timingGroup
	// functions caches the truth table of each expression.
	functions map[string]*circuit.Function
	// latchData has the data_in of each latch group.
	latchData []expression
}

// pinAttributes are in the library's units. Capacitances are negative where they are not stated.
type pinAttributes struct {
	capacitance float64
	// byEdge is rise_capacitance and fall_capacitance. rangeMax is the upper end of their ranges.
	byEdge, rangeMax     [2]float64
	maxLoad, maxSlew     float64
	function, threeState expression
}

func (l *Library) readCell(ctx context.Context, e cellEntry) (*circuit.Cell, *reader) {
	h := e.header
	slewScale := l.SlewSpan / h.slewSpan()
	r := &cellReader{
		reader: newReader(ctx, e.file.text, e.offset), ctx: ctx, workLeft: &l.workLeft,
		header: h, slewUnit: h.Time * slewScale, cell: &circuit.Cell{Name: e.name, SlewScale: float32(slewScale)},
		pinsByName: map[string][]int32{}, busTypes: map[string]bitRange{}, functions: map[string]*circuit.Function{},
	}
	r.nextStatement()
	gatesClock := false
	for name := range r.body() {
		switch name {
		case "pin":
			r.readPins(r.declare(r.values()...), "")
		case "bus", "bundle":
			r.readCollections()
		case "include_file":
			r.warnSkipped()
		case "type":
			name := r.value()
			r.busTypes[name] = r.readBusType()
		case "ff", "ff_bank":
			r.cell.Kind = circuit.FlipFlop
		case "latch", "latch_bank":
			r.readLatch()
		case "clock_gating_integrated_cell":
			gatesClock = true
		case "dont_use":
			r.cell.DontUse = r.isTrue()
		case "is_level_shifter", "is_isolation_cell", "always_on", "pad_cell":
			r.cell.Special = r.cell.Special || r.isTrue()
		case "is_macro_cell":
			r.cell.IsMacro = r.isTrue()
			r.cell.Special = r.cell.Special || r.cell.IsMacro
		}
	}
	if gatesClock {
		r.cell.Kind = circuit.ClockGate
	}
	if r.Err() == nil {
		r.finishPins()
		r.finishArcs()
		r.warnOfLostTiming()
	}
	return r.cell, r.reader
}

// readCollections reads a bus or a bundle group, once for each of its names.
func (r *cellReader) readCollections() {
	start := r.statementOffset()
	for i, name := range r.values() {
		if i > 0 {
			if !r.spend(start, r.Offset-start) {
				return
			}
			r.MoveTo(start)
			r.nextStatement()
		}
		r.readPins(nil, name)
	}
}

func (r *cellReader) readLatch() {
	if r.cell.Kind == circuit.Logic {
		r.cell.Kind = circuit.Latch
	}
	for name := range r.body() {
		if name == "data_in" {
			r.latchData = append(r.latchData, r.expression())
		}
	}
}

// declare returns the pins of these names, and adds those that are new.
func (r *cellReader) declare(names ...string) []int32 {
	var pins []int32
	for _, name := range names {
		for _, bit := range r.bitsOf(r.statementOffset(), name) {
			if r.pinsByName[bit] == nil {
				r.pinsByName[bit] = []int32{int32(len(r.cell.Pins))}
				r.cell.Pins = append(r.cell.Pins, circuit.Pin{Name: bit})
				r.attributes = append(r.attributes, pinAttributes{
					capacitance: -1, byEdge: [2]float64{-1, -1}, rangeMax: [2]float64{-1, -1}, maxLoad: r.header.maxLoad, maxSlew: r.header.maxSlew,
				})
			}
			pins = append(pins, r.pinsByName[bit]...)
			if max(len(pins), len(r.cell.Pins)) > maxPins {
				r.Failf(r.statementOffset(), "found a cell of more than %d pins, expected one within that limit", maxPins)
				return nil
			}
			if !r.spend(r.statementOffset(), len(r.pinsByName[bit])) {
				return nil
			}
		}
	}
	return pins
}

// bitsOf expands a range such as A[3:0] into the names of its bits. Any other name is returned as it is.
func (r *cellReader) bitsOf(offset int, name string) []string {
	name = busBrackets.Replace(name)
	bus, bits, _ := strings.Cut(strings.TrimSuffix(name, "]"), "[")
	first, last, _ := strings.Cut(bits, ":")
	from, errFrom := strconv.ParseInt(first, 10, 32)
	to, errTo := strconv.ParseInt(last, 10, 32)
	if errFrom != nil || errTo != nil || num.Abs(from-to) >= maxBusWidth {
		return []string{name}
	}
	return r.bitNames(offset, bus, bitRange{int(from), int(to)})
}

// bitNames returns the names of the bits of a bus, from its first bit to its last.
func (r *cellReader) bitNames(offset int, bus string, b bitRange) []string {
	if !r.spend(offset, (1+num.Abs(b.from-b.to))*(bitCost+len(bus)/2)) {
		return nil
	}
	var names []string
	for bit := min(b.from, b.to); bit <= max(b.from, b.to); bit++ {
		names = append(names, fmt.Sprintf("%s[%d]", bus, bit))
	}
	if b.from > b.to {
		slices.Reverse(names)
	}
	return names
}

var directions = map[string]circuit.Direction{
	"input": circuit.Input, "output": circuit.Output, "inout": circuit.Inout, "internal": circuit.Internal,
}

// readPins reads the body of a pin group, for these pins. If collection is not empty, it reads the bus or bundle group
// of that name, and finds the pins inside it.
func (r *cellReader) readPins(pins []int32, collection string) {
	// What a bus states holds for all its bits wherever it stands, unless a bit's own group says otherwise.
	var settings []func(pin int32)
	var memberOffsets []int
	start := r.statementOffset()
	timings := len(r.timings)
	for name := range r.body() {
		switch {
		case name == "timing":
			r.timings = append(r.timings, r.readTiming())
		case collection != "" && name == "bus_type":
			pins = r.declareBus(collection)
		case name == "include_file":
			r.warnSkipped()
		case collection != "" && name == "members":
			pins = r.declare(r.values()...)
		case collection != "" && name == "pin":
			memberOffsets = append(memberOffsets, r.statementOffset())
		default:
			if set := r.pinSetting(name); set != nil {
				settings = append(settings, set)
			}
		}
	}
	if !r.spend(start, len(settings)*len(pins)) {
		return
	}
	for _, set := range settings {
		for _, pin := range pins {
			set(pin)
		}
	}
	for i := timings; i < len(r.timings); i++ {
		r.timings[i].to = pins
	}
	if collection != "" && pins != nil {
		r.pinsByName[collection] = pins
	} else if collection != "" {
		r.Warnings.Addf(start, "skipped what is stated for all of %s, which has no members and no bus_type that a type group defines", lex.Quote(collection))
	}
	end := r.Offset
	for _, offset := range memberOffsets {
		r.MoveTo(offset)
		if r.nextStatement() {
			r.readPins(r.declare(r.values()...), "")
		}
	}
	r.MoveTo(end)
}

// declareBus declares the bits of a bus at its bus_type. There are none if the type is unknown.
func (r *cellReader) declareBus(name string) []int32 {
	for _, types := range []map[string]bitRange{r.busTypes, r.header.busTypes} {
		if bits, known := types[r.value()]; known {
			return r.declare(r.bitNames(r.statementOffset(), name, bits)...)
		}
	}
	return nil
}

// pinSetting reads an attribute of pins. It is nil for one that timing does not need.
func (r *cellReader) pinSetting(name string) func(pin int32) {
	number := func(field func(*pinAttributes) *float64) func(int32) {
		values := r.numbers()
		if len(values) == 0 {
			r.Warnings.Addf(r.statementOffset(), "skipped %s, which has no number", lex.Quote(name))
			return nil
		}
		// Of a range, setup timing takes the upper end.
		return func(pin int32) { *field(&r.attributes[pin]) = float64(max(values[len(values)-1], 0)) }
	}
	edge := constraint.Rise
	if strings.HasPrefix(name, "fall") {
		edge = constraint.Fall
	}
	switch name {
	case "direction":
		direction := parseEnum(r.reader, directions, "input, output, inout or internal")
		return func(pin int32) { r.cell.Pins[pin].Direction = direction }
	case "capacitance":
		return number(func(a *pinAttributes) *float64 { return &a.capacitance })
	case "rise_capacitance", "fall_capacitance":
		return number(func(a *pinAttributes) *float64 { return &a.byEdge[edge] })
	case "rise_capacitance_range", "fall_capacitance_range":
		return number(func(a *pinAttributes) *float64 { return &a.rangeMax[edge] })
	case "max_capacitance":
		return number(func(a *pinAttributes) *float64 { return &a.maxLoad })
	case "max_transition":
		return number(func(a *pinAttributes) *float64 { return &a.maxSlew })
	case "function":
		e := r.expression()
		return func(pin int32) { r.attributes[pin].function = e }
	case "clock_gate_clock_pin", "clock_gate_enable_pin":
		closes := r.isTrue()
		return func(pin int32) { r.cell.Pins[pin].ClosesGate = closes }
	case "three_state":
		e := r.expression()
		return func(pin int32) { r.attributes[pin].threeState = e }
	}
	return nil
}

// finishPins converts the attributes of the pins to the circuit's units, and resolves their functions.
func (r *cellReader) finishPins() {
	for i, a := range r.attributes {
		pin := &r.cell.Pins[i]
		for edge := range pin.Capacitance {
			// The most specific value that is given wins.
			for _, stated := range []float64{r.header.defaultCapacitance[pin.Direction], a.capacitance, a.byEdge[edge], a.rangeMax[edge]} {
				if stated >= 0 {
					pin.Capacitance[edge] = scaleAndClamp(stated, r.header.Capacitance)
				}
			}
		}
		pin.MaxLoad, pin.MaxSlew = scaleAndClamp(a.maxLoad, r.header.Capacitance), scaleAndClamp(a.maxSlew, r.slewUnit)
		pin.Function, pin.Floats = r.function(a.function), r.function(a.threeState)
	}
}
