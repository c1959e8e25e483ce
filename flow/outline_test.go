package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/placer/geom"
)

const pinD = "PIN D PORT LAYER M3 ; RECT 0 2.05 0.4 2.15 ; END END D "

func ell(side, arm int) string {
	return block("ELL", float64(side), float64(side),
		fmt.Sprintf("%sOBS LAYER OVERLAP ; POLYGON 0 0 %d 0 %[2]d %d %[3]d %[3]d %[3]d %[2]d 0 %[2]d ; END", pinD, side, arm))
}

func frame(class string, side int) string {
	return fmt.Sprintf("MACRO FRAME CLASS %s ; SIZE %d BY %[2]d ; OBS LAYER M1 ; RECT 0 0 %[2]d 3 ; RECT 0 %[3]d %[2]d %[2]d ; "+
		"RECT 0 0 3 %[2]d ; RECT %[3]d 0 %[2]d %[2]d ; END END FRAME\n", class, side, side-3)
}

func (r *trial) wantNoWarning(phrase string) {
	r.t.Helper()
	if all := strings.Join(r.Warnings, "\n"); strings.Contains(all, phrase) {
		r.t.Errorf("want no %q in:\n%s", phrase, all)
	}
}

func TestAFixedLLeavesItsNotchToMacros(t *testing.T) {
	p := plan{masters: ell(40, 10), settings: keys{"halo": 1}}
	r := p.holding(rams(1)+fixed("ell", "ELL", 0, 0, "N")).pulled(1, 0, 0).place(t)
	r.wantIn(box(12, 12, 33, 23), 0)

	for orient, rules := range map[string][]string{"N": nil, "S": {"overlap"}, "FN": {"overlap"}} {
		p.holding(fixed("r0", "RAM", 20, 30, "N")+fixed("ell", "ELL", 2, 2, orient)).check(t, rules...)
	}
	p.holding(fixed("r0", "RAM", 13, 30, "N")+fixed("ell", "ELL", 2, 2, "N")).check(t, "halo")
}

func TestAMovableLMakesRoomThatItsBoxWouldNot(t *testing.T) {
	p := plan{die: "( 0 0 ) ( 50000 50000 )", masters: ell(46, 10), components: rams(2) + "- ell ELL ;", settings: keys{"halo": 1}}
	p.pulled(2, 0, 25).place(t)

	// It also fits around the corner of a blockage, and into a fence of its own shape.
	p.components, p.rest = "- ell ELL ;", section("BLOCKAGES", "- PLACEMENT RECT ( 0 0 ) ( 30000 30000 ) ;")
	fence := keys{"regions": []keys{{"instance": "ell", "box": [][]int{{35, 0, 50, 50}, {0, 35, 50, 50}}}}}
	if m := p.with(fence).place(t).Instances[0]; m.Orientation != "S" {
		t.Errorf("the L has orientation %s", m.Orientation)
	}
}

func TestCellsCountOnTheNotchOfAnL(t *testing.T) {
	var cells strings.Builder
	for i := range 250 {
		fmt.Fprintf(&cells, "- g%d INV ;\n", i)
	}
	p := plan{die: "( 0 0 ) ( 40000 40000 )", floor: rows(0, 0, 40, 40), masters: ell(40, 6), components: "- ell ELL ;\n" + cells.String()}
	if r := p.place(t); r.Estimate.Density > 0.61 {
		t.Errorf("the cells are packed to %v", r.Estimate.Density)
	}
}

func TestThePictureShowsTheNotch(t *testing.T) {
	r := plan{masters: ell(40, 10), components: "- ell ELL ;"}.setUp(t)
	corners := func() int {
		svg := r.run(keys{"image": r.path("out.svg")}).read("out.svg")
		before, _, _ := strings.Cut(svg, "<title>ell")
		return strings.Count(before[strings.LastIndex(before, "<path"):], "M")
	}
	if got := corners(); got != 2 {
		t.Errorf("the L is drawn as %d rectangles", got)
	}
}

func TestAHollowFrameLeavesItsInsideFree(t *testing.T) {
	for _, class := range []string{"BLOCK", "PAD"} {
		for _, settings := range []keys{nil, {"unfix": "*"}, {"min_channel": 20}} {
			p := plan{masters: frame(class, 100), components: rams(2) + fixed("ring", "FRAME", 0, 0, "N"), settings: keys{"halo": 2}}
			r := p.with(settings).pulled(2, 0, 50).place(t)
			r.wantIn(box(5, 5, 95, 95), 0, 1)
			wantText(t, r.read("out.def"), fixed("ring", "FRAME", 0, 0, "N"))
		}
	}
	p := plan{masters: frame("BLOCK", 100)}
	p.holding(fixed("r0", "RAM", 30, 30, "N") + fixed("ring", "FRAME", 0, 0, "N")).check(t)
	p.holding(fixed("r0", "RAM", 1, 30, "N")+fixed("ring", "FRAME", 0, 0, "N")).check(t, "overlap")
}

func TestOnlyWhatLiesOverMostOfTheCoreIsTakenForAFrame(t *testing.T) {
	small := plan{masters: frame("BLOCK", 50), components: rams(1) + fixed("ring", "FRAME", 0, 0, "N")}
	small.pulled(1, 0, 25).place(t).wantClearOf(box(0, 0, 50, 50), 0)

	large := plan{masters: frame("BLOCK", 90), components: rams(2) + fixed("ring", "FRAME", 0, 0, "N")}
	r := large.pulled(1, 0, 25).place(t)
	r.wantIn(box(3, 3, 87, 87), 0)
	r.wantWarning("ring is taken for a hollow frame", "OVERLAP")

	solid := plan{masters: block("FRAME", 100, 100, pinD), components: large.components}
	solid.setUp(t).run(nil).wantError(true, "fits nowhere")
}

func TestNamedInstancesMayOverlap(t *testing.T) {
	p := plan{masters: block("LOGO", 100, 100, "OBS LAYER M1 ; RECT 0 0 100 100 ; END"), settings: keys{"may_overlap": "logo*"}}
	for _, logo := range []string{fixed("logo1", "LOGO", 0, 0, "N"), "- logo1 LOGO ;", fixed("logo1", "PAD", 0, 0, "N")} {
		p.holding(rams(1)+logo).pulled(1, 0, 0).place(t).wantIn(box(0, 0, 25, 15), 0)
	}
	stacked := p.holding(fixed("r0", "RAM", 0, 0, "N") + fixed("logo", "LOGO", 0, 0, "N"))
	stacked.check(t)
	p.holding(fixed("pad", "PAD", 0, 0, "N") + fixed("logo", "LOGO", 0, 0, "N")).check(t)
	stacked.with(keys{"may_overlap": []string{}}).check(t, "overlap")
	stacked.setUp(t).run(keys{"may_overlap": "lgo"}).wantError(false, "may_overlap", `did you mean "logo"`)
}

func TestAPinIsOnTrackIfOneOfItsOwnShapesIs(t *testing.T) {
	for _, shapes := range []string{
		"RECT 0 4.05 0.4 4.15 ; END PORT LAYER M3 ; RECT 0 4.25 0.4 4.35 ;",
		"POLYGON 0 4.05 2 4.05 2 4.15 0.1 4.15 0.1 4.35 0 4.35 ;",
		"RECT 0 4.05 0.4 4.1 ; RECT 0 4.1 0.4 4.15 ;",
	} {
		p := plan{
			floor: "TRACKS Y 100 DO 500 STEP 200 LAYER M3 ;", components: "- r0 TWO ;",
			masters: block("TWO", 20, 10, "PIN D PORT LAYER M3 ; "+shapes+" END END D"),
		}.with(keys{"macros": []keys{{"instance": "r0", "orientations": "N"}}})
		r := p.pulled(1, 0, 50).place(t)
		if y := r.Instances[0].Y; y%200 != 0 && (y+4250)%200 != 100 {
			t.Errorf("%s: no shape is on a track with the macro at %d", shapes, y)
		}
		r.wantNoWarning("off track")
		p.holding(fixed("r0", "TWO", 0, 0.1, "N")).check(t).wantWarning("off track: D (on r0)")
	}
}

func TestAStrapMeetsAPowerShapeAndNotJustTheBoxAroundThem(t *testing.T) {
	p := plan{
		masters:  block("BARS", 20, 10, pinD+"PIN VDD USE POWER ; PORT LAYER M1 ; RECT 2 1 3 9 ; RECT 17 1 18 9 ; END END VDD"),
		settings: keys{"strap": "M2:10:200:0.5"},
	}
	r := p.holding("- r0 BARS ;").pulled(1, 0, 50).place(t)
	if x := r.Instances[0].X; !(geom.Rect{X0: x + 2000, X1: x + 3000}).Contains(geom.Rect{X0: 9750, X1: 10250}) {
		t.Errorf("the strap misses the bar with the macro at %d", x)
	}
	r.wantNoWarning("strap")
	p.holding(fixed("r0", "BARS", 0, 0, "N")).check(t).wantWarning("strap misses the power pins of r0")
}

func TestAStrapThatNamesAPinIsNotMetByAnother(t *testing.T) {
	p := plan{
		masters: block("BARS", 20, 10, pinD+`PIN VSS USE GROUND ; PORT LAYER M1 ; RECT 9 1 10 9 ; END END VSS
			PIN VDD USE POWER ; PORT LAYER M1 ; RECT 2 1 3 4 ; RECT 6 1 7 9 ; END END VDD
			PIN ARRAY USE POWER ; PORT LAYER M1 ; RECT 2 5 3 9 ; END END ARRAY`),
		settings: keys{"strap": []string{"M2:9.5:200:0.5:VDD", "M2:9.5:200:0.5:ARRAY"}},
	}
	r := p.holding("- r0 BARS ;").pulled(1, 0, 50).place(t)
	if x := r.Instances[0].X; x+2000 > 9250 || x+3000 < 9750 {
		t.Errorf("the strap misses the bar that both pins have, with the macro at %d", x)
	}
	r.wantNoWarning("strap")
	for _, x := range []float64{0, 3} {
		p.holding(fixed("r0", "BARS", x, 0, "N")).check(t).wantWarning("strap misses the power pins of r0")
	}
	p.with(keys{"strap": "M2:9.5:200:0.5:VCC"}).holding(fixed("r0", "BARS", 0, 0, "N")).check(t).wantWarning(`no macro has a power or ground pin "VCC"`)
}

func TestANamedPinMeetsItsStrapInEveryOrientation(t *testing.T) {
	for _, orient := range []string{"N", "S", "FN", "FS", "E", "W", "FE", "FW"} {
		p := plan{
			masters: block("BARS", 20, 10, pinD+`PIN VSS USE GROUND ; PORT LAYER M1 ; RECT 1 5 19 9 ; END END VSS
				PIN VDD USE POWER ; PORT LAYER M1 ; RECT 2 1 3 2 ; END END VDD`),
			settings: keys{"strap": "M2:49.5:200:0.5:VDD", "quarter_turns": true, "macros": []keys{{"master": "BARS", "orientations": orient}}},
		}
		r := p.holding("- r0 BARS ;").pulled(1, 0, 50).place(t)
		bar := map[string]int64{"N": 2500, "FS": 2500, "S": 17500, "FN": 17500, "E": 1500, "FW": 1500, "W": 8500, "FE": 8500}[orient]
		if middle := r.Instances[0].X + bar; middle < 49250 || middle > 49750 {
			t.Errorf("%s: the middle of the pin is at %d", orient, middle)
		}
		r.wantNoWarning("strap")
	}
}

func TestAFrameHidesNoChannelFromTheRouter(t *testing.T) {
	p := gate(narrowGate + fixed("ring", "FRAME", 0, 0, "N")).with(keys{"layer_adjustment": "M2:0.5"})
	p.masters += frame("BLOCK", 100)
	r, _ := evaluate(t, p)
	r.wantWarning("between west and east", "wide, not 10")
}
