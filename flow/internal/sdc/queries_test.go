package sdc

import (
	"strings"
	"testing"
)

func TestQueriesFindWhatTheyName(t *testing.T) {
	for query, want := range map[string]string{
		`get_ports *`:                        "clk clk2 rst d[0] d[1] d[10] q[0] q[1] pad",
		`get_ports d`:                        "d[0] d[1] d[10]",
		`get_ports d[1]`:                     "d[1]",
		`get_ports d[*]`:                     "d[0] d[1] d[10]",
		`get_ports {d[1:0] q\[1\]}`:          "d[0] d[1] q[1]",
		`get_ports [list {d[?]} [list rst]]`: "d[0] d[1] rst",
		`get_ports -quiet *0*`:               "",
		`get_port [get_ports clk?]`:          "clk2",
		`get_ports -regexp {d\[\d{2}\]|rst}`: "rst d[10]",
		`get_ports -regexp -nocase CLK.*`:    "clk clk2",
		`get_ports -of [get_nets {q[0]}]`:    "q[0]",
		`all_inputs -no_clocks`:              "rst d[0] d[1] d[10] pad",
		`all_outputs`:                        "q[0] q[1] pad",
		`all_clocks`:                         "clk b",

		`get_cells core/*`:                        "core/r[0] core/r[1] core/mem/ram",
		`get_cells {core/r[0] core/r\[1\]}`:       "core/r[0] core/r[1]",
		`get_cells -quiet ram`:                    "",
		`get_cells -hier ram`:                     "core/mem/ram",
		`get_cells -hsc @ core@mem@ram`:           "core/mem/ram",
		`get_cells -regexp {core/r\[\d\]}`:        "core/r[0] core/r[1]",
		`get_cells -of_objects [get_nets half]`:   "div core/r[1]",
		`get_cells -of_objects [get_ports clk]`:   "ckbuf",
		`current_instance core; get_cells mem/*`:  "core/mem/ram",
		`set_hierarchy_separator .; get_pins *.a`: "core/mem/ram/a[0] core/mem/ram/a[1]",
		`get_pins div/*`:                          "div/D div/CK div/RN div/Q",
		`get_pins */r*/CK`:                        "core/r[0]/CK core/r[1]/CK",
		`get_pins core/mem/ram/a[1]`:              "core/mem/ram/a[1]",
		`get_pins -hierarchical ram/q`:            "core/mem/ram/q",
		`get_pins -hierarchical *GCK`:             "gate/GCK",
		`get_pins -regexp {div/(D|Q)}`:            "div/D div/Q",
		`get_pins -regexp {div/D}`:                "div/D",
		`get_nets -of_objects [get_pins gate/*]`:  "rst ck gck",
		`get_nets q`:                              "q[0] q[1]",
		`get_clocks -of_objects core/r[0]/CK`:     "clk",
		`get_lib_cells anylib/BUF*`:               "BUF BUF8",
		`get_lib_cells -of_objects div`:           "DFF",
		`get_lib_pins */BUF/*`:                    "BUF/A BUF/Z",

		`all_registers`:                             "div core/r[0] core/r[1] core/mem/ram hold",
		`all_registers -level_sensitive`:            "hold",
		`all_registers -clock clk`:                  "div core/r[0] core/mem/ram",
		`all_registers -clock b -data_pins`:         "hold/D",
		`all_registers -edge_triggered -async_pins`: "div/RN core/r[0]/RN core/r[1]/RN",

		`get_ports -filter {name =~ q*}`:                                        "q[0] q[1]",
		`get_ports * -filter "direction==in && is_on_clock_network==false"`:     "rst d[0] d[1] d[10]",
		`get_cells -filter {is_sequential && !(ref_name == DFF || is_macro)}`:   "gate hold",
		`get_cells -filter {@ref_name == "BUF" or full_name == core/r[1]}`:      "ckbuf core/r[1]",
		`get_pins -of_objects div -filter {direction != input}`:                 "div/Q",
		`get_clocks -filter {period > 2.5}`:                                     "b",
		`filter_collection [all_inputs] "name !~ d* && name !~ clk*"`:           "rst pad",
		`filter_collection -regexp [all_inputs] {name =~ "(rst|pad)"}`:          "rst pad",
		`remove_from_collection [all_inputs] {clk* d}`:                          "rst pad",
		`remove_from_collection -intersect [all_inputs] [all_outputs]`:          "pad",
		`add_to_collection -unique [all_outputs] {pad rst}`:                     "q[0] q[1] pad rst",
		`append_to_collection c [get_cells div]; append_to_collection c gate`:   "div gate",
		`index_collection [sort_collection -descending [all_inputs] name] 0`:    "rst",
		`foreach_in_collection p [all_outputs] {lappend l $p; break}; set l`:    "q[0]",
		`lreplace [all_outputs] [lsearch [all_outputs] [get_ports pad]] end ""`: "q[0] q[1]",
		`set_output_delay 0 -clock b q[1]; all_outputs -clock b`:                "q[1]",
	} {
		if got := mustRead(t, twoClocks+"join [get_object_name ["+query+"]]").result; got != want {
			t.Errorf("%s\n got %s\nwant %s", query, got, want)
		}
	}
}

func TestScriptsCanComputeWithProperties(t *testing.T) {
	for script, want := range map[string]string{
		`expr [get_property [get_clocks b] period] / 2`:                                                 "1.5",
		`get_attribute [get_cells div] ref_name`:                                                        "DFF",
		`get_property -object_type pin div/Q direction`:                                                 "output",
		`get_name [get_pins div/Q]`:                                                                     "Q",
		`get_object_name [current_design]`:                                                              "top",
		`sizeof_collection [all_outputs]`:                                                               "3",
		`compare_collections [get_ports {clk rst}] {rst clk}`:                                           "0",
		`format %.3f [sta::time_sta_ui 2e-9]`:                                                           "2.000",
		`create_generated_clock -source clk -divide_by 2 div/Q; get_property [get_clocks div/Q] period`: "4.0",
	} {
		if got := mustRead(t, twoClocks+script).result; got != want {
			t.Errorf("%s: got %s, want %s", script, got, want)
		}
	}
}

func TestLostConstraintsAreNamedWithTheirLine(t *testing.T) {
	for script, want := range map[string]string{
		`set_flase_path -from rst`:                              `unknown command "set_flase_path" is ignored; did you mean set_false_path?`,
		`set_load 1 [get_ports nope*]`:                          `"nope*" matches no port`,
		`get_cells core`:                                        `"core" matches no cell; "core" is a level of hierarchy`,
		`get_pins core/clk`:                                     `"core/clk" matches no pin; "core" is a level of hierarchy`,
		`get_ports -filter {name == x}`:                         `the filter "name == x" matches nothing`,
		`get_cells -filter {area > 1}`:                          `the property "area" of a cell is not known`,
		`set_input_delay 1 -clock nope rst`:                     `set_input_delay is ignored, since its -clock names nothing`,
		`set_input_delay 1 -clock b q[0]`:                       `set_input_delay does not apply to the output port "q[0]"`,
		`set_false_path -from div/Q`:                            `set_false_path has no effect`,
		`set_driving_cell -lib_cell NOPE rst`:                   `"NOPE" matches no lib_cell`,
		`set_units -time 1ps`:                                   `set_units makes the unit of time 1ps, but OpenSTA would keep 1000 ps`,
		`set_data_check -from div/D -to div/RN 1`:               `set_data_check is left out of the timing estimate`,
		`create_clock -name c -period 1 clk`:                    `the clock "c" takes the place of "clk"`,
		`current_design other`:                                  `the constraints are for the design "other"`,
		`create_generated_clock -source rst -divide_by 2 div/Q`: `the generated clock "div/Q" is ignored`,
	} {
		if o := tryScript(t, twoClocks+script); o.err != nil || !strings.Contains(o.warnings, "a.sdc:2: "+want) {
			t.Errorf("%s\n got %s (%v)\nwant %s", script, o.warnings, o.err, want)
		}
	}
}

func TestAFloodOfWarningsIsCutShort(t *testing.T) {
	warnings := tryScript(t, "for {set i 0} {$i < 100} {incr i} {get_ports x$i; nosuch}").warnings
	if strings.Count(warnings, "\n") != warningsShown || !strings.HasSuffix(warnings, "(and 80 more like this)") {
		t.Error(warnings)
	}
}

func TestMistakesInCommandsSayWhatWasExpected(t *testing.T) {
	for script, want := range map[string]string{
		`create_clock clk`:                           "found no -period",
		`create_clock -period 0 clk`:                 "expected one above 0",
		`create_clock -period 2ns clk`:               `found "2ns", expected a number for the period`,
		`create_clock -period Inf clk`:               "expected a number",
		`create_clock -period 1`:                     "no source and no name",
		`create_clock -period 1 -waveform {1 0} clk`: "in order",
		`create_clock -periodd 1 clk`:                "did you mean -period?",
		`create_clock clk -period`:                   "expected a value after -period",
		`rename foreach {}; rename foreach_in_collection foreach; foreach a b c`: "nested more than",
		`set_input_delay 1`:                            "expected its ports",
		`set_input_delay 1 rst # late`:                 "a semicolon before a comment",
		`set_input_delay 1 -clock * rst`:               "matches 2 clocks",
		`set_multicycle_path 1.5 -to b`:                "expected a whole number",
		`set_load -1 pad`:                              "0 or more",
		`set_case_analysis x rst`:                      "expected 0, 1",
		`set_clock_uncertainty 1 -from b`:              "both -from and -to",
		`set_units -time parsec`:                       "expected a unit of time",
		`get_ports -filter {name ==}`:                  "cannot read the filter",
		`get_ports -regexp (`:                          "cannot use the regular expression",
		`set_load 1 [get_ports {pad`:                   "cut off",
		`create_generated_clock -source clk div/Q`:     "found none of -divide_by",
		`while 1 {set_false_path -to [all_registers]}`: "limit of work",
	} {
		if err := tryScript(t, twoClocks+script).err; err == nil || !strings.HasPrefix(err.Error(), "a.sdc:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", script, err, want)
		}
	}
}
