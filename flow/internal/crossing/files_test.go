package crossing

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// text is a file that is written line by line.
type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

func (t *text) section(name string, statements []string) {
	if len(statements) > 0 {
		t.line("%s %d ;\n%s\nEND %[1]s", name, len(statements), strings.Join(statements, "\n"))
	}
}

func (b box) def() string { return fmt.Sprintf("( %d %d ) ( %d %d )", b.x0, b.y0, b.x1, b.y1) }

func (s shape) lef() string {
	return fmt.Sprintf("LAYER m%d ; RECT %g %g %g %g ;", s.layer, microns(s.x0), microns(s.y0), microns(s.x1), microns(s.y1))
}

func direction(output bool) string {
	if output {
		return "OUTPUT"
	}
	return "INPUT"
}

var cellPins = map[string][]string{"BUF": {"A", "Y"}, "NAND": {"A", "B", "Y"}, "DFF": {"A", "CK", "Y"}}

func (d *design) lef() string {
	var t text
	t.line("VERSION 5.8 ;\nUNITS DATABASE MICRONS %d ; END UNITS\nMANUFACTURINGGRID 0.005 ;", micron)
	t.line("SITE unit CLASS CORE ; SIZE %g BY %g ; END unit", microns(siteWidth), microns(rowHeight))
	for layer := 1; layer <= layers; layer++ {
		t.line("LAYER m%d TYPE ROUTING ; DIRECTION %s ; PITCH %g ; WIDTH %g ; SPACING %[4]g ; END m%[1]d",
			layer, []string{"VERTICAL", "HORIZONTAL"}[layer%2], microns(pitch), microns(wireWidth))
	}
	pin := func(name string, s shape) {
		t.line("  PIN %s DIRECTION %s ; PORT %s END END %[1]s", name, direction(name[0] == 'Q' || name == "Y"), s.lef())
	}
	for _, name := range slices.Sorted(maps.Keys(cellPins)) {
		t.line("MACRO %s CLASS CORE ; SIZE %g BY %g ; SITE unit ;", name, microns(cellWidths[name]), microns(rowHeight))
		for i, p := range cellPins[name] {
			pin(p, shape{1, box{i*pitch + 150, 400, i*pitch + 350, 600}})
		}
		t.line("END %s", name)
	}
	for _, name := range slices.Sorted(maps.Keys(d.masters)) {
		m := d.masters[name]
		t.line("MACRO %s CLASS BLOCK ; SIZE %g BY %g ; SYMMETRY X Y R90 ;", name, microns(m.width), microns(m.height))
		for _, p := range memoryPins {
			pin(p, m.pins[p])
		}
		t.line("  PIN VDD USE POWER ; PORT %s END END VDD\n  OBS", shape{3, box{micron, m.height - 2*micron, m.width - micron, m.height - micron}}.lef())
		for layer := 1; layer <= m.top; layer++ {
			t.line("    %s", m.obstruction(layer).lef())
		}
		t.line("  END\nEND %s", name)
	}
	t.line("END LIBRARY")
	return t.String()
}

func (m master) obstruction(layer int) shape {
	b := box{0, 0, m.width, m.height}
	for _, pin := range m.pins {
		switch {
		case pin.layer != layer:
		case pin.x0 == 0:
			b.x0 = pin.x1
		case pin.y0 == 0:
			b.y0 = pin.y1
		default:
			b.x1 = pin.x0
		}
	}
	return shape{layer, b}
}

// def leaves to the Verilog, if there is one, all that has no position.
func (d *design) def() string {
	var t text
	t.line("VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS %d ;\nDIEAREA %s ;", micron, d.die.def())
	for i := range d.core.height() / rowHeight {
		t.line("ROW r%d unit %d %d %s DO %d BY 1 STEP %d 0 ;", i, d.core.x0, d.core.y0+i*rowHeight, []string{"N", "FS"}[i%2], d.core.width()/siteWidth, siteWidth)
	}
	for layer := 1; layer <= layers; layer++ {
		t.line("TRACKS X %d DO %d STEP %d LAYER m%d ;", pitch/2, d.die.x1/pitch, pitch, layer)
		t.line("TRACKS Y %d DO %d STEP %d LAYER m%d ;", pitch/2, d.die.y1/pitch, pitch, layer)
	}
	var components, pins, nets []string
	for _, c := range slices.Concat(d.macros, d.cells) {
		switch {
		case c.fixed != nil:
			components = append(components, fmt.Sprintf("- %s %s + FIXED ( %d %d ) N ;", c.name, c.master, c.fixed.x0, c.fixed.y0))
		case c.placed != nil:
			components = append(components, fmt.Sprintf("- %s %s + PLACED ( %d %d ) N ;", c.name, c.master, c.placed.x0, c.placed.y0))
		case !d.has("verilog"):
			components = append(components, fmt.Sprintf("- %s %s ;", c.name, c.master))
		}
	}
	for i, p := range d.ports {
		statement := fmt.Sprintf("- %s + NET %[1]s + DIRECTION %s", p.name, direction(p.output))
		if s := d.portShape(i); !d.has("free-pins") {
			x, y := s.width()/2, s.height()/2
			pins = append(pins, fmt.Sprintf("%s + LAYER m%d %s + FIXED ( %d %d ) N ;", statement, s.layer, box{-x, -y, x, y}.def(), s.x0+x, s.y0+y))
		} else if !d.has("verilog") {
			pins = append(pins, statement+" ;")
		}
	}
	for _, n := range d.nets {
		statement := "- " + n.name
		for _, at := range n.terminals {
			statement += fmt.Sprintf(" ( %s %s )", cmp.Or(at.instance, "PIN"), at.pin)
		}
		nets = append(nets, statement+" ;")
	}
	t.section("COMPONENTS", components)
	t.section("PINS", pins)
	t.section("BLOCKAGES", d.blockages)
	t.section("SPECIALNETS", d.wires)
	if !d.has("verilog") {
		t.section("NETS", nets)
	}
	t.line("END DESIGN")
	return t.String()
}

func (d *design) verilog() string {
	var t text
	var ports []string
	for _, p := range d.ports {
		ports = append(ports, strings.ToLower(direction(p.output))+" "+p.name)
	}
	t.line("module top(%s);", strings.Join(ports, ", "))
	connections := map[string][]string{}
	for _, n := range d.nets {
		if !slices.Contains(n.terminals, terminal{pin: n.name}) {
			t.line("  wire %s;", n.name)
		}
		for _, at := range n.terminals {
			connections[at.instance] = append(connections[at.instance], fmt.Sprintf(".%s(%s)", at.pin, n.name))
		}
	}
	for _, c := range slices.Concat(d.macros, d.cells) {
		t.line("  %s %s(%s);", c.master, c.name, strings.Join(connections[c.name], ", "))
	}
	t.line("endmodule")
	return t.String()
}

func (d *design) liberty() string {
	const (
		table = `(load) { values ("10, 110"); }`
		delay = "cell_rise " + table + " cell_fall " + table + " rise_transition " + table + " fall_transition " + table
		input = "direction : input; capacitance : 1;"
		clock = "pin (CK) { " + input + " clock : true; }"
		setup = input + ` timing () { related_pin : CK; timing_type : setup_rising;
      rise_constraint (scalar) { values ("10"); } fall_constraint (scalar) { values ("10"); } }`
		launch = "direction : output; timing () { related_pin : CK; timing_type : rising_edge; " + delay + " }"
	)
	var t text
	t.line(`library (small) { time_unit : "1ps"; capacitive_load_unit (1, ff);`)
	t.line(`  lu_table_template (load) { variable_1 : total_output_net_capacitance; index_1 ("0, 50"); }`)
	t.line(`  cell (BUF) { area : 2; pin (A) { %s }
    pin (Y) { direction : output; function : "A"; timing () { related_pin : A; timing_sense : positive_unate; %s } } }`, input, delay)
	t.line(`  cell (NAND) { area : 3; pin (A) { %s } pin (B) { %[1]s }
    pin (Y) { direction : output; function : "!(A&B)"; timing () { related_pin : "A B"; timing_sense : negative_unate; %s } } }`, input, delay)
	t.line(`  cell (DFF) { area : 8; ff (IQ, IQN) { clocked_on : CK; next_state : A; } %s pin (A) { %s } pin (Y) { function : IQ; %s } }`, clock, setup, launch)
	for _, name := range slices.Sorted(maps.Keys(d.masters)) {
		t.line("  cell (%s) { %s pin (D0) { %s } pin (D1) { %[3]s } pin (Q0) { %s } pin (Q1) { %[4]s } }", name, clock, setup, launch)
	}
	t.line("}")
	return t.String()
}

func (d *design) sdc() string {
	return fmt.Sprintf("create_clock -period %d [get_ports clk]\nset_input_delay -clock clk 10 [get_ports in*]\nset_output_delay -clock clk 10 [all_outputs]\n",
		oneOf(d.dice("timing"), 60, 200, 5000))
}
