package legal

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func pinsOnTrack(spec problem.Problem, m problem.Macro, at geom.Placement) (count int) {
	for _, pin := range m.TrackPins {
		low := at.Orient.Offset(geom.Point{X: pin.Box.X0, Y: pin.Box.Y0}, m.Size)
		high := at.Orient.Offset(geom.Point{X: pin.Box.X1, Y: pin.Box.Y1}, m.Size)
		layer, twiceCentre := spec.Layers[pin.Layer], 2*at.X+low.X+high.X
		if layer.Horizontal {
			twiceCentre = 2*at.Y + low.Y + high.Y
		}
		if slices.ContainsFunc(layer.Tracks, func(t problem.Tracks) bool {
			nearest := min(max((twiceCentre-2*t.Start+t.Step)/(2*t.Step), 0), t.Count-1)
			return num.Abs(twiceCentre-2*(t.Start+nearest*t.Step)) <= 1
		}) {
			count++
		}
	}
	return count
}

func TestAMacroWithRoomHasAsManyPinsOnTrackAsAnyPositionGives(t *testing.T) {
	const side = 3000
	rapid.Check(t, func(t *rapid.T) {
		spec := problem.Problem{Core: rect(-100, -100, side, side), Grid: number(t, 1, 3)}
		m := problem.Macro{Size: geom.Point{X: 41, Y: 30}, Orients: allOrients}
		for layer := range 3 {
			spec.Layers = append(spec.Layers, problem.Layer{Horizontal: number(t, 0, 1) == 1})
			for range number(t, 1, 2) {
				tracks := problem.Tracks{Start: number(t, -130, -100), Step: 2 * number(t, 2, 7), Count: side}
				if number(t, 0, 5) == 5 { // on a part of the core only
					tracks.Start, tracks.Count = number(t, 500, 900), 30
				}
				spec.Layers[layer].Tracks = append(spec.Layers[layer].Tracks, tracks)
			}
			for range number(t, 0, 4) {
				x, y := number(t, 0, 25), number(t, 0, 25)
				m.TrackPins = append(m.TrackPins, problem.TrackPin{Box: rect(x, y, x+number(t, 1, 4), y+number(t, 1, 4)), Layer: layer})
			}
		}
		spec.Macros = []problem.Macro{m}
		target := geom.Placement{X: number(t, 0, side), Y: number(t, 0, side), Orient: geom.Orient(number(t, 0, 7))}
		at, err := NewFloor(&spec).Legalize(t.Context(), []geom.Placement{target}, 1, 0)
		if err != nil || at[0].Orient != target.Orient {
			t.Fatalf("got %v, %v", at, err)
		}
		got := pinsOnTrack(spec, m, at[0])
		for v := int64(0); v < side-41; v += spec.Grid {
			for _, other := range []geom.Placement{{X: v, Y: at[0].Y}, {X: at[0].X, Y: v}} {
				if other.Orient = target.Orient; pinsOnTrack(spec, m, other) > got {
					t.Fatalf("%v has %d pins on track, but %v has %d", at[0], got, other, pinsOnTrack(spec, m, other))
				}
			}
		}
	})
}

func onTracks(spec problem.Problem, step int64) problem.Problem {
	spec.Layers = []problem.Layer{{Tracks: []problem.Tracks{{Step: step, Count: 1 << 20}}}, {Horizontal: true, Tracks: []problem.Tracks{{Step: step, Count: 1 << 20}}}}
	spec.Macros = slices.Clone(spec.Macros)
	for i := range spec.Macros {
		spec.Macros[i].TrackPins = []problem.TrackPin{{Box: rect(0, 0, 20, 20), Layer: 0}, {Box: rect(0, 0, 20, 20), Layer: 1}}
	}
	return spec
}

func TestACrowdedDieKeepsEveryPinOnTrackThroughLegalizeAndSlide(t *testing.T) {
	spec, _, target := crowd(120, 0.8, 0.2)
	spec = onTracks(spec, 280)
	at := mustLegalize(t, spec, target, 0)
	for _, placement := range [][]geom.Placement{at, NewFloor(&spec).Slide(t.Context(), at, randomNets(spec, 300))} {
		for i, m := range spec.Macros {
			if pinsOnTrack(spec, m, placement[i]) != 2 {
				t.Fatalf("macro %d at %v is off track", i, placement[i])
			}
		}
	}
}

func TestLegalityComesBeforeTracksButOnlyWhereItMust(t *testing.T) {
	// The two wide macros fill a row, so neither can be on the vertical tracks. The small one has room.
	spec := onTracks(problem.Problem{Core: rect(0, 0, 1010, 900), Macros: []problem.Macro{block(505, 500), block(505, 500), block(99, 99)}}, 100)
	at := mustLegalize(t, spec, []geom.Placement{{Y: 30}, {X: 480, Y: 50}, {X: 333, Y: 777}}, 0)
	for i, want := range []int{1, 1, 2} {
		if got := pinsOnTrack(spec, spec.Macros[i], at[i]); got != want {
			t.Errorf("macro %d at %v has %d pins on track, want %d", i, at[i], got, want)
		}
	}
}
