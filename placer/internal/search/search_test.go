package search

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/sample"
	"dualplace/placer/internal/trial"
)

// countdown is a context that ends once it has been asked a number of times whether it has. On one thread that is a deadline
// which stops a run at the same point on any machine.
type countdown struct {
	context.Context
	asked atomic.Int64
	last  int64
}

func (c *countdown) Err() error {
	if c.asked.Add(1) > c.last {
		return context.Canceled
	}
	return nil
}

// eachStop plays runs whose countdowns end at points all through the search.
func eachStop(t *testing.T, play func(t *testing.T, p *problem.Problem, o job.Options, stop *countdown)) {
	t.Helper()
	const stops = 16
	for name, c := range map[string]struct {
		cells int
		o     job.Options
	}{
		"cells": {30, job.Options{}}, "no cells": {0, job.Options{}}, "banks": {30, job.Options{Style: job.StyleBanks}},
		"kept": {30, job.Options{Start: job.StartKept}}, "kept with no cells": {0, job.Options{Start: job.StartKept}},
	} {
		t.Run(name, func(t *testing.T) {
			p, o := sample.CrossedPairs(3, c.cells), c.o
			o.Effort, o.Threads, o.Record = 1, 1, true
			whole := &countdown{Context: t.Context(), last: math.MaxInt64}
			if _, err := run(trial.Deadline{Hard: whole, Soft: whole}, p, o); err != nil {
				t.Fatal(err)
			}
			for k := range int64(stops) {
				play(t, p, o, &countdown{Context: t.Context(), last: whole.asked.Load() * k / (stops + 1)})
			}
		})
	}
}

func TestATimeLimitInAnyStageLeavesALegalPlacement(t *testing.T) {
	eachStop(t, func(t *testing.T, p *problem.Problem, o job.Options, stop *countdown) {
		r, err := run(trial.Deadline{Hard: t.Context(), Soft: stop}, p, o)
		if err != nil || !r.TimedOut || !legal.NewFloor(p).Legal(r.Macros) {
			t.Errorf("after %d steps: timed out %v, at %v: %v", stop.last, r.TimedOut, r.Macros, err)
		}
	})
}

func TestCancellingEndsAnyStageWithinAFewSteps(t *testing.T) {
	const fewSteps = 150
	eachStop(t, func(t *testing.T, p *problem.Problem, o job.Options, stop *countdown) {
		_, err := run(trial.Deadline{Hard: stop, Soft: stop}, p, o)
		if steps := stop.asked.Load() - stop.last; !errors.Is(err, context.Canceled) || steps > fewSteps {
			t.Errorf("cancelled after %d steps, it took %d more: %v", stop.last, steps, err)
		}
	})
}

func TestCancellingEndsTheForecastAndItsRouting(t *testing.T) {
	p := sample.CrossedPairs(3, 30)
	at := make([]geom.Placement, len(p.Macros))
	for i := range at {
		at[i] = geom.Placement{X: int64(i%3) * 15_200, Y: int64(i/3) * 20_200}
	}
	whole := &countdown{Context: t.Context(), last: math.MaxInt64}
	if _, err := Evaluate(whole, *p, at, job.Options{Threads: 1}); err != nil {
		t.Fatal(err)
	}
	for left := whole.asked.Load(); left > 0; left /= 2 {
		stop := &countdown{Context: t.Context(), last: whole.asked.Load() - left}
		if _, err := Evaluate(stop, *p, at, job.Options{Threads: 1}); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled %d steps before the end: %v", left, err)
		}
	}
}
