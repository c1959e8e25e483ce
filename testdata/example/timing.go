package main

import (
	"fmt"
	"math/bits"
	"strings"
)

const constraints = `create_clock -name clk -period 1.5 [get_ports clk]
set_clock_uncertainty 0.03 [get_clocks clk]
set_input_delay 0.3 -clock clk [all_inputs -no_clocks]
set_output_delay 0.3 -clock clk [all_outputs]
set_load 0.01 [all_outputs]
`

// Times are nanoseconds, capacitances picofarads and resistances kilohms.
const libertyHeader = `library (%s) {
  delay_model : table_lookup;
  time_unit : "1ns";
  capacitive_load_unit (1, pf);
  pulling_resistance_unit : "1kohm";
  default_max_transition : 0.6;
  input_threshold_pct_rise : 50; output_threshold_pct_rise : 50; slew_lower_threshold_pct_rise : 20; slew_upper_threshold_pct_rise : 80;
  input_threshold_pct_fall : 50; output_threshold_pct_fall : 50; slew_lower_threshold_pct_fall : 20; slew_upper_threshold_pct_fall : 80;
  lu_table_template (delay) {
    variable_1 : input_net_transition; index_1 ("0, 1");
    variable_2 : total_output_net_capacitance; index_2 ("0, 1");
  }
`

// behaviour is what a gate computes, and how fast.
type behaviour struct {
	function                     string
	intrinsic, resistance, input float64
}

var behaviours = map[string]behaviour{
	"INV":    {"!A", 0.010, 3, 0.002},
	"BUF":    {"A", 0.035, 1.5, 0.002},
	"CLKBUF": {"A", 0.040, 0.4, 0.005},
	"NAND2":  {"!(A & B)", 0.015, 3.5, 0.002},
	"NOR2":   {"!(A | B)", 0.020, 4.5, 0.002},
	"XOR2":   {"A ^ B", 0.045, 4, 0.004},
	"AOI21":  {"!(A & B | C)", 0.025, 5, 0.002},
	"MUX2":   {"A & !S | B & S", 0.060, 3, 0.003},
	"DFF":    {"IQ", 0.120, 3, 0.002},
}

// delayArc is linear in the slew and the load.
func delayArc(from, kind string, intrinsic, resistance float64) string {
	table := func(name string, base, perSlew, perLoad float64) string {
		return fmt.Sprintf("        %s (delay) { values (\"%.3f, %.3f\", \"%.3f, %.3f\"); }\n", name, base, base+perLoad, base+perSlew, base+perSlew+perLoad)
	}
	tables := func(edge string) string {
		return table("cell_"+edge, intrinsic, 0.2, resistance) + table(edge+"_transition", 0.01, 0.1, 1.4*resistance)
	}
	return fmt.Sprintf("      timing () {\n        related_pin : %q; timing_type : %s;\n%s%s      }\n", from, kind, tables("rise"), tables("fall"))
}

func setupArc(clock string, time float64) string {
	return fmt.Sprintf("      timing () {\n        related_pin : %q; timing_type : setup_rising;\n"+
		"        rise_constraint (scalar) { values (\"%g\"); }\n        fall_constraint (scalar) { values (\"%[2]g\"); }\n      }\n", clock, time)
}

func inputPin(group, name string, capacitance float64, rest string) string {
	return fmt.Sprintf("    %s (%s) {\n%s      direction : input; capacitance : %g;\n    }\n", group, name, rest, capacitance)
}

func cellsLiberty() string {
	var lib strings.Builder
	fmt.Fprintf(&lib, libertyHeader, "cells")
	for _, g := range gates {
		b := behaviours[g.name]
		fmt.Fprintf(&lib, "  cell (%s) {\n    area : %g;\n", g.name, microns(g.sites*siteWidth*rowHeight)/unitsPerMicron)
		arc := delayArc(strings.Join(g.inputs, " "), "combinational", b.intrinsic, b.resistance)
		if g.name == flipFlop.name {
			arc = delayArc("CK", "rising_edge", b.intrinsic, b.resistance)
			lib.WriteString("    ff (IQ, IQN) { clocked_on : \"CK\"; next_state : \"D\"; }\n")
		}
		for _, pin := range g.inputs {
			lib.WriteString(inputPin("pin", pin, b.input, map[string]string{"D": setupArc("CK", 0.05), "CK": "      clock : true;\n"}[pin]))
		}
		fmt.Fprintf(&lib, "    pin (Y) {\n      direction : output; function : %q;\n%s    }\n  }\n", b.function, arc)
	}
	return lib.String() + "}\n"
}

func memoriesLiberty() string {
	var lib strings.Builder
	fmt.Fprintf(&lib, libertyHeader, "memories")
	for _, m := range memories {
		addressBits := bits.Len(uint(m.words - 1))
		busType := func(role string, width int) string {
			fmt.Fprintf(&lib, "  type (%s_%s) { base_type : array; data_type : bit; bit_width : %d; bit_from : %d; bit_to : 0; }\n",
				m.name(), role, width, width-1)
			return fmt.Sprintf("      bus_type : %s_%s;\n", m.name(), role)
		}
		address, word, setup := busType("address", addressBits), busType("word", m.bits), setupArc("clk", 0.15)
		fmt.Fprintf(&lib, "  cell (%s) {\n    is_macro_cell : true;\n", m.name())
		lib.WriteString(inputPin("pin", "clk", 0.02, "      clock : true;\n") + inputPin("pin", "ce", 0.005, setup) + inputPin("bus", "addr", 0.005, address+setup))
		if m.kind != "rom" {
			lib.WriteString(inputPin("pin", "we", 0.005, setup) + inputPin("bus", "din", 0.005, word+setup))
		}
		fmt.Fprintf(&lib, "    bus (dout) {\n%s      direction : output;\n%s    }\n  }\n", word, delayArc("clk", "rising_edge", 0.1*float64(addressBits), 1))
	}
	return lib.String() + "}\n"
}
