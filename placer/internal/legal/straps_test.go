package legal

import (
	"testing"

	"pgregory.net/rapid"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestNarrowMacrosStandUnderAStrapAndOnTrack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		strap := problem.Strap{Start: number(t, 0, 500), Step: number(t, 450, 600), Width: 30}
		spec := problem.Problem{Core: rect(0, 0, 6000, 1000), Straps: []problem.Strap{strap}}
		var target []geom.Placement
		for range 4 {
			m := block(300, 900)
			m.Supply = rect(10, 0, 290, 900)
			spec.Macros, target = append(spec.Macros, m), append(target, geom.Placement{X: number(t, 2000, 3000)})
		}
		spec = onTracks(spec, 20)
		at, err := NewFloor(&spec).Legalize(t.Context(), target, 1, 0)
		if err != nil {
			t.Fatal(err)
		}
		for i, place := range at {
			crossed := false
			for x := strap.Start - strap.Step; x < 6000; x += strap.Step {
				crossed = crossed || x >= place.X+10 && x+strap.Width <= place.X+290
			}
			if !crossed || pinsOnTrack(spec, spec.Macros[i], place) != 2 {
				t.Fatalf("macro %d at %v: crossed is %v", i, place, crossed)
			}
		}
	})
}

func TestMacrosThatDifferOnlyInANamedPinEachMeetTheStrap(t *testing.T) {
	strap := problem.Strap{Start: 100, Step: 1000, Width: 30, Pin: "VDD"}
	spec := problem.Problem{Core: rect(0, 0, 6000, 1000), Straps: []problem.Strap{strap}}
	bars := []int64{10, 200}
	for _, x := range bars {
		m := block(300, 900)
		m.SupplyPins = map[string][]geom.Rect{"VDD": {rect(x, 0, x+strap.Width, 900)}}
		spec.Macros = append(spec.Macros, m)
	}
	at, err := NewFloor(&spec).Legalize(t.Context(), []geom.Placement{{X: 1000}, {X: 3000}}, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	for i, x := range bars {
		if (at[i].X+x)%strap.Step != strap.Start {
			t.Errorf("the strap misses macro %d at %v", i, at[i])
		}
	}
}
