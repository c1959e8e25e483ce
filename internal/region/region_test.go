package region

import (
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/placer/geom"
)

func TestDisjointCoversEachPointOfTheUnionOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		list := make([]geom.Rect, 2+random.IntN(5))
		for i := range list {
			x, y := random.Int64N(8), random.Int64N(8)
			list[i] = geom.Rect{X0: x, Y0: y, X1: x + 1 + random.Int64N(5), Y1: y + 1 + random.Int64N(5)}
		}
		pieces, area := Disjoint(list), 0.0
		for k := range int64(13 * 13) {
			square := geom.Rect{X0: k % 13, Y0: k / 13, X1: k%13 + 1, Y1: k/13 + 1}
			over := slices.DeleteFunc(slices.Clone(pieces), func(r geom.Rect) bool { return !r.Overlaps(square) })
			if covered := slices.ContainsFunc(list, square.Overlaps); covered != (len(over) == 1) || len(over) > 1 {
				t.Fatalf("%v lies under %v, of the pieces of %v", square, over, list)
			}
			area += float64(len(over))
		}
		if Area(list) != area {
			t.Fatalf("the area of %v is %v, not %v", list, area, Area(list))
		}
	}
}

func TestClosingFillsSlitsAndLeavesNotches(t *testing.T) {
	list := []geom.Rect{{X1: 10, Y1: 10}, {X0: 12, X1: 22, Y1: 10}, {Y0: 12, X1: 10, Y1: 22}}
	if area := Area(Closed(Bounds(list), list, 1)); area != 22*22-12*12 {
		t.Errorf("the closed L has area %v", area)
	}
}
