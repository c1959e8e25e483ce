package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"dualplace/flow"
)

// gate has a bus of 40 wires from the die's bottom to its top, and walls of 45 by 20 microns that block every layer.
func gate(components string) plan {
	var obstructions strings.Builder
	for _, layer := range []string{"M1", "M2", "M3", "M9"} {
		fmt.Fprintf(&obstructions, "LAYER %s ; RECT 0 0 45 20 ; ", layer)
	}
	p := plan{components: components, masters: block("WALL", 45, 20, "OBS "+obstructions.String()+"END")}
	for bit := range 40 {
		p.pins += pin(fmt.Sprint("in", bit), 10+2*bit, 0) + pin(fmt.Sprint("out", bit), 10+2*bit, 100)
		p.nets += fmt.Sprintf("- n%d ( PIN in%[1]d ) ( PIN out%[1]d ) ;\n", bit)
	}
	return p.with(keys{"route_layers": "M1-M3"})
}

var (
	narrowGate = fixed("west", "WALL", 0, 40, "N") + fixed("east", "WALL", 55, 40, "N")
	openGate   = fixed("west", "WALL", 0, 10, "N") + fixed("east", "WALL", 55, 70, "N")
)

func evaluate(t *testing.T, p plan, others ...plan) (*trial, []flow.Summary) {
	t.Helper()
	r := p.setUp(t)
	defs := []string{r.path("in.def")}
	for i, other := range others {
		defs = append(defs, r.write(fmt.Sprint(i, ".def"), other.text()))
	}
	summaries, err := flow.Eval(t.Context(), r.job(keys{"def": defs}))
	if err != nil {
		t.Fatal(err)
	}
	r.Summary = summaries[0]
	return r, summaries
}

func TestEvalRanksWhatRoutesFirstAndNamesTheNarrowChannel(t *testing.T) {
	r, all := evaluate(t, gate(narrowGate).with(keys{"layer_adjustment": "M2:0.5"}), gate(openGate))
	narrow, open := all[0], all[1]
	if narrow.Rank != 2 || narrow.Estimate.Overflow == 0 || open.Estimate.Overflow != 0 || len(open.Warnings) != 0 {
		t.Errorf("narrow: rank %d, %+v; open: %+v, %q", narrow.Rank, narrow.Estimate, open.Estimate, open.Warnings)
	}
	if open.Estimate.Routed <= open.Estimate.Wirelength {
		t.Errorf("the way round the walls is no longer than the straight one: %+v", open.Estimate)
	}
	r.wantWarning("not expected to route", "between west and east", "for 40 wires", "wide, not 10", "move the macros apart")
	wantText(t, r.stdout.String(), "routed um", "overflow")
}

func TestFixedMetalTakesTracks(t *testing.T) {
	const across = "( 0 49000 ) ( 96000 52000 )"
	for name, p := range map[string]plan{
		"blockage": {rest: section("BLOCKAGES", "- LAYER M2 RECT "+across+" ;\n")},
		"wiring":   {rest: section("SPECIALNETS", "- vdd + ROUTED M2 3000 ( 0 50000 ) ( 96000 * ) ;\n")},
		"strap":    {settings: keys{"strap": "M2:0:10:9.8"}},
	} {
		blocked := gate(fixed("r", "RAM", 40, 10, "N")).with(p.settings)
		blocked.rest = p.rest
		if r, _ := evaluate(t, blocked); r.Estimate.Overflow == 0 {
			t.Errorf("%s: no overflow", name)
		}
	}
}

func TestWiresKeepToADieThatIsNoRectangle(t *testing.T) {
	p := plan{
		die:        "( 0 0 ) ( 100000 0 ) ( 100000 100000 ) ( 70000 100000 ) ( 70000 20000 ) ( 30000 20000 ) ( 30000 100000 ) ( 0 100000 )",
		components: fixed("r", "RAM", 0, 0, "N"), pins: pin("a", 15, 90) + pin("b", 85, 90), nets: "- a ( PIN a ) ( PIN b ) ;\n",
	}
	if r, _ := evaluate(t, p); r.Estimate.Overflow != 0 || r.Estimate.Routed < 70+2*65 {
		t.Errorf("round a notch 70 microns deep: %+v", r.Estimate)
	}
}

func TestPlaceWarnsWhenFixedMacrosLeaveTheWiresNoWay(t *testing.T) {
	r := gate(narrowGate + rams(1)).with(keys{"layer_adjustment": 0.6}).place(t)
	r.wantWarning("not expected to route", "between west and east", "--route-layers")
	wantText(t, r.stdout.String(), "routed length", fmt.Sprintf("overflow %.0f", r.Estimate.Overflow))
}

func TestMistypedLayersAreRefusedWithTheRightNames(t *testing.T) {
	gate(openGate).setUp(t).run(keys{"route_layers": "M1-M4"}).wantError(false, "route_layers", "M1-M4", "M1, M2, M3, M9")
	gate(openGate).setUp(t).run(keys{"layer_adjustment": "met1:0.5"}).wantError(false, "layer_adjustment", "met1")
	gate(openGate).setUp(t).run(keys{"layer_adjustment": "M1:50"}).wantError(false, "a share from 0 to 1")
	gate(openGate).setUp(t).run(keys{"route_layers": "M2"}).wantError(false, "one direction")
}
