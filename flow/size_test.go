package flow_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dualplace/flow"
	"dualplace/lefdef"
)

// soc has two banks of a RAM and 200 inverters each.
func soc() string {
	var chain strings.Builder
	for i := range 200 {
		fmt.Fprintf(&chain, "INV g%d (.A(n%[1]d), .Y(n%d));\n", i, i+1)
	}
	return "module bank(n0, n200); input n0; output n200;\nRAM \\ram[0] (.D(n7));\n" + chain.String() + "endmodule\n" +
		"module t(input a, output y); bank u (a, m); bank v (m, y); endmodule\n"
}

func (r *trial) withVerilog() *trial {
	r.settings["verilog"] = r.write("soc.v", soc())
	return r
}

func (r *trial) size(more keys) flow.Sizing {
	var sized flow.Sizing
	sized, r.err = flow.Size(r.t.Context(), r.job(more))
	r.Summary = sized.Summary
	return sized
}

// sized requires a legal result, which check must confirm from the file.
func (r *trial) sized(more keys) (flow.Sizing, *lefdef.Design) {
	r.t.Helper()
	sized := r.size(more)
	if r.err != nil || !sized.Legal {
		r.t.Fatalf("size: %v\n%s", r.err, &r.stderr)
	}
	job := r.job(keys{"def": r.path("out.def")})
	job.Stdout = nil
	if checked, err := flow.Check(r.t.Context(), job); err != nil {
		r.t.Fatalf("check: %v: %v", err, checked.Violations)
	}
	def, err := lefdef.ReadDEF(r.t.Context(), r.path("out.def"))
	if err != nil || len(def.Warnings) > 0 {
		r.t.Fatal(err, def)
	}
	return sized, def
}

func TestABareFloorplanGetsTheMacrosOfTheVerilogAndNothingElse(t *testing.T) {
	bare := "VERSION 5.8 ;\r\nDESIGN t ;\r\nUNITS DISTANCE MICRONS 1000 ;\r\nDIEAREA ( 0 0 ) ( 100000 100000 ) ;\r\n" +
		"PINS 1 ;\r\n" + pin("a", 0, 50) + "END PINS\r\nEND DESIGN\r\n"
	r := plan{}.setUp(t).withVerilog()
	r.write("in.def", bare)
	if r.run(nil); r.err != nil || r.Components != 402 || r.Macros != 2 || r.IOPins != 2 {
		t.Fatalf("%v, with %d components, %d macros and %d pins", r.err, r.Components, r.Macros, r.IOPins)
	}
	r.wantWarning("have no pin", ": y")
	added := regexp.MustCompile(`COMPONENTS 2 ;\r\n(    - [uv]/ram\\\[0\\\] RAM \+ FIXED [^\n]*;\r\n){2}END COMPONENTS\r\n`)
	if out := r.read("out.def"); added.ReplaceAllString(out, "") != bare || out == bare {
		t.Errorf("got\n%s", out)
	}
	ranked, err := flow.Eval(t.Context(), r.job(keys{"def": r.path("out.def")}))
	if err != nil || !ranked[0].Legal || ranked[0].Nets != r.Nets || ranked[0].Estimate.Wirelength == 0 {
		t.Errorf("eval: %v, %+v", err, ranked)
	}
	r.Summary, r.err = flow.Check(t.Context(), r.job(nil))
	r.wantRules("unplaced")
}

func TestComponentsAndGroupsOfTheDEFAreMatchedToTheVerilogByName(t *testing.T) {
	p := plan{
		components: fixed("v/ram[0]", "RAM", 70, 80, "N") + fixed("logo", "RAM", 0, 80, "N"),
		rest:       section("REGIONS", "- low ( 0 0 ) ( 30000 30000 ) + TYPE FENCE ;") + section("GROUPS", "- g u/r* + REGION low ;"),
	}
	r := p.setUp(t).withVerilog().run(nil)
	if r.err != nil || r.Macros != 3 || len(r.Warnings) != 1 {
		t.Fatalf("%v, with %d macros and the warnings %q", r.err, r.Macros, r.Warnings)
	}
	r.wantWarning("no instance of these macros", "logo")
	r.wantIn(box(0, 0, 30, 30), 0)
	r.wantIn(box(70, 80, 90, 90), 1)
	wantText(t, r.read("out.def"), "COMPONENTS 3 ;", `- u/ram\[0\] RAM + FIXED`, p.components)
	plan{components: "- u/g0 RAM ;"}.setUp(t).withVerilog().run(nil).wantError(false, "in.def:", `"u/g0" with the master "RAM"`, "soc.v")
}

func TestANetlistAloneGetsAFloorplanAndTheLinesToPaste(t *testing.T) {
	r := plan{}.setUp(t).withVerilog()
	delete(r.settings, "def")
	r.size(keys{"halo": 2, "json": r.path("size.json"), "report": r.path("size.html"), "effort": 2})
	printed := r.stdout.String()
	sized, def := r.sized(keys{"halo": 2, "effort": 2})
	if len(def.Rows) == 0 || len(def.Tracks) == 0 || len(def.Components) != 2 || def.Name != "t" {
		t.Errorf("%s has %d rows, %d tracks and %d components", def.Name, len(def.Rows), len(def.Tracks), len(def.Components))
	}
	core, first := sized.Core, def.Rows[0]
	if core[0]*1000 != float64(first.At.X) || core[2]*1000 != float64(first.At.X+first.CountX*first.Step.X) || core[3] != core[1]+2*float64(len(def.Rows)) {
		t.Errorf("the core %v is not that of the rows", core)
	}
	wantText(t, printed, "chosen", fmt.Sprintf("export CORE_AREA = %g %g %g %g\n", core[0], core[1], core[2], core[3]),
		fmt.Sprintf(`"DIE_AREA": [0, 0, %g, %g]`, sized.Die[2], sized.Die[3]))
	var stored flow.Sizing
	if err := json.Unmarshal([]byte(r.read("size.json")), &stored); err != nil || !slices.Equal(stored.Core, core) || len(stored.Sizes) < 4 {
		t.Errorf("%v: the JSON has the core %v and %d sizes", err, stored.Core, len(stored.Sizes))
	}
	wantText(t, r.read("size.html"), `"trade":[`)
	looser, _ := r.sized(keys{"halo": 2, "density": 0.3})
	if looser.Core[2]*looser.Core[3] < 1.15*core[2]*core[3] {
		t.Errorf("half the density gives the core %v, against %v", looser.Core, core)
	}
}

func TestTheShapeAskedForIsKept(t *testing.T) {
	r := plan{}.holding(rams(6)).setUp(t)
	for name, want := range map[string]float64{"aspect": 3, "width": 45, "height": 25} {
		sized, _ := r.sized(keys{name: want})
		width, height := sized.Core[2], sized.Core[3]
		if got := map[string]float64{"aspect": height / width, "width": width, "height": height}[name]; math.Abs(got-want) > 0.01 || width*height > 1.3*1200 {
			t.Errorf("--%s %g gave %g by %g", name, want, width, height)
		}
	}
	r.size(keys{"width": 19})
	r.wantError(true, "longer than the side given")
}

func TestAGivenFloorplanIsContinuedAndTheRestIsKept(t *testing.T) {
	p := plan{
		floor: rows(4, 6, 96, 94) + "TRACKS X 250 DO 200 STEP 500 LAYER M2 ;\nGCELLGRID X 0 DO 10 STEP 10000 ;\n", components: rams(2),
		pins: pin("low", 100, 20) + pin("high", 100, 70), nets: "- low ( PIN low ) ( r0 D ) + WEIGHT 2 ; # kept\n",
	}
	r := p.setUp(t)
	_, def := r.sized(nil)
	die, low, high, tracks := def.Die.Bounds(), def.Pins[0].Ports[0].At, def.Pins[1].Ports[0].At, def.Tracks[0]
	if low.X != die.X1 || high.X != die.X1 || low.Y >= high.Y || high.Y > die.Y1 || die.X1 > 50000 {
		t.Errorf("the pins are at %v and %v on the die %v", low, high, die)
	}
	if last := tracks.Start + (tracks.Count-1)*tracks.Step; def.Rows[0].At != (lefdef.Point{X: 4000, Y: 6000}) || last != die.X1-250 {
		t.Errorf("the rows start at %v, and the tracks end at %d", def.Rows[0].At, last)
	}
	if out := r.read("out.def"); strings.Contains(out, "GCELLGRID") || !strings.Contains(out, p.nets) {
		t.Errorf("got\n%s", out)
	}
}

func TestWhatCannotBeResizedIsRefusedByName(t *testing.T) {
	for want, p := range map[string]plan{
		"pads, bumps or blocks b0": {components: fixed("b0", "BUMP", 35, 35, "N")},
		"fixed macros rom":         {components: fixed("rom", "RAM", 0, 0, "N")},
		"fixed cells tap":          {components: fixed("tap", "INV", 0, 0, "N")},
		"the pin bump":             {pins: pin("bump", 50, 50)},
		"placement blockage":       {rest: section("BLOCKAGES", "- PLACEMENT RECT ( 0 0 ) ( 9 9 ) ;")},
		"special net VDD":          {rest: section("SPECIALNETS", "- VDD + ROUTED M3 100 ( 0 0 ) ( 9000 0 ) ;")},
		"no rectangle":             {die: "( 0 0 ) ( 90000 0 ) ( 90000 50000 ) ( 50000 50000 ) ( 50000 90000 ) ( 0 90000 )"},
		"setting fence":            {settings: keys{"fence": "0,0,50,50"}},
	} {
		r := p.holding(p.components + rams(1)).setUp(t)
		r.size(nil)
		r.wantError(false, "cannot resize", want)
		if slices.Contains(r.files(), "out.def") {
			t.Error("a DEF was written")
		}
	}
}

func TestATimeLimitStillGivesACore(t *testing.T) {
	r := plan{}.setUp(t).withVerilog()
	// The first two sizes start side by side, so the second may begin before the limit.
	if sized, _ := r.sized(keys{"time_limit": "1ms", "effort": 9}); !sized.TimedOut || len(sized.Sizes) < 1 || len(sized.Sizes) > 2 {
		t.Errorf("timed out: %t, after %d sizes", sized.TimedOut, len(sized.Sizes))
	}
}

func TestTheCoreThatPlaceProposesWillDo(t *testing.T) {
	p := plan{die: "( 0 0 ) ( 50000 40000 )", components: rams(9) + fixed("rom", "RAM", 5, 5, "N"), settings: keys{"halo": 1}}
	r := p.setUp(t).run(nil)
	found := regexp.MustCompile(`A core of (\S+) x (\S+) um would do`).FindStringSubmatch(fmt.Sprint(r.err))
	if found == nil || !errors.Is(r.err, flow.ErrIllegal) {
		t.Fatal(r.err)
	}
	width, _ := strconv.ParseFloat(found[1], 64)
	height, _ := strconv.ParseFloat(found[2], 64)
	p.die = fmt.Sprintf("( 0 0 ) ( %.0f %.0f )", 1000*width, 1000*height)
	if p.place(t); width*height > 2*10*22*12 {
		t.Errorf("%g by %g is far too large", width, height)
	}
}
