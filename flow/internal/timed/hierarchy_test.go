package timed_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"dualplace/flow/internal/settings"
)

// nested has two levels of modules, a module used twice, a wire that only passes through a module, and a net that has
// loads at three levels.
const nested = `
module stage(ck, d, q); input ck, d; output q; wire n;
  INV i(.A(d), .Y(n)); DFF r(.C(ck), .D(n), .Y(q));
endmodule
module pair(ck, d, s, q, t); input ck, s; input [1:0] d; output [1:0] q; output t; wire m;
  MUX x(.A(d[0]), .B(d[1]), .S(s), .Y(m)); stage s0(.ck(ck), .d(m), .q(q[0])); stage s1(.ck(ck), .d(d[1]), .q(q[1])); INV o(.A(m), .Y(t));
endmodule
module bridge(i, o, p); input i; output o, p; assign o = i; INV b(.A(i), .Y(p)); endmodule
module toy(clk, clk2, in, sel, out); input clk, clk2, in, sel; output out; wire qa, qb, far, near, t, both; wire [1:0] q;
  DFF a(.C(clk), .D(in), .Y(qa)); DFF b(.C(clk), .D(qa), .Y(qb));
  bridge w(.i(qb), .o(far), .p(near));
  pair u(.ck(clk), .d({qa, far}), .s(sel), .q(q), .t(t));
  AND g(.A(q[0]), .B(q[1]), .Y(both));
  DFF c(.C(clk), .D(both), .Y(out)); DFF e(.C(clk), .D(t)); DFF f(.C(clk), .D(near)); DFF h(.C(clk), .D(qb)); DFF k(.C(clk), .D(far));
endmodule
`

// forOpenSTA has a cell on the wire through the module, since OpenSTA misses paths through a module's assign statement.
var forOpenSTA = strings.Replace(nested, "assign o = i;", "BUF f(.A(i), .Y(o));", 1)

func nestedSettings(t *testing.T, verilog, sdc string) *settings.Settings {
	t.Helper()
	s := toySettings(t, sdc)
	folder := filepath.Dir(s.SDC[0])
	s.Verilog = []string{filepath.Join(folder, "toy.v")}
	for path, text := range map[string]string{
		s.Verilog[0]: verilog, s.DEF[0]: "VERSION 5.8 ;\nDESIGN toy ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 50000 50000 ) ;\nEND DESIGN\n",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

// inHierarchicalSTA links the Verilog in OpenSTA, and runs a script after its constraints.
func inHierarchicalSTA(t *testing.T, s *settings.Settings, script string) string {
	t.Helper()
	if _, err := exec.LookPath("sta"); err != nil {
		t.Skip("needs sta on the PATH")
	}
	path := filepath.Join(t.TempDir(), "run.tcl")
	script = fmt.Sprintf("foreach file {%s} { read_liberty $file }\nread_verilog %s\nlink_design %s\nread_sdc %s\n%s\n",
		strings.Join(s.Liberty, " "), s.Verilog[0], cmp.Or(s.Top, "toy"), s.SDC[0], script)
	if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "sta", "-no_init", "-no_splash", "-exit", path).CombinedOutput()
	if err != nil || strings.Contains(string(log), "Error") {
		t.Fatalf("%v\n%s", err, log)
	}
	return string(log)
}

// moduleCases give the endpoints whose slack differs from that under toyClock alone. "-" is an endpoint that is not timed.
var moduleCases = map[string]string{
	"set_false_path -through [get_cells w]":                                 "f/D - k/D -",
	"set_false_path -through [get_pins w/o]":                                "k/D -",
	"set_false_path -through [get_pins {u/d[1]}]":                           "u/s1/r/D - u/s0/r/D 815 e/D 815",
	"set_false_path -through [get_nets u/s0/d]":                             "u/s0/r/D -",
	"set_false_path -through b/Y -through w/i -through w/o":                 "k/D - ",
	"set_false_path -through [get_pins -hierarchical s?/q]":                 "c/D -",
	"set_false_path -to [get_cells -hierarchical r]":                        "u/s0/r/D - u/s1/r/D -",
	"set_multicycle_path 2 -through [get_nets -of [get_pins u/t]]":          "e/D 1805",
	"set_case_analysis 0 u/s":                                               "u/s0/r/D 815 e/D 815",
	"set_disable_timing [get_pins u/s1/d]":                                  "u/s1/r/D -",
	"set_clock_latency 50 [get_pins u/s0/ck]":                               "u/s0/r/D 855 c/D 800",
	"create_generated_clock -name slow -divide_by 2 -source clk u/ck":       "",
	"create_clock -name fast -period 500 [get_pins u/s1/ck]":                "u/s1/r/D 355 c/D 350",
	"current_instance u; set_false_path -through [get_cells s0] -to s0/r/D": "u/s0/r/D -",
}

func TestConstraintsOnModulesHold(t *testing.T) {
	for sdc, changes := range moduleCases {
		want, _ := wirelessSlacks(t, nestedSettings(t, nested, toyClock))
		for fields := strings.Fields(changes); len(fields) > 0; fields = fields[2:] {
			delete(want, fields[0])
			maps.Copy(want, parseSlacks("SLACK "+fields[0]+" "+fields[1]))
		}
		got, _ := wirelessSlacks(t, nestedSettings(t, nested, toyClock+sdc))
		if list, _ := disagreements(got, want, 0.01); list != nil {
			t.Errorf("%s\n%s", sdc, strings.Join(list, "\n"))
		}
	}
}

func TestWhatModulesKeepFromHoldingIsNamed(t *testing.T) {
	for sdc, want := range map[string]string{
		"set_false_path -from [get_cells u]":     `"u" is a module`,
		"set_false_path -to [get_pins u/s0/d]":   `"u/s0/d" is a pin of a module`,
		"set_timing_derate 2 [get_cells u/*]":    `"u/s0" is a module`,
		"set_false_path -through [get_cells *b]": `would also match "w/b" in a flat netlist`,
		"set_false_path -through [get_nets *n]":  `would also match "u/s0/n" in a flat netlist`,

		"set_false_path -through [get_nets far]":                                `the net "far" from one module to another`,
		"create_clock -name c -period 9 u/s0/d":                                 `the clock at "u/s0/d" to its other loads`,
		"set_clock_uncertainty 40 [get_pins u/ck]":                              `ignores an uncertainty on "u/ck"`,
		"set_false_path -through w/o":                                           `an assign takes "w/o" straight through`,
		"create_clock -name c -period 9 u/ck; set_clock_latency -source 1 u/ck": `ignores a source latency on "u/ck"`,
	} {
		if warnings := warningsOf(t, nestedSettings(t, nested, toyClock+sdc)); !strings.Contains(warnings, want) {
			t.Errorf("%s: %q", sdc, warnings)
		}
	}
}

func TestEachThroughAgreesWithOpenSTAOrBringsAWarning(t *testing.T) {
	for query, names := range map[string]string{
		"get_cells": "w u u/s0", "get_pins": "w/i w/o w/p u/d[0] u/t u/s0/d",
		"get_nets": "qa qb far near q[0] w/i w/o w/p u/m u/d[0] u/q[0] u/s0/d",
	} {
		for name := range strings.FieldsSeq(names) {
			sdc := fmt.Sprintf("set_false_path -through [%s {%s}]", query, name)
			s := nestedSettings(t, nested, toyClock+sdc)
			want := parseSlacks(inHierarchicalSTA(t, s, listSlacks))
			got, _ := wirelessSlacks(t, s)
			if list, _ := disagreements(got, want, 0.01); list != nil && !strings.Contains(warningsOf(t, s), "OpenSTA") {
				t.Errorf("%s\n%s", sdc, strings.Join(list, "\n"))
			}
		}
	}
}

// moduleQueries have OpenSTA's results, but for the last, which it finds only in a flat netlist.
var moduleQueries = [][2]string{
	{"get_cells u/*", "u/o u/s0 u/s1 u/x"},
	{"get_cells */s?", "u/s0 u/s1"},
	{"get_cells -hierarchical s*", "u/s0 u/s1"},
	{"get_cells -hierarchical -filter {is_hierarchical == 1} *", "u u/s0 u/s1 w"},
	{"get_cells -hierarchical -filter {ref_name == stage} *", "u/s0 u/s1"},
	{"get_cells -of_objects [get_nets u/m]", "u/o u/s0 u/x"},
	{"get_cells -of_objects [get_pins u/s0/d]", "u/s0"},
	{"get_pins w/*", "w/i w/o w/p"},
	{"get_pins u/d", "u/d[0] u/d[1]"},
	{"get_pins */ck", "u/ck"},
	{"get_pins -hierarchical */ck", "u/ck u/s0/ck u/s1/ck"},
	{"get_pins -filter {direction == output} u/*", "u/q[0] u/q[1] u/t"},
	{"get_pins -of_objects [get_cells u/s1]", "u/s1/ck u/s1/d u/s1/q"},
	{"get_pins -of_objects [get_nets qb]", "b/Y h/D w/i"},
	{"get_nets u/s0/*", "u/s0/ck u/s0/d u/s0/n u/s0/q"},
	{"get_nets -hierarchical n", "u/s0/n u/s1/n"},
	{"get_nets -of_objects [get_pins u/s0/r/Y]", "u/s0/q"},
	{"get_nets -of_objects [get_cells u/s0]", "u/ck u/m u/q[0]"},
	{"get_cells *r", "u/s0/r u/s1/r"},
}

// checkQueries is a script that fails at the first query with another result.
func checkQueries(queries [][2]string) string {
	script := toyClock
	for _, q := range queries {
		script += fmt.Sprintf("set got [join [lsort [lmap o [%s] {join [get_full_name $o]}]]]\nif {$got ne {%s}} {error [list {%[1]s} $got]}\n", q[0], q[1])
	}
	return script
}

func TestQueriesFindModulesAndTheirPinsAndNets(t *testing.T) {
	wirelessSlacks(t, nestedSettings(t, nested, checkQueries(moduleQueries)))
	inHierarchicalSTA(t, nestedSettings(t, nested, checkQueries(moduleQueries[:len(moduleQueries)-1])), "")
}

// randomModuleConstraints has one to three constraints on the modules of the nested design.
func randomModuleConstraints(random *rand.Rand) string {
	pick := func(list string) string {
		items := strings.Fields(list)
		return items[random.IntN(len(items))]
	}
	pin := func() string {
		return "[get_pins {" + pick("w/i w/o w/p u/d[0] u/d[1] u/s u/t u/q[0] u/q[1] u/s0/d u/s0/q u/s1/d u/s1/q") + "}]"
	}
	through := func() string {
		cell := "[get_cells " + pick("w u u/s0 u/s1") + "]"
		net := "[get_nets {" + pick("qa qb near t u/m u/d[1] u/s0/d u/s1/n u/s1/q") + "}]"
		return " -through " + []string{pin(), pin(), cell, net}[random.IntN(4)]
	}
	sdc := toyClock + "set_input_delay 300 -clock clk {in sel}\nset_output_delay 100 -clock clk out\n"
	for range 1 + random.IntN(3) {
		sdc += []string{
			"set_false_path" + through(),
			"set_false_path" + through() + through(),
			"set_multicycle_path 2" + through(),
			"set_multicycle_path 3 -from [get_cells {a b}]" + through() + through(),
			"set_case_analysis " + pick("0 1") + " " + pin(),
			"set_disable_timing " + pin(),
			"set_clock_latency " + pick("30 70") + " [get_pins " + pick("u/ck u/s0/ck u/s1/ck") + "]",
		}[random.IntN(7)] + "\n"
	}
	return sdc
}

var moduleSeeds = flag.Uint64("module-seeds", 10, "the number of random sets of constraints on modules to compare with OpenSTA")

func TestConstraintsOnModulesAgreeWithOpenSTA(t *testing.T) {
	var scripts []string
	for sdc := range moduleCases {
		scripts = append(scripts, toyClock+sdc)
	}
	scripts = append(scripts,
		toyClock+"create_generated_clock -name slow -divide_by 4 -source u/ck u/s0/ck\nset_clock_latency -source 40 slow",
		toyClock+"create_generated_clock -name slow -divide_by 2 -source clk u/t",
		toyClock+"set_input_delay 600 -clock clk {u/s u/s0/d u/q[0]}",
		toyClock+"set_output_delay 600 -clock clk {u/t u/q[0] w/i}",
		"create_clock -name inner -period 600 u/s1/ck\ncreate_clock -name outer -period 900 u/ck\nset_input_delay 50 -clock outer sel",
	)
	for seed := range *moduleSeeds {
		scripts = append(scripts, randomModuleConstraints(rand.New(rand.NewPCG(seed, 0))))
	}
	for _, sdc := range scripts {
		s := nestedSettings(t, forOpenSTA, sdc)
		want := parseSlacks(inHierarchicalSTA(t, s, "current_instance\n"+listSlacks))
		got, _ := wirelessSlacks(t, s)
		if list, _ := disagreements(got, want, 0.01); list != nil {
			t.Errorf("%s\n%s", sdc, strings.Join(list, "\n"))
		}
	}
}

func TestAClockFromADividerModuleAgreesWithOpenSTA(t *testing.T) {
	const divided = `
module divider(ck, half); input ck; output half; wire n; DFF r(.C(ck), .D(n), .Y(half)); INV i(.A(half), .Y(n)); endmodule
module toy(clk, slow); input clk; output slow; wire qa, qb, gated;
  divider u(.ck(clk), .half(slow)); DFF a(.C(clk), .D(qb), .Y(qa)); DFF b(.C(slow), .D(qa), .Y(qb));
  AND g(.A(slow), .B(qa), .Y(gated)); DFF c(.C(gated), .D(qb));
endmodule`
	s := nestedSettings(t, divided, toyClock+"create_generated_clock -name slow -divide_by 2 -source u/ck u/half\nset_output_delay 10 -clock clk slow")
	got, _ := wirelessSlacks(t, s)
	want := parseSlacks(inHierarchicalSTA(t, s, listSlacks))
	// OpenSTA does not time the divider's own loop: 1000 ps from the divided clock's edge, less the inverter and the setup time.
	want["u/r/D"] = 1000 - 25 - 20
	if warnings := warningsOf(t, s); !strings.Contains(warnings, `"u/half" to its other loads`) {
		t.Errorf("got the warnings %q", warnings)
	}
	if list, _ := disagreements(got, want, 0.01); list != nil {
		t.Error(strings.Join(list, "\n"))
	}
}
