package message

import (
	"fmt"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
)

// TimingWarnings warns of a design that has constraints but no timed path.
func TimingWarnings(o *outcome.Outcome) []string {
	if t := o.Timing(); t != nil && t.Endpoints == 0 {
		return []string{"no path is timed: no clock reaches a register or a macro, and no input delay an output delay; check the SDC"}
	}
	return nil
}

// wireRCLines tells which resistance and capacitance of wire were assumed, if --wire-rc was not given.
func wireRCLines(o *outcome.Outcome) []string {
	t := o.Timing()
	if t == nil || o.WireSource == "" {
		return nil
	}
	return []string{fmt.Sprintf("No --wire-rc was given; a micron of wire has %.3g ohm and %.3g fF, %s.", t.WireOhms, t.WireFemtofarads, o.WireSource)}
}

func timingLines(o *outcome.Outcome) []string {
	t := o.Timing()
	if t == nil || t.Endpoints == 0 {
		return nil
	}
	return append(wireRCLines(o), fmt.Sprintf("Estimated period %.0f ps against a clock of %.0f ps; WNS %.0f ps, TNS %.0f ps, %d of %s late.",
		t.Period, t.Clock, t.WNS, t.TNS, t.Violations, words.Count(t.Endpoints, "endpoint")))
}

// timingColumns gives the headings and the values of the timing columns for placement o in eval's table, with a tab
// before each column. Both are empty unless the best placement is timed.
func timingColumns(best, o *outcome.Outcome) (head, values string) {
	if best.Timing() == nil {
		return "", ""
	}
	values = "\t-\t-\t-"
	if t := o.Timing(); t != nil {
		values = fmt.Sprintf("\t%.0f\t%.0f\t%.0f", t.Period, t.WNS, t.TNS)
	}
	return "\tperiod ps\tWNS ps\tTNS ps", values
}
