package flow_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"dualplace/flow"
)

const tracks = "TRACKS X 100 DO 500 STEP 200 LAYER M2 ;\nTRACKS Y 100 DO 500 STEP 200 LAYER M3 ;\n"

func (r *trial) wantHalo(i int, want flow.Halo) {
	r.t.Helper()
	if got := r.Instances[i].Halo; got != want {
		r.t.Errorf("%s has the halo %+v, want %+v", r.Instances[i].Name, got, want)
	}
}

func TestAnOwnHaloReplacesTheDefault(t *testing.T) {
	r := plan{
		masters:    block("ROM", 10, 10, ""),
		components: "- plain RAM ;\n- soft RAM + HALO SOFT 1 2 3 4 ;\n- Named RAM + HALO 9 9 9 9 ;\n- named RAM ;\n- rom ROM ;",
		settings: keys{"halo": "3,0", "macros": []keys{
			{"master": "R?M", "instance": []string{"Named", "rom"}, "halo": 1}, {"master": "ROM", "halo": []int{0, 1, 2, 3}},
		}},
	}.place(t)
	r.wantHalo(0, flow.Halo{Left: 3000, Right: 3000})
	r.wantHalo(1, flow.Halo{Left: 1, Bottom: 2, Right: 3, Top: 4})
	r.wantHalo(2, flow.Halo{Left: 1000, Bottom: 1000, Right: 1000, Top: 1000})
	r.wantHalo(3, flow.Halo{Left: 3000, Right: 3000})
	r.wantHalo(4, flow.Halo{Bottom: 1000, Right: 2000, Top: 3000})
}

func TestFacingHalosAddUpAndTurnWithTheMacro(t *testing.T) {
	p := plan{settings: keys{"halo": "5,0,1,0", "quarter_turns": true}}
	left := fixed("a", "RAM", 10, 10, "N")
	p.holding(left + fixed("b", "RAM", 36, 10, "N")).check(t)
	p.holding(left+fixed("b", "RAM", 35.995, 10, "N")).check(t, "halo")
	p.holding(left + fixed("b", "RAM", 32, 10, "FN")).check(t)
	p.holding(fixed("b", "RAM", 0, 4, "W")).check(t, "core")
	r := p.holding(fixed("b", "RAM", 0, 5, "W")).check(t)
	if got := r.Instances[0].OrientedHalo; got != (flow.Halo{Bottom: 5000, Top: 1000}) {
		t.Errorf("the oriented halo is %+v", got)
	}
}

func TestTheHaloCanKeepToTheSidesWithSignalPins(t *testing.T) {
	corner := block("CORNER", 10, 10, "PIN A PORT LAYER M2 ; RECT 9.9 9.9 10 10 ; END END A")
	p := plan{die: "( 0 0 ) ( 60000 21000 )", masters: corner, components: rams(1) + "- c CORNER ;", settings: keys{"halo": 10}}
	p.setUp(t).run(nil).wantError(true, "cannot fit")
	r := p.with(keys{"halo_sides": "pins"}).place(t)
	r.wantHalo(0, flow.Halo{Left: 10000, Bottom: 100, Right: 100, Top: 100})
	r.wantHalo(1, flow.Halo{Left: 100, Bottom: 100, Right: 100, Top: 10000})
}

func TestWithNoHaloOneIsDerivedFromThePinsAndPrinted(t *testing.T) {
	var pins string
	for i := range 40 {
		pins += fmt.Sprintf("PIN p%d PORT LAYER M3 ; RECT 39.6 %d 40 %[2]d.1 ; END END p%[1]d\n", i, i+1)
	}
	r := plan{masters: block("BUSY", 40, 42, pins), components: "- m BUSY ;", settings: keys{"halo": nil}}.place(t)
	if halo := r.Instances[0].Halo; halo.Left != 2000 || halo.Right < 3*halo.Left {
		t.Errorf("the halo %+v is not wider on the side with the pins", halo)
	}
	wantText(t, r.stdout.String(), "No --halo was given", "BUSY: 2,2,")
}

func TestADerivedHaloGivesWayWhereOnlyTheMacrosFit(t *testing.T) {
	r := plan{die: "( 0 0 ) ( 40000 20000 )", components: rams(4), settings: keys{"halo": nil}}.place(t)
	r.wantHalo(0, flow.Halo{})
	r.wantWarning("derived halos", "reduced")
}

func TestMirrorsFollowSymmetry(t *testing.T) {
	for symmetry, allowed := range map[string][]string{
		"SYMMETRY X ;": {"N", "FS"}, "SYMMETRY Y ;": {"N", "FN"}, "SYMMETRY R90 ;": {"N"}, "": {"N", "FS", "FN", "S"},
	} {
		p := plan{masters: block("M", 20, 10, symmetry+" PIN D PORT LAYER M3 ; RECT 0 0 1 1 ; END END D")}
		if got := p.holding("- r0 M ;").pulled(1, 100, 100).place(t).Instances[0].Orientation; got != allowed[len(allowed)-1] {
			t.Errorf("%q: the pin is drawn to the upper right, but the orientation is %s", symmetry, got)
		}
		for _, orient := range []string{"N", "FN", "FS", "S", "E"} {
			if q := p.holding(fixed("m", "M", 0, 0, orient)); slices.Contains(allowed, orient) {
				q.check(t)
			} else {
				q.check(t, "orientation")
			}
		}
	}
}

func TestQuarterTurnsNeedAsking(t *testing.T) {
	p := plan{die: "( 0 0 ) ( 15000 50000 )", components: rams(1), masters: block("STIFF", 5, 5, "SYMMETRY X ;")}
	p.setUp(t).run(nil).wantError(true, "fits nowhere")
	p.with(keys{"quarter_turns": true}).place(t)
	east := keys{"macros": []keys{{"instance": "*", "orientations": "E"}}}
	if got := p.with(east).place(t).Instances[0].Orientation; got != "E" {
		t.Errorf("the orientation is %s", got)
	}
	p.holding(fixed("r0", "RAM", 0, 0, "W")).with(east).check(t, "orientation")
	p.holding("- s STIFF ;").with(east).setUp(t).run(nil).wantError(false, "SYMMETRY of STIFF")
}

func TestPinsAreMeasuredFromTheLEFOrigin(t *testing.T) {
	p := plan{
		masters: block("M", 20, 10, "ORIGIN 5 3 ; PIN D PORT LAYER M3 ; RECT -5 -2 -3 0 ; END END D"),
	}.pulled(1, 0, 0)
	// The pin's centre is at (1, 2) in the outline.
	for orient, want := range map[string]float64{"N": 41 + 32, "FN": 59 + 32, "FS": 41 + 38, "W": 48 + 31} {
		r := p.holding(fixed("r0", "M", 40, 30, orient)).setUp(t)
		got, err := flow.Eval(t.Context(), r.job(nil))
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(got[0].Estimate.Wirelength-want) > 0.01 {
			t.Errorf("%s: the wire is %g um, want %g", orient, got[0].Estimate.Wirelength, want)
		}
	}
}

func TestMacrosSitOnTheGridWithTheirPinsOnTrack(t *testing.T) {
	p := plan{floor: tracks, components: rams(4), settings: keys{"halo": 1.013}}
	r := p.pulled(4, 0, 33).place(t)
	for _, m := range r.Instances {
		if m.X%5 != 0 || m.Y%200 != 0 {
			t.Errorf("%s is at %d, %d", m.Name, m.X, m.Y)
		}
	}
	if len(r.Warnings) > 0 {
		t.Errorf("warnings: %q", r.Warnings)
	}
	p.holding(fixed("r0", "RAM", 10.002, 10, "N")).check(t, "grid")
	p.holding(fixed("r0", "RAM", 10, 10.05, "N")).check(t).wantWarning("pins of RAM are off track: D, Q (on r0)")
}

func TestLegalityComesBeforeTracks(t *testing.T) {
	plan{die: "( 0 50 ) ( 20000 10050 )", floor: tracks, components: rams(1)}.place(t).wantWarning("off track: D, Q")
}

func TestCheckWantsEveryMacroPlacedAndFixed(t *testing.T) {
	plan{components: "- a RAM ;\n- b RAM + PLACED ( 0 0 ) N ;"}.check(t, "not_fixed", "unplaced")
}

func TestAHeapOfMacrosGivesABoundedListOfViolations(t *testing.T) {
	var heap string
	for i := range 200 {
		heap += fixed(fmt.Sprint("r", i), "RAM", 0, 0, "N")
	}
	if r := (plan{components: heap}).check(t, "overlap"); len(r.Violations) > 200*10 {
		t.Errorf("%d violations", len(r.Violations))
	}
}

func TestAPatternThatMatchesNothingIsAnError(t *testing.T) {
	p := plan{components: "- cache/data RAM ;"}
	for want, settings := range map[string]keys{
		`unfix: "Cache/*" matches no macro`:   {"unfix": "Cache/*"},
		`did you mean "cache/data"?`:          {"macros": []keys{{"instance": "cache/dta", "halo": 1}}},
		`"SRAM" matches no macro's master`:    {"macros": []keys{{"master": "SRAM", "halo": 1}}},
		`regions, entry 1: "cpu/*" matches`:   {"regions": []keys{{"instance": "cpu/*", "box": "0,0,9,9"}}},
		`nets, entry 1: "clk" matches no net`: {"nets": []keys{{"name": "clk", "weight": 0}}},
	} {
		p.with(settings).setUp(t).run(nil).wantError(false, want)
	}
}
