package timed_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// libraryCell is a cell of the library that generated circuits use.
type libraryCell struct {
	name, attributes string
	pins             []libraryPin
}

// libraryPin has a timing group for each of arcs: the related pin, the timing type or sense, and optionally a condition.
type libraryPin struct {
	name, direction, attributes string
	arcs                        []string
}

func input(name string, checks ...string) libraryPin { return libraryPin{name, "input", "", checks} }

func output(function string, arcs ...string) libraryPin {
	return libraryPin{"Y", "output", fmt.Sprintf("function : %q;", function), arcs}
}

func logicCell(name, inputs, function string, arcs ...string) libraryCell {
	c := libraryCell{name: name}
	for pin := range strings.FieldsSeq(inputs) {
		c.pins = append(c.pins, input(pin))
	}
	c.pins = append(c.pins, output(function, arcs...))
	return c
}

var threeStateArcs = []string{"A positive_unate", "E three_state_enable", "E three_state_disable"}

var library = []libraryCell{
	logicCell("BUF", "A", "A", "A positive_unate"),
	logicCell("INV", "A", "!A", "A negative_unate"),
	logicCell("AND", "A B", "A & B", "A positive_unate", "B positive_unate"),
	logicCell("OR", "A B", "A | B", "A positive_unate", "B positive_unate"),
	logicCell("NAND", "A B", "!(A & B)", "A negative_unate", "B negative_unate"),
	logicCell("XOR", "A B", "A ^ B", "A positive_unate !B", "A negative_unate B", "B non_unate"),
	logicCell("AOI", "A B C", "!((A & B) | C)", "A negative_unate", "B negative_unate", "C negative_unate", "C negative_unate !A&B"),
	logicCell("MUX", "A B S", "(A & !S) | (B & S)", "A positive_unate", "B positive_unate", "S non_unate"),
	logicCell("LOW", "", "0"),
	logicCell("HIGH", "", "1"),
	{"PLL", "", []libraryPin{input("A"), {"Y", "output", "", nil}}},
	{"TRI", "", []libraryPin{input("A"), input("E"), {"Y", "output", `function : "A"; three_state : "!E";`, threeStateArcs}}},
	{"PAD", "pad_cell : true;", []libraryPin{
		input("A"), input("E"), {"P", "inout", `function : "A"; three_state : "!E";`, threeStateArcs}, output("P", "P positive_unate"),
	}},
	{"DFF", `ff (IQ, IQN) { clocked_on : "C"; next_state : "D"; }`, []libraryPin{
		input("C"), input("D", "C setup_rising"), output("IQ", "C rising_edge"),
	}},
	{"DFFN", `ff (IQ, IQN) { clocked_on : "!C"; next_state : "D"; }`, []libraryPin{
		input("C"), input("D", "C setup_falling"), output("IQ", "C falling_edge"),
	}},
	{"DFFR", `ff (IQ, IQN) { clocked_on : "C"; next_state : "D"; clear : "!R"; }`, []libraryPin{
		input("C"), input("D", "C setup_rising"), input("R", "C recovery_rising"), output("IQ", "C rising_edge", "R clear"),
	}},
	{"LATCH", `latch (IQ, IQN) { enable : "C"; data_in : "D"; }`, []libraryPin{
		input("C"), input("D", "C setup_falling"), output("IQ", "C rising_edge", "D positive_unate"),
	}},
	{"LATCHN", `latch (IQ, IQN) { enable : "!C"; data_in : "D"; }`, []libraryPin{
		input("C"), input("D", "C setup_rising"), output("IQ", "C falling_edge", "D positive_unate"),
	}},
	{"ICG", `clock_gating_integrated_cell : latch_posedge;`, []libraryPin{
		{"C", "input", "clock_gate_clock_pin : true;", nil}, {"E", "input", "clock_gate_enable_pin : true;", []string{"C setup_rising"}},
		{"Y", "output", "clock_gate_out_pin : true;", []string{"C positive_unate"}},
	}},
	{"BLOCK", "is_macro_cell : true;", []libraryPin{
		input("C", "- min_clock_tree_path", "- max_clock_tree_path"), input("D", "C setup_rising"), input("A", "C setup_falling"),
		{"P", "inout", "", []string{"C setup_rising", "C rising_edge"}}, {"Y", "output", "", []string{"C rising_edge", "A positive_unate"}},
	}},
}

func cellNamed(name string) *libraryCell {
	for i := range library {
		if library[i].name == name {
			return &library[i]
		}
	}
	panic("no cell " + name)
}

// libraryFiles returns the LEF and the Liberty. Every table is different, and depends on both slew and load.
func libraryFiles() (lef, lib string) {
	random := rand.New(rand.NewPCG(1, 1))
	lef = "VERSION 5.8 ;\n"
	lib = "library (made) {\n" + toyHeader + `
lu_table_template (gate) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance; index_1 ("5, 30, 100"); index_2 ("1, 4, 20"); }
lu_table_template (check) { variable_1 : related_pin_transition; variable_2 : constrained_pin_transition; index_1 ("5, 30, 100"); index_2 ("5, 20, 90"); }
`
	for _, c := range library {
		class := "CORE"
		if c.name == "BLOCK" {
			class = "BLOCK"
		}
		lef += fmt.Sprintf("MACRO %s CLASS %s ; SIZE 1 BY 2 ;\n", c.name, class)
		lib += fmt.Sprintf("cell (%s) { %s\n", c.name, c.attributes)
		for _, p := range c.pins {
			lef += fmt.Sprintf("PIN %s DIRECTION %s ; END %[1]s\n", p.name, strings.ToUpper(p.direction))
			lib += fmt.Sprintf("pin (%s) { direction : %s; %s\n", p.name, p.direction, p.attributes)
			if p.direction != "output" {
				lib += fmt.Sprintf("rise_capacitance : %.2f; fall_capacitance : %.2f;\n", 1+random.Float64(), 1+random.Float64())
			}
			for _, arc := range p.arcs {
				lib += timingGroup(random, strings.Fields(arc), strings.HasPrefix(c.name, "LATCH"))
			}
			lib += "}\n"
		}
		lef, lib = lef+"END "+c.name+"\n", lib+"}\n"
	}
	return lef + "END LIBRARY\n", lib + "}\n"
}

// timingGroup makes up the tables of an arc. The setup time of a latch does not depend on the data's slew, since the timer
// would report that as a departure, which would excuse other differences.
func timingGroup(random *rand.Rand, arc []string, isLatch bool) string {
	table := func(name, template string, base int) string {
		var rows []string
		for row := range 3 {
			at := func(column int) int { return base + 9*row + 14*column*column + random.IntN(8) }
			if isLatch && template == "check" {
				rows = append(rows, fmt.Sprintf(`"%d, %[1]d, %[1]d"`, at(0)))
			} else {
				rows = append(rows, fmt.Sprintf(`"%d, %d, %d"`, at(0), at(1), at(2)))
			}
		}
		return fmt.Sprintf("%s (%s) { values (%s); }\n", name, template, strings.Join(rows, ", "))
	}
	from, kind := arc[0], arc[1]
	if strings.HasSuffix(kind, "clock_tree_path") {
		return fmt.Sprintf(`timing () { timing_type : %s; timing_sense : positive_unate; cell_rise (scalar) { values ("%d"); } cell_fall (scalar) { values ("%d"); } }`+"\n",
			kind, 20+random.IntN(60), 20+random.IntN(60))
	}
	text := fmt.Sprintf("timing () { related_pin : %q; ", from)
	if strings.HasSuffix(kind, "unate") {
		text += "timing_sense : " + kind + ";\n"
	} else {
		text += "timing_type : " + kind + ";\n"
	}
	text += map[string]string{
		"three_state_enable": "timing_sense : positive_unate;", "three_state_disable": "timing_sense : negative_unate;", "clear": "timing_sense : positive_unate;",
	}[kind]
	if len(arc) > 2 {
		text += fmt.Sprintf("when : %q;\n", arc[2])
	}
	if strings.HasPrefix(kind, "setup") || strings.HasPrefix(kind, "recovery") {
		return text + table("rise_constraint", "check", random.IntN(30)) + table("fall_constraint", "check", random.IntN(30)) + "}\n"
	}
	for _, edge := range []string{"rise", "fall"} {
		text += table("cell_"+edge, "gate", 20+random.IntN(60)) + table(edge+"_transition", "gate", 8+random.IntN(15))
	}
	return text + "}\n"
}
