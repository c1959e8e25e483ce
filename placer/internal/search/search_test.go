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

// busyMemories has pairs of copies that block every layer, with a crossed bus between them that needs a channel.
func busyMemories(cells int32) *problem.Problem {
	const width, height, bits = 15_000, 20_000, 60
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 70_000, Y1: 70_000}}
	memory := problem.Macro{Size: geom.Point{X: width, Y: height}, Halo: geom.Margin{Left: 100, Bottom: 100, Right: 100, Top: 100}}
	for layer := range 2 {
		p.Layers = append(p.Layers, problem.Layer{Horizontal: layer == 0, Pitch: 80})
		memory.Metal = append(memory.Metal, problem.Shape{Box: geom.Placement{}.Outline(memory.Size), Layer: layer})
	}
	join := func(pins ...problem.Pin) { p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: pins}) }
	for pair := range int32(3) {
		p.Macros = append(p.Macros, memory, memory)
		// The first of each pair has a place to keep, and two of those clash.
		first := &p.Macros[2*pair]
		first.Placed, first.At = true, geom.Placement{X: 100 + 12_000*int64(pair*pair), Y: 100}
		for bit := range int32(bits) {
			y := height * bit / bits
			join(problem.Pin{On: problem.OnMacro, Index: 2 * pair, X: width, Y: y}, problem.Pin{On: problem.OnMacro, Index: 2*pair + 1, Y: height - y})
		}
	}
	for cell := range cells {
		p.Cells = append(p.Cells, problem.Cell{Width: 2000, Height: 1000})
		join(problem.Pin{Index: cell}, problem.Pin{Index: (cell + 1) % cells}, problem.Pin{On: problem.OnMacro, Index: cell % 6})
	}
	return p
}

// eachStop plays runs whose countdowns end at points all through the search.
func eachStop(t *testing.T, play func(t *testing.T, p *problem.Problem, o job.Options, stop *countdown)) {
	t.Helper()
	const stops = 16
	for name, c := range map[string]struct {
		cells int32
		o     job.Options
	}{
		"cells": {30, job.Options{}}, "no cells": {0, job.Options{}}, "banks": {30, job.Options{Style: job.StyleBanks}},
		"kept": {30, job.Options{Start: job.StartKept}}, "kept with no cells": {0, job.Options{Start: job.StartKept}},
	} {
		t.Run(name, func(t *testing.T) {
			p, o := busyMemories(c.cells), c.o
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
	p := busyMemories(30)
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
