package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

func TestFixedAndCoverInstancesStayAndBlock(t *testing.T) {
	others := "- logo BLANK + COVER ( 0 0 ) N ;\n" + fixed("rom", "RAM", 30, 0, "FS") + fixed("spare", "INV", 5, 35, "N")
	p := plan{components: rams(2) + others, masters: block("BLANK", 30, 30, "")}.pulled(2, 0, 0)
	r := p.place(t)
	wantText(t, r.read("out.def"), others)
	r.wantClearOf(box(0, 0, 30, 30), 0, 1)
	r.wantClearOf(box(30, 0, 50, 10), 0, 1)
	r.wantClearOf(box(5, 35, 6, 37), 0, 1)
	if !r.Instances[0].Moved || r.Instances[2].Moved || r.Instances[3].Moved {
		t.Errorf("wrong macros are marked as moved: %+v", r.Instances)
	}
	p.nets = ""
	p.holding(fixed("r0", "RAM", 10, 10, "N")+others).check(t, "overlap")
	p.holding(fixed("r0", "RAM", 0, 32, "N")+others).check(t, "blockage")
}

func TestUnfixFreesMacrosAndPlacedOnesMoveAnyway(t *testing.T) {
	r := plan{
		components: fixed("r0", "RAM", 80, 90, "N") + "- r1 RAM + PLACED ( 80000 70000 ) N ;\n" + fixed("r2", "RAM", 80, 50, "N"),
		settings:   keys{"unfix": "?0"},
	}.pulled(3, 0, 0).place(t)
	r.wantIn(box(0, 0, 45, 25), 0, 1)
	r.wantIn(box(80, 50, 100, 60), 2)
}

func TestADesignWithNothingToMoveIsCopiedWithAMessage(t *testing.T) {
	for _, components := range []string{fixed("rom", "RAM", 0, 0, "N"), "- g INV ;"} {
		r := plan{components: components}.place(t)
		if r.read("out.def") != r.read("in.def") {
			t.Error("the copy differs")
		}
		wantText(t, r.stdout.String(), "Nothing to place")
	}
}

func TestAFixedMacroThatBreaksARuleIsExcusedOnlyByItsFloorplan(t *testing.T) {
	p := plan{components: rams(1) + fixed("rom", "RAM", 0, 0, "N"), settings: keys{"halo": 2}}
	r := p.place(t)
	r.wantWarning("the halo of rom leaves the core", "excused")
	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"def": r.path("out.def")}))
	r.wantRules("core")

	shifted := r.write("shifted.def", strings.Replace(r.read("out.def"), "( 0 0 ) N", "( 0 5 ) N", 1))
	r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"def": shifted, "floorplan": r.path("in.def")}))
	r.wantRules("moved")
}

func TestFixedMacrosOnTopOfEachOtherAreRefused(t *testing.T) {
	r := plan{components: rams(1) + fixed("a", "RAM", 0, 0, "N") + fixed("b", "RAM", 5, 5, "N")}.setUp(t).run(nil)
	r.wantError(true, "--unfix")
	wantText(t, r.stderr.String(), "a and b overlap")
}

func TestFixedLShapedMacrosMayNest(t *testing.T) {
	plan{
		masters:    block("ELL", 40, 40, "OBS LAYER OVERLAP ; RECT 0 0 40 10 ; RECT 0 0 10 40 ; END"),
		components: rams(1) + fixed("ell", "ELL", 0, 0, "N") + fixed("nested", "RAM", 15, 15, "N"),
	}.pulled(1, 0, 0).place(t).wantClearOf(box(15, 15, 35, 25), 0)
}

func TestPadsAndBumpsPullButBlockOnlyWhereTheyReallyDo(t *testing.T) {
	others := "- pad PAD + PLACED ( 90000 90000 ) S ;\n" + fixed("bump", "BUMP", 0, 0, "N") + fixed("ring", "SEAL", 0, 0, "N") +
		fixed("corner", "CORNER", 0, 90, "N") + fixed("flip", "AREA", 0, 0, "N")
	p := plan{
		masters: "MACRO SEAL CLASS RING ; SIZE 100 BY 100 ; OBS LAYER M1 ; RECT 0 0 100 1 ; RECT 0 99 100 100 ; END END SEAL\n" +
			"MACRO CORNER CLASS ENDCAP TOPLEFT ; SIZE 10 BY 10 ; END CORNER\n" +
			"MACRO AREA CLASS PAD AREAIO ; SIZE 30 BY 30 ; PIN P PORT LAYER M9 ; RECT 0 0 30 30 ; END END P END AREA\n",
		components: rams(2) + others, nets: "- a ( pad P ) ( r0 D ) ;\n- b ( bump P ) ( r1 D ) ;",
	}
	r := p.place(t)
	wantText(t, r.read("out.def"), others)
	r.wantIn(box(65, 70, 100, 99), 0)
	r.wantClearOf(box(90, 90, 100, 100), 0)
	if !r.ram(1).Overlaps(box(0, 0, 30, 30)) {
		t.Errorf("r1 at %v is not under its bump", r.ram(1))
	}
	p.nets = ""
	p.holding(fixed("r0", "RAM", 5, 5, "N") + others).check(t)
	for _, at := range [][2]float64{{75, 85}, {40, 0}, {5, 85}} {
		p.holding(fixed("r0", "RAM", at[0], at[1], "N")+others).check(t, "blockage")
	}
}

func TestTapCellsDoNotStopAMacroButAreCounted(t *testing.T) {
	var taps string
	for i := range 5 {
		taps += fixed(fmt.Sprint("tap", i), "TAP", 10, float64(2*i), "N")
	}
	p := plan{die: "( 0 0 ) ( 21000 10000 )", floor: rows(0, 0, 21, 10), components: rams(1) + taps}
	p.place(t).wantWarning("5 tap or fill cells", "place them again")
	p.holding(fixed("r0", "RAM", 0, 0, "N") + taps).check(t).wantWarning("5 tap or fill cells")
}

func TestABlockageTiedToAMacroThatMovesIsNoObstacle(t *testing.T) {
	p := plan{
		components: fixed("r0", "RAM", 70, 70, "N"), settings: keys{"unfix": "*"},
		rest: section("BLOCKAGES", "- PLACEMENT + COMPONENT r0 RECT ( 0 0 ) ( 100000 100000 ) ;"),
	}
	p.check(t)
	p.place(t)
}

func TestTheSettingsFixAMacroAtALocation(t *testing.T) {
	locate := func(x, y float64) keys {
		return keys{"halo": 1, "macros": []keys{{"instance": "u[0]", "location": []float64{x, y}, "orientation": "MX"}}}
	}
	p := plan{components: `- u\[0\] RAM ;` + "\n" + rams(1)}
	r := p.with(locate(0, 40.5)).pulled(1, 0, 45).place(t)
	wantText(t, r.read("out.def"), `u\[0\] RAM + FIXED ( 0 40500 ) FS`)
	if !r.Instances[0].Moved {
		t.Error("the located macro is not marked as moved")
	}
	p.with(locate(0.001, 0)).setUp(t).run(nil).wantRules("grid")
	p.with(locate(95, 0)).setUp(t).run(nil).wantRules("core")
	elsewhere := p.holding(fixed(`u\[0\]`, "RAM", 50, 50, "FS")).with(locate(0, 40.5))
	elsewhere.check(t, "moved")
	elsewhere.setUp(t).run(nil).wantError(false, "fixed elsewhere", "unfix")
}
