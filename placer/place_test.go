package placer

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"dualplace/placer/geom"
)

func TestOneSeedGivesOneResultOnAnyNumberOfThreads(t *testing.T) {
	blocks, _ := mesh(5)
	for name, p := range map[string]Problem{"cells": bankedChip(4), "no cells": blocks} {
		first := mustPlace(t, p, Options{Effort: 3, Seed: 9, Threads: 1})
		for _, threads := range []int{2, 16} {
			if again := mustPlace(t, p, Options{Effort: 3, Seed: 9, Threads: threads}); !reflect.DeepEqual(again, first) {
				t.Errorf("%s: %d threads give another result than one", name, threads)
			}
		}
		if other := mustPlace(t, p, Options{Effort: 3, Seed: 10}); slices.Equal(other.Macros, first.Macros) {
			t.Errorf("%s: another seed gives the same placement", name)
		}
	}
}

func TestAMeshOfBlocksComesOutAsAnArray(t *testing.T) {
	p, shortest := mesh(7)
	if got := mustPlace(t, p, Options{Effort: 3}).Estimate.Wirelength; got > 1.05*shortest || got < 0.999*shortest {
		t.Errorf("wirelength %.0f, the shortest is %.0f", got, shortest)
	}
}

func TestEveryNetModelAndPenaltyFindsShortWiresFromARandomStart(t *testing.T) {
	p, shortest := mesh(4)
	for _, model := range []string{"bbox", "lse", "lp", "nl"} {
		for _, penalty := range []string{"area", "circumference"} {
			a := Algorithm{NetModel: model, Penalty: penalty, Rounds: 400, Starts: 2, Skip: []string{"refine"}}
			// Random positions give well over twice the shortest length.
			if got := mustPlace(t, p, Options{Start: StartRandom, Algorithm: a}).Estimate.Wirelength; got > 1.8*shortest {
				t.Errorf("%s, %s: wirelength %.0f, the shortest is %.0f", model, penalty, got, shortest)
			}
		}
	}
}

func TestSeeingTheCellsShortensTheWires(t *testing.T) {
	p := bankedChip(6)
	seeing := mustPlace(t, p, Options{Effort: 2})
	blind := mustPlace(t, p, Options{Effort: 2, Algorithm: Algorithm{Skip: []string{"cells"}}})
	if a, b := mustEvaluate(t, p, seeing.Macros).Wirelength, mustEvaluate(t, p, blind.Macros).Wirelength; a > 0.85*b {
		t.Errorf("wirelength %.0f with the cells in view, %.0f without", a, b)
	}
}

func TestPinsFaceWhatTheyAreWiredTo(t *testing.T) {
	p := Problem{Core: geom.Rect{X1: 1000, Y1: 1000}, Macros: []Macro{{Size: geom.Point{X: 300, Y: 200}, Orients: allMirrors}}}
	p.Nets = []Net{wire(macroPin(0, 0, 0), addTerminal(&p, Terminal{At: geom.Point{X: 1000, Y: 1000}}))}
	if got, want := mustPlace(t, p, Options{Effort: 1}).Macros[0], (geom.Placement{X: 700, Y: 800, Orient: geom.S}); got != want {
		t.Errorf("placed at %v, want %v", got, want)
	}
}

func TestAMacroTurnsByAQuarterWhereThatIsAllowedAndShorter(t *testing.T) {
	p := Problem{Core: geom.Rect{X1: 1000, Y1: 1000}}
	p.Macros = []Macro{{Size: geom.Point{X: 100, Y: 600}, Orients: []geom.Orient{geom.N, geom.W}}}
	for _, y := range []int32{0, 600} {
		p.Nets = append(p.Nets, wire(macroPin(0, 0, y), addTerminal(&p, Terminal{At: geom.Point{X: 800 - int64(y)}})))
	}
	if got, want := mustPlace(t, p, Options{Effort: 2}).Macros[0], (geom.Placement{X: 200, Orient: geom.W}); got != want {
		t.Errorf("placed at %v, want %v", got, want)
	}
}

func TestUnplacedIOPinsDrawMacrosToTheOpenEdgeAndNotToTheOrigin(t *testing.T) {
	p := Problem{Core: geom.Rect{X1: 1000, Y1: 1000}, Macros: []Macro{{Size: geom.Point{X: 100, Y: 100}}}}
	p.PinEdges = []geom.Rect{{X0: 1000, Y0: 600, X1: 1000, Y1: 900}}
	p.Nets = []Net{wire(macroPin(0, 100, 50), addTerminal(&p, Terminal{Free: true}))}
	if at := mustPlace(t, p, Options{Effort: 1}).Macros[0]; at.X != 900 || at.Y < 550 || at.Y > 850 {
		t.Errorf("placed at %v, away from the open edge", at)
	}
}

func TestAHeavyNetWins(t *testing.T) {
	p := Problem{Core: geom.Rect{X1: 1000, Y1: 100}, Macros: []Macro{{Size: geom.Point{X: 100, Y: 100}}}}
	left, right := addTerminal(&p, Terminal{}), addTerminal(&p, Terminal{At: geom.Point{X: 1000}})
	pin := macroPin(0, 50, 0)
	p.Nets = []Net{wire(pin, left), wire(pin, left), {Weight: 3, Pins: []Pin{pin, right}}}
	if at := mustPlace(t, p, Options{Effort: 1}).Macros[0]; at.X != 900 {
		t.Errorf("placed at %v, away from the heavy net", at)
	}
}

func TestGuidesAndTheEdgeAttractAgainstTheWires(t *testing.T) {
	p := bankedChip(4)
	guide := geom.Rect{X0: 220_000, Y0: 200_000, X1: 300_000, Y1: 300_000}
	p.Regions = []Region{{Guide: true, Boxes: []geom.Rect{guide}, Macros: []int{0}}}
	for i := range p.Macros {
		p.Macros[i].AtEdge = i > 0
	}
	at := mustPlace(t, p, Options{Effort: 4}).Macros
	const slack = 3000
	if outline := at[0].Outline(p.Macros[0].Size); !guide.Grow(geom.Margin{Left: slack, Bottom: slack}).Contains(outline) {
		t.Errorf("the guided macro is at %v", outline)
	}
	for i := 1; i < len(at); i++ {
		if r := at[i].Outline(p.Macros[i].Size); min(r.X0, r.Y0, p.Core.X1-r.X1, p.Core.Y1-r.Y1) > 2000+slack {
			t.Errorf("macro %d is at %v, off the edge", i, r)
		}
	}
}

func TestAGivenStartKeepsItsArrangement(t *testing.T) {
	p, _ := mesh(5)
	for i := range p.Macros {
		p.Macros[i].Placed, p.Macros[i].At = true, geom.Placement{X: int64(4-i/5) * 12_000, Y: int64(i%5) * 12_000}
	}
	for seed := range uint64(3) {
		at := mustPlace(t, p, Options{Effort: 2, Seed: seed, Start: StartGiven}).Macros
		if at[0].X <= at[20].X || at[0].Y >= at[4].Y {
			t.Errorf("seed %d: the corners are at %v, %v and %v", seed, at[0], at[4], at[20])
		}
	}
}

func TestATimeLimitThatHasPassedStillGivesALegalPlacement(t *testing.T) {
	blocks, _ := mesh(6)
	for _, p := range []Problem{bankedChip(6), blocks} {
		if r := mustPlace(t, p, Options{Effort: 9, TimeLimit: time.Nanosecond, Record: true}); !r.TimedOut || !(r.Estimate.Wirelength > 0) {
			t.Errorf("TimedOut = %v, wirelength %v", r.TimedOut, r.Estimate.Wirelength)
		}
	}
}

func TestCancellingInAnyStageGivesNoResult(t *testing.T) {
	for _, at := range []string{"clustering", "placing", "choosing"} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := Place(ctx, bankedChip(3), Options{Progress: func(stage string, _ float64) {
			if stage == at {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || r.Macros != nil {
			t.Errorf("cancelled while %s: %v, %v", at, r.Macros, err)
		}
	}
}

func TestProgressRisesToOneAndRecordingChangesNothing(t *testing.T) {
	p := bankedChip(3)
	var shares []float64
	r := mustPlace(t, p, Options{Effort: 3, Record: true, Progress: func(_ string, done float64) { shares = append(shares, done) }})
	if !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("progress went %v", shares)
	}
	if plain := mustPlace(t, p, Options{Effort: 3}); !slices.Equal(plain.Macros, r.Macros) {
		t.Error("recording changed the placement")
	}
	frames := r.Replay.Frames
	if len(frames) < 10 || !slices.Equal(frames[len(frames)-1].Macros, r.Macros) || slices.Max(r.Replay.Prices.Values) != 1 {
		t.Errorf("%d frames, which must end on the result and come with prices", len(frames))
	}
	for _, f := range frames {
		if len(f.Clusters) != len(frames[0].Clusters) || f.Overlap < 0 || f.Overlap > 1 {
			t.Fatalf("a frame of %s has %d clusters and overlap %v", f.Stage, len(f.Clusters), f.Overlap)
		}
	}
}

func TestOddDesignsArePlacedWithAFiniteEstimate(t *testing.T) {
	for name, change := range map[string]func(*Problem){
		"no nets":          func(p *Problem) { p.Nets = nil },
		"cells of no area": func(p *Problem) { clear(p.Cells) },
		"one cell":         func(p *Problem) { p.Cells, p.Nets = p.Cells[:1], []Net{wire(cellPin(0), macroPin(0, 0, 0))} },
		"nets of one pin":  func(p *Problem) { p.Nets = []Net{wire(cellPin(0)), wire(cellPin(1), cellPin(1)), wire()} },
		"a thin core":      func(p *Problem) { p.Core = geom.Rect{X0: -5000, X1: 9_000_000, Y1: 52_000} },
		"a vast core":      func(p *Problem) { p.Core = geom.Rect{X1: 1e9, Y1: 1e9} },
		"a low density":    func(p *Problem) { p.Density = 0.001 },
		"all fixed":        func(p *Problem) { p.Macros = p.Macros[:1]; p.Macros[0].Fixed, p.Nets = true, p.Nets[:300] },
		"uneven weights": func(p *Problem) {
			for i := range p.Nets {
				p.Nets[i].Weight = math.Pow(10, float64(i%13-6))
			}
		},
	} {
		p := bankedChip(2)
		change(&p)
		e := mustPlace(t, p, Options{Effort: 2, Record: true}).Estimate
		if sum := e.Wirelength + e.Congestion + e.Score + e.Density; math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Errorf("%s: %v, %v, %v, %v", name, e.Wirelength, e.Congestion, e.Score, e.Density)
		}
	}
}

func TestSenselessOptionsAreRefused(t *testing.T) {
	p, _ := mesh(2)
	for _, o := range []Options{
		{Effort: 10}, {Threads: -1}, {Start: "warm"}, {Algorithm: Algorithm{NetModel: "star"}}, {Algorithm: Algorithm{Penalty: "volume"}},
		{Algorithm: Algorithm{Grid: 100}}, {Algorithm: Algorithm{Rounds: -1}}, {Algorithm: Algorithm{Skip: []string{"checks"}}},
	} {
		if _, err := Place(t.Context(), p, o); !errors.Is(err, ErrInvalid) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func BenchmarkPlace(b *testing.B) {
	p := bankedChip(10)
	for b.Loop() {
		mustPlace(b, p, Options{})
	}
}

func TestStackedMacrosLeaveRowsBetweenThemWhereThereIsRoom(t *testing.T) {
	p := bankedChip(6)
	p.Core.X1, p.Core.Y1 = 400_000, 400_000
	at := mustPlace(t, p, Options{Effort: 1}).Macros
	// Rows are cut 2 um from each macro, and are 1.4 um high.
	rows := geom.Margin{Bottom: 2*2000 + 4*1400, Top: 2*2000 + 4*1400}
	for i := range at {
		for j := range i {
			if at[i].Outline(p.Macros[i].Size).Grow(rows).Overlaps(at[j].Outline(p.Macros[j].Size)) {
				t.Errorf("no four rows fit between %v and %v", at[i], at[j])
			}
		}
	}
}
