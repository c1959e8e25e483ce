package room

import (
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestCoveredAreaCountsEachSquareOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		boxes := make([]geom.Rect, random.IntN(9))
		for k := range boxes {
			x, y := random.Int64N(13)-2, random.Int64N(13)-2
			boxes[k] = geom.Rect{X0: x, Y0: y, X1: x + random.Int64N(8), Y1: y + random.Int64N(8)}
		}
		want := 0.0
		for k := range int64(100) {
			if slices.ContainsFunc(boxes, geom.Rect{X0: k % 10, Y0: k / 10, X1: k%10 + 1, Y1: k/10 + 1}.Overlaps) {
				want++
			}
		}
		if got := region.AreaWithin(geom.Rect{X1: 10, Y1: 10}, boxes); got != want {
			t.Fatalf("%v cover %v, want %v", boxes, got, want)
		}
	}
}

func TestAMacroThatMayTurnKeepsRowsOnEverySide(t *testing.T) {
	halo := geom.Margin{Left: 1, Bottom: 1, Right: 1, Top: 1}
	p := &problem.Problem{
		Core: geom.Rect{X1: 1000, Y1: 1000}, Cells: []problem.Cell{{Width: 1, Height: 2}}, Rows: &problem.Rows{Margin: 2, Keep: 2},
		Macros: []problem.Macro{{Size: geom.Point{X: 20, Y: 10}, Halo: halo, Orients: []geom.Orient{geom.N, geom.E}}},
	}
	if got := KeepingRows(p).Macros[0].Halo; got != (geom.Margin{Left: 6, Bottom: 6, Right: 6, Top: 6}) {
		t.Errorf("the halo is %v", got)
	}
}
