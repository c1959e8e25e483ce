package message

import (
	"fmt"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
)

// departures word the ways in which slacks may differ from OpenSTA's. Each takes a place where it occurs.
var departures = [circuit.DepartureCount]string{
	circuit.LogicLoop:          "a loop of logic is cut at %s, and a flow may cut it elsewhere; choose the arc with set_disable_timing",
	circuit.ParallelDrivers:    "%s drives its net together with another output, and each is timed with the whole load",
	circuit.CrowdedBus:         "the net of %s has so many inout pins that paths may turn round in some of them",
	circuit.TooManyExceptions:  "so many timing exceptions meet at %s that some paths are timed without theirs",
	circuit.EndlessBorrowing:   "time is borrowed through more latches in a row than are followed, as at %s, so later slacks are too good",
	circuit.MissedLatch:        "data is late for the latch at %s; the paths behind it start by its worst setup time, where OpenSTA takes the best",
	circuit.DeratedClockAsData: "a clock is checked as data at %s, and its gates take the derate for data, not that for clocks",
	circuit.UnclockedCheck:     "a maximum delay ends at %s, whose register no clock reaches; its setup time is that for the worst slew",
	circuit.NoCommonPeriod:     "paths join the clocks %s, which have no common period; separate them with set_clock_groups",
	circuit.PathFromIdleLogic:  "paths go on from %s although constants or set_disable_timing cut off its inputs; OpenSTA gives the gates behind it no delay",
	circuit.IdleDriver:         "constants or set_disable_timing cut off some drivers on the net of %s, and OpenSTA may give the others no delay",
	circuit.EdgeBeyondPeriod:   "the clock %s has an edge after the end of its period, for which OpenSTA may miss the closest launch",
	circuit.DrivenInoutPort:    "the net of %s has the worse slew of its inout port and its other driver, where OpenSTA takes that of one",
	circuit.PathOfOnePin:       "a maximum delay starts at the endpoint %s, and the path of that one pin is not timed",
}

// TimingWarnings warns of what is not timed, or not as OpenSTA times it.
func TimingWarnings(o *outcome.Outcome) (warnings []string) {
	t := o.Result.Estimate.Timing
	if t == nil {
		return nil
	}
	if t.Endpoints == 0 {
		warnings = append(warnings, "no path is timed: no clock reaches a register or a macro, and no input delay an output delay; check the SDC")
	}
	details := circuit.DetailsOf(t)
	if macros := details.UnclockedMacros; macros != nil {
		warnings = append(warnings, fmt.Sprintf("no clock reaches %s, whose registers are not timed: %s; check create_clock and create_generated_clock in the SDC",
			words.Count(len(macros), "macro"), words.List(macros, 10)))
	}
	for kind, place := range details.Departures {
		if place != "" {
			warnings = append(warnings, fmt.Sprintf(departures[kind], place))
		}
	}
	return warnings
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
	lines := append(wireRCLines(o), fmt.Sprintf("Estimated period %.0f ps against a clock of %.0f ps; WNS %.0f ps, TNS %.0f ps, %d of %s late.",
		t.Period, t.Clock, t.WNS, t.TNS, t.Violations, words.Count(t.Endpoints, "endpoint")))
	if t.MacroPins > 0 {
		lines = append(lines, fmt.Sprintf("Timed %d of the macros' %s.", t.TimedMacroPins, words.Count(t.MacroPins, "signal pin")))
	}
	return lines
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
