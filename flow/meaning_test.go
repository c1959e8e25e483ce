package flow_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"dualplace/flow"
)

func (p plan) wirelength(t *testing.T) float64 {
	t.Helper()
	got, err := flow.Eval(t.Context(), p.setUp(t).job(nil))
	if err != nil {
		t.Fatal(err)
	}
	return got[0].Estimate.Wirelength
}

func TestEveryWayToJoinAPinToANetCounts(t *testing.T) {
	// Pin D of the macro is at (40.2, 32.1).
	const east, both = 59.8, 100
	port := func(x int) string {
		return fmt.Sprintf(" + PORT + LAYER M3 ( -5 -5 ) ( 5 5 ) + FIXED ( %d000 32100 ) N", x)
	}
	pinAt := func(name, net string, xs ...int) string {
		text := "- " + name + " + NET " + net
		for _, x := range xs {
			text += port(x)
		}
		return text + " ;\n"
	}
	const listed = "- n ( PIN p ) ( r0 D ) ;"
	p := pinAt("p", "n", 100)
	for name, c := range map[string]struct {
		pins, nets, special string
		want                float64
	}{
		"listed":                    {p, listed, "", east},
		"by its NET clause":         {p, "- n ( r0 D ) ;", "", east},
		"listed on another net":     {p, "- n ( r0 D ) ; - m ( PIN p ) ( r0 Q ) ;", "", east},
		"a NET clause to nowhere":   {pinAt("p", "p", 100), listed, "", east},
		"two statements":            {pinAt("p", "p", 100), "- n ( PIN p ) ; - n ( r0 D ) ;", "", east},
		"a wildcard":                {p, "- n ( PIN p ) ( * D ) ;", "", east},
		"a special net":             {p, "", "- n ( r0 D ) + USE ANALOG ;", east},
		"both sections":             {p, listed, listed, east},
		"power in SPECIALNETS":      {p, listed, "- n + USE POWER ;", 0},
		"power with no USE":         {p, "", "- n ( * D ) ;", 0},
		"two must-joins":            {"", "- MUSTJOIN ( r0 D ) ; - MUSTJOIN ( r0 Q ) ;", "", 0},
		"two ports":                 {pinAt("p", "n", 100, 0), listed, "", both},
		"a repeated pin":            {p + pinAt("p", "n", 0), listed, "", both},
		"an extra pin":              {pinAt("p.extra1[0]", "n", 0) + pinAt("p[0]", "n", 100), "- n ( PIN p[0] ) ( r0 D ) ;", "", both},
		"an extra pin alone placed": {pinAt("p", "n") + pinAt("p.extra1", "n", 100), listed, "", east},
	} {
		design := plan{components: fixed("r0", "RAM", 40, 30, "N"), pins: c.pins, nets: c.nets, rest: section("SPECIALNETS", c.special)}
		if got := design.wirelength(t); math.Abs(got-c.want) > 0.01 {
			t.Errorf("%s: the wire is %g um, want %g", name, got, c.want)
		}
	}
	placed := func(xs ...int) flow.Instance {
		return plan{components: rams(1), pins: pinAt("p", "n", xs...), nets: listed}.place(t).Instances[0]
	}
	if a, b := placed(0, 100), placed(100, 0); a != b {
		t.Errorf("the order of the ports moves the macro from %+v to %+v", a, b)
	}
}

func TestAComponentIsInOneRegionOfTheDEF(t *testing.T) {
	regions := section("REGIONS", "- west ( 0 0 ) ( 40000 100000 ) + TYPE FENCE ; - east ( 60000 0 ) ( 100000 100000 ) + TYPE FENCE ;")
	r := plan{components: "- r0 RAM ; - r1 RAM + REGION east ;", rest: regions + section("GROUPS", "- g r* + REGION west ;")}.place(t)
	r.wantIn(box(0, 0, 40, 100), 0)
	r.wantIn(box(60, 0, 100, 100), 1)

	r = plan{components: rams(2), rest: regions + section("GROUPS", "- g r* + REGION west ; - h r1 + REGION east ;")}.place(t)
	r.wantIn(box(60, 0, 100, 100), 1)
	r.wantWarning("several groups", "r1")
}

func TestABlockageMovesAndTurnsWithItsMacro(t *testing.T) {
	// Both lie along the master's left side, which the orientation W has at the bottom.
	const tied = "- PLACEMENT + COMPONENT r0 RECT ( 70000 65000 ) ( 80000 70000 ) ;\n" +
		"- LAYER M2 + COMPONENT r0 + FILLS POLYGON ( 70000 65000 ) ( 80000 * ) ( * 70000 ) ;\n"
	const untied = "- PLACEMENT RECT ( 0 99000 ) ( 1000 100000 ) ;"
	p := plan{components: "- r0 RAM + PLACED ( 70000 70000 ) W ;", rest: section("BLOCKAGES", tied+untied)}
	r := p.with(keys{"macros": []keys{{"instance": "r0", "location": "10,20", "orientation": "FN"}}}).place(t)
	wantText(t, r.read("out.def"), "RECT ( 30000 20000 ) ( 35000 30000 ) ;",
		"POLYGON ( 35000 30000 ) ( 35000 20000 ) ( 30000 20000 ) ;", untied)

	p.components += "- r1 RAM ;"
	p.nets = "- a ( r0 D ) ( r1 D ) ; - b ( r0 Q ) ( r1 Q ) ;"
	r = p.place(t)
	if gap := max(r.ram(0).X0-r.ram(1).X1, r.ram(1).X0-r.ram(0).X1); r.ram(0).Y0 == r.ram(1).Y0 && gap < 5000 || len(r.Warnings) > 0 {
		t.Errorf("the macros are at %v and %v, with the warnings %q", r.ram(0), r.ram(1), r.Warnings)
	}
	p.holding(fixed("r0", "RAM", 10, 10, "N") + fixed("r1", "RAM", 65, 60, "N")).check(t).wantWarning("r1 on that of r0")

	if r = p.holding(rams(2)).place(t); !strings.Contains(r.read("out.def"), tied) {
		t.Error("the blockages of a macro that had no place were moved")
	}
	r.wantWarning("blockages tied to macros that have no place")
}
