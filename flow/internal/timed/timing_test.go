package timed_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
)

// toyCell has delays that depend on nothing, so that slacks can be worked out by hand.
type toyCell struct {
	name, inputs, function, state string
	// arcs end at the output Y, and checks at the input D.
	arcs, checks string
}

func toyArc(from, attributes string, rise, fall int) string {
	return fmt.Sprintf(`timing () { related_pin : "%s"; %s cell_rise (scalar) { values ("%d"); } cell_fall (scalar) { values ("%d"); }
rise_transition (scalar) { values ("5"); } fall_transition (scalar) { values ("5"); } }
`, from, attributes, rise, fall)
}

func toyCheck(kind string, time int) string {
	return fmt.Sprintf(`timing () { related_pin : "C"; timing_type : %s;
rise_constraint (scalar) { values ("%d"); } fall_constraint (scalar) { values ("%[2]d"); } }
`, kind, time)
}

var toyCells = []toyCell{
	{name: "BUF", inputs: "A", function: "A", arcs: toyArc("A", "", 10, 10)},
	{name: "INV", inputs: "A", function: "!A", arcs: toyArc("A", "", 25, 15)},
	{name: "AND", inputs: "A B", function: "A & B", arcs: toyArc("A B", "", 30, 30)},
	{name: "MUX", inputs: "A B S", function: "A & !S | B & S", arcs: toyArc("A", "", 40, 40) + toyArc("B", "", 50, 50) + toyArc("S", "", 60, 60)},
	{name: "LOW", function: "0"},
	{
		name: "DFF", inputs: "C D", function: "IQ", state: `ff (IQ, IQN) { clocked_on : "C"; next_state : "D"; }`,
		arcs: toyArc("C", "timing_type : rising_edge;", 100, 100), checks: toyCheck("setup_rising", 20),
	},
	{
		name: "LATCH", inputs: "C D", function: "IQ", state: `latch (IQ, IQN) { enable : "C"; data_in : "D"; }`,
		arcs:   toyArc("C", "timing_type : rising_edge;", 80, 80) + toyArc("D", "timing_sense : positive_unate;", 70, 70),
		checks: toyCheck("setup_falling", 15),
	},
}

// The instances of the toy design: name, master, and the nets on its inputs and its output.
var toyInstances = []string{
	"a DFF clk in qa", "buf BUF qa n1", "inv INV n1 n2", "mux MUX n2 qa sel n3", "b DFF clk n3 qb", "pad BUF qb out",
	"other DFF clk2 qb qo", "flip INV clk nclk", "half DFF nclk qb qh",
	"gate AND clk qa gclk", "latch LATCH gclk n3 ql", "after DFF clk ql qf",
	"tie LOW zero", "dead AND zero qa n4", "idle DFF clk n4 qi", "divided DFF qh qb qd",
}

const toyHeader = `delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff); pulling_resistance_unit : "1kohm";
slew_lower_threshold_pct_rise : 20; slew_upper_threshold_pct_rise : 80; input_threshold_pct_rise : 50; output_threshold_pct_rise : 50;
slew_lower_threshold_pct_fall : 20; slew_upper_threshold_pct_fall : 80; input_threshold_pct_fall : 50; output_threshold_pct_fall : 50;
`

// toySettings writes the toy design with these constraints.
func toySettings(t *testing.T, sdc string) *settings.Settings {
	t.Helper()
	lef, lib := "VERSION 5.8 ;\n", "library (toy) {\n"+toyHeader
	pinsOf := map[string][]string{}
	for _, c := range toyCells {
		pinsOf[c.name] = append(strings.Fields(c.inputs), "Y")
		lef += fmt.Sprintf("MACRO %s CLASS CORE ; SIZE 1 BY 2 ;\nPIN Y DIRECTION OUTPUT ; END Y\n", c.name)
		lib += fmt.Sprintf("cell (%s) { %s\npin (Y) { direction : output; function : %q;\n%s}\n", c.name, c.state, c.function, c.arcs)
		for pin := range strings.FieldsSeq(c.inputs) {
			lef += fmt.Sprintf("PIN %s DIRECTION INPUT ; END %[1]s\n", pin)
			lib += fmt.Sprintf("pin (%s) { direction : input; capacitance : 1;\n%s}\n", pin, map[string]string{"D": c.checks}[pin])
		}
		lef, lib = lef+"END "+c.name+"\n", lib+"}\n"
	}
	var components, ports, nets string
	var order []string
	ends := map[string]string{}
	join := func(net, end string) {
		if ends[net] += "( " + end + " ) "; !slices.Contains(order, net) {
			order = append(order, net)
		}
	}
	for _, port := range []string{"clk INPUT", "clk2 INPUT", "in INPUT", "sel INPUT", "out OUTPUT"} {
		name, direction, _ := strings.Cut(port, " ")
		ports += fmt.Sprintf("- %s + NET %[1]s + DIRECTION %s ;\n", name, direction)
		join(name, "PIN "+name)
	}
	for _, instance := range toyInstances {
		words := strings.Fields(instance)
		components += fmt.Sprintf("- %s %s ;\n", words[0], words[1])
		for i, net := range words[2:] {
			join(net, words[0]+" "+pinsOf[words[1]][i])
		}
	}
	for _, net := range order {
		nets += fmt.Sprintf("- %s %s;\n", net, ends[net])
	}
	def := fmt.Sprintf("VERSION 5.8 ;\nDESIGN toy ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 50000 50000 ) ;\n"+
		"COMPONENTS %d ;\n%sEND COMPONENTS\nPINS 5 ;\n%sEND PINS\nNETS %d ;\n%sEND NETS\nEND DESIGN\n", len(toyInstances), components, ports, len(order), nets)
	folder := t.TempDir()
	save := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	return &settings.Settings{
		LEF: []string{"../../../testdata/small/tech.lef", save("toy.lef", lef+"END LIBRARY\n")}, Liberty: []string{save("toy.lib", lib+"}\n")},
		DEF: []string{save("toy.def", def)}, SDC: []string{save("toy.sdc", sdc+"\n")},
	}
}

const (
	toyClock  = "create_clock -name clk -period 1000 [get_ports clk]\n"
	toyClock2 = "create_clock -name clk2 -period 750 [get_ports clk2]\n"
)

type slacks = map[string]float64

var untimed = math.Inf(1)

// From a, a rising signal reaches b/D at 175 and a falling one at 165 through the inverter, and both at 150 past it.
var toyCases = []struct {
	name, sdc string
	want      slacks
}{
	{"one clock", "", slacks{"b/D": 805, "a/D": untimed, "out": untimed, "other/D": untimed}},
	{"an inverted clock has half a cycle", "", slacks{"half/D": 380}},
	{"a tie cell stops paths", "", slacks{"idle/D": untimed}},
	{"a clock's gate is checked", "", slacks{"gate/B": 900}},
	{"a latch lends time", "", slacks{"latch/D": 0, "after/D": 735}},
	{"a latch lends no more than it is open", "create_clock -name clk -period 300 [get_ports clk]", slacks{"latch/D": -40, "after/D": 75}},
	{"input and output delays", "set_input_delay 200 -clock clk {in sel}\nset_output_delay 300 -clock clk out", slacks{"a/D": 780, "b/D": 720, "out": 590}},
	{"an input delay from the falling edge", "set_input_delay 200 -clock clk -clock_fall in", slacks{"a/D": 280}},
	{"an input delay without a clock", "set_input_delay 200 in", slacks{"a/D": untimed}},
	{
		"a virtual clock has its own latency",
		"create_clock -name v -period 1000\nset_clock_latency 70 [get_clocks clk]\nset_clock_latency 30 [get_clocks v]\n" +
			"set_input_delay 200 -clock v in\nset_output_delay 300 -clock v out",
		slacks{"a/D": 820, "b/D": 805, "out": 550, "after/D": 735},
	},
	{"latency at one register", "set_clock_latency 40 [get_pins b/C]", slacks{"b/D": 845, "half/D": 340}},
	{"uncertainty", "set_clock_uncertainty 50 [get_clocks clk]", slacks{"b/D": 755, "after/D": 685}},
	{"the closest edges of two clocks", toyClock2, slacks{"other/D": 130}},
	{"uncertainty between clocks", toyClock2 + "set_clock_uncertainty 9 -from clk -to clk2", slacks{"other/D": 121, "b/D": 805}},
	{"clock groups", toyClock2 + "set_clock_groups -asynchronous -group clk -group clk2", slacks{"other/D": untimed, "b/D": 805}},
	{"a false path between clocks", toyClock2 + "set_false_path -from [get_clocks clk] -to [get_clocks clk2]", slacks{"other/D": untimed}},
	{"a generated clock", "create_generated_clock -name slow -source clk -divide_by 2 [get_pins half/Y]", slacks{"divided/D": 880}},
	{"a false path from a register", "set_false_path -from [get_cells a]", slacks{"b/D": untimed, "after/D": 900}},
	{"a false path through a pin", "set_false_path -through [get_pins buf/Y]", slacks{"b/D": 830}},
	{"a false path through one edge", "set_false_path -rise_through [get_pins inv/Y]", slacks{"b/D": 815}},
	{"a false path to one end", "set_false_path -through [get_pins inv/A] -to [get_pins b/D]", slacks{"b/D": 830, "after/D": 735}},
	{"pins must be passed in order", "set_false_path -through [get_pins inv/Y] -through [get_pins buf/Y]", slacks{"b/D": 805}},
	{"a multicycle path", "set_multicycle_path 3 -from [get_cells a] -to [get_cells b]", slacks{"b/D": 2805, "gate/B": 900}},
	{"a multicycle path through a pin", "set_multicycle_path 2 -through [get_pins inv/Y] -to [get_cells b]", slacks{"b/D": 830}},
	{"cycles of the launching clock", toyClock2 + "set_multicycle_path 2 -start -to [get_clocks clk2]", slacks{"other/D": 1130}},
	{"a maximum delay", "set_max_delay 150 -from [get_cells a] -to [get_cells b]", slacks{"b/D": -45}},
	{"a maximum delay from and to ports", "set_max_delay 50 -from in\nset_max_delay 200 -to out", slacks{"a/D": 30, "out": 90}},
	{
		"a maximum delay with latency and uncertainty",
		toyClock2 + "set_clock_latency 70 [get_clocks clk]\nset_clock_latency 30 [get_clocks clk2]\nset_clock_uncertainty 5 [get_clocks clk2]\n" +
			"set_max_delay 300 -to [get_clocks clk2]",
		slacks{"other/D": 135},
	},
	{"a false path beats a maximum delay", "set_max_delay 150 -to [get_cells b]\nset_false_path -to [get_cells b]", slacks{"b/D": untimed}},
	{"case analysis", "set_case_analysis 1 sel", slacks{"b/D": 830}},
	{"a disabled arc", "set_disable_timing -from A -to Y [get_cells mux]", slacks{"b/D": 830}},
	{"derates", "set_timing_derate -late 2", slacks{"b/D": 630}},
	{"a port's drive", "set_input_delay 0 -clock clk in\nset_drive 7 in", slacks{"a/D": 973}},
}

func TestConstraintsGiveTheSlacksWorkedOutByHand(t *testing.T) {
	for _, c := range toyCases {
		t.Run(c.name, func(t *testing.T) {
			got, _ := wirelessSlacks(t, toySettings(t, toyClock+c.sdc))
			for pin, want := range c.want {
				if slack, timed := got[pin]; timed != (want != untimed) || timed && math.Abs(slack-want) > 0.01 {
					t.Errorf("%s: slack %g (timed: %t), want %g", pin, slack, timed, want)
				}
			}
		})
	}
}

func TestEachKindOfConstraintAgreesWithOpenSTA(t *testing.T) {
	for _, c := range toyCases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := toySettings(t, toyClock+c.sdc)
			want := openSTASlacks(t, s)
			got, _ := wirelessSlacks(t, s)
			if wrong, _ := disagreements(got, want, 0.01); wrong != nil {
				t.Error(strings.Join(wrong, "\n"))
			}
		})
	}
}

func TestWhatCannotBeTimedIsNamed(t *testing.T) {
	rewrite := func(s *settings.Settings, from, to string) {
		text, _ := os.ReadFile(s.Liberty[0])
		if err := os.WriteFile(s.Liberty[0], []byte(strings.ReplaceAll(string(text), from, to)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		sdc, want string
		change    func(*settings.Settings)
		timed     bool
	}{
		{toyClock, "no Liberty file has a cell for 1 master, so no path starts, ends or passes there: MUX", func(s *settings.Settings) { rewrite(s, "(MUX)", "(MUX4)") }, true},
		{toyClock, "pins that the Liberty cells lack, which are not timed: MUX/S", func(s *settings.Settings) { rewrite(s, "pin (S)", "pin (SEL)") }, true},
		{"set_load 1 out", "the design has no clock, since", func(*settings.Settings) {}, false},
		{toyClock, "no --sdc is given", func(s *settings.Settings) { s.SDC = nil }, false},
		{toyClock, "--sdc is given without --lib", func(s *settings.Settings) { s.Liberty = nil }, false},
	} {
		s := toySettings(t, c.sdc)
		c.change(s)
		d, _, err := design.Read(t.Context(), s, s.DEF[0], design.ToPlace)
		if err != nil {
			t.Fatal(err)
		}
		if all := strings.Join(d.Warnings, "\n"); !strings.Contains(all, c.want) || (d.Problem.Timing != nil) != c.timed {
			t.Errorf("timed: %t; want a warning with %q, got:\n%s", d.Problem.Timing != nil, c.want, all)
		}
	}
}
