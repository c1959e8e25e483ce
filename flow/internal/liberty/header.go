package liberty

import (
	"context"
	"math"
	"strings"

	"dualplace/internal/circuit"
	"dualplace/internal/lex"
)

// Units has the size of a library's units, in picoseconds, femtofarads and kilohms.
type Units struct{ Time, Capacitance, Resistance float64 }

// header is what the cells of one library group share.
type header struct {
	Units
	// A slew in a table, times slewDerate, is the time from slewLow to slewHigh percent of the swing.
	slewLow, slewHigh, slewDerate float64
	// defaultCapacitance is indexed by a pin's direction.
	defaultCapacitance [circuit.Internal + 1]float64
	maxSlew, maxLoad   float64
	templates          map[string]template
	busTypes           map[string]bitRange
	scaling            *scaling
}

// slewSpan returns the fraction of the voltage swing that the slews in the tables cover.
func (h *header) slewSpan() float64 { return (h.slewHigh - h.slewLow) / 100 / h.slewDerate }

// cellEntry is a cell that has been found but not read.
type cellEntry struct {
	name   string
	file   *file
	header *header
	// offset and size locate the cell's text in its file, in bytes.
	offset, size int
	// hasOneArc marks a cell with one delay arc, as a buffer has.
	hasOneArc bool
}

// index reads the headers of a file's libraries, and finds their cells.
func (f *file) index(ctx context.Context) error {
	r := newReader(ctx, f.text, 0)
	if r.Kind == lex.EOF {
		r.Failf(0, "the file is empty but for comments")
	}
	for r.Kind != lex.EOF {
		if r.Text != "library" || !r.nextStatement() {
			r.Expected(`"library", as a Liberty file has it`)
			break
		}
		if err := f.readLibrary(ctx, r); err != nil {
			return err
		}
		for r.Text == ";" {
			r.Advance()
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	f.warnings = r.Warnings
	return f.failure(r)
}

func (f *file) readLibrary(ctx context.Context, r *reader) error {
	h := &header{
		Units: Units{1000, 1000, 1}, slewLow: 20, slewHigh: 80, slewDerate: 1,
		templates: map[string]template{"scalar": {}}, busTypes: map[string]bitRange{}, scaling: newScaling(),
	}
	f.headers = append(f.headers, h)
	start := r.statementOffset()
	for name := range r.body() {
		if name != "include_file" {
			f.readLibraryStatement(r, h, name)
		} else if err := f.include(ctx, r, h); err != nil {
			return err
		}
	}
	if quantity := h.scaling.scaledQuantity(); quantity != "" {
		r.Warnings.Addf(start, "skipped the k-factors; delays are those of the nominal %s, whatever the operating conditions", quantity)
	}
	if span := h.slewSpan(); !(span >= 0.01 && span <= 100) {
		r.Failf(start, "found slew thresholds of %g%% and %g%% with a derate of %g, expected a lower and a higher one, and a derate near 1",
			h.slewLow, h.slewHigh, h.slewDerate)
	}
	return nil
}

// readLibraryStatement reads one statement of a library group.
func (f *file) readLibraryStatement(r *reader, h *header, name string) {
	switch name {
	case "cell":
		e := cellEntry{name: r.value(), file: f, header: h, offset: r.statementOffset()}
		r.skipBody()
		e.size = r.Offset - e.offset
		_, rest, found := strings.Cut(r.Source()[e.offset:r.Offset], "cell_rise")
		e.hasOneArc = found && !strings.Contains(rest, "cell_rise")
		f.cells = append(f.cells, e)
	case "time_unit":
		h.Time = r.unit(map[string]float64{"fs": 1e-3, "ps": 1, "ns": 1e3, "us": 1e6}, "a time such as 1ns")
	case "capacitive_load_unit":
		h.Capacitance = r.unit(map[string]float64{"ff": 1, "pf": 1e3, "nf": 1e6}, "a capacitance such as (1, pf)")
	case "pulling_resistance_unit":
		h.Resistance = r.unit(map[string]float64{"ohm": 1e-3, "kohm": 1}, "a resistance such as 1kohm")
	case "delay_model":
		if model := r.value(); model != "table_lookup" {
			r.Warnings.Addf(r.statementOffset(), "found the delay model %s; only delays in tables are read", lex.Quote(model))
		}
	case "bus_naming_style":
		if style := r.value(); busBrackets.Replace(style) != "%s[%d]" {
			r.Warnings.Addf(r.statementOffset(), "skipped the bus_naming_style %s; the bits of a bus are named as A[0] is", lex.Quote(style))
		}
	case "include_file", "scaled_cell":
		r.warnSkipped()
	case "lu_table_template":
		name := r.value()
		h.templates[name] = r.readTemplate()
	case "type":
		name := r.value()
		h.busTypes[name] = r.readBusType()
	default:
		if number := h.numberNamed(name); number != nil {
			*number = r.number(*number)
		}
		h.scaling.read(r, name)
	}
}

// numberNamed returns the field that a numeric attribute sets, or nil.
func (h *header) numberNamed(name string) *float64 {
	switch name {
	case "slew_lower_threshold_pct_rise":
		return &h.slewLow
	case "slew_upper_threshold_pct_rise":
		return &h.slewHigh
	case "slew_derate_from_library":
		return &h.slewDerate
	case "default_max_transition":
		return &h.maxSlew
	case "default_max_capacitance":
		return &h.maxLoad
	case "default_input_pin_cap":
		return &h.defaultCapacitance[circuit.Input]
	case "default_output_pin_cap":
		return &h.defaultCapacitance[circuit.Output]
	case "default_inout_pin_cap":
		return &h.defaultCapacitance[circuit.Inout]
	}
	return nil
}

// unit reads a number and the name of a unit.
func (r *reader) unit(names map[string]float64, expected string) float64 {
	text := strings.ToLower(strings.Join(r.values(), ""))
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz")
	factor, _ := lex.Number(strings.TrimSpace(digits))
	unit := factor * names[text[len(digits):]]
	if unit < 1e-6 || unit > 1e9 {
		r.Failf(r.statementOffset(), "found the unit %s, expected %s", lex.Quote(text), expected)
	}
	return unit
}

// maxBusWidth bounds the pins that a few bytes can declare.
const maxBusWidth = 1 << 16

// bitRange is the numbers of a bus's first and last bit.
type bitRange struct{ from, to int }

func (r *reader) readBusType() bitRange {
	start := r.statementOffset()
	var from, to, width float64
	for name := range r.body() {
		switch name {
		case "bit_from":
			from = r.number(0)
		case "bit_to":
			to = r.number(0)
		case "bit_width":
			width = r.number(0)
		}
	}
	if from == 0 && to == 0 && width > 1 {
		to = width - 1
	}
	if math.Abs(from-to) >= maxBusWidth {
		r.Failf(start, "found a bus of %.0f bits, expected at most %d", math.Abs(from-to)+1, maxBusWidth)
		return bitRange{}
	}
	return bitRange{int(from), int(to)}
}
