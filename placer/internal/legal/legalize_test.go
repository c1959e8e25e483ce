package legal

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func TestTinyCasesMoveAsLittleAsBruteForce(t *testing.T) {
	const side = 7
	rapid.Check(t, func(t *rapid.T) {
		spec := problem.Problem{Core: rect(0, 0, side, side)}
		var target []geom.Placement
		for range number(t, 1, 3) {
			m := block(number(t, 2, 4), number(t, 2, 4))
			m.Halo.Left = number(t, 0, 1)
			spec.Macros = append(spec.Macros, m)
			target = append(target, geom.Placement{X: number(t, -2, side), Y: number(t, -2, side)})
		}
		if x, y := number(t, 0, 2*side), number(t, 0, side); x < side {
			spec.Obstacles = []problem.Obstacle{{Box: rect(x, y, x+1, y+2), Hard: true}}
		}
		floor, least := NewFloor(&spec), infinity
		at := make([]geom.Placement, len(target))
		eachTuple(2*len(at), side-1, func(tuple []int64) {
			for i := range at {
				at[i].X, at[i].Y = tuple[2*i], tuple[2*i+1]
			}
			if d := displacement(at, target); d < least && floor.Legal(at) {
				least = d
			}
		})
		got, err := floor.Legalize(t.Context(), target, 1, min(1, int(infinity-least)))
		if least == infinity && errors.Is(err, ErrNotFound) {
			return
		}
		if err != nil || displacement(got, target) != least {
			t.Fatalf("got %v, %v; the least displacement is %d", got, err, least)
		}
	})
}

func TestFourMacrosThatFitOnlyAsAPinwheel(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 1000, 1000)}
	spec.Macros = []problem.Macro{block(570, 430), block(570, 430), block(430, 570), block(430, 570)}
	turning := problem.Problem{Core: spec.Core, Macros: slices.Repeat([]problem.Macro{{Size: spec.Macros[0].Size, Orients: allOrients}}, 4)}
	for seed := range uint64(5) {
		mustLegalize(t, spec, scattered(spec, seed), 1)
		mustLegalize(t, turning, scattered(spec, seed), 1)
	}
}

func TestSixteenMacrosThatFitOnlyWithSomeTurned(t *testing.T) {
	turning := problem.Macro{Size: geom.Point{X: 300, Y: 200}, Orients: allOrients}
	spec := problem.Problem{Core: rect(0, 0, 1000, 1000), Macros: slices.Repeat([]problem.Macro{turning}, 16)}
	mustLegalize(t, spec, scattered(spec, 1), 1)
}

func TestAnArrayThatFillsTheCoreExactly(t *testing.T) {
	plain := problem.Problem{Core: rect(0, 0, 12*700, 9*420), Macros: slices.Repeat([]problem.Macro{block(700, 420)}, 12*9)}
	haloed := block(620, 350)
	haloed.Halo = geom.Margin{Left: 30, Bottom: 70, Right: 50}
	haloed.TrackPins = []problem.TrackPin{{Box: rect(0, 0, 10, 20)}}
	withTracks := func(step int64) problem.Problem {
		return problem.Problem{
			Core: plain.Core, Grid: 5, Macros: slices.Repeat([]problem.Macro{haloed}, 12*9),
			Layers: []problem.Layer{{Horizontal: true, Tracks: []problem.Tracks{{Start: 20, Step: step, Count: 1000}}}},
		}
	}
	strapped := plain
	strapped.Channels = problem.Channels{RowMargin: geom.Point{X: 10, Y: 10}, MaxEmpty: 20, MinWidth: 1000}
	for name, spec := range map[string]problem.Problem{
		"plain": plain, "on tracks": withTracks(60), "tracks that do not suit": withTracks(55), "channel rule": strapped,
	} {
		t.Run(name, func(t *testing.T) {
			for _, target := range [][]geom.Placement{scattered(spec, 1), make([]geom.Placement, len(spec.Macros))} {
				mustLegalize(t, spec, target, 1)
			}
		})
	}
}

func TestSeventySmallMacrosInANearlyEmptyCoreStayTogether(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 100000, 100000), Macros: slices.Repeat([]problem.Macro{block(300, 200)}, 70)}
	target := slices.Repeat([]geom.Placement{{X: 50000, Y: 50000}}, 70)
	if mean := displacement(mustLegalize(t, spec, target, 0), target) / 70; mean > 1100 {
		t.Errorf("the macros moved by %d on average; a diamond of them needs about 970", mean)
	}
}

func TestATightDieIsLegalisedNearItsTargetWithoutPatience(t *testing.T) {
	for _, shake := range []float64{0.03, 0.1, 0.4} {
		spec, known, target := crowd(200, 0.87, shake)
		if got, bound := displacement(mustLegalize(t, spec, target, 0), target), displacement(known, target); got > bound {
			t.Errorf("shaken by %v: moved by %d, but going back to before the shake takes %d", shake, got, bound)
		}
	}
}

func TestAPileOnATightDieIsLegalised(t *testing.T) {
	spec, _, _ := crowd(300, 0.87, 0)
	mustLegalize(t, spec, make([]geom.Placement, 300), 1)
}

func TestALegalTargetComesBackUnchanged(t *testing.T) {
	spec, known, _ := crowd(50, 0.8, 0)
	if got := mustLegalize(t, spec, known, 0); !slices.Equal(got, known) {
		t.Errorf("moved by %d", displacement(got, known))
	}
}

func TestOnlyTheMacroThatMustTurnDoes(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 100, 50), Macros: []problem.Macro{block(20, 80), block(10, 15), block(15, 10)}}
	for i := range spec.Macros {
		spec.Macros[i].Orients = allOrients
	}
	at := mustLegalize(t, spec, []geom.Placement{{}, {Orient: geom.FS}, {Orient: geom.E}}, 0)
	if at[0].Orient < geom.W || at[1].Orient != geom.FS || at[2].Orient != geom.E {
		t.Errorf("got %v", at)
	}
}

func TestAMacroIsMirroredWhenOnlyThatTurnsItsHaloOutOfTheFence(t *testing.T) {
	m := problem.Macro{Size: geom.Point{X: 40, Y: 40}, Halo: geom.Margin{Left: 20}, Orients: []geom.Orient{geom.N, geom.FN}}
	spec := problem.Problem{Core: rect(0, 0, 100, 100), Macros: []problem.Macro{m}}
	spec.Regions = []problem.Region{{Boxes: []geom.Rect{rect(0, 0, 45, 20), rect(0, 20, 40, 40)}, Macros: []int{0}}}
	if at := mustLegalize(t, spec, []geom.Placement{{X: 50, Y: 50}}, 0); at[0] != (geom.Placement{Orient: geom.FN}) {
		t.Errorf("got %v", at)
	}
}

func TestFixedMacrosStayEvenWhereTheyBreakRules(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 100, 40), Grid: 10, Macros: []problem.Macro{block(40, 40), block(40, 40), block(9, 9), block(40, 40)}}
	for i, at := range []geom.Placement{{X: -3}, {X: 17, Orient: geom.S}, {X: 500}} {
		spec.Macros[i].Fixed, spec.Macros[i].At = true, at
	}
	at, err := NewFloor(&spec).Legalize(t.Context(), make([]geom.Placement, 4), 1, 0)
	if want := []geom.Placement{{X: -3}, {X: 17, Orient: geom.S}, {X: 500}, {X: 60}}; !slices.Equal(at, want) {
		t.Errorf("got %v, %v; want %v", at, err, want)
	}
}

func TestANarrowChannelIsClosedOrOpenedWhicheverIsNearer(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 5000, 500), Macros: []problem.Macro{block(500, 500), block(500, 500)}}
	spec.Channels = problem.Channels{RowMargin: geom.Point{X: 10}, MaxEmpty: 20, MinWidth: 200}
	for _, c := range []struct{ halo, gap, want int64 }{{0, 40, 40}, {0, 100, 40}, {0, 180, 220}, {0, -30, 0}, {25, 60, 220}} {
		spec.Macros[0].Halo.Right, spec.Macros[1].Halo.Left = c.halo, c.halo
		at := mustLegalize(t, spec, []geom.Placement{{X: 2000}, {X: 2500 + c.gap}}, 0)
		if got := at[1].X - at[0].X - 500; got != c.want {
			t.Errorf("halo %d: a gap of %d became %d, want %d", c.halo, c.gap, got, c.want)
		}
	}
}

func TestGoroutinesThatShareAFloorGetTheSameResult(t *testing.T) {
	spec, _, _ := crowd(60, 0.85, 0)
	floor, target := NewFloor(&spec), scattered(spec, 3)
	var results [3][]geom.Placement
	var group sync.WaitGroup
	for k := range results {
		group.Go(func() { results[k], _ = floor.Legalize(t.Context(), target, 7, 1) })
	}
	group.Wait()
	if results[0] == nil || !slices.Equal(results[0], results[1]) || !slices.Equal(results[0], results[2]) {
		t.Error("the results differ or are missing")
	}
}

func TestGivingUpIsToldFromBeingCancelled(t *testing.T) {
	spec := problem.Problem{Core: rect(0, 0, 100, 100), Macros: slices.Repeat([]problem.Macro{block(51, 51)}, 2)}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, want := range map[context.Context]error{t.Context(): ErrNotFound, cancelled: context.Canceled} {
		if _, err := NewFloor(&spec).Legalize(ctx, scattered(spec, 1), 1, 1); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func BenchmarkLegalize(b *testing.B) {
	for _, count := range []int{133, 500, 1330, 5000} {
		for _, c := range []struct{ fill, shake float64 }{{0.87, 0.06}, {0.7, 0.5}} {
			b.Run(fmt.Sprintf("%d/fill=%v/shake=%v", count, c.fill, c.shake), func(b *testing.B) {
				spec, _, target := crowd(count, c.fill, c.shake)
				floor := NewFloor(&spec)
				for b.Loop() {
					if _, err := floor.Legalize(b.Context(), target, 1, 0); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
