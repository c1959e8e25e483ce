package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

// withCells adds a chain of cells of 2 square microns each, which starts at r0.
func (p plan) withCells(count int) plan {
	from := "r0 Q"
	for i := range count {
		p.components += fmt.Sprintf("- c%d INV ;\n", i)
		p.nets += fmt.Sprintf("- n%d ( %s ) ( c%[1]d A ) ;\n", i, from)
		from = fmt.Sprintf("c%d Y", i)
	}
	return p
}

const narrowDie = "( 0 0 ) ( 60000 20000 )"

func eastBlockage(kind string) string {
	return section("BLOCKAGES", "- PLACEMENT + "+kind+" RECT ( 30000 0 ) ( 60000 20000 ) ;")
}

func TestADensityThatCannotBeMetIsNamed(t *testing.T) {
	p := plan{die: narrowDie, components: rams(1)}.pulled(1, 0, 10)
	p.withCells(200).with(keys{"density": 0.2}).place(t).wantWarning("the density 0.2 cannot be met", "need 0.400")
	p.withCells(475).place(t).wantWarning("a density of 0.95")
	p.withCells(475).with(keys{"halo": 2}).place(t).wantWarning("do not fit at any density")
	if r := p.withCells(200).with(keys{"density": 0.4}).place(t); len(r.Warnings) > 0 {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestADerivedHaloGivesWayToTheCells(t *testing.T) {
	r := plan{die: narrowDie, components: rams(1), settings: keys{"halo": nil, "density": 0.5}}.withCells(230).place(t)
	r.wantHalo(0, flow.Halo{Left: 1000, Bottom: 1000, Right: 1000, Top: 1000})
	if len(r.Warnings) != 1 {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestMacrosStandOnASoftBlockageWhereTheCellsNeedTheRest(t *testing.T) {
	for _, c := range []struct {
		kind          string
		macros, cells int
		density       any
		onBlockage    int
	}{
		{"SOFT", 1, 160, 0.6, 1}, {"SOFT", 1, 210, nil, 1}, {"PARTIAL 20", 1, 190, 0.6, 1},
		{"SOFT", 2, 170, 0.6, 2}, {"SOFT", 2, 110, 0.6, 1}, {"SOFT", 1, 60, 0.6, 0},
	} {
		p := plan{die: narrowDie, components: rams(c.macros), rest: eastBlockage(c.kind), settings: keys{"density": c.density}}
		r := p.pulled(c.macros, 0, 10).withCells(c.cells).place(t)
		on := 0
		for i := range c.macros {
			if r.ram(i).X0 >= 25000 {
				on++
			}
		}
		if on != c.onBlockage || strings.Contains(strings.Join(r.Warnings, ""), "density") {
			t.Errorf("%+v: the macros are at %+v, with the warnings %q", c, r.Instances, r.Warnings)
		}
	}
}

func TestAMacroStandsOnASoftBlockageAlsoBesideRelations(t *testing.T) {
	p := plan{die: narrowDie, components: rams(2), rest: eastBlockage("SOFT")}
	r := p.with(keys{"density": 0.6, "places": []keys{{"instance": "r1", "at": "bottom_left"}}}).pulled(2, 0, 10).withCells(110).place(t)
	r.wantIn(box(25, 0, 60, 20), 0)
}

func TestAFenceTooSmallForItsCellsIsNamed(t *testing.T) {
	p := plan{components: rams(1), settings: keys{"regions": []keys{{"name": "cpu", "instance": "*", "box": "0,0,20,12"}}}}
	p.withCells(50).place(t).wantWarning("the fence cpu need 125% of its area")
}

func TestEvalPrefersThePlacementWhoseCellsFit(t *testing.T) {
	at := func(x float64) plan {
		p := plan{die: narrowDie, components: fixed("r0", "RAM", x, 5, "N"), rest: eastBlockage("SOFT"), settings: keys{"density": 0.6}}
		return p.pulled(1, 0, 10)
	}
	// With 121 cells the crowded placement misses the density by less than a hundredth.
	for _, cells := range []int{160, 121} {
		r := at(0).withCells(cells).setUp(t)
		roomy := r.write("roomy.def", at(40).withCells(cells).text())
		got, err := flow.Eval(t.Context(), r.job(keys{"def": []string{r.path("in.def"), roomy}}))
		if err != nil {
			t.Fatal(err)
		}
		if got[1].Rank != 1 || cells == 160 && got[1].Estimate.Score >= got[0].Estimate.Score {
			t.Errorf("%d cells: the crowded one has %+v, and the roomy one %+v", cells, got[0].Estimate, got[1].Estimate)
		}
		wantText(t, r.stderr.String(), "in.def: the density 0.6 cannot be met")
	}
}

func TestAMacroThatNoNetReachesKeepsOutOfTheWay(t *testing.T) {
	for seed := range 3 {
		r := plan{components: rams(3), settings: keys{"seed": seed}}.place(t)
		for i := range 3 {
			if box(1, 1, 99, 99).Contains(r.ram(i)) {
				t.Errorf("seed %d: r%d is at %v", seed, i, r.ram(i))
			}
		}
	}
}

func TestNoRoomNamesWhatTakesItAndTheSettingThatHelps(t *testing.T) {
	const small = "( 0 0 ) ( 30000 20000 )"
	for phrases, p := range map[string]plan{
		"1 macro of RAM (27%)|fit with --quarter-turns":  {die: "( 0 0 ) ( 15000 50000 )", components: rams(1)},
		"fit with a smaller --halo":                      {die: small, components: rams(1), settings: keys{"halo": 6}},
		"keep-out 1 (50%)|fit with fewer keep_outs":      {die: small, components: rams(1), settings: keys{"keep_outs": []keys{{"box": "7,0,22,20"}}}},
		"fit with a larger --fence":                      {components: rams(1), settings: keys{"fence": "0,0,9,9"}},
		"the fixed macro rom (33%)|fit with --unfix '*'": {die: small, components: rams(1) + fixed("rom", "RAM", 5, 5, "N")},
	} {
		p.setUp(t).run(nil).wantError(true, strings.Split(phrases, "|")...)
	}
}
