package placer

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
)

func TestWithNoCellsTheWirelengthIsExactInEveryOrientation(t *testing.T) {
	size, pin := geom.Point{X: 300, Y: 200}, geom.Point{X: 40, Y: 170}
	p := Problem{Core: geom.Rect{X0: -100, Y0: -100, X1: 1000, Y1: 1000}, Macros: []Macro{{Size: size, Halo: geom.Margin{Left: 30, Top: 7}}}}
	p.Nets = []Net{{Weight: 2, Pins: []Pin{macroPin(0, int32(pin.X), int32(pin.Y)), addTerminal(&p, Terminal{})}}}
	for o := geom.N; o <= geom.E; o++ {
		offset := o.Offset(pin, size)
		want := float64(500 + offset.X + 400 + offset.Y)
		at := []geom.Placement{{X: 500, Y: 400, Orient: o}}
		if e := mustEvaluate(t, p, at); math.Abs(e.Wirelength-want) > 0.01 || math.Abs(e.Score-2*want) > 0.01 {
			t.Errorf("%v: wirelength %v and score %v, want %v and twice that", o, e.Wirelength, e.Score, want)
		}
		if m := model.New(&p); !slices.Equal(m.Placements(m.Poses(at)), at) {
			t.Errorf("%v: the solvers' pose comes back as %v", o, m.Placements(m.Poses(at)))
		}
	}
}

func TestShufflingEqualMacrosIsSeenToBeWorse(t *testing.T) {
	p := bankedChip(6)
	good := mustPlace(t, p, Options{Effort: 2}).Macros
	shuffled := make([]geom.Placement, len(good))
	for i := range good {
		shuffled[i] = good[i*5%len(good)]
	}
	if a, b := mustEvaluate(t, p, good), mustEvaluate(t, p, shuffled); a.Score > 0.95*b.Score || a.Wirelength > 0.95*b.Wirelength {
		t.Errorf("scores %.0f and %.0f, wirelengths %.0f and %.0f", a.Score, b.Score, a.Wirelength, b.Wirelength)
	}
}

func TestEstimatedCellsKeepOffTheMacros(t *testing.T) {
	p := bankedChip(6)
	r := mustPlace(t, p, Options{Effort: 2})
	covered := 0
	for _, c := range r.Estimate.Cells {
		for i, at := range r.Macros {
			if at.Outline(p.Macros[i].Size).Contains(geom.Rect{X0: c.X, Y0: c.Y, X1: c.X, Y1: c.Y}) {
				covered++
			}
		}
	}
	if len(r.Estimate.Cells) != len(p.Cells) || covered > len(p.Cells)/20 {
		t.Errorf("%d of %d cells lie on macros", covered, len(r.Estimate.Cells))
	}
}

func TestScarceTracksRaiseTheScoreButNotTheWirelength(t *testing.T) {
	p := bankedChip(3)
	at := mustPlace(t, p, Options{Effort: 1}).Macros
	withPitch := func(pitch int64) Estimate {
		tracks := []Tracks{{Step: pitch, Count: 300_000 / pitch}}
		p.Layers = []Layer{{Horizontal: true, Tracks: tracks}, {Horizontal: false, Tracks: tracks}, {Horizontal: true, Tracks: tracks}}
		return mustEvaluate(t, p, at)
	}
	if ample, scarce := withPitch(20), withPitch(2000); scarce.Score < 1.2*ample.Score || scarce.Wirelength != ample.Wirelength {
		t.Errorf("scores %.0f and %.0f, wirelengths %.0f and %.0f", ample.Score, scarce.Score, ample.Wirelength, scarce.Wirelength)
	}
}

func TestTheEstimateAfterTheTimeLimitIsNearTheFullOne(t *testing.T) {
	p := bankedChip(6)
	mustAgreeWithEvaluate(t, p, mustPlace(t, p, Options{TimeLimit: time.Nanosecond}))
}

func TestEvaluateWantsAPlaceForEachMacro(t *testing.T) {
	p, _ := mesh(2)
	if _, err := Evaluate(t.Context(), p, make([]geom.Placement, 3), Options{}); !errors.Is(err, ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestALoneForecastIsTheSameOnOneThreadAndOnTwo(t *testing.T) {
	p := bankedChip(2)
	at := []geom.Placement{{X: 5000, Y: 5000}, {X: 50_000, Y: 5000}, {X: 5000, Y: 200_000}, {X: 50_000, Y: 200_000}}
	one, err := Evaluate(t.Context(), p, at, Options{Effort: 1, Threads: 1})
	two, err2 := Evaluate(t.Context(), p, at, Options{Effort: 1, Threads: 2})
	if err != nil || err2 != nil || !slices.Equal(one.Cells, two.Cells) {
		t.Errorf("wirelengths %v and %v, errors %v and %v", one.Wirelength, two.Wirelength, err, err2)
	}
}
