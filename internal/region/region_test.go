package region

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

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

func TestSubtractCoversExactlyWhatTheHolesLeave(t *testing.T) {
	point := rapid.Custom(func(t *rapid.T) geom.Point {
		return geom.Point{X: rapid.Int64Range(-2, 12).Draw(t, "x"), Y: rapid.Int64Range(-2, 12).Draw(t, "y")}
	})
	rect := rapid.Custom(func(t *rapid.T) geom.Rect { return RectBetween(point.Draw(t, "p"), point.Draw(t, "q")) })
	rapid.Check(t, func(t *rapid.T) {
		base, holes := rect.Draw(t, "base"), rapid.SliceOfN(rect, 0, 6).Draw(t, "holes")
		rest := Subtract(base, holes)
		for x := int64(-2); x < 12; x++ {
			for y := int64(-2); y < 12; y++ {
				unit := geom.Rect{X0: x, Y0: y, X1: x + 1, Y1: y + 1}
				want := 0.0
				if base.Contains(unit) && !slices.ContainsFunc(holes, unit.Overlaps) {
					want = 1
				}
				if got := SharedArea(rest, []geom.Rect{unit}); got != want {
					t.Fatalf("%v is covered %g times by %v", unit, got, rest)
				}
			}
		}
	})
}

func TestASlantedEdgeIsSquaredOffOnTheSafeSide(t *testing.T) {
	trapezium := []geom.Point{{}, {X: 10}, {X: 6, Y: 4}, {Y: 4}}
	in, out := FromPolygon(trapezium, Inward), FromPolygon(trapezium, Outward)
	if !slices.Equal(in, []geom.Rect{{X1: 6, Y1: 4}}) || !slices.Equal(out, []geom.Rect{{X1: 10, Y1: 4}}) {
		t.Errorf("Inward %v, Outward %v", in, out)
	}
}
