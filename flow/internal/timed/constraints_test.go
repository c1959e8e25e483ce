package timed_test

import (
	"fmt"
	"slices"
	"strings"
)

// constrain adds delays to most ports, and then commands of a few kinds, so that those of one kind meet.
func (g *generator) constrain() {
	for _, port := range g.ports {
		if port[1] != "output" && !strings.HasPrefix(port[0], "clk") && !g.oneIn(5) {
			g.command("set_input_delay %d -clock %s [get_ports %s]", g.IntN(300), g.pick(g.clocks...), port[0])
		}
		if port[1] != "input" && !g.oneIn(5) {
			g.command("set_output_delay %d -clock %s [get_ports %s]", g.IntN(300), g.pick(g.clocks...), port[0])
		}
	}
	kinds := []func(){
		g.ioDelay, g.portSurroundings, g.clockLatency, g.clockTiming, g.clockRelation, g.constant, g.disabledTiming, g.derate,
		g.falsePath, g.multicyclePath, g.maxDelay,
	}
	for range 1 + g.IntN(4) {
		kind := kinds[g.IntN(len(kinds))]
		for range 1 + g.IntN(4) {
			kind()
		}
	}
}

// sometimes is one of the options in one of three calls, and else empty.
func (g *generator) sometimes(options ...string) string {
	if g.oneIn(3) {
		return g.pick(options...)
	}
	return ""
}

func (g *generator) anyInstance() *instance { return g.instances[g.IntN(len(g.instances))] }
func (g *generator) anyClock() string       { return "[get_clocks " + g.pick(g.clocks...) + "]" }
func (g *generator) anyCell() string        { return "[get_cells " + g.anyInstance().name + "]" }

// some returns a query for one of the names, or for a few.
func (g *generator) some(query string, names []string) string {
	chosen := []string{g.pick(names...)}
	for g.oneIn(3) {
		chosen = append(chosen, g.pick(names...))
	}
	return fmt.Sprintf("[%s {%s}]", query, strings.Join(chosen, " "))
}

// pins lists the connected pins with one of these names, or all if there is no name.
func (g *generator) pins(names ...string) (pins []string) {
	for _, i := range g.instances {
		for _, pin := range i.cell.pins {
			if i.nets[pin.name] != "" && (names == nil || slices.Contains(names, pin.name)) {
				pins = append(pins, i.name+"/"+pin.name)
			}
		}
	}
	return pins
}

func (g *generator) anyPin(names ...string) string {
	return "[get_pins " + g.pick(g.pins(names...)...) + "]"
}

// registers lists the instances with a data pin, each followed by the suffix.
func (g *generator) registers(suffix string) (names []string) {
	for _, i := range g.instances {
		if i.nets["D"] != "" {
			names = append(names, i.name+suffix)
		}
	}
	return names
}

func (g *generator) portsBut(direction string) string {
	var names []string
	for _, port := range g.ports {
		if port[1] != direction {
			names = append(names, port[0])
		}
	}
	return g.some("get_ports", names)
}

func (g *generator) ioDelay() {
	name, objects := "set_input_delay", g.portsBut("output")
	if g.oneIn(2) {
		name, objects = "set_output_delay", g.portsBut("input")
	}
	if g.oneIn(2) {
		objects = g.anyPin()
	}
	clock := "-clock " + g.anyClock() + " " + g.sometimes("-clock_fall") + " " + g.sometimes("-source_latency_included", "-network_latency_included")
	if g.oneIn(10) {
		clock = ""
	}
	g.command("%s %d %s %s %s %s %s", name, g.IntN(400)-50, clock, g.sometimes("-rise", "-fall"), g.sometimes("-max", "-max", "-min"), g.pick("", "-add_delay"), objects)
}

func (g *generator) portSurroundings() {
	options := g.sometimes("-rise", "-fall") + " " + g.sometimes("-max", "-min")
	switch g.IntN(4) {
	case 0:
		g.command("set_load %s %s %d %s", options, g.sometimes("-pin_load", "-wire_load"), g.IntN(20), g.portsBut(""))
	case 1:
		g.command("set_input_transition %s %d %s", options, g.IntN(90), g.portsBut("output"))
	case 2:
		g.command("set_drive %s %d %s", options, 1+g.IntN(9), g.portsBut("output"))
	default:
		g.command("set_driving_cell %s -lib_cell %s %s %s", options, g.pick("BUF", "INV", "NAND", "XOR", "NAND -from_pin B -pin Y", "DFF"),
			g.sometimes("-input_transition_rise 40", "-input_transition_rise 20 -input_transition_fall 70"), g.portsBut("output"))
	}
}

func (g *generator) clockLatency() {
	options := g.sometimes("-rise", "-fall") + " " + g.sometimes("-max", "-min")
	switch g.IntN(4) {
	case 0:
		g.command("set_clock_latency -source %s %s %d %s", options, g.sometimes("-early", "-late"), g.IntN(100), g.anyClock())
	case 1:
		g.command("set_clock_latency %s %s %d %s", options, g.sometimes("-clock "+g.anyClock()), g.IntN(100), g.anyPin("C", "C", "A", "Y"))
	default:
		g.command("set_clock_latency %s %d %s", options, g.IntN(100), g.pick(g.anyClock(), g.anyClock(), "[all_clocks]", "[get_ports clk0]"))
	}
}

func (g *generator) clockTiming() {
	switch g.IntN(3) {
	case 0:
		g.command("set_clock_transition %s %s %d [get_clocks c0]", g.sometimes("-rise", "-fall"), g.sometimes("-max", "-min"), g.IntN(90))
	case 1:
		g.command("set_clock_uncertainty %s %d %s", g.sometimes("-setup", "-hold"), g.IntN(50), g.pick(g.anyClock(), g.anyClock(), g.anyPin("C"), "[get_ports clk0]"))
	default:
		g.command("set_clock_uncertainty %d %s %s %s %s", g.IntN(50), g.option("from"), g.anyClock(), g.option("to"), g.anyClock())
	}
}

func (g *generator) clockRelation() {
	if g.oneIn(3) {
		g.command("set_sense -type clock -stop_propagation %s %s", g.sometimes("-clocks "+g.anyClock()), g.anyPin("C", "A", "Y"))
		return
	}
	groups := "-group " + g.some("get_clocks", g.clocks)
	if !g.oneIn(3) {
		groups += " -group " + g.some("get_clocks", g.clocks)
	}
	g.command("set_clock_groups -name g%d %s %s", len(g.sdc), g.pick("-asynchronous", "-logically_exclusive", "-physically_exclusive", "-asynchronous -allow_paths"), groups)
}

func (g *generator) constant() {
	object := g.pick(g.anyPin(), g.anyPin("S", "E", "B", "C"), g.portsBut("output"))
	g.command("%s %s", g.pick("set_case_analysis 0", "set_case_analysis 1", "set_case_analysis 0", "set_case_analysis 1", "set_logic_zero", "set_logic_one"), object)
}

func (g *generator) disabledTiming() {
	i := g.anyInstance()
	from, to := i.cell.pins[0].name, i.cell.pins[g.IntN(len(i.cell.pins))].name
	ends := g.pick("", "-from "+from, "-to "+to, "-from "+from+" -to "+to)
	g.command("%s", g.pick(
		"set_disable_timing "+g.anyPin(), "set_disable_timing "+g.portsBut(""), "set_disable_timing "+ends+" [get_cells "+i.name+"]",
		"set_disable_timing "+ends+" [get_lib_cells made/"+i.cell.name+"]", "set_disable_timing [get_lib_pins made/"+i.cell.name+"/"+to+"]",
		"set_dont_touch "+g.anyCell(),
	))
}

func (g *generator) derate() {
	object := g.sometimes(g.anyCell(), "[get_lib_cells made/"+g.anyInstance().cell.name+"]")
	what := g.sometimes("-cell_delay", "-net_delay", "-cell_check")
	if object != "" {
		what = "-cell_delay"
	}
	g.command("set_timing_derate %s %s %s %.2f %s", g.pick("-late", "-late", "-early"), g.sometimes("-data", "-clock"), what, 0.8+g.Float64()/2, object)
}

// option is -from, -through or -to, sometimes for one edge.
func (g *generator) option(name string) string {
	return "-" + g.pick("", "", "", "", "rise_", "fall_") + name
}

// paths returns the options that select an exception's paths. With inner set, those may start and end at any pin.
func (g *generator) paths(inner bool) string {
	end := func(pin, notDirection string) string {
		if inner && g.oneIn(5) {
			return g.anyPin()
		}
		objects := g.pick(g.some("get_cells", g.registers("")), g.some("get_pins", g.registers(pin)), g.portsBut(notDirection), g.anyClock(), g.anyClock())
		if g.oneIn(8) {
			return "[concat " + objects + " " + g.anyClock() + "]"
		}
		return objects
	}
	var options []string
	for options == nil {
		if g.oneIn(2) {
			options = append(options, g.option("from"), end("/C", "output"))
		}
		for g.oneIn(3) {
			objects := g.pick(g.some("get_pins", g.pins()), g.some("get_pins", g.pins("Y")), g.anyCell())
			// OpenSTA 3.1 crashes on a net that follows another option.
			if options == nil && g.oneIn(4) {
				objects = g.some("get_nets", g.dataNets)
			}
			options = append(options, g.option("through"), objects)
		}
		if g.oneIn(2) {
			options = append(options, g.option("to"), end("/D", "input"))
		}
	}
	return strings.Join(options, " ") + " " + g.pick("", "", "", "", "", "", "-rise", "-fall")
}

func (g *generator) falsePath() {
	paths := g.paths(false)
	g.command("set_false_path %s %s", g.sometimes("-setup", "-setup", "-hold"), paths)
	// OpenSTA 3.1 keeps a part of an exception whose list has both pins and clocks.
	if g.oneIn(20) && !strings.Contains(paths, "concat") {
		g.command("unset_path_exceptions %s", paths)
	}
}

func (g *generator) multicyclePath() {
	g.command("set_multicycle_path %d %s %s %s", g.IntN(5), g.pick("", "-setup", "-setup", "-hold"), g.sometimes("-start", "-end"), g.paths(false))
}

func (g *generator) maxDelay() {
	name := g.pick("set_max_delay", "set_max_delay", "set_max_delay", "set_max_delay", "set_min_delay")
	g.command("%s %d %s %s", name, g.IntN(600), g.sometimes("-ignore_clock_latency", "-ignore_clock_latency", "-probe"), g.paths(true))
}
