package flow_test

import (
	"fmt"
	"testing"

	"dualplace/flow"
)

const closed = "OBS LAYER M1 ; RECT 0 0 20 10 ; LAYER M2 ; RECT 0 0 20 10 ; LAYER M9 ; RECT 0 0 20 10 ; LAYER M3 ; RECT 0.6 0 20 10 ; END"

// vaults are macros r0, r1 and so on that close every layer, and have pins D and CK on their left side. Each D goes to a
// cell, and all CK to one port.
func vaults(count int) plan {
	p := plan{
		masters: block("VAULT", 20, 10, pinD+"PIN CK PORT LAYER M3 ; RECT 0 3.05 0.4 3.15 ; END END CK "+closed) +
			block("WALL", 20, 10, "OBS LAYER M1 ; RECT 0 0 20 10 ; LAYER M2 ; RECT 0 0 20 10 ; LAYER M3 ; RECT 0 0 20 10 ; LAYER M9 ; RECT 0 0 20 10 ; END"),
		pins: pin("ck", 50, 100), nets: "- ck ( PIN ck )",
	}
	var data string
	for i := range count {
		p.components += fmt.Sprintf("- r%d VAULT ;\n", i)
		p.nets += fmt.Sprintf(" ( r%d CK )", i)
		data += fmt.Sprintf("- d%d ( r%[1]d D ) ( g A ) ;\n", i)
	}
	p.components, p.nets = p.components+cell, p.nets+" ;\n"+data
	return p
}

const cell = "- g INV ;\n"

func TestSealedPinsAreToldWhateverSealsThem(t *testing.T) {
	vault := func(x, y float64, orient string) string { return fixed("r0", "VAULT", x, y, orient) + cell }
	wall := func(name string, x, y float64) string { return fixed(name, "WALL", x, y, "N") }
	pocket := vault(50, 40, "N") + wall("left", 25, 40) + wall("below", 35, 30)
	for name, c := range map[string]struct {
		components string
		sealed     string
	}{
		"alone":                      {vault(50, 40, "N"), ""},
		"against a neighbour":        {vault(50, 40, "N") + wall("w", 30, 40), "r0/CK, r0/D"},
		"in a slit":                  {vault(50, 40, "N") + wall("w", 29.85, 40), "r0/CK, r0/D"},
		"in a channel":               {vault(50, 40, "N") + wall("w", 29, 40), ""},
		"half covered":               {vault(50, 40, "N") + wall("w", 30, 32.6), "1 connected pin, sealed in on every layer: r0/D"},
		"against an open neighbour":  {vault(50, 40, "N") + fixed("w", "RAM", 30, 40, "N"), ""},
		"against the die's edge":     {vault(80, 40, "FN"), "r0/CK, r0/D"},
		"with its back to the edge":  {vault(80, 40, "N"), ""},
		"in a pocket":                {pocket + wall("above", 35, 50), "r0/CK, r0/D"},
		"in a pocket with a way out": {pocket + wall("above", 35, 51), ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := vaults(1).holding(c.components).check(t)
			if c.sealed == "" {
				r.wantNoWarning("sealed")
				return
			}
			r.wantWarning(c.sealed)
			ranked, err := flow.Eval(t.Context(), r.job(nil))
			if err != nil {
				t.Fatal(err)
			}
			r.Summary = ranked[0]
			r.wantWarning(c.sealed)
		})
	}
}

func TestPinsThatMeetAreSealedOnlyIfTheirNetGoesOn(t *testing.T) {
	p := vaults(2).holding(fixed("r0", "VAULT", 30, 40, "FN") + fixed("r1", "VAULT", 50, 40, "N"))
	p.nets = "- d ( r0 D ) ( r1 D ) ;"
	p.pins = ""
	p.check(t).wantNoWarning("sealed")
	p.pins, p.nets = pin("ck", 50, 100), p.nets+"- ck ( PIN ck ) ( r0 CK ) ( r1 CK ) ;"
	p.check(t).wantWarning("2 connected pins", "r0/CK, r1/CK")
}

func TestRigidGroupsKeepTheirPinsOpen(t *testing.T) {
	for name, c := range map[string]struct {
		count    int
		settings keys
	}{
		"abutment":           {2, rule("abutments", keys{"instance": "r1", "side": "right", "of": "r0"})},
		"uneven halos":       {2, keys{"abutments": keys{"instance": "r1", "side": "left", "of": "r0"}, "halo_sides": "pins"}},
		"mirrored array":     {4, rule("arrays", keys{"instance": "r?", "rows": 2, "gap": 0, "mirror": "columns"})},
		"array with no halo": {2, keys{"arrays": keys{"instance": "r?", "rows": 1, "mirror": "columns", "at": "centre"}, "halo": 0}},
		"offset":             {2, keys{"offsets": keys{"instance": "r1", "from": "r0", "by": []int{20, 1}}, "halo": nil}},
		"array and abutment": {3, keys{
			"arrays": keys{"instance": []string{"r0", "r1"}, "columns": 1, "gap": 0}, "abutments": keys{"instance": "r2", "side": "left", "of": "r0"},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			vaults(c.count).with(keys{"halo": 1}).with(c.settings).place(t).wantNoWarning("sealed")
		})
	}
}

func TestAnArrayThatMustSealPinsGetsAWarning(t *testing.T) {
	p := vaults(2).with(keys{"halo": 1}).with(rule("arrays", keys{"instance": "r?", "rows": 1, "gap": 0}))
	p.place(t).wantWarning("no wire can reach 2 connected pins")
}

func TestSizePassesNoCoreWithASealedPin(t *testing.T) {
	r := plan{masters: block("TOMB", 20, 10, "PIN D PORT LAYER M3 ; RECT 9 4 9.4 4.1 ; END END D "+closed)}.setUp(t)
	sized := r.size(keys{"def": nil, "verilog": r.write("t.v", "module t(input a); TOMB m (.D(a)); endmodule\n")})
	r.wantError(true, "no wire can reach the pins m/D")
	for _, size := range sized.Sizes {
		if size.Verdict != "seals pins" {
			t.Errorf("got %+v", size)
		}
	}
}

func TestSizeOpensPinsThatShortWiresWouldPressTogether(t *testing.T) {
	r := vaults(0).setUp(t)
	netlist := "module t(input ck); wire d;\n"
	for i := range 6 {
		netlist += fmt.Sprintf("VAULT r%d (.D(d), .CK(ck));\n", i)
	}
	r.size(keys{"def": nil, "verilog": r.write("t.v", netlist+"endmodule\n"), "algorithm": keys{"skip": "congestion"}})
	if r.err != nil {
		t.Fatal(r.err)
	}
}
