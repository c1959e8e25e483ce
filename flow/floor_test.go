package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

func TestMacrosKeepOutOfTheNotchOfARectilinearDie(t *testing.T) {
	const ell = "( 0 0 ) ( 100000 0 ) ( 100000 50000 ) ( 50000 50000 ) ( 50000 100000 ) ( 0 100000 )"
	for name, floor := range map[string]string{"no rows": "", "rows": rows(4, 4, 96, 46) + rows(4, 46, 46, 96)} {
		t.Run(name, func(t *testing.T) {
			p := plan{die: ell, floor: floor, components: rams(3)}
			r := p.pulled(3, 100, 100).place(t)
			r.wantClearOf(box(50, 50, 100, 100), 0, 1, 2)
			p.holding(fixed("r0", "RAM", 60, 60, "N")).check(t, "core")
			p.holding(fixed("r0", "RAM", 10, 60, "N")).check(t)
			if floor != "" {
				r.wantClearOf(box(46, 46, 100, 100), 0, 1, 2)
				p.holding(fixed("r0", "RAM", 29, 60, "N")).check(t, "core")
			}
		})
	}
}

func TestMacrosKeepOutOfTheNotchOfARectilinearCore(t *testing.T) {
	p := plan{floor: rows(0, 0, 100, 50) + rows(0, 50, 50, 100), components: rams(3)}
	r := p.pulled(3, 100, 100).place(t)
	r.wantClearOf(box(50, 50, 100, 100), 0, 1, 2)

	r = p.holding(rams(1)).setUp(t)
	inNotch := r.write("notch.def", p.holding(fixed("r0", "RAM", 70, 70, "N")).text())
	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"def": inNotch, "floorplan": r.path("in.def")}))
	r.wantRules("core")
}

func TestRowsCutAroundAMacroAreStillCore(t *testing.T) {
	p := plan{
		die: "( 0 0 ) ( 40000 20000 )", floor: rows(22, 0, 40, 12) + rows(0, 12, 40, 20),
		components: fixed("r0", "RAM", 0, 0, "N"),
	}
	p.check(t)
	r := p.with(keys{"unfix": "r0"}).place(t)
	r.wantWarning("rows are already cut")

	hole := plan{floor: rows(0, 0, 100, 40) + rows(0, 40, 30, 60) + rows(70, 40, 100, 60) + rows(0, 60, 100, 100), components: rams(1)}
	hole.with(keys{"fence": "30,40,70,60"}).place(t).wantIn(box(30, 40, 70, 60), 0)
}

func TestTheCoreSpansRowsOfMixedHeightButNoPadRows(t *testing.T) {
	var floor strings.Builder
	for y := 10; y < 60; y += 6 {
		fmt.Fprintf(&floor, "ROW a%d unit 10000 %[1]d000 N DO 100 BY 1 STEP 500 0 ;\n", y)
		fmt.Fprintf(&floor, "ROW b%d tall 10000 %[1]d000 N DO 99 BY 1 STEP 500 0 ;\n", y+2)
	}
	floor.WriteString("ROW pads io 0 0 N DO 100 BY 1 STEP 1000 0 ;\n")
	p := plan{floor: floor.String(), components: rams(2)}
	p.pulled(2, 0, 0).place(t).wantIn(box(10, 10, 60, 63), 0, 1)
	p.holding(fixed("r0", "RAM", 40, 53, "N")).check(t)
	p.holding(fixed("r0", "RAM", 40, 53.005, "N")).check(t, "core")
}

func TestOnlyHardBlockagesKeepMacrosOut(t *testing.T) {
	const square = "RECT ( 0 0 ) ( 60000 60000 )"
	for kind, hard := range map[string]bool{
		"PLACEMENT " + square: true, "PLACEMENT POLYGON ( 0 0 ) ( 60000 0 ) ( * 60000 ) ( 0 * )": true,
		"PLACEMENT + SOFT " + square: false, "PLACEMENT + PARTIAL 40 " + square: false, "LAYER M1 " + square: false,
	} {
		p := plan{components: rams(1), rest: section("BLOCKAGES", "- "+kind+" ;")}
		if r := p.pulled(1, 0, 0).place(t); r.ram(0).Overlaps(box(0, 0, 60, 60)) == hard {
			t.Errorf("%s: the macro is at %v", kind, r.ram(0))
		}
		if p = p.holding(fixed("r0", "RAM", 10, 10, "N")); hard {
			p.check(t, "blockage")
		} else {
			p.check(t)
		}
	}
}

func TestKeepOutsAndTheDepthInFrontOfIOPinsStayClear(t *testing.T) {
	p := plan{components: rams(1), settings: keys{"keep_outs": []keys{{"box": "0 0 50 50"}}}}
	p.pulled(1, 0, 0).place(t).wantClearOf(box(0, 0, 50, 50), 0)
	p.holding(fixed("r0", "RAM", 40, 40, "N")).check(t, "blockage")

	for _, c := range []struct{ x, y, x0, y0, x1, y1 int }{
		{0, 50, 0, 49, 15, 51}, {100, 50, 85, 49, 100, 51}, {50, 0, 49, 0, 51, 15}, {50, 100, 49, 85, 51, 100},
	} {
		p = plan{components: rams(1), settings: keys{"pin_clearance": 15}}.pulled(1, c.x, c.y)
		strip := box(int64(c.x0), int64(c.y0), int64(c.x1), int64(c.y1))
		if shared := p.place(t).ram(0).Intersect(strip); min(shared.Width(), shared.Height()) > 500 {
			t.Errorf("the macro covers %v in front of the pin", shared)
		}
		x, y := min(float64(c.x0), 80), min(float64(c.y0), 90)
		wantText(t, p.holding(fixed("r0", "RAM", x, y, "N")).check(t, "blockage").stderr.String(), "IO pin p0")
	}
}

func TestAFenceHoldsItsMembersAndKeepsOthersOut(t *testing.T) {
	const rects = "( 50000 50000 ) ( 65000 100000 ) ( 65000 50000 ) ( 100000 100000 )"
	for name, p := range map[string]plan{
		"DEF": {rest: section("REGIONS", "- f "+rects+" + TYPE FENCE ;") + section("GROUPS", "- g r0* + REGION f ;")},
		"settings": {settings: keys{
			"regions": []keys{{"instance": "r0", "box": [][]int{{50, 50, 65, 100}, {65, 50, 100, 100}}}},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			wired := p.holding(rams(2))
			wired.pins, wired.nets = pin("a", 0, 0)+pin("b", 100, 100), "- a ( PIN a ) ( r0 D ) ;\n- b ( PIN b ) ( r1 D ) ;"
			r := wired.place(t)
			r.wantIn(box(50, 50, 100, 100), 0)
			r.wantClearOf(box(50, 50, 100, 100), 1)
			p.holding(fixed("r0", "RAM", 55, 55, "N") + fixed("r1", "RAM", 30, 55, "N")).check(t)
			p.holding(fixed("r0", "RAM", 45, 55, "N")).check(t, "fence")
			p.holding(fixed("r0", "RAM", 55, 55, "N")+fixed("r1", "RAM", 31, 80, "N")).check(t, "fence")
		})
	}
}

func TestOneFenceHoldsAllMacros(t *testing.T) {
	p := plan{components: rams(3), settings: keys{"fence": "50,50,100,100"}}
	p.pulled(3, 0, 0).place(t).wantIn(box(50, 50, 100, 100), 0, 1, 2)
	p.holding(fixed("r0", "RAM", 0, 0, "N")).check(t, "fence")
}

func TestARegionOfNoTypeLetsOthersIn(t *testing.T) {
	p := plan{rest: section("REGIONS", "- f ( 50000 50000 ) ( 100000 100000 ) ;") + section("GROUPS", "- g r0 + REGION f ;")}
	p.holding(fixed("r0", "RAM", 55, 55, "N") + fixed("r1", "RAM", 55, 75, "N")).check(t)
	p.holding(fixed("r0", "RAM", 5, 5, "N")).check(t, "fence")
	p.holding(rams(2)).pulled(2, 0, 0).place(t).wantIn(box(50, 50, 100, 100), 0)
}

func TestAGuideAttractsButIsNoRule(t *testing.T) {
	for _, p := range []plan{
		{rest: section("REGIONS", "- g ( 60000 60000 ) ( 100000 100000 ) + TYPE GUIDE ;") + section("GROUPS", "- g r0 + REGION g ;")},
		{settings: keys{"regions": []keys{{"name": "g", "type": "guide", "instance": "r0", "box": "60,60,100,100"}}}},
	} {
		p.holding(rams(3)).place(t).wantIn(box(55, 55, 100, 100), 0)
		p.holding(fixed("r0", "RAM", 0, 0, "N") + fixed("r1", "RAM", 70, 70, "N")).check(t).wantWarning("guide g: r0")
	}
}

func TestMacrosAreDrawnToTheEdgeOnRequest(t *testing.T) {
	p := plan{components: rams(2), nets: "- n ( r0 Q ) ( r1 D ) ;", settings: keys{"at_edge": true}}
	if r := p.place(t); box(1, 1, 99, 99).Contains(r.ram(0)) || box(1, 1, 99, 99).Contains(r.ram(1)) {
		t.Errorf("the macros are at %v and %v", r.ram(0), r.ram(1))
	}
	r := p.holding(fixed("r0", "RAM", 40, 40, "N") + fixed("r1", "RAM", 0, 40, "N")).check(t)
	if len(r.Warnings) != 1 || r.Warnings[0] != "not at the core's edge: r0" {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestTheHeavierNetWins(t *testing.T) {
	p := plan{
		components: rams(1), pins: pin(`w\[0\]`, 0, 50) + pin("e", 100, 50),
		nets: `- w\[0\] ( PIN w\[0\] ) ( r0 D ) ; - e ( PIN e ) ( r0 Q ) ;`,
	}
	p.with(keys{"nets": []keys{{"name": "w[0]", "weight": 5}}}).place(t).wantIn(box(0, 0, 25, 100), 0)
	p.with(keys{"nets": []keys{{"name": "w[?]", "weight": 0}}}).place(t).wantIn(box(75, 0, 100, 100), 0)
}

func TestUnplacedIOPinsKeepToTheOpenEdges(t *testing.T) {
	p := plan{components: rams(1), pins: "- p + NET p ;", nets: "- p ( PIN p ) ( r0 D ) ;"}
	p.with(keys{"closed_edge": []string{"left", "bottom", "right", "top:0:70"}}).place(t).wantIn(box(45, 80, 100, 100), 0)
	p.with(keys{"closed_edge": []string{"left", "bottom", "right", "top"}}).setUp(t).run(nil).wantError(false, "whole boundary")
}

func TestIOPinsComeFromATemplateInOtherUnits(t *testing.T) {
	r := plan{components: rams(1), pins: "- p + NET p ;\n- q + NET q ;", nets: "- p ( PIN p ) ( r0 D ) ;"}.setUp(t)
	template := strings.Replace(plan{pins: pin("p", 200, 160)}.text(), "MICRONS 1000", "MICRONS 2000", 1)
	r.run(keys{"pin_template": r.write("template.def", template)}).wantRules()
	r.wantIn(box(75, 65, 100, 95), 0)
	r.wantWarning("no position for 1 IO pin: q")
}

func TestStripsOfRowsAreEmptyOrWideEnoughForAStrap(t *testing.T) {
	p := plan{settings: keys{"min_channel": 10, "max_empty_channel": 1, "row_margin": "2,1"}}
	left := fixed("a", "RAM", 0, 0, "N")
	for _, c := range []struct {
		x, y  float64
		legal bool
	}{{25, 0, true}, {25.005, 0, false}, {33.995, 0, false}, {34, 0, true}, {28, 11.995, false}, {28, 12, true}, {75, 50, false}, {5, 50, false}} {
		if q := p.holding(left + fixed("b", "RAM", c.x, c.y, "N")); c.legal {
			q.check(t)
		} else {
			q.check(t, "channel")
		}
	}
	p.masters = block("THIN", 2, 10, "")
	p.holding(left + fixed("between", "THIN", 24, 0, "N") + fixed("b", "RAM", 30, 0, "N")).check(t)
	p.holding(rams(6)).with(keys{"halo": 3.5}).pulled(6, 0, 50).place(t)
}

func TestHardPackingsAreFound(t *testing.T) {
	t.Run("pinwheel", func(t *testing.T) {
		plan{
			die: "( 0 0 ) ( 50000 50000 )", masters: block("WIDE", 30, 20, "") + block("TALL", 20, 30, ""),
			components: "- a WIDE ; - b WIDE ; - c TALL ; - d TALL ;",
		}.place(t)
	})
	t.Run("exact array", func(t *testing.T) {
		plan{die: "( 0 0 ) ( 80000 50000 )", components: rams(20)}.pulled(20, 0, 0).place(t)
	})
	t.Run("nearly empty", func(t *testing.T) {
		plan{die: "( 0 0 ) ( 3000000 3000000 )", components: rams(70), settings: keys{"halo": 1}}.pulled(70, 0, 0).place(t)
	})
}

func TestNoRoomIsExplained(t *testing.T) {
	plan{components: rams(51)}.setUp(t).run(nil).wantError(true, "cannot fit", "macros", "enlarge the core")
	plan{components: rams(1), settings: keys{"halo": 41}}.setUp(t).run(nil).wantError(true, "r0", "fits nowhere")
}

func TestTheTimeLimitStillGivesALegalResult(t *testing.T) {
	r := plan{components: rams(30), settings: keys{"time_limit": "1ns", "effort": 9}}.pulled(30, 0, 0).place(t)
	if !r.TimedOut {
		t.Error("the run is not marked as cut short")
	}
}

func TestTheSearchCanStartFromTheGivenPlacement(t *testing.T) {
	p := plan{components: "- r0 RAM + PLACED ( 70000 80000 ) N ;", settings: keys{"start": "given", "algorithm": keys{"skip": "loop"}}}
	p.place(t).wantIn(box(65, 75, 95, 95), 0)
}
