package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

func TestMacrosThatNoNetReachesAreNamed(t *testing.T) {
	plan{components: rams(2)}.place(t).wantWarning("in.def has no nets", "arbitrary")
	plan{components: rams(1), nets: "- loop ( r0 D ) ( r0 Q ) ;"}.place(t).wantWarning("no signal net reaches the macros")
	plan{components: rams(2)}.pulled(1, 0, 0).place(t).wantWarning("no signal net reaches 1 macro", ": r1")
}

func TestEvalSaysThatARankWithoutNetsMeansNothing(t *testing.T) {
	r := plan{components: fixed("r0", "RAM", 0, 0, "N")}.withCells(3)
	r.nets = ""
	trial := r.setUp(t)
	if _, err := flow.Eval(t.Context(), trial.job(nil)); err != nil {
		t.Fatal(err)
	}
	wantText(t, trial.stderr.String(), "in.def has no nets, so its rank means nothing")
}

func TestAMasterTooTallForRowsIsAMacroWhateverItsClass(t *testing.T) {
	for master, isMacro := range map[string]bool{
		"SIZE 20 BY 20 ;": true, "CLASS CORE ; SITE unit ; SIZE 20 BY 14 ;": true, "CLASS CORE SPACER ; SIZE 20 BY 20 ;": true,
		"SIZE 40 BY 6 ;": true, "CLASS CORE ; SIZE 20 BY 7 ;": true,
		"CLASS CORE ; SITE unit ; SIZE 4 BY 8 ;": false, "SIZE 4 BY 4 ;": false,
	} {
		p := plan{floor: rows(10, 10, 90, 90), masters: "MACRO M " + master + " END M\n", components: "- u M ;"}
		r := p.place(t)
		if placed := strings.Contains(r.read("out.def"), "u M + FIXED"); placed != isMacro {
			t.Errorf("%s: placed is %t", master, placed)
		}
		if isMacro {
			r.wantWarning("too tall for a standard cell", "CLASS BLOCK")
			p.holding(fixed("logo", "M", 0, 0, "N")).check(t)
		}
	}
}

func TestInstancesThatNothingWillPlaceAreNamed(t *testing.T) {
	for _, master := range []string{"CLASS PAD ;", "CLASS RING ;", "CLASS COVER BUMP ;", "CLASS ENDCAP TOPLEFT ;", "SITE io ;"} {
		p := plan{masters: "MACRO M " + master + " SIZE 30 BY 30 ; END M\n", components: rams(1) + "- lost M ;"}
		p.place(t).wantWarning("1 instance with no position", "lost", "CLASS BLOCK")
	}
}

func TestAPadRingOfBlocksStaysUnlessItAloneIsNamed(t *testing.T) {
	for _, status := range []string{"FIXED", "PLACED"} {
		ring := fmt.Sprintf("- u_pad0 IO + %s ( 0 40000 ) W ;\n- u_pad1 IO + %[1]s ( 40000 90000 ) N ;\n", status)
		p := plan{floor: rows(12, 12, 88, 88), masters: block("IO", 8, 10, ""), components: fixed("u_ram", "RAM", 50, 50, "N") + ring}
		for _, pattern := range []string{"*", "u_*"} {
			r := p.with(keys{"unfix": pattern}).place(t)
			wantText(t, r.read("out.def"), strings.ReplaceAll(ring, "PLACED", "FIXED"))
			r.wantWarning("pad ring stay there: u_pad0, u_pad1")
			if !r.Instances[0].Moved {
				t.Errorf("%s: the macro in the core stays fixed", pattern)
			}
		}
		if pad := p.with(keys{"unfix": "u_pad?"}).place(t).Instances[1]; pad.X < 12000 {
			t.Errorf("%s: the pad that was asked for stays at %+v", status, pad)
		}
	}
	heap := "- r0 RAM + PLACED ( 0 0 ) N ; - r1 RAM + PLACED ( 0 0 ) N ;"
	plan{floor: rows(30, 30, 90, 90), components: heap}.place(t).wantIn(box(30, 30, 90, 90), 0, 1)
}

func TestUnfixMustMatchAlsoWhereThereIsNoMacro(t *testing.T) {
	p := plan{components: "- g INV ;"}
	p.with(keys{"unfix": "ram"}).setUp(t).run(nil).wantError(false, `"ram" matches no macro`)
	p.with(keys{"unfix": "*"}).place(t)
}

func TestASettingThatDoesNothingIsNamed(t *testing.T) {
	for want, settings := range map[string]keys{
		"keep-out 1 lies outside the core": {"keep_outs": []keys{{"box": "5000,5000,9000,9000"}}},
		"regions, entry 1 lies outside":    {"regions": []keys{{"instance": "r0", "type": "guide", "box": "5000,5000,9000,9000"}}},
		"closed edge 2 closes no part":     {"closed_edge": []string{"top:0:50", "top:5000:9000"}},
		`the start is "given"`:             {"start": "given"},
	} {
		plan{components: rams(1), settings: settings}.place(t).wantWarning(want)
	}
}

func TestALocationKeepsToTheOrientationsThatWereGiven(t *testing.T) {
	p := plan{components: rams(1)}
	for _, rules := range [][]keys{
		{{"instance": "r0", "location": "10,10", "orientations": "FS"}},
		{{"master": "RAM", "orientations": "FS"}, {"instance": "r0", "location": "10,10"}},
	} {
		if got := p.with(keys{"macros": rules}).place(t).Instances[0].Orientation; got != "FS" {
			t.Errorf("%v: the orientation is %s", rules, got)
		}
	}
	both := []keys{{"instance": "r0", "location": "10,10", "orientation": "N", "orientations": "FS"}}
	p.with(keys{"macros": both}).setUp(t).run(nil).wantError(false, `"orientations"`)
}
