package liberty

import (
	"slices"
	"strings"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// otherTimingTypes are the values of timing_type that Liberty knows beside timingTypes. They make no arc.
var otherTimingTypes = strings.Fields(`hold_rising hold_falling removal_rising removal_falling skew_rising skew_falling
	non_seq_setup_rising non_seq_setup_falling non_seq_hold_rising non_seq_hold_falling min_pulse_width minimum_period
	nochange_high_high nochange_high_low nochange_low_high nochange_low_low retaining_time min_clock_tree_path max_clock_tree_path`)

// warnSkipped warns of a statement that is skipped here, but that OpenSTA would use.
func (r *reader) warnSkipped() {
	r.Warnings.Addf(r.statementOffset(), "skipped the %s %s, and any timing in it", r.tokens[0].Text, lex.Quote(r.value()))
}

// warnOfLostTiming tells of the timing groups that lack what an arc needs.
func (r *cellReader) warnOfLostTiming() {
	for i := range r.timings {
		g := &r.timings[i]
		t, needed := timingTypes[g.typeName]
		switch {
		case !needed && !slices.Contains(otherTimingTypes, g.typeName):
			r.Warnings.Addf(g.offset, "skipped the timing of the unknown type %s", lex.Quote(g.typeName))
		case strings.HasPrefix(g.typeName, "non_seq_setup") && r.cell.Kind == circuit.Logic:
			// In a register, such a check is between set and reset, which no clock reaches.
			r.Warnings.Addf(g.offset, "skipped a non-sequential setup check, which OpenSTA makes if a clock reaches its related pin")
		case !needed || slices.Contains(otherTimingTypes, g.typeName):
		case g.relatedPins == "":
			r.Warnings.Addf(g.offset, "skipped a timing group that has no related_pin")
		case g.delay[constraint.Rise] == nil && g.delay[constraint.Fall] == nil:
			r.Warnings.Addf(g.offset, "skipped the timing from %s, which has no table of delays or setup times", lex.Quote(g.relatedPins))
		case !t.kind.IsCheck():
			r.warnOfUnpairedTables(g)
		}
	}
}

func (r *cellReader) warnOfUnpairedTables(g *timingGroup) {
	for edge, name := range []string{constraint.Rise: "rise", constraint.Fall: "fall"} {
		switch {
		case g.delay[edge] != nil && g.slew[edge] == nil:
			r.Warnings.Addf(g.offset, "found cell_%s with no %[1]s_transition; the slew is taken for 0", name)
		case g.delay[edge] == nil && g.slew[edge] != nil:
			r.Warnings.Addf(g.offset, "found %s_transition with no cell_%[1]s; that edge is not timed", name)
		}
	}
}

// scaling notices a library whose delays OpenSTA scales, by its k-factors, from the nominal operating conditions to others.
type scaling struct {
	// The keys are process, voltage and temperature.
	nominal    map[string]float64
	conditions map[string][]float64
	hasFactor  map[string]bool
}

var scaledQuantities = map[string]string{"process": "process", "volt": "voltage", "temp": "temperature"}

func newScaling() *scaling {
	return &scaling{map[string]float64{}, map[string][]float64{}, map[string]bool{}}
}

// read takes note of a statement of the library group, if it bears on scaling.
func (s *scaling) read(r *reader, name string) {
	prefix, rest, _ := strings.Cut(name, "_")
	quantity, scaled, _ := strings.Cut(rest, "_")
	switch {
	case prefix == "nom":
		s.nominal[rest] = r.number(0)
	case name == "operating_conditions" && r.bodyPending:
		for name := range r.body() {
			if name == "process" || name == "voltage" || name == "temperature" {
				s.conditions[name] = append(s.conditions[name], r.number(0))
			}
		}
	case prefix == "k" && slices.Contains([]string{"cell_rise", "cell_fall", "setup_rise", "setup_fall"}, scaled) && r.number(0) != 0:
		s.hasFactor[scaledQuantities[quantity]] = true
	}
}

// scaledQuantity returns a quantity that has a factor, and operating conditions other than the nominal, or "".
func (s *scaling) scaledQuantity() string {
	for _, quantity := range []string{"process", "voltage", "temperature"} {
		if s.hasFactor[quantity] && slices.ContainsFunc(s.conditions[quantity], func(value float64) bool { return value != s.nominal[quantity] }) {
			return quantity
		}
	}
	return ""
}
