package keep

import (
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/sample"
	"dualplace/placer/internal/trial"
)

var keeping = job.Options{Effort: 1, Start: job.StartKept}

// inARow has its six memories placed side by side.
func inARow() *problem.Problem {
	p := sample.Chip(3)
	for i := range p.Macros {
		p.Macros[i].Placed, p.Macros[i].At = true, geom.Placement{X: 10_000 + 40_000*int64(i), Y: 10_000}
	}
	return p
}

func TestOnlyTheMacroThatBreaksARuleMoves(t *testing.T) {
	p := inARow()
	p.Obstacles = []problem.Obstacle{{Box: p.Macros[2].At.Outline(p.Macros[2].Size), Hard: true}}
	d := trial.NewDesign(t.Context(), p, keeping)
	r := trial.NewRunner(d, trial.NewPlan(keeping, d.Model), trial.Deadline{Soft: t.Context(), Hard: t.Context()}, &trial.Progress{})
	winner, gain := Place(r, func(*trial.Runner) *trial.Candidate { return nil })
	for i, m := range p.Macros {
		if moved := winner.At[i] != m.At; moved != (i == 2) {
			t.Errorf("macro %d went from %v to %v", i, m.At, winner.At[i])
		}
	}
	if !d.Rules.Legal(winner.At) || gain != 0 {
		t.Errorf("legal: %t, with a gain of %v by a search that found nothing", d.Rules.Legal(winner.At), gain)
	}
}

func TestMustMoveSeesAHaloThatNoLongerFits(t *testing.T) {
	p := inARow()
	if MustMove(p, keeping) {
		t.Error("a legal placement must move")
	}
	p.Macros[0].Halo.Right = 20_000
	if !MustMove(p, keeping) || MustMove(p, job.Options{}) {
		t.Errorf("kept: %t, not kept: %t", MustMove(p, keeping), MustMove(p, job.Options{}))
	}
}
