package legal_test

import (
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
)

func twoBlocks() *problem.Problem {
	block := problem.Macro{Size: geom.Point{X: 1000, Y: 1000}, Halo: geom.Margin{Bottom: 7, Top: 7}}
	return &problem.Problem{Core: geom.Rect{Y0: 3, X1: 5000, Y1: 5000}, Macros: []problem.Macro{block, block}}
}

func TestALineOfMacrosBeginsOnARow(t *testing.T) {
	at := []geom.Placement{{X: 0, Y: 1001}, {X: 2000, Y: 1046}}
	got := legal.NewFloor(twoBlocks()).Align(t.Context(), at, legal.Alignment{
		Target: at, RowHeight: 20, Bonds: [2][]legal.Bond{nil, {{Macro: 1, Other: 0, Weight: 100}}},
	})
	if got[0].Y != got[1].Y || (got[0].Y-7-3)%20 != 0 || got[0].Y < 990 || got[0].Y > 1056 || got[1].X != 2000 {
		t.Errorf("got %v", got)
	}
}

func TestABondYieldsToTheRules(t *testing.T) {
	at := []geom.Placement{{X: 0, Y: 1000}, {X: 2000, Y: 1000}}
	got := legal.NewFloor(twoBlocks()).Align(t.Context(), at, legal.Alignment{Target: at, Bonds: [2][]legal.Bond{{{Macro: 1, Other: 0, Weight: 100}}}})
	if got[1].X-got[0].X != 1000 {
		t.Errorf("got %v", got)
	}
}
