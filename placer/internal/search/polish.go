package search

import "dualplace/placer/internal/trial"

// Polishing ends after mostPolishPasses, or after a pass that gains less than this share of the cost.
const mostPolishPasses, leastPolishGain = 4, 0.001

// reassignPasses bounds the passes in which equal macros are assigned to each other's places.
const reassignPasses = 3

// polish is the detailed placement of a design with no cells. On the exact pins, it mirrors the macros, reassigns equal
// ones and slides them to the shortest wires.
func polish(t *trial.Trial) {
	for pass := 0; pass < mostPolishPasses && !t.Deadline.Passed(); pass++ {
		layout := t.Layout.Clone()
		t.Market.Reassign(t.Deadline.Soft, layout, reassignPasses)
		target := t.Model.Placements(layout.Macros)
		at, err := t.Rules.LegalizeWithin(t.Deadline.Hard, t.Deadline.Soft, target, t.Random.Uint64(), trial.Quickly)
		if err != nil {
			at = t.At
		}
		at = t.Rules.Slide(t.Deadline.Soft, at, t.SlideNets(t.Level.Netlist, layout, at))
		layout.Macros = t.Model.Poses(at)
		t.Solver.AssignPorts(layout)
		before := t.Cost
		after := t.Estimator.Score(t.Deadline.Soft, t.Solver, layout)
		if after < before {
			t.At, t.Layout, t.Cost = at, layout, after
			t.Record("polish")
		}
		if after >= before*(1-leastPolishGain) {
			return
		}
	}
}
