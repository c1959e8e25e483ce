package tracks

import (
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestTiersRankStrapsThenTracksThenTheGrid(t *testing.T) {
	design := &problem.Problem{
		Core: geom.Rect{X1: 2000, Y1: 2000}, Grid: 5,
		Layers: []problem.Layer{{Tracks: []problem.Tracks{{Step: 20, Count: 101}}}},
		Straps: []problem.Strap{{Step: 200, Width: 10}},
	}
	m := &problem.Macro{Size: geom.Point{X: 100, Y: 100}, Supply: geom.Rect{X1: 100, Y1: 100}}
	for _, centre := range []int64{5, 25, 30} {
		m.TrackPins = append(m.TrackPins, problem.TrackPin{Box: geom.Rect{X0: centre - 1, X1: centre + 1, Y1: 2}})
	}
	tiers := Tiers(design, m, geom.N, false, Grid(design))
	if len(tiers) != 6 {
		t.Fatalf("got %d tiers, want 6", len(tiers))
	}
	for x := range int64(1900) {
		twoPins, onePin, underStrap := (x+5)%20 == 0, (x+30)%20 == 0, (x+90)%200 <= 90
		for k, onTier := range []bool{twoPins, twoPins || onePin, x%5 == 0} {
			if tiers[k].Has(x) != (onTier && underStrap) || tiers[3+k].Has(x) != onTier {
				t.Fatalf("tier %d or %d is wrong at x = %d", k, 3+k, x)
			}
		}
	}
	if got := MostOnTrack(design, m); got != 2 {
		t.Errorf("%d pins can be on track at once, want 2", got)
	}
}
