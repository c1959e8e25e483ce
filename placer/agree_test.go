package placer

import (
	"math"
	"slices"
	"testing"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
)

// memoryChain has four memories in a row of registers of so many bits, in a roomy core with free IO pins.
func memoryChain(bits int32) Problem {
	p := Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 120_000, Y1: 100_000}}
	clock := wire(addTerminal(&p, Terminal{Free: true}))
	for memory := range 4 {
		p.Macros = append(p.Macros, Macro{
			Size: geom.Point{X: 22_000, Y: 16_000}, Halo: geom.Margin{Left: 1000, Bottom: 1000, Right: 1000, Top: 1000}, Orients: allMirrors,
		})
		for bit := range bits {
			register, y := cellPin(len(p.Cells)), 16_000*bit/bits
			p.Cells, clock.Pins = append(p.Cells, Cell{Width: 3000, Height: 2000}), append(clock.Pins, register)
			source := macroPin(memory-1, 22_000, y)
			if memory == 0 {
				source = addTerminal(&p, Terminal{Free: true})
			}
			p.Nets = append(p.Nets, wire(source, register), wire(register, macroPin(memory, 0, y)))
		}
	}
	p.Nets = append(p.Nets, clock)
	return p
}

func mustAgreeWithEvaluate(t *testing.T, p Problem, r Result) {
	t.Helper()
	e, err := Evaluate(t.Context(), p, r.Macros, Options{})
	if ratio := r.Estimate.Wirelength / e.Wirelength; err != nil || !(math.Abs(ratio-1) < 0.1) {
		t.Errorf("Place reports %.2f of the wire that Evaluate does: %v", ratio, err)
	}
}

func TestPlaceReportsTheWireThatEvaluateDoes(t *testing.T) {
	for seed, part := range skip.Parts {
		t.Run("without "+part, func(t *testing.T) {
			p := memoryChain([]int32{1, 4, 30}[seed%3])
			mustAgreeWithEvaluate(t, p, mustPlace(t, p, Options{Effort: 1 + seed%2, Seed: uint64(seed), Algorithm: Algorithm{Skip: []string{part}}}))
		})
	}
}

func TestTheSeedSelectsTheForecast(t *testing.T) {
	p := memoryChain(4)
	at := mustPlace(t, p, Options{Effort: 1}).Macros
	cells := func(seed uint64) []geom.Point {
		e, err := Evaluate(t.Context(), p, at, Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		return e.Cells
	}
	if !slices.Equal(cells(1), cells(1)) || slices.Equal(cells(1), cells(2)) {
		t.Error("one seed must give one forecast, and another seed another")
	}
}

func TestKeepingARunsOwnResultMovesNothingAndGainsNothing(t *testing.T) {
	blocks, _ := mesh(4)
	tied := memoryChain(4)
	tied.Ties = []Tie{{Name: "line", Macro: 1, Other: 0}}
	for k, p := range []Problem{memoryChain(1), memoryChain(4), tied, blocks, crossedMemories(100)} {
		for seed := range uint64(4) {
			o := Options{Effort: 1 + int(seed%2), Seed: seed, Style: []Style{StyleFree, StyleBanks}[seed/3]}
			first := mustPlace(t, p, o).Macros
			o.Start = StartKept
			if again := mustPlace(t, withPlaces(p, first), o); !slices.Equal(again.Macros, first) || again.FreshGain != 0 {
				t.Errorf("design %d, seed %d: %v moved, and a fresh run is said to gain %.2f", k, seed, movedFrom(first, again.Macros), again.FreshGain)
			}
		}
	}
}
