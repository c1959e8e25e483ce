package outcome

import (
	"math"

	"dualplace/flow/internal/check"
	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
	"dualplace/internal/num"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Outcome is a placement of a design, and all that is known about it.
type Outcome struct {
	Summary
	// Design has the rules that the placement is judged by. Summary.Design is only its name.
	Design *design.Design
	// Positions has an entry for each macro of the design.
	Positions []design.Position
	Verdict   check.Verdict
	// Result is zero if no placer has run.
	Result placer.Result
	// HasNoNets marks a design with no net. Summary.Nets may differ, as it counts the nets of the DEF that is judged.
	HasNoNets bool
	// Fill and WireSource are copies from Result.Estimate and Design, which flow.Eval drops to save memory. Fill is the
	// share of the free area that the cells need. WireSource says where the wire's resistance and capacitance come
	// from.
	Fill       float64
	WireSource string
}

// New starts the record of a design, with no placement yet.
func New(d *design.Design) *Outcome {
	return &Outcome{Design: d, Summary: Summary{
		Design: d.DEF.Name, DEF: d.DEF.File, Components: len(d.DEF.Components), Macros: len(d.Macros), Nets: d.NetCount,
		IOPins: len(d.DEF.Pins), UnitsPerMicron: d.Problem.UnitsPerMicron,
		Violations: []Violation{}, Warnings: []string{}, Instances: []Instance{},
	}}
}

// SetPositions takes the macros' positions from a DEF.
func (o *Outcome) SetPositions(def *lefdef.Design) (err error) {
	if o.Positions, err = o.Design.Positions(def); err != nil {
		return err
	}
	o.Instances = o.Instances[:0]
	for i, macro := range o.Design.Problem.Macros {
		at := o.Positions[i]
		o.Instances = append(o.Instances, Instance{
			Name: macro.Name, Master: o.Design.Macros[i].Master.Name, Placed: at.Status != lefdef.Unplaced,
			X: at.X, Y: at.Y, XMicrons: o.Microns(float64(at.X)), YMicrons: o.Microns(float64(at.Y)),
			Orientation: at.Orient.String(), Halo: Halo(macro.Halo), OrientedHalo: Halo(at.Orient.Margin(macro.Halo)),
		})
	}
	return nil
}

// Judge runs the checker on a DEF, records the verdict, and returns the checker's warnings.
func (o *Outcome) Judge(def *lefdef.Design) ([]string, error) {
	if err := o.SetPositions(def); err != nil {
		return nil, err
	}
	o.SetVerdict(check.Placement(o.Design, o.Positions))
	o.Legal = len(o.Violations) == 0
	var warnings []string
	for _, finding := range o.Verdict.Excused {
		warnings = append(warnings, finding.Message+" (excused, as fixed by the floorplan or the settings)")
	}
	return append(warnings, check.Advice(o.Design, o.Positions)...), nil
}

// SetVerdict records what the checker found.
func (o *Outcome) SetVerdict(verdict check.Verdict) {
	o.Verdict = verdict
	for _, finding := range verdict.Violations {
		violation := Violation{Rule: finding.Rule, Message: finding.Message}
		for _, i := range finding.Macros {
			violation.Macros = append(violation.Macros, o.Design.Problem.Macros[i].Name)
		}
		o.Violations = append(o.Violations, violation)
	}
}

// SetResult records what the placer returned, and converts its estimate to microns.
func (o *Outcome) SetResult(result placer.Result) {
	o.Result = result
	o.TimedOut = result.TimedOut
	e := result.Estimate
	o.Estimate = &Estimate{
		Wirelength: o.Microns(e.Wirelength), Congestion: e.Congestion, Score: o.Microns(e.Score), Density: e.Density,
		Routed: o.Microns(e.RoutedLength), Overflow: e.Overflow,
	}
	o.setTiming(e.Timing)
}

// Microns converts a length from database units.
func (o *Outcome) Microns(length float64) float64 { return length / float64(o.UnitsPerMicron) }

// Placements has the corner and the orientation of each macro.
func (o *Outcome) Placements() []geom.Placement {
	placements := make([]geom.Placement, len(o.Positions))
	for i, at := range o.Positions {
		placements[i] = at.Placement
	}
	return placements
}

// setTiming adds the timing to the estimate. It does nothing if t is nil, as for a design that is not timed.
func (o *Outcome) setTiming(t *circuit.Timing) {
	if t == nil {
		return
	}
	wire := circuit.Unseal(o.Design.Problem.Timing).Wire
	o.WireSource = o.Design.WireSource
	o.Estimate.Timing = &Timing{
		Clock: rounded(t.Clock, 100), Period: rounded(t.Period, 100), WNS: rounded(t.WNS, 100), TNS: rounded(t.TNS, 100),
		Endpoints: t.Endpoints, Violations: t.Violations, BufferArea: rounded(t.BufferArea, 100),
		MacroPins: circuit.DetailsOf(t).MacroPins, TimedMacroPins: circuit.DetailsOf(t).TimedMacroPins,
		WireOhms: rounded(1000*float64(wire.Resistance), 1e4), WireFemtofarads: rounded(float64(wire.Capacitance), 1e5),
	}
}

// Timing is nil for a placement that has not been timed.
func (o *Outcome) Timing() *Timing {
	if o.Estimate == nil {
		return nil
	}
	return o.Estimate.Timing
}

// Score is the estimated score, where lower is better. It is +Inf without an estimate.
func (o *Outcome) Score() float64 {
	if o.Estimate == nil {
		return math.Inf(1)
	}
	return o.Estimate.Score
}

// Legality is "legal", or a count such as "2 violations".
func (o *Outcome) Legality() string {
	if o.Legal {
		return "legal"
	}
	return words.Count(len(o.Violations), "violation")
}

// MovedCount is the number of macros whose position this run has set.
func (o *Outcome) MovedCount() int {
	count := 0
	for _, m := range o.Instances {
		if m.Moved {
			count++
		}
	}
	return count
}

// rounded is the nearest multiple of 1/parts. Adding 0 turns -0 into 0.
func rounded(value, parts float64) float64 { return math.Round(value*parts)/parts + 0 }

// RecordBanksAndKept completes the summary of a new placement: the bank of each macro, and in Kept, if that is set,
// which macros stayed at their earlier place.
func (o *Outcome) RecordBanksAndKept() {
	for i, bank := range o.Result.Banks {
		o.Instances[i].Bank = bank
	}
	kept := o.Kept
	if kept == nil {
		return
	}
	kept.FreshGain = o.Result.FreshGain
	for i, m := range o.Design.Problem.Macros {
		switch at := o.Positions[i].Placement; {
		case m.Fixed:
		case !m.Placed:
			kept.New = append(kept.New, m.Name)
		case at == m.At:
			kept.Stayed++
		default:
			kept.Moved = append(kept.Moved, Move{
				Name: m.Name, XMicrons: o.Microns(float64(m.At.X)), YMicrons: o.Microns(float64(m.At.Y)), Orientation: m.At.Orient.String(),
				Distance: o.Microns(float64(num.Abs(at.X-m.At.X) + num.Abs(at.Y-m.At.Y))),
			})
		}
	}
}
