package sizing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// sizerOf takes the text of a DEF between its units and its end.
func sizerOf(t *testing.T, body string, flags map[string]any) *Sizer {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in.def")
	s, err := settings.Load(flags, nil)
	if err := errors.Join(err, os.WriteFile(path, []byte("DESIGN t ;\nUNITS DISTANCE MICRONS 1000 ;\n"+body+"END DESIGN\n"), 0o644)); err != nil {
		t.Fatal(err)
	}
	s.LEF = []string{"../../../testdata/small/tech.lef", "../../../testdata/small/cells.lef"}
	library, def, err := inputs.Load(t.Context(), s, path)
	if err != nil {
		t.Fatal(err)
	}
	z, err := New(t.Context(), library, def, s)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

func components(rams, cells int) string {
	var text strings.Builder
	for i := range rams + cells {
		fmt.Fprintf(&text, "- u%d %s ;\n", i, map[bool]string{true: "RAM", false: "INV"}[i < rams])
	}
	return fmt.Sprintf("COMPONENTS %d ;\n%sEND COMPONENTS\n", rams+cells, &text)
}

// searchWith stands in for the placer: cores below an area overflow.
func searchWith(t *testing.T, z *Sizer, routesFrom float64, threads int) (Outcome, error) {
	place := func(_ context.Context, p placer.Problem, o placer.Options) (placer.Result, error) {
		return placer.Result{Estimate: placer.Estimate{Overflow: max(routesFrom-p.Core.Area(), 0), Score: 1 / float64(o.Effort)}}, nil
	}
	return z.Search(t.Context(), giveway.Placer{Search: place, Options: placer.Options{Threads: threads, Progress: func(string, float64) {}}})
}

func TestTheSearchEndsJustAboveTheAreaThatRoutes(t *testing.T) {
	z := sizerOf(t, components(4, 20000), map[string]any{"halo": 1})
	for _, scale := range []float64{0, 1.02, 1.17, 1.45, 2.4, 7} {
		routesFrom := scale * z.demand.leastArea()
		found, err := searchWith(t, z, routesFrom, 1)
		if err != nil {
			t.Fatal(err)
		}
		least := max(routesFrom, z.demand.leastArea())
		if best := found.Best; best.Area() < least || best.Area() > 1.05*least || best.Effort != placer.DefaultEffort || best.Fill > z.Density() {
			t.Errorf("from %g: got %.3f times the least area, at effort %d and fill %g", scale, best.Area()/least, best.Effort, best.Fill)
		}
		if len(found.Probes) > maxProbes+1 || !slices.IsSortedFunc(found.Probes, byArea) {
			t.Errorf("from %g: %d probes, or not in order", scale, len(found.Probes))
		}
		if again, _ := searchWith(t, z, routesFrom, 3); !reflect.DeepEqual(again, found) {
			t.Errorf("from %g: three threads search differently", scale)
		}
	}
}

func TestADesignThatNeverRoutesIsToldSo(t *testing.T) {
	found, err := searchWith(t, sizerOf(t, components(1, 100), nil), 1e30, 1)
	if _, none := errors.AsType[NoRoomError](err); !none || !strings.Contains(err.Error(), "overflow") || len(found.Probes) == 0 {
		t.Errorf("got %v after %d probes", err, len(found.Probes))
	}
}

func TestEqualMacrosGetTheCoreOfAFullArray(t *testing.T) {
	found, err := searchWith(t, sizerOf(t, "DIEAREA ( 0 0 ) ( 9 9 ) ;\n"+components(18, 0), map[string]any{"halo": 0}), 0, 1)
	if want := (geom.Point{X: 60000, Y: 60000}); err != nil || found.Best.Size != want {
		t.Errorf("got %v, %v, want %v", found.Best, err, want)
	}
}

func TestPackingsHoldTheirMacros(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var footprints [][]geom.Point
		var total, tallest float64
		for range 1 + random.IntN(40) {
			size := geom.Point{X: 1 + random.Int64N(30), Y: 1 + random.Int64N(30)}
			footprints, total, tallest = append(footprints, []geom.Point{size}), total+area(size), max(tallest, float64(size.Y))
		}
		width := 30 + random.Int64N(100)
		size, fits := newPacker(footprints).pack(width)
		// The upper bound is that of shelves of falling height.
		if !fits || size.X > width || area(size) < total || float64(size.Y) > 2*total/float64(width)+tallest {
			t.Fatalf("%v in a strip of %d gave %v, %t", footprints, width, size, fits)
		}
	}
}

func TestPinsKeepTheirSideOrderAndTrackUntilTheyHaveNoRoom(t *testing.T) {
	random, pins := rand.New(rand.NewPCG(3, 4)), ""
	for i, track := range random.Perm(180)[:90] {
		at := [][2]int{{0, 5250 + 500*track}, {100000, 5250 + 500*track}, {5250 + 500*track, 100000}}[i%3]
		pins += fmt.Sprintf("- p%d + NET p%[1]d + LAYER M%d ( -100 -100 ) ( 100 100 ) + FIXED ( %d %d ) N ;\n", i, 2+i%2, at[0], at[1])
	}
	z := sizerOf(t, "DIEAREA ( 0 0 ) ( 100000 100000 ) ;\nTRACKS X 250 DO 200 STEP 500 LAYER M2 M3 ;\nTRACKS Y 250 DO 200 STEP 500 LAYER M2 M3 ;\n"+
		components(1, 0)+"PINS 90 ;\n"+pins+"END PINS\n", nil)
	before, fitted := z.floorplan.def.Pins, 0
	for side := int64(200000); side > 0; side -= 3000 {
		def, fits := z.floorplan.at(geom.Point{X: side, Y: side})
		if !fits {
			break
		}
		fitted++
		for i, pin := range def.Pins {
			at, was := pin.Ports[0].At, before[i].Ports[0].At
			along, across := at.Y, at.X
			if i%3 == 2 {
				along, across = across, along
			}
			if across != min(int64(i%3), 1)*side || along%500 != 250 || along < 0 || along > side {
				t.Fatalf("on a die of %d, %s went from %v to %v", side, pin.Name, was, at)
			}
			for k := i % 3; k < i; k += 3 {
				now, then := def.Pins[k].Ports[0].At, before[k].Ports[0].At
				if cmp.Compare(now.X+now.Y, at.X+at.Y) != cmp.Compare(then.X+then.Y, was.X+was.Y) {
					t.Fatalf("on a die of %d, %s and p%d changed order", side, pin.Name, k)
				}
			}
		}
	}
	if fitted < 45 || fitted > 63 {
		t.Errorf("the pins fitted on %d dies", fitted)
	}
}

func TestProbesThatTheTimeLimitCutShortDoNotEndTheSearch(t *testing.T) {
	place := func(_ context.Context, _ placer.Problem, o placer.Options) (result placer.Result, _ error) {
		if o.TimeLimit > 0 {
			result.TimedOut, result.Estimate.Overflow = true, 1
		}
		return result, nil
	}
	options := placer.Options{TimeLimit: time.Nanosecond, Progress: func(string, float64) {}}
	found, err := sizerOf(t, components(4, 0), map[string]any{"halo": 1}).Search(t.Context(), giveway.Placer{Search: place, Options: options})
	if err != nil || !found.TimedOut {
		t.Errorf("want a core and a note of the time limit, got %+v (error %v)", found, err)
	}
}

func TestLargerCoresGetOtherSeedsWhileNoneHasPassed(t *testing.T) {
	unluckyAtSeedZero := func(_ context.Context, p placer.Problem, o placer.Options) (placer.Result, error) {
		result := placer.Result{Macros: make([]geom.Placement, len(p.Macros))}
		if o.Seed == 0 {
			result.Estimate.Overflow = 1
		}
		return result, nil
	}
	with := giveway.Placer{Search: unluckyAtSeedZero, Options: placer.Options{Progress: func(string, float64) {}}}
	if found, err := sizerOf(t, components(1, 100), nil).Search(t.Context(), with); err != nil || found.Best == nil {
		t.Errorf("got %v after %d probes", err, len(found.Probes))
	}
}
