package flow_test

import "testing"

const clockedMemory = `PIN CK DIRECTION INPUT ; PORT LAYER M3 ; RECT 4 4.05 4.4 4.15 ; END END CK
PIN D DIRECTION INPUT ; PORT LAYER M3 ; RECT 4 5.05 4.4 5.15 ; END END D
PIN Q DIRECTION OUTPUT ; PORT LAYER M3 ; RECT 4 6.05 4.4 6.15 ; END END Q`

const clockedMemoryLiberty = `library (small) {
  time_unit : "1ps"; capacitive_load_unit (1, ff);
  cell (INV) {
    pin (A) { direction : input; capacitance : 1; }
    pin (Y) { direction : output; function : "!A";
      timing () { related_pin : A; cell_rise (scalar) { values ("5"); } cell_fall (scalar) { values ("5"); } } }
  }
  cell (MEM) {
    pin (CK) { direction : input; clock : true; capacitance : 1; }
    pin (D) { direction : input; capacitance : 1;
      timing () { related_pin : CK; timing_type : setup_rising;
        rise_constraint (scalar) { values ("10"); } fall_constraint (scalar) { values ("10"); } } }
    pin (Q) { direction : output; }
  }
}`

func TestAMemoryLeavesItsManyIdleWiresForTheOneThatIsLate(t *testing.T) {
	for name, inner := range map[string]plan{
		"alone":        {nets: "- in ( PIN in ) ( m D ) ;\n"},
		"behind cells": {components: "- i INV ;\n", nets: "- in ( PIN in ) ( i A ) ;\n- d ( i Y ) ( m D ) ;\n"},
	} {
		t.Run(name, func(t *testing.T) {
			p := plan{
				masters: block("MEM", 10, 10, clockedMemory), floor: rows(0, 0, 100, 100), components: inner.components + "- m MEM ;\n",
				pins: pin("in", 0, 50) + pin("clk", 100, 48) + pin("out", 100, 52),
				nets: inner.nets + "- clk ( PIN clk ) ( m CK ) ;\n- out ( PIN out ) ( m Q ) ;\n",
			}
			x := func(clock string) float64 {
				r := p.setUp(t)
				r.settings["lib"], r.settings["wire_rc"] = r.write("small.lib", clockedMemoryLiberty), "100,1"
				r.settings["sdc"] = r.write("t.sdc", "create_clock -period "+clock+" clk\nset_input_delay -clock clk 0 in\n")
				r.settings["effort"] = 4
				if r.run(nil); r.err != nil {
					t.Fatal(r.err)
				}
				return r.Instances[0].XMicrons
			}
			if hurried, easy := x("50"), x("5000"); hurried > 35 || easy < 70 {
				t.Errorf("the memory is at x = %v with a short clock, and at %v with a long one", hurried, easy)
			}
		})
	}
}
