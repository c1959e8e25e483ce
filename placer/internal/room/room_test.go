package room

import (
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/internal/region"
	"dualplace/placer/geom"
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
