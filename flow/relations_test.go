package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

const m3Tracks = "TRACKS Y 100 DO 500 STEP 200 LAYER M3 ;\n"

func rule(kind string, entries ...keys) keys { return keys{kind: entries} }

// wantApart takes microns.
func (r *trial) wantApart(i, j int, x, y float64) {
	r.t.Helper()
	a, b := r.Instances[i], r.Instances[j]
	if float64(a.X-b.X) != x*1000 || float64(a.Y-b.Y) != y*1000 {
		r.t.Errorf("%s is at (%d, %d) from %s, want (%v, %v) um", a.Name, a.X-b.X, a.Y-b.Y, b.Name, x, y)
	}
}

func TestAnArrayMovesAsOneTowardItsWiresAndFacesThem(t *testing.T) {
	p := plan{components: rams(12)}.with(rule("arrays", keys{"instance": "r*", "rows": 4, "columns": 3, "pitch": []int{22, 12}}))
	for x, orients := range map[int]string{0: "N FS", 100: "FN S"} {
		r := p.pulled(12, x, 99).place(t)
		for i, m := range r.Instances {
			r.wantApart(i, 0, float64(i%3*22), float64(i/3*12))
			wantText(t, orients, m.Orientation)
		}
		r.wantIn(box(int64(x)*35/100, 52, 65+int64(x)*35/100, 100), 0, 11)
	}
}

func TestAnArrayWithNoPitchClearsHalosAndChannelsAndStaysOnTrack(t *testing.T) {
	for _, settings := range []keys{{"halo": 1.03}, {"halo": nil}, {"halo": 3, "min_channel": 5}} {
		p := plan{floor: m3Tracks, components: rams(7), settings: settings}
		r := p.with(rule("arrays", keys{"instance": "r*", "columns": 2, "mirror": "both"})).pulled(7, 50, 0).place(t)
		r.wantNoWarning("off track")
		if a, b := r.Instances[0].Orientation, r.Instances[1].Orientation; a+b != "FNN" && a+b != "SFS" {
			t.Errorf("the pair %s and %s does not share a channel", a, b)
		}
		// A placed DEF alone is judged alike, though its halos are unknown.
		r.Summary, r.err = flow.Check(t.Context(), r.job(keys{"def": r.path("out.def")}))
		r.wantRules()
	}
}

func TestAnArrayIsFilledAndCheckedInItsOrder(t *testing.T) {
	// The five macros in three columns and two rows, the top row first.
	pictures := map[string]string{
		"rows": "34. 012", "columns": "13. 024", "rows from top_left": "012 34.", "columns from top_right": "420 .31",
		"snake rows": ".43 012", "Snake-Columns from bottom_right": ".21 430", "snake rows from top_right": "210 34.",
	}
	for order, picture := range pictures {
		array := func(order string) keys {
			return rule("arrays", keys{"instance": "r*", "columns": 3, "order": order, "mirror": "both"})
		}
		r := plan{components: rams(5), settings: keys{"halo": 1}}.with(array(order)).pulled(5, 50, 0).place(t)
		slot := func(i int) (column, row int) {
			at := strings.IndexByte(picture, byte('0'+i))
			return at % 4, 1 - at/4
		}
		for i, m := range r.Instances {
			column, row := slot(i)
			firstColumn, firstRow := slot(0)
			r.wantApart(i, 0, float64(22*(column-firstColumn)), float64(12*(row-firstRow)))
			if mirrored := (column-firstColumn)%2 != 0 || row != firstRow; mirrored == (m.Orientation == r.Instances[0].Orientation) {
				t.Errorf("%s: %s is %s", order, m.Name, m.Orientation)
			}
		}
		for other := range pictures {
			checked := array(other)
			checked["def"] = r.path("out.def")
			if summary, err := flow.Check(t.Context(), r.job(checked)); (err == nil && len(summary.Violations) == 0) != (other == order) {
				t.Errorf("placed in %s and checked in %s: %v", order, other, err)
			}
		}
	}
	for _, order := range []string{"diagonal", "rows from top", "rows from centre"} {
		plan{components: rams(2)}.with(rule("arrays", keys{"instance": "r*", "rows": 1, "order": order})).setUp(t).run(nil).wantError(false, "order", order)
	}
}

func TestCheckFindsWhatIsWrongWithAnArray(t *testing.T) {
	row := func(entry keys, x1, x2 float64, middle string, rules ...string) {
		t.Helper()
		entry["instance"], entry["rows"] = []string{"c", "b", "a"}, 1
		components := fixed("a", "RAM", x2, 0, "N") + fixed("b", "RAM", x1, 0, middle) + fixed("c", "RAM", 25, 0, "N")
		plan{components: components}.with(rule("arrays", entry)).check(t, rules...)
	}
	row(keys{}, 50, 75, "N")
	row(keys{}, 50, 76, "N", "array")
	row(keys{}, 0, 75, "N", "array")
	row(keys{}, 50, 75, "FN", "array")
	row(keys{"gap": 5}, 50, 75, "N")
	row(keys{"pitch": 26}, 50, 75, "N", "array")
	row(keys{"mirror": "columns"}, 50, 72, "FN")
	row(keys{"mirror": "columns"}, 50, 75, "N", "array")
}

// lanes are tiles whose pin O, on the right side, is 1.03 microns above their pin D on the left.
func lanes(count int) plan {
	p := plan{
		floor: m3Tracks, settings: keys{"halo": 2},
		masters: block("LANE", 20, 10, pinD+"PIN O PORT LAYER M3 ; RECT 19.6 3.08 20 3.18 ; END END O"),
	}
	for i := range count {
		if p.components += fmt.Sprintf("- r%d LANE ;\n", i); i > 0 {
			p.nets += fmt.Sprintf("- n%d ( r%d O ) ( r%[1]d D ) ;\n", i, i-1)
		}
	}
	return p
}

func TestAbuttedPinsMeetWhileHalosAndTracksGiveWay(t *testing.T) {
	abutments := rule("abutments", keys{"instance": "r1", "side": "right", "of": "r0"}, keys{"instance": "r1", "side": "left", "of": "r2"})
	p := lanes(3).with(abutments)
	r := p.pulled(1, 0, 50).place(t)
	r.wantApart(1, 0, 20, 1.03)
	r.wantApart(2, 1, 20, 1.03)
	r.wantIn(box(2, 45, 23, 60), 0)
	r.wantNoWarning("sealed")
	if r.Estimate.Overflow != 0 {
		t.Errorf("pins that meet need no wire, but the overflow is %v", r.Estimate.Overflow)
	}

	r = p.holding(fixed("r0", "LANE", 10, 30, "FS") + "- r1 LANE ;\n- r2 LANE ;").place(t)
	r.wantApart(2, 0, 40, -2.06)

	judged := func(x, y float64) plan {
		return p.holding(fixed("r0", "LANE", 10, 30, "N") + fixed("r1", "LANE", 30, 31.03, "N") + fixed("r2", "LANE", x, y, "N"))
	}
	judged(50, 32.06).check(t)
	judged(50.005, 32.06).check(t, "abutment")
	judged(50, 31).check(t, "abutment")
}

func TestMacrosWithNoPinsToMeetAbutFlushOrAsShifted(t *testing.T) {
	p := plan{components: rams(2), settings: keys{"halo": 2}}
	p.with(rule("abutments", keys{"instance": "r1", "side": "top", "of": "r0"})).place(t).wantApart(1, 0, 0, 10)
	p.with(rule("abutments", keys{"instance": "r1", "side": "bottom", "of": "r0", "shift": -3})).place(t).wantApart(1, 0, -3, -10)
	p.with(rule("arrays", keys{"instance": "r?", "rows": 2, "gap": 0})).place(t).wantApart(1, 0, 0, 10)
}

func TestAnOffsetHoldsAndLeavesItsGapToOthers(t *testing.T) {
	p := plan{die: "( 0 0 ) ( 72000 12000 )", components: rams(3)}.with(rule("offsets", keys{"instance": "r1", "from": "r0", "by": []int{-50, 1}}))
	p.nets = "- n ( r0 Q ) ( r1 Q ) ;"
	r := p.place(t)
	r.wantApart(1, 0, -50, 1)
	wantText(t, "FN S", r.Instances[1].Orientation)
	if r.Instances[1].Orientation == "N" {
		t.Error("the pins do not face each other")
	}
	p.holding(fixed("r0", "RAM", 50, 0, "N")+fixed("r1", "RAM", 0, 0, "N")).check(t, "offset")
}

func TestAlignedMacrosSlideAlongTheirLineTowardTheirWires(t *testing.T) {
	p := plan{floor: m3Tracks, masters: block("BIG", 30, 20, pinD), components: rams(3) + "- big BIG ;"}
	p.pins = pin("a", 0, 80) + pin("b", 100, 80) + pin("c", 50, 0)
	p.nets = "- a ( PIN a ) ( r0 D ) ;\n- b ( PIN b ) ( big D ) ;\n- c ( PIN c ) ( r2 D ) ;\n"
	for edge, rise := range map[string]int64{"bottom": 0, "center_y": 5000, "top": 10000} {
		r := p.with(rule("alignments", keys{"instance": []string{"r0", "r1", "big"}, "edge": edge})).place(t)
		if y := r.Instances[3].Y + rise; r.Instances[0].Y != y || r.Instances[1].Y != y {
			t.Errorf("%s: %+v", edge, r.Instances)
		}
		r.wantIn(box(0, 60, 22, 100), 0)
		r.wantIn(box(25, 0, 75, 12), 2)
		r.wantNoWarning("off track")
	}
	right := plan{masters: p.masters}.with(rule("alignments", keys{"instance": "*", "edge": "right"}))
	right.holding(fixed("big", "BIG", 40, 40, "N")+rams(1)).place(t).wantIn(box(50, 0, 70, 100), 1)
	right.holding(fixed("big", "BIG", 40, 40, "N")+fixed("r0", "RAM", 40, 0, "N")).check(t, "alignment")
}

func TestAPlaceInTheCoreSurvivesAChangeOfDie(t *testing.T) {
	for _, side := range []int64{100, 160} {
		p := plan{die: fmt.Sprintf("( 0 0 ) ( %d %[1]d )", side*1000), components: rams(6), settings: keys{"halo": 2}}
		p.floor = fmt.Sprintf("TRACKS Y 50 DO %d STEP 200 LAYER M3 ;\n", side*5)
		p = p.with(rule("places",
			keys{"instance": "r0", "at": "center"}, keys{"instance": "r1", "at": "top-right"},
			keys{"instance": "r2", "at": "bottom_centre", "inset": []int{0, 5}}, keys{"instance": "r3", "at": "right"},
		)).with(rule("arrays", keys{"instance": []string{"r4", "r5"}, "rows": 2, "gap": 4, "at": "top_left", "inset": 3}))
		r := p.pulled(6, 0, 30).place(t)
		r.wantIn(box(side/2-10, side/2-6, side/2+10, side/2+6), 0)
		r.wantIn(box(side-22, side-13, side-2, side-2), 1)
		r.wantIn(box(side/2-10, 5, side/2+10, 15), 2)
		r.wantIn(box(side-22, 20, side-2, 40), 3)
		r.wantIn(box(3, side-27, 23, side-3), 4, 5)
		r.wantNoWarning("on r0")
	}
	corner := plan{}.with(rule("places", keys{"instance": "r0", "at": "top_right"}))
	corner.holding(fixed("r0", "RAM", 80, 90, "N")).check(t)
	corner.holding(fixed("r0", "RAM", 80, 89, "N")).check(t, "place")
}

func TestDerivedHalosGiveWayToStatedDistances(t *testing.T) {
	p := plan{components: rams(2), settings: keys{"halo": nil}}.with(rule("offsets", keys{"instance": "r1", "from": "r0", "by": []float64{20.5, 0}}))
	p.with(rule("places", keys{"instance": "r0", "at": "bottom_left", "inset": 0})).place(t).wantIn(box(0, 0, 41, 10), 0, 1)

	tight := plan{die: "( 0 0 ) ( 44000 20000 )", components: rams(2), settings: keys{"halo": nil}}
	tight.with(rule("arrays", keys{"instance": "r?", "rows": 1})).place(t).wantWarning("reduced")
}

func TestRulesThatContradictEachOtherAreRefusedByName(t *testing.T) {
	offset := func(name, instance, from string, x, y float64) keys {
		return keys{"name": name, "instance": instance, "from": from, "by": []float64{x, y}}
	}
	pair, at := []string{"r0", "r1"}, func(instance, where string) keys { return keys{"instance": instance, "at": where} }
	for _, c := range []struct {
		settings keys
		want     []string
	}{
		{rule("offsets", offset("a", "r1", "r0", 30, 0), offset("b", "r2", "r1", 30, 0), offset("c", "r2", "r0", 61, 0)), []string{"(a)", "(b)", "(c)"}},
		{
			keys{"offsets": offset("up", "r1", "r0", 30, 5), "alignments": keys{"instance": pair, "edge": "top"}},
			[]string{"offsets, entry 1 (up)", "alignments, entry 1"},
		},
		{rule("alignments", keys{"instance": pair, "edge": "top"}, keys{"instance": pair, "edge": "left"}), []string{"entry 1", "entry 2", "overlap"}},
		{keys{"offsets": offset("near", "r1", "r0", 21, 0), "halo": 1}, []string{"(near)", "halo"}},
		{keys{"offsets": offset("slit", "r1", "r0", 26, 0), "min_channel": 5}, []string{"(slit)", "channel"}},
		{keys{"offsets": offset("far", "r1", "r0", 90, 0)}, []string{"(far)", "core"}},
		{keys{"offsets": offset("odd", "r1", "r0", 30.001, 0)}, []string{"(odd)", "manufacturing grid"}},
		{rule("places", at("r0", "centre"), at("r1", "centre")), []string{"entry 1", "entry 2", "on top of each other"}},
		{rule("places", at("r0", "left"), at("r0", "right")), []string{"entry 1", "entry 2"}},
		{keys{"places": at("rom", "top")}, []string{"places, entry 1", "the fixed place of rom"}},
		{keys{"places": at("r0", "right"), "abutments": keys{"instance": "r1", "side": "right", "of": "r0"}}, []string{"places,", "abutments,", "core"}},
		{keys{"abutments": keys{"instance": "r1", "side": "right", "of": "r0", "shift": 10}}, []string{"abutments,", "no edge in common"}},
		{keys{"arrays": keys{"instance": "r?", "rows": 2, "columns": 4}}, []string{"arrays, entry 1", "3 macros"}},
		{keys{"arrays": keys{"instance": "r?", "rows": 1, "pitch": 5}}, []string{"arrays, entry 1", `"gap"`}},
		{
			keys{"arrays": keys{"instance": "r?", "rows": 1, "mirror": "columns"}, "macros": keys{"instance": "r?", "orientations": "N"}},
			[]string{"arrays, entry 1", "mirroring"},
		},
		{keys{"places": at("r0", "left_right")}, []string{"places", "top_left"}},
		{keys{"offsets": offset("", "r?", "rom", 0, 0)}, []string{"matches 3 macros"}},
	} {
		plan{components: rams(3) + fixed("rom", "RAM", 0, 0, "N"), settings: c.settings}.setUp(t).run(nil).wantError(false, c.want...)
	}
	blocked := plan{components: rams(1) + fixed("rom", "RAM", 0, 0, "N")}.with(keys{"places": at("r0", "bottom_left")})
	blocked.setUp(t).run(nil).wantError(true, "r0", "places, entry 1")
}
