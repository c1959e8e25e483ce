package timed_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
)

// afterConstraints runs a script in OpenROAD, on a design with its constraints.
func afterConstraints(t *testing.T, s *settings.Settings, script string) {
	t.Helper()
	if _, err := exec.LookPath("openroad"); err != nil {
		t.Skip("needs openroad on the PATH")
	}
	path := saveBeside(t, s, "after.tcl", fmt.Sprintf("read_liberty %s\nforeach file {%s} { read_lef $file }\nread_def %s\nread_sdc %s\n%s\n",
		s.Liberty[0], strings.Join(s.LEF, " "), s.DEF[0], s.SDC[0], script))
	out, err := exec.CommandContext(t.Context(), "openroad", "-no_init", "-no_splash", "-exit", path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func saveBeside(t *testing.T, s *settings.Settings, name, text string) string {
	t.Helper()
	path := filepath.Join(filepath.Dir(s.SDC[0]), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func warningsOf(t *testing.T, s *settings.Settings) string {
	t.Helper()
	d, _, err := design.Read(t.Context(), s, s.DEF[0], design.ToPlace)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(d.Warnings, "\n")
}

var graphQueries = map[string]string{
	"get_fanin -to b/D -flat":                            "a/C a/Y b/D buf/A buf/Y inv/A inv/Y mux/A mux/B mux/S mux/Y sel",
	"get_fanin -to b/D -startpoints_only":                "a/C sel",
	"get_fanin -to inv/Y -startpoints_only -only_cells":  "a",
	"get_fanin -to b/D -levels 1":                        "b/D mux/A mux/B mux/S mux/Y",
	"get_fanin -to b/D -pin_levels 1":                    "b/D mux/Y",
	"get_fanin -to after/D -flat":                        "after/D latch/C latch/Y",
	"get_fanout -from inv/A -flat":                       "b/D inv/A inv/Y latch/D mux/A mux/Y",
	"get_fanout -from b/Y -flat -endpoints_only":         "divided/D half/D other/D out",
	"get_fanout -from [get_nets n2] -only_cells":         "b latch mux",
	"get_fanout -from clk2 -flat":                        "clk2 other/C",
	"get_property [get_timing_edges -from inv/A] to_pin": "inv/Y",
	"get_property [get_timing_edges -to buf/Y] from_pin": "buf/A",
}

// graphChecks is a script that fails unless each of graphQueries has its result.
func graphChecks() (script string) {
	for _, query := range slices.Sorted(maps.Keys(graphQueries)) {
		script += fmt.Sprintf("set got [lsort [lmap o [%s] {get_full_name $o}]]\nif {$got ne {%s}} {error [list {%[1]s} gives $got]}\n", query, graphQueries[query])
	}
	return script
}

func TestQueriesFollowTheTimingArcs(t *testing.T) {
	if got := warningsOf(t, toySettings(t, toyClock+graphChecks())); strings.Contains(got, "toy.sdc") {
		t.Error(got)
	}
	t.Run("as in OpenSTA", func(t *testing.T) { afterConstraints(t, toySettings(t, toyClock), graphChecks()) })
}

func TestTimingEdgesAreDisabled(t *testing.T) {
	for _, edges := range []string{
		"-from [get_pins {mux/A}] -to [get_pins {mux/Y}]", "-of_objects [get_lib_cells toy/INV]",
		"-of_objects [get_cells inv] -filter {sense == negative_unate}",
	} {
		disable := toyClock + "set edges [get_timing_edges " + edges + "]\nset_disable_timing $edges\n"
		for sdc, want := range map[string]float64{disable: 830, disable + "unset_disable_timing $edges": 805} {
			if got, _ := wirelessSlacks(t, toySettings(t, sdc)); got["b/D"] != want {
				t.Errorf("%s: the slack is %g, want %g", sdc, got["b/D"], want)
			}
		}
	}
}

func TestReadSDCRunsAFileAtTheTopLevel(t *testing.T) {
	s := toySettings(t, "set period 500\nproc base {} {read_sdc -echo base.sdc}\nbase")
	saveBeside(t, s, "base.sdc", "create_clock -period $period clk")
	if _, timing := wirelessSlacks(t, s); timing.Clock != 500 {
		t.Errorf("the clock is %g ps", timing.Clock)
	}
}

func TestWhatTheConstraintsAskInVainIsNamed(t *testing.T) {
	for sdc, want := range map[string]string{
		"set sta_preset_clear_arcs_enabled 1":                         "sta_preset_clear_arcs_enabled is set",
		"set_operating_conditions -analysis_type bc_wc":               "taken for on_chip_variation",
		"set_driving_cell -lib_cell BUF -multiply_by 2 in":            "ignores -multiply_by",
		"set_false_path -from a b":                                    `ignores "b"`,
		"get_pins -of_objects a D":                                    `ignores the pattern "D"`,
		"get_cells -nocase A":                                         "only with -regexp",
		"catch {string wordend a 0}":                                  "Tcl itself may not raise",
		"set_disable_timing [get_timing_edges -from buf/Y -to inv/A]": "the timing edge of a wire",
		"set_clock_latency -clock clk 1 [get_clocks clk]":             "ignores -clock",
		"create_clock -name v -period 1; set_clock_transition 1 v":    "virtual clock",
		"set_disable_timing -from A [get_pins inv/Y]":                 "ignores -from and -to",
		"set_timing_derate -late 10":                                  "more than 2",
		"set_case_analysis 0 sel; get_fanin -to b/D":                  "also follows the arcs",
	} {
		if got := warningsOf(t, toySettings(t, toyClock+sdc)); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %s", sdc, got, want)
		}
	}
}

func TestAFirstLibraryInOtherUnitsThanTheCellsIsNamed(t *testing.T) {
	for _, c := range []struct {
		sdc          string
		first, warns bool
	}{{"", true, true}, {"", false, false}, {"set_cmd_units -time ps -capacitance fF\n", true, false}} {
		s := toySettings(t, c.sdc+toyClock)
		s.Liberty = append(s.Liberty, saveBeside(t, s, "memory.lib", `library (memory) { time_unit : "1ns"; cell (RAM) { } }`))
		if c.first {
			slices.Reverse(s.Liberty)
		}
		if got := warningsOf(t, s); strings.Contains(got, "toy.lib have 1 ps and 1 fF") != c.warns {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

// everyConstraint has what write_sdc can write, in most of its forms.
const everyConstraint = toyClock + `create_clock -name clk2 -period 750 -waveform {100 400} -comment {a b} clk2
create_clock -name extra -period 1500 -add clk2
create_clock -name v -period 1000
create_generated_clock -name slow -source clk -edges {1 3 5} -edge_shift {0 10 0} half/Y
create_generated_clock -name gated -source clk -combinational gate/Y
create_generated_clock -name fast -source clk -master_clock clk -multiply_by 2 -duty_cycle 25 -invert -add flip/Y
set_clock_transition -rise -max 7 clk; set_clock_uncertainty -setup 3 clk; set_clock_uncertainty -hold 2 clk
set_clock_uncertainty -rise_from clk -fall_to clk2 4; set_clock_uncertainty -from v -to clk 5; set_clock_uncertainty 1 [get_pins b/C]
set_clock_latency -min 5 clk; set_clock_latency -clock clk 6 [get_pins b/C]; set_clock_latency -source -late -rise 8 clk2
set_clock_latency -source -clock extra 9 [get_ports clk2]; set_propagated_clock slow; set_propagated_clock [get_pins idle/C]
set_input_delay -clock v -clock_fall -rise 20 in; set_input_delay -clock clk -add_delay -min 2 in; set_output_delay -clock clk -reference_pin b/C 30 out
set_sense -stop_propagation -clocks extra other/C; set_sense -positive gate/A
set_clock_groups -name g -physically_exclusive -group {clk2} -group {extra}; set_clock_groups -asynchronous -allow_paths -group v
set_disable_timing -from B [get_lib_cells toy/MUX]; set_disable_timing [get_lib_pins toy/LOW/Y]; set_disable_timing -to Y [get_cells dead]
set_disable_timing [get_ports sel]; set_disable_timing [get_pins idle/D]; set_disable_timing [get_timing_edges -from gate/B -to gate/Y]
set_false_path -hold -rise_from [list [get_clocks v] [get_ports in]]; set_false_path -fall_through [get_nets n1] -through [get_cells inv] -rise -to b/D
set_multicycle_path 2 -start -to other/D; set_multicycle_path -hold -end 1 -to other/D; set_max_delay -ignore_clock_latency 400 -to out
set_min_delay 1 -to out; set_path_margin 5 -to a/D; group_path -name io -to out; set_data_check -from dead/A -to dead/B -setup 1
set_wire_load_mode top; set_load 2 [get_nets n2]; set_load -wire_load -max 3 out; set_load -pin_load -rise 1 out; set_port_fanout_number 2 out
set_drive -fall 2 clk2; set_driving_cell -library toy -lib_cell INV -from_pin A -pin Y -input_transition_rise 3 in; set_input_transition -min 4 sel
set_resistance -max 1 [get_nets n2]; set_logic_one dead/B; set_logic_dc idle/C; set_case_analysis rising dead/A
set_timing_derate -late -cell_delay -data 1.25; set_timing_derate -early 0.5; set_timing_derate -late 1.5 [get_cells buf]
set_timing_derate -late -net_delay 1.1 [get_nets n1]; set_timing_derate -late -cell_check 1.1 [get_lib_cells toy/DFF]
set_voltage -min 0.9 1.1; set_min_pulse_width -low 5 [get_clocks clk]; set_max_time_borrow 50 [get_cells latch]
set_max_transition 90 [current_design]; set_max_transition -clock_path -rise 80 [get_clocks clk]; set_max_capacitance 9 [get_ports out]
set_min_capacitance 1 [current_design]; set_max_area 5; set_max_dynamic_power 1; set_max_leakage_power 1; set_max_fanout 8 [current_design]
set sta_propagate_all_clocks 1
`

func TestWhatWriteSDCWritesMeansWhatItWasWrittenFrom(t *testing.T) {
	s := toySettings(t, everyConstraint)
	want, _ := wirelessSlacks(t, s)
	written := saveBeside(t, s, "written.sdc", "")
	afterConstraints(t, s, "write_sdc "+written)
	s.SDC = []string{written}
	got, _ := wirelessSlacks(t, s)
	if wrong, _ := disagreements(got, want, 0.01); wrong != nil || len(want) < 5 {
		t.Error(wrong, want)
	}
	for warning := range strings.Lines(warningsOf(t, s)) {
		if strings.Contains(warning, "unknown") || strings.Contains(warning, "matches no") || strings.Contains(warning, "ignore") {
			t.Error(warning)
		}
	}
}
