package timed_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// sample is a small circuit with its constraints.
type sample struct {
	// ports have a name and a direction. Each is on the net of its name.
	ports     [][2]string
	instances []*instance
	sdc       []string
}

// instance has the net of each connected pin.
type instance struct {
	name string
	cell *libraryCell
	nets map[string]string
}

// add takes a cell's name and its connections, as "A=net".
func (s *sample) add(name, cell string, connections ...string) {
	added := &instance{name, cellNamed(cell), map[string]string{}}
	for _, connection := range connections {
		pin, net, _ := strings.Cut(connection, "=")
		added.nets[pin] = net
	}
	s.instances = append(s.instances, added)
}

func (s *sample) verilog(module string) string {
	var names []string
	var body string
	for _, port := range s.ports {
		names = append(names, port[0])
		body += fmt.Sprintf("%s %s;\n", port[1], port[0])
	}
	for _, i := range s.instances {
		var connections []string
		for _, pin := range slices.Sorted(maps.Keys(i.nets)) {
			connections = append(connections, fmt.Sprintf(".%s(%s)", pin, i.nets[pin]))
		}
		body += fmt.Sprintf("%s %s (%s);\n", i.cell.name, i.name, strings.Join(connections, ", "))
	}
	return fmt.Sprintf("module %s (%s);\n%sendmodule\n", module, strings.Join(names, ", "), body)
}

func (s *sample) def() string {
	var components, ports, nets string
	ends := map[string]string{}
	for _, port := range s.ports {
		ports += fmt.Sprintf("- %s + NET %[1]s + DIRECTION %s ;\n", port[0], strings.ToUpper(port[1]))
		ends[port[0]] += "( PIN " + port[0] + " ) "
	}
	for _, i := range s.instances {
		components += fmt.Sprintf("- %s %s ;\n", i.name, i.cell.name)
		for _, pin := range slices.Sorted(maps.Keys(i.nets)) {
			ends[i.nets[pin]] += "( " + i.name + " " + pin + " ) "
		}
	}
	for _, net := range slices.Sorted(maps.Keys(ends)) {
		nets += fmt.Sprintf("- %s %s;\n", net, ends[net])
	}
	return fmt.Sprintf("VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 50000 50000 ) ;\n"+
		"COMPONENTS %d ;\n%sEND COMPONENTS\nPINS %d ;\n%sEND PINS\nNETS %d ;\n%sEND NETS\nEND DESIGN\n",
		len(s.instances), components, len(s.ports), ports, len(ends), nets)
}

// generator makes a random sample. A cell reads only nets that were there before it, but for the data pins of
// flip-flops. So there are no loops of logic, and none of latches, on some of which OpenSTA 3.1 never ends.
type generator struct {
	sample
	*rand.Rand
	// clockNets and dataNets are the nets so far that are meant to carry clocks and data.
	clockNets, dataNets []string
	// clocks has the names of the clocks, and masters the clock that is meant to be on each of clockNets.
	clocks  []string
	masters map[string]string
}

func generate(seed int) *sample {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 21)), masters: map[string]string{}}
	g.addInputs()
	for range 4 + g.IntN(22) {
		g.addPart()
	}
	g.closeCircuit()
	g.constrain()
	return &g.sample
}

func (g *generator) oneIn(n int) bool            { return g.IntN(n) == 0 }
func (g *generator) pick(among ...string) string { return among[g.IntN(len(among))] }

func (g *generator) command(format string, args ...any) {
	g.sdc = append(g.sdc, strings.Join(strings.Fields(fmt.Sprintf(format, args...)), " "))
}

func (g *generator) port(prefix, direction string) string {
	name := fmt.Sprint(prefix, len(g.ports))
	g.ports = append(g.ports, [2]string{name, direction})
	return name
}

// cell adds an instance, and returns the net of its output Y, which is named after it.
func (g *generator) cell(name string, connections ...string) string {
	number := len(g.instances)
	g.add(fmt.Sprint("u", number), name, append(connections, fmt.Sprint("Y=n", number))...)
	return fmt.Sprint("n", number)
}

func driverOf(net string) string { return "u" + net[1:] + "/Y" }

// data prefers the latest nets, which makes paths long. Sometimes it is a clock.
func (g *generator) data() string {
	if g.oneIn(30) {
		return g.pick(g.clockNets...)
	}
	if g.oneIn(2) {
		return g.pick(g.dataNets[max(len(g.dataNets)-3, 0):]...)
	}
	return g.pick(g.dataNets...)
}

// clock is sometimes a net that no clock reaches.
func (g *generator) clock() string {
	if g.oneIn(20) {
		return g.pick(g.dataNets...)
	}
	return g.pick(g.clockNets...)
}

func (g *generator) newClock(net string) string {
	name := fmt.Sprint("c", len(g.clocks))
	g.clocks = append(g.clocks, name)
	g.masters[net] = name
	return name
}

func (g *generator) waveform() string {
	period := 100 * []int{3, 4, 6, 6, 8, 9, 12}[g.IntN(7)]
	if g.oneIn(3) {
		rise := 10 * g.IntN(period/20)
		return fmt.Sprintf("-period %d -waveform {%d %d}", period, rise, rise+10+10*g.IntN(period/20))
	}
	return fmt.Sprint("-period ", period)
}

func (g *generator) addInputs() {
	for range 1 + g.IntN(3) {
		port := g.port("clk", "input")
		g.clockNets = append(g.clockNets, port)
		g.command("create_clock -name %s %s [get_ports %s]", g.newClock(port), g.waveform(), port)
		if g.oneIn(10) {
			g.command("create_clock -name %s -add %s [get_ports %s]", g.newClock(""), g.waveform(), port)
		}
	}
	if g.oneIn(3) {
		g.command("create_clock -name %s %s", g.newClock(""), g.waveform())
	}
	for range 1 + g.IntN(3) {
		g.dataNets = append(g.dataNets, g.port("in", "input"))
	}
}

func (g *generator) addPart() {
	var net string
	switch kind := g.IntN(20); {
	case kind < 7:
		c := cellNamed(g.pick("BUF", "INV", "AND", "OR", "NAND", "XOR", "AOI", "MUX"))
		var connections []string
		for _, pin := range c.pins[:len(c.pins)-1] {
			connections = append(connections, pin.name+"="+g.data())
		}
		net = g.cell(c.name, connections...)
	case kind < 11:
		net = g.cell(g.pick("DFF", "DFF", "DFFN", "DFFR"), "C="+g.clock())
	case kind < 13:
		net = g.cell(g.pick("LATCH", "LATCHN"), "C="+g.clock(), "D="+g.data())
	case kind < 14:
		net = g.cell("BLOCK", "C="+g.clock(), "A="+g.data())
	case kind < 17:
		g.addClockPart()
		return
	case kind < 19:
		net = g.addBus()
	default:
		net = g.cell(g.pick("LOW", "HIGH"))
	}
	g.dataNets = append(g.dataNets, net)
}

// addClockPart adds a buffer, a gate, a multiplexer, a PLL or a divider to the clock network.
func (g *generator) addClockPart() {
	from := g.pick(g.clockNets...)
	var net string
	kind := g.IntN(7)
	switch kind {
	case 0:
		net = g.cell(g.pick("BUF", "INV"), "A="+from)
	case 1:
		net = g.cell(g.pick("AND", "OR", "NAND", "XOR"), "A="+from, "B="+g.data())
	case 2:
		net = g.cell("ICG", "C="+from)
	case 3:
		net = g.cell("MUX", "A="+from, "B="+g.pick(g.clockNets...), "S="+g.data())
	case 4:
		net = g.cell("PLL", "A="+from)
	default:
		net = g.cell("DFF", "C="+from)
	}
	g.clockNets = append(g.clockNets, net)
	g.masters[net] = g.masters[from]
	switch {
	case g.oneIn(12):
		g.command("create_clock -name %s %s [get_pins %s]", g.newClock(net), g.waveform(), driverOf(net))
	case kind > 3 || g.oneIn(6):
		source := "[get_ports " + from + "]"
		if from[0] == 'n' {
			source = "[get_pins " + driverOf(from) + "]"
		}
		shape := g.pick("-divide_by 2", "-divide_by 2", "-divide_by 3", "-divide_by 1", "-multiply_by 2", "-multiply_by 2 -duty_cycle 30",
			"-divide_by 2 -invert", "-divide_by 1 -invert", "-edges {1 3 5}", "-edges {2 4 8}", "-edges {1 2 5} -edge_shift {20 30 20}")
		g.command("create_generated_clock -name %s -source %s -master_clock %s -add %s [get_pins %s]", g.newClock(net), source, g.masters[from], shape, driverOf(net))
	}
}

// addBus adds a net that carries signals both ways, or from several drivers, and returns a net that has them.
func (g *generator) addBus() string {
	pad := func(bus string) string { return g.cell("PAD", "A="+g.data(), "E="+g.data(), "P="+bus) }
	threeState := func(bus string) {
		g.add(fmt.Sprint("u", len(g.instances)), "TRI", "A="+g.data(), "E="+g.data(), "Y="+bus)
	}
	inner := fmt.Sprint("bus", len(g.instances))
	switch g.IntN(6) {
	case 0:
		threeState(inner)
		threeState(inner)
		return inner
	case 1:
		port := g.port("io", "inout")
		threeState(port)
		return port
	case 2:
		g.cell("BLOCK", "C="+g.clock(), "A="+g.data(), "P="+inner)
		return pad(inner)
	case 3:
		return g.port("io", "inout")
	}
	return pad(g.port("io", "inout"))
}

// closeCircuit adds the outputs, and connects the data pins of the registers.
func (g *generator) closeCircuit() {
	for range 1 + g.IntN(3) {
		g.add(fmt.Sprint("u", len(g.instances)), g.pick("BUF", "INV"), "A="+g.data(), "Y="+g.port("out", "output"))
	}
	for range 1 + g.IntN(3) {
		g.cell("DFF", "C="+g.clock())
	}
	for _, i := range g.instances {
		for _, pin := range i.cell.pins {
			if pin.direction != "input" || i.nets[pin.name] != "" {
				continue
			}
			i.nets[pin.name] = g.pick(g.dataNets...)
		}
	}
}
