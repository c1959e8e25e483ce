package flow

import (
	"fmt"
	"math"

	"dualplace/flow/internal/report"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
)

// Timing is the forecast of setup timing, once a flow has placed and buffered the cells. docs/timing.md defines the figures.
type Timing struct {
	// Clock is the period of the main clock, and Period the one that the worst path into a register or a macro needs.
	Clock  float64 `json:"clock_ps"`
	Period float64 `json:"period_ps"`
	// WNS and TNS are the worst and the total negative slack: 0 or less.
	WNS float64 `json:"wns_ps"`
	TNS float64 `json:"tns_ps"`
	// Endpoints counts those that are timed, and Violations those of them with negative slack.
	Endpoints  int `json:"endpoints"`
	Violations int `json:"violating_endpoints"`
	// BufferArea is that of the buffers which the flow will insert.
	BufferArea float64 `json:"buffer_area_um2"`
	// WireOhms and WireFemtofarads are the figures for a micron of wire that were used.
	WireOhms        float64 `json:"wire_ohm_per_um"`
	WireFemtofarads float64 `json:"wire_ff_per_um"`
}

func rounded(value, parts float64) float64 { return math.Round(value*parts)/parts + 0 } // Adding 0 makes -0 plain.

// setTiming completes the estimate. Timing is nil for a design that is not timed.
func (o *outcome) setTiming(t *circuit.Timing) {
	if t == nil {
		return
	}
	wire := circuit.Unseal(o.design.Problem.Timing).Wire
	o.wireSource = o.design.WireSource
	o.Estimate.Timing = &Timing{
		Clock: rounded(t.Clock, 100), Period: rounded(t.Period, 100), WNS: rounded(t.WNS, 100), TNS: rounded(t.TNS, 100),
		Endpoints: t.Endpoints, Violations: t.Violations, BufferArea: rounded(t.BufferArea, 100),
		WireOhms: rounded(1000*float64(wire.Resistance), 1e4), WireFemtofarads: rounded(float64(wire.Capacitance), 1e5),
	}
}

// timing is nil for a placement that has not been timed.
func (o *outcome) timing() *Timing {
	if o.Estimate == nil {
		return nil
	}
	return o.Estimate.Timing
}

func (o *outcome) timingWarnings() []string {
	if t := o.timing(); t != nil && t.Endpoints == 0 {
		return []string{"no path is timed: no clock reaches a register or a macro, and no input delay an output delay; check the SDC"}
	}
	return nil
}

// wireLines say what was taken for a --wire-rc that was not given.
func (o *outcome) wireLines() []string {
	t := o.timing()
	if t == nil || o.wireSource == "" {
		return nil
	}
	return []string{fmt.Sprintf("No --wire-rc was given; a micron of wire has %.3g ohm and %.3g fF, %s.", t.WireOhms, t.WireFemtofarads, o.wireSource)}
}

func (o *outcome) timingLines() []string {
	t := o.timing()
	if t == nil || t.Endpoints == 0 {
		return nil
	}
	return append(o.wireLines(), fmt.Sprintf("Estimated period %.0f ps against a clock of %.0f ps; WNS %.0f ps, TNS %.0f ps, %d of %s late.",
		t.Period, t.Clock, t.WNS, t.TNS, t.Violations, words.Count(t.Endpoints, "endpoint")))
}

// timingColumns are the head and the cells of a placement in eval's table, each with a tab before it. They are empty
// unless the best placement is timed.
func timingColumns(best, o *outcome) (head, cells string) {
	if best.timing() == nil {
		return "", ""
	}
	cells = "\t-\t-\t-"
	if t := o.timing(); t != nil {
		cells = fmt.Sprintf("\t%.0f\t%.0f\t%.0f", t.Period, t.WNS, t.TNS)
	}
	return "\tperiod ps\tWNS ps\tTNS ps", cells
}

// timingFigures are for the pictures.
func (o *outcome) timingFigures() []report.Figure {
	t := o.timing()
	if t == nil || t.Endpoints == 0 {
		return nil
	}
	return []report.Figure{
		{Name: "Period", Value: fmt.Sprintf("%.0f ps", t.Period)},
		{Name: "WNS", Value: fmt.Sprintf("%.0f ps", t.WNS)},
		{Name: "TNS", Value: fmt.Sprintf("%.1f ns", t.TNS/1000)},
	}
}

// macroSlacks has the worst slack at each macro's pins, or +Inf. It is nil for a design that is not timed.
func (o *outcome) macroSlacks() []float64 {
	t := o.result.Estimate.Timing
	if t == nil {
		return nil
	}
	slacks := make([]float64, len(o.design.Macros))
	for i, macro := range o.design.Macros {
		slacks[i] = math.Inf(1)
		if slack, timed := circuit.DetailsOf(t).MacroSlacks[int32(macro.Component)]; timed {
			slacks[i] = float64(slack)
		}
	}
	return slacks
}
