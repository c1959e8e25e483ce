package flow

import (
	"dualplace/flow/internal/check"
	"dualplace/flow/internal/design"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Summary describes one placement. It is the JSON of the commands; docs/commands.md explains each key.
type Summary struct {
	Design         string `json:"design"`
	DEF            string `json:"def"`
	Components     int    `json:"components"`
	Macros         int    `json:"macros"`
	Nets           int    `json:"nets"`
	IOPins         int    `json:"io_pins"`
	UnitsPerMicron int64  `json:"units_per_micron"`
	Legal          bool   `json:"legal"`
	// Error is the reason why Place has no placement.
	Error string `json:"error,omitempty"`
	// Estimate is nil from Check, and where a macro is unplaced or there was nothing to place.
	Estimate *Estimate `json:"estimate,omitempty"`
	// Kept is set by Place with the setting "keep".
	Kept *Kept `json:"kept,omitempty"`
	// Rank is set by Eval: 1 for the best.
	Rank       int         `json:"rank,omitempty"`
	TimedOut   bool        `json:"timed_out,omitempty"`
	Seconds    float64     `json:"seconds"`
	Violations []Violation `json:"violations"`
	Warnings   []string    `json:"warnings"`
	Instances  []Instance  `json:"instances"`
}

// Estimate has the figures of a placer.Estimate, with lengths in microns.
type Estimate struct {
	Wirelength float64 `json:"wirelength_um"`
	Congestion float64 `json:"congestion"`
	Score      float64 `json:"score"`
	Density    float64 `json:"density"`
	// Routed and Overflow are the RoutedLength and the Overflow.
	Routed   float64 `json:"routed_um"`
	Overflow float64 `json:"overflow"`
	// Timing is nil unless Liberty and constraints are given.
	Timing *Timing `json:"timing,omitempty"`
}

// Violation is a broken rule. docs/rules.md lists the rules by name.
type Violation struct {
	Rule    string   `json:"rule"`
	Macros  []string `json:"macros"`
	Message string   `json:"message"`
}

// Instance is a macro. Its names are spelt as in the DEF.
type Instance struct {
	Name   string `json:"name"`
	Master string `json:"master"`
	Placed bool   `json:"placed"`
	// Moved reports that Place set the position.
	Moved bool `json:"moved"`
	// Bank numbers, from 1, the array that the style "banks" put it in.
	Bank int `json:"bank,omitempty"`
	// X and Y are the lower-left corner of the oriented outline, in database units.
	X           int64   `json:"x"`
	Y           int64   `json:"y"`
	XMicrons    float64 `json:"x_um"`
	YMicrons    float64 `json:"y_um"`
	Orientation string  `json:"orientation"`
	// Halo has the sides of the master as drawn, and OrientedHalo those on the die.
	Halo         Halo `json:"halo"`
	OrientedHalo Halo `json:"oriented_halo"`
}

// Halo is the clear space on each side of a macro, in database units.
type Halo struct {
	Left   int64 `json:"left"`
	Bottom int64 `json:"bottom"`
	Right  int64 `json:"right"`
	Top    int64 `json:"top"`
}

// outcome is a placement of a design, and all that is known about it.
type outcome struct {
	Summary
	design    *design.Design
	positions []design.Position
	verdict   check.Verdict
	// fill is the placer's Fill, which Eval keeps when it lets go of the result.
	fill float64
	// netless marks a design with no net, whatever the DEF that is judged has.
	netless bool
	// result is zero if no placer has run.
	result placer.Result
	// wireSource is the design's, which eval does not keep.
	wireSource string
}

func newOutcome(d *design.Design) *outcome {
	return &outcome{design: d, Summary: Summary{
		Design: d.DEF.Name, DEF: d.DEF.File, Components: len(d.DEF.Components), Macros: len(d.Macros), Nets: d.NetCount,
		IOPins: len(d.DEF.Pins), UnitsPerMicron: d.Problem.UnitsPerMicron,
		Violations: []Violation{}, Warnings: []string{}, Instances: []Instance{},
	}}
}

// setPositions takes the macros' positions from a DEF.
func (o *outcome) setPositions(def *lefdef.Design) (err error) {
	if o.positions, err = o.design.Positions(def); err != nil {
		return err
	}
	o.Instances = o.Instances[:0]
	for i, macro := range o.design.Problem.Macros {
		at := o.positions[i]
		o.Instances = append(o.Instances, Instance{
			Name: macro.Name, Master: o.design.Macros[i].Master.Name, Placed: at.Status != lefdef.Unplaced,
			X: at.X, Y: at.Y, XMicrons: o.microns(float64(at.X)), YMicrons: o.microns(float64(at.Y)),
			Orientation: at.Orient.String(), Halo: Halo(macro.Halo), OrientedHalo: Halo(at.Orient.Margin(macro.Halo)),
		})
	}
	return nil
}

// judge runs the checker on a DEF, and returns its warnings.
func (o *outcome) judge(def *lefdef.Design) ([]string, error) {
	if err := o.setPositions(def); err != nil {
		return nil, err
	}
	o.setVerdict(check.Placement(o.design, o.positions))
	o.Legal = len(o.Violations) == 0
	var warnings []string
	for _, finding := range o.verdict.Excused {
		warnings = append(warnings, finding.Message+" (excused, as fixed by the floorplan or the settings)")
	}
	return append(warnings, check.Advice(o.design, o.positions)...), nil
}

func (o *outcome) setVerdict(verdict check.Verdict) {
	o.verdict = verdict
	for _, finding := range verdict.Violations {
		violation := Violation{Rule: finding.Rule, Message: finding.Message}
		for _, i := range finding.Macros {
			violation.Macros = append(violation.Macros, o.design.Problem.Macros[i].Name)
		}
		o.Violations = append(o.Violations, violation)
	}
}

func (o *outcome) setResult(result placer.Result) {
	o.result, o.TimedOut = result, result.TimedOut
	e := result.Estimate
	o.Estimate = &Estimate{
		Wirelength: o.microns(e.Wirelength), Congestion: e.Congestion, Score: o.microns(e.Score), Density: e.Density,
		Routed: o.microns(e.RoutedLength), Overflow: e.Overflow,
	}
	o.setTiming(e.Timing)
}

func (o *outcome) microns(length float64) float64 { return length / float64(o.UnitsPerMicron) }

func (o *outcome) placements() []geom.Placement {
	placements := make([]geom.Placement, len(o.positions))
	for i, at := range o.positions {
		placements[i] = at.Placement
	}
	return placements
}
