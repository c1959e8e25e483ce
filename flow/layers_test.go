package flow_test

import (
	"strings"
	"testing"

	"dualplace/flow"
)

func TestBacksideLayersChangeNoEstimate(t *testing.T) {
	p := plan{components: fixed("r0", "RAM", 40, 40, "N")}.pulled(1, 0, 50)
	var estimates []flow.Estimate
	for _, back := range []string{"", `
		LAYER B2 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ; WIDTH 0.5 ; PROPERTY LEF58_BACKSIDE "BACKSIDE ;" ; END B2
		LAYER B1 TYPE ROUTING ; PROPERTY other 1 LEF58_BACKSIDE "BACKSIDE ;" ; DIRECTION HORIZONTAL ; PITCH 1 ; WIDTH 0.5 ; END B1
		`} {
		r := p.setUp(t)
		technology := r.write("tech.lef", back+`
			LAYER M1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.2 ; WIDTH 0.1 ; PROPERTY LEF58_AREA "AREA 1 ;" ; END M1
			LAYER M2 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.2 ; WIDTH 0.1 ; END M2
			LAYER M3 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.2 ; WIDTH 0.1 ; END M3
			`+block("RAM", 20, 10, pinD))
		ranked, err := flow.Eval(t.Context(), r.job(keys{"lef": technology}))
		if err != nil {
			t.Fatal(err)
		}
		estimates = append(estimates, *ranked[0].Estimate)
	}
	if a, b := estimates[0], estimates[1]; a.Congestion == 0 || a.Congestion != b.Congestion || a.Routed != b.Routed || a.Score != b.Score {
		t.Errorf("got %+v with backside layers, and %+v without", b, a)
	}
}

func TestNewTracksWithNoOffsetLieAtWholePitches(t *testing.T) {
	_, def := plan{}.setUp(t).withVerilog().sized(keys{"def": nil})
	if len(def.Tracks) == 0 {
		t.Fatal("there are no tracks")
	}
	for _, tracks := range def.Tracks {
		if tracks.Start != tracks.Step {
			t.Errorf("got %+v", tracks)
		}
	}
}

func TestSizeRefusesAModuleThatNothingDefines(t *testing.T) {
	r := plan{}.setUp(t)
	r.size(keys{"def": nil, "verilog": r.write("t.v", "module t(input a); RAM m (.D(a)); ROM n (.A(a)); endmodule\n")})
	r.wantError(false, "ROM", "--lef")
	if strings.Contains(r.stdout.String(), "DIE_AREA") {
		t.Error("a die is proposed")
	}
}

func TestOnlyPinsThatAnotherPositionWouldPutOnTrackAreNamed(t *testing.T) {
	// A and B are a whole number of tracks apart, and C lies between two.
	p := plan{floor: m3Tracks, masters: block("ODD", 20, 10, `
		PIN A PORT LAYER M3 ; RECT 0 2.05 0.4 2.15 ; END END A
		PIN B PORT LAYER M3 ; RECT 0 3.05 0.4 3.15 ; END END B
		PIN C PORT LAYER M3 ; RECT 0 4.1 0.4 4.2 ; END END C`)}
	p.holding("- r0 ODD ;").place(t).wantNoWarning("off track")
	p.holding(fixed("r0", "ODD", 10, 10, "N")).check(t).wantNoWarning("off track")
	for _, y := range []float64{10.02, 10.15} {
		p.holding(fixed("r0", "ODD", 10, y, "N")).check(t).wantWarning("off track: A, B (on r0)")
	}
}

func TestManyMastersOffTrackShareOneWarning(t *testing.T) {
	p := plan{floor: m3Tracks}
	for i, name := range []string{"A", "B", "C", "D"} {
		p.masters += block(name, 20, 10, "PIN P PORT LAYER M3 ; RECT 0 2.05 0.4 2.15 ; END END P")
		p.components += fixed("m"+name, name, 10, 10.02+20*float64(i), "N")
	}
	r := p.check(t)
	r.wantWarning("pins of 4 masters are off track, on mA")
	r.wantNoWarning("pins of A")
}

func TestARelationThatLacksRoomIsRefusedWithAMacroAndALength(t *testing.T) {
	beside := func(of string, x, y float64) keys { return keys{"instance": "r1", "from": of, "by": []float64{x, y}} }
	for want, settings := range map[string]keys{
		"from r0 to r2 take 112 um in x, but the core has 100":  {"arrays": keys{"instance": "r?", "rows": 1, "pitch": 45}, "halo": 1},
		"from r1 to r0 take 105 um in y":                        {"offsets": beside("r0", 0, -95)},
		"r1 would leave the core by 7 um in x":                  {"offsets": beside("rom", 87, 0)},
		"r1 would leave the core by 19.996 um in x":             {"offsets": beside("r0", 20, 0), "places": keys{"instance": "r0", "at": "right"}},
		"r0 and r1 overlap, by 3 um":                            {"offsets": beside("r0", 17, 0)},
		"r1, or their halos, on top of each other, by 9.996 um": {"places": keys{"instance": []string{"r0", "r1"}, "at": "top_left", "inset": 0}},
		"r0 and the others take 60 um":                          {"alignments": keys{"instance": "r?", "edge": "top"}},
		"place of r1 by 5 um in y":                              {"offsets": beside("r0", 30, 5), "alignments": keys{"instance": "r?", "edge": "top"}},
	} {
		p := plan{components: rams(3) + fixed("rom", "RAM", 0, 0, "N"), settings: settings}
		if strings.Contains(want, "the others") {
			p.die = "( 0 0 ) ( 50000 100000 )"
		}
		r := p.setUp(t).run(nil)
		if r.err == nil {
			t.Fatalf("want %q, got no error", want)
		}
		wantText(t, r.err.Error(), want)
	}
}
