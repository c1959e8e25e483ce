package flow_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"dualplace/flow"
)

// stack is memories that one IO pin pulls together, in a core only one of them wide.
func stack(count int) plan {
	p := plan{die: "( 0 0 ) ( 26000 400000 )", floor: rows(0, 0, 26, 400), components: rams(count), settings: keys{"halo": 1}}
	return p.pulled(count, 0, 200).withCells(4)
}

// leastGap is the least vertical distance between the first RAMs, in database units.
func (r *trial) leastGap(count int) int64 {
	var ys []int64
	for i := range count {
		ys = append(ys, r.ram(i).Y0)
	}
	slices.Sort(ys)
	least := int64(math.MaxInt64)
	for i := 1; i < count; i++ {
		least = min(least, ys[i]-ys[i-1]-10000)
	}
	return least
}

func TestRowsStayBetweenStackedMacrosWhateverHoldsAnother(t *testing.T) {
	for name, more := range map[string]keys{
		"nothing":     nil,
		"a corner":    {"places": []keys{{"instance": "r3", "at": "top_left"}}},
		"an inset":    {"places": []keys{{"instance": "r3", "at": "bottom", "inset": 1}}},
		"a location":  {"macros": []keys{{"instance": "r3", "location": "2,196"}}},
		"a line":      {"alignments": []keys{{"instance": "r*", "edge": "left"}}},
		"a wider cut": {"row_margin": 4},
	} {
		want := int64(2*2000 + 2*2000)
		if name == "a wider cut" {
			want += 2 * 2000
		}
		if gap := stack(4).with(more).place(t).leastGap(4); gap < want {
			t.Errorf("with %s, the gap is %d, want %d", name, gap, want)
		}
	}
}

func TestRowsGiveWayWithAWarning(t *testing.T) {
	p := plan{floor: rows(0, 0, 200, 100), die: "( 0 0 ) ( 200000 100000 )", components: rams(3)}.pulled(3, 0, 20).withCells(4)
	p.with(keys{"halo": 1, "fence": "0,0,24,38"}).place(t).wantWarning("too tight to keep rows")
}

func TestATurnedMacroKeepsItsRowsAboveAndBelow(t *testing.T) {
	p := plan{floor: rows(0, 0, 200, 200), die: "( 0 0 ) ( 200000 200000 )", components: rams(3)}.pulled(3, 0, 100).withCells(4)
	p.masters, p.components = block("TALL", 10, 20, ""), p.components+"- t TALL ;\n"
	r := p.with(keys{
		"halo": 1, "macros": []keys{{"instance": "t", "orientations": "W"}}, "places": []keys{{"instance": "t", "at": "left"}},
	}).place(t)
	if strings.Contains(strings.Join(r.Warnings, ""), "too tight") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestHalosGiveWayToCellsWhereRelationsKeepMacrosOffASoftBlockage(t *testing.T) {
	p := plan{die: narrowDie, components: rams(1), rest: eastBlockage("SOFT")}.withCells(190)
	r := p.with(keys{"halo": nil, "places": []keys{{"instance": "r0", "at": "left"}}}).place(t)
	r.wantWarning("derived halos left too little room")
	if strings.Contains(strings.Join(r.Warnings, ""), "do not fit") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestOnlyTheWishThatIsInTheWayGivesWay(t *testing.T) {
	// Two memories fit only with no halo, and then both beside the wire.
	wire := section("SPECIALNETS", "- w + ROUTED M1 1000 ( 20500 0 ) ( 20500 20000 ) ;")
	r := plan{die: "( 0 0 ) ( 30000 20000 )", components: rams(2), rest: wire, settings: keys{"halo": nil}}.pulled(2, 30, 10).place(t)
	r.wantWarning("derived halos left too little room")
	r.wantIn(box(0, 0, 20, 20), 0, 1)
}

func TestTooLargeAHaloIsRefusedAlsoWithTimingAndFreePins(t *testing.T) {
	r := plan{
		masters: block("MEM", 10, 10, clockedMemory), floor: rows(0, 0, 100, 100), components: "- i INV ;\n- m MEM ;\n",
		pins: "- in + NET in ;\n- clk + NET clk ;\n", settings: keys{"halo": 60},
		nets: "- in ( PIN in ) ( i A ) ;\n- d ( i Y ) ( m D ) ;\n- clk ( PIN clk ) ( m CK ) ;\n",
	}.setUp(t)
	r.settings["lib"], r.settings["wire_rc"] = r.write("small.lib", clockedMemoryLiberty), "100,1"
	r.settings["sdc"] = r.write("t.sdc", "create_clock -period 50 clk\nset_input_delay -clock clk 0 in\n")
	r.run(nil).wantError(true, `"m"`, "130 x 130 um", "fit with a smaller --halo", "would do")
}

func TestARefusalByAreaNamesAMacroAndALength(t *testing.T) {
	plan{die: "( 0 0 ) ( 40000 20000 )", components: rams(5)}.setUp(t).run(nil).wantError(true, `"r0"`, "20 x 10 um", "40 x 20 um")
}

func TestSizeFindsACoreForEachKindOfRelation(t *testing.T) {
	for name, relation := range map[string]keys{
		"a long array": {"arrays": []keys{{"instance": "r*", "rows": 1}}},
		"a long line":  {"alignments": []keys{{"instance": "r*", "edge": "left"}}},
		"a far offset": {"offsets": []keys{{"instance": "r1", "from": "r0", "by": "300,0"}}},
		"two corners":  {"places": []keys{{"instance": "r0", "at": "top_left"}, {"instance": "r1", "at": "bottom_right"}}},
		"a held array": {"arrays": []keys{{"instance": "r*", "columns": 6, "at": "top_right"}}},
		"a far inset":  {"places": []keys{{"instance": "r0", "at": "left", "inset": 400}}},
		"a full edge":  {"places": []keys{{"instance": "r*", "at": "top"}}},
		"crossed lines": {"height": 24, "alignments": []keys{
			{"instance": []string{"r0", "r1"}, "edge": "left"}, {"instance": []string{"r0", "r2"}, "edge": "bottom"},
			{"instance": []string{"r2", "r3"}, "edge": "left"},
		}},
		"a narrow core": {"width": 21, "halo": nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := plan{components: rams(12), settings: keys{"halo": 1}}.with(relation).setUp(t)
			r.sized(nil)
			if reduced := strings.Contains(strings.Join(r.Warnings, ""), "derived halos"); reduced != (name == "a narrow core") {
				t.Errorf("warnings: %q", r.Warnings)
			}
		})
	}
}

func TestSizeRefusesRelationsThatHoldOnNoCore(t *testing.T) {
	r := plan{components: rams(2), settings: keys{"offsets": []keys{{"instance": "r1", "from": "r0", "by": "5,0"}}}}.setUp(t)
	r.size(nil)
	r.wantError(false, "cannot all hold", "offsets, entry 1")
}

func TestALogoMayLieOverAFixedMemoryButAnotherMemoryMayNot(t *testing.T) {
	under := rams(1) + fixed("rom", "RAM", 10, 10, "N")
	r := plan{masters: block("LOGO", 8, 8, ""), components: under + fixed("logo", "LOGO", 12, 11, "N")}.place(t)
	r.wantWarning("rom and logo overlap")
	r = plan{components: under + fixed("twin", "RAM", 12, 11, "N")}.setUp(t).run(nil)
	r.wantError(true, "--may-overlap")
	if _, err := flow.Place(t.Context(), r.job(keys{"may_overlap": "twin"})); err != nil {
		t.Error(err)
	}
}
