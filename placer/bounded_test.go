//go:build unix

package placer

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"syscall"
	"testing"
	"time"

	"dualplace/placer/geom"
)

// fieldOfCopies has so many copies of one master on half of the core, each with ten cells that are wired to it and to
// those of its neighbours in a square array. The copies block two of four layers.
func fieldOfCopies(copies int) Problem {
	const width, height, pitch, cellsOfCopy = 20_000, 14_000, 200, 10
	side := 1
	for side*side < copies {
		side++
	}
	rng := rand.New(rand.NewPCG(3, 3))
	p := Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: int64(side) * 26_000, Y1: int64(side) * 26_000}, Grid: 5}
	p.Channels = Channels{RowMargin: geom.Point{X: 1000, Y: 1000}, MaxEmpty: 400, MinWidth: 3000}
	master := Macro{
		Master: "tile", Size: geom.Point{X: width, Y: height}, Halo: geom.Margin{Left: 1000, Bottom: 1000, Right: 1000, Top: 1000}, Orients: allMirrors,
		TrackPins: []TrackPin{{Box: geom.Rect{Y0: 950, X1: 100, Y1: 1050}}},
	}
	for layer := range 4 {
		p.Layers = append(p.Layers, Layer{Horizontal: layer%2 == 0, Tracks: []Tracks{{Step: pitch, Count: p.Core.X1 / pitch}}})
		if layer < 2 {
			master.Metal = append(master.Metal, Shape{Box: geom.Placement{}.Outline(master.Size), Layer: layer})
		}
	}
	cellOf := func(macro int) Pin { return cellPin(min(macro, copies-1)*cellsOfCopy + rng.IntN(cellsOfCopy)) }
	for i := range copies {
		master.Name = fmt.Sprint("tile", i)
		p.Macros = append(p.Macros, master)
		for k := range cellsOfCopy {
			cell := cellPin(len(p.Cells))
			p.Cells = append(p.Cells, Cell{Width: 2000, Height: 1400})
			p.Nets = append(p.Nets, wire(cell, macroPin(i, 0, 1000+1000*int32(k))), wire(cell, cellOf(i), cellOf(i+[]int{0, 1, side}[k%3])))
		}
	}
	return p
}

var boundedRuns = []struct {
	name    string
	options Options
}{{"free", Options{}}, {"banks", Options{Style: StyleBanks}}, {"kept", Options{Start: StartKept}}}

// threeThousandCopies gives most of them places to keep, of which some clash.
func threeThousandCopies() Problem {
	p := fieldOfCopies(3000)
	for i := range int64(2900) {
		p.Macros[i].Placed, p.Macros[i].At = true, geom.Placement{X: 1000 + i%55*26_000, Y: 1000 + i/55*26_000}
		if i%100 == 50 {
			p.Macros[i].At.Y += 15_000
		}
	}
	return p
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for bad arguments.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// processorTimeAfter starts to count after a delay. On a busy machine it says more than the clock does.
func processorTimeAfter(delay time.Duration) (read func() time.Duration) {
	start := make(chan time.Duration, 1)
	timer := time.AfterFunc(delay, func() { start <- processorTime() })
	return func() time.Duration {
		if timer.Stop() {
			return 0
		}
		began := <-start
		return processorTime() - began
	}
}

const boundedLimit = 4 * time.Second

// BenchmarkTimeLimit reports a run's time over its limit, which should be at most 1.5, and its wirelength over Evaluate's.
func BenchmarkTimeLimit(b *testing.B) {
	p := threeThousandCopies()
	for _, run := range boundedRuns {
		b.Run(run.name, func(b *testing.B) {
			o := run.options
			o.TimeLimit = boundedLimit
			var r Result
			var overtime time.Duration
			for b.Loop() {
				spent := processorTimeAfter(o.TimeLimit)
				r = mustPlace(b, p, o)
				overtime = max(overtime, spent())
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/o.TimeLimit.Seconds(), "time/limit")
			b.ReportMetric(overtime.Seconds(), "cpu-s-past-limit")
			e, err := Evaluate(b.Context(), p, r.Macros, Options{Seed: 1})
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(r.Estimate.Wirelength/e.Wirelength, "place/eval")
		})
	}
}

// BenchmarkCancellation reports the longest wait for a run to end, of several that are cancelled before and after their
// time limit. It should be under a second.
func BenchmarkCancellation(b *testing.B) {
	p := threeThousandCopies()
	for _, run := range boundedRuns {
		b.Run(run.name, func(b *testing.B) {
			o := run.options
			o.TimeLimit = boundedLimit
			var wait, work time.Duration
			for b.Loop() {
				for _, after := range []time.Duration{boundedLimit / 40, boundedLimit / 2, boundedLimit * 21 / 20} {
					began, spent := time.Now(), processorTimeAfter(after)
					ctx, cancel := context.WithTimeout(b.Context(), after)
					_, err := Place(ctx, p, o)
					cancel()
					if err != nil && !errors.Is(err, context.DeadlineExceeded) {
						b.Fatal(err)
					}
					wait, work = max(wait, time.Since(began)-after), max(work, spent())
				}
			}
			b.ReportMetric(wait.Seconds(), "s-to-stop")
			b.ReportMetric(work.Seconds(), "cpu-s-to-stop")
		})
	}
}
