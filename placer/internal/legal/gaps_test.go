package legal

import (
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestSlideKeepsAGapAsFarAsItIsWorthAndFits(t *testing.T) {
	macro := problem.Macro{Size: geom.Point{X: 100, Y: 100}}
	floor := NewFloor(&problem.Problem{Core: geom.Rect{X1: 500, Y1: 100}, Macros: []problem.Macro{macro, macro}})
	nets := []Net{{Weight: 10, Pins: []Pin{{Macro: 0, X: 100}, {Macro: 1}}}}
	outline := geom.Placement{}.Outline(macro.Size)
	for _, c := range []struct {
		width  int64
		weight float64
		want   int64
	}{{70, 11, 70}, {70, 9, 0}, {900, 11, 300}} {
		gap := Gap{Sides: [2]Side{{1, outline}, {0, outline}}, Width: c.width, Weight: c.weight}
		at := floor.Slide(t.Context(), []geom.Placement{{X: 150}, {X: 260}}, nets, gap)
		if got := at[1].X - at[0].X - 100; got != c.want || !floor.Legal(at) {
			t.Errorf("a gap of %d worth %v: got %d, want %d", c.width, c.weight, got, c.want)
		}
	}
}
