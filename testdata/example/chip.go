package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// chip is a netlist.
type chip struct {
	random     *rand.Rand
	components []component
	nets       []*net
	ports      []port
	clock      *net
}

type component struct{ name, master string }

// net lists its ends as "instance pin".
type net struct {
	name string
	ends []string
	// depth is 0 behind a register. A gate reads only nets of less depth than its own, so the logic has no loops.
	depth int
}

// port is an IO pin, which has the name of its net.
type port struct {
	name, direction string
	side            side
}

// module is a block of logic. Its cells lie on an imagined square, and most wires join cells that are close on it.
type module struct {
	name  string
	width int
	// outputs has the net that each cell drives.
	outputs []*net
	clock   *net
}

// spot is a place on a module's square, from 0 to 1 on both axes.
type spot struct{ x, y float64 }

func newChip() *chip {
	c := &chip{random: rand.New(rand.NewPCG(1, 2))}
	c.clock = c.addPort("clk", "INPUT", left)
	crossbar := c.addModule("uncore/crossbar", 28)
	for i := range 4 {
		tile := fmt.Sprintf("tile%d", i)
		core := c.addModule(tile+"/core", 34)
		c.addMemories(core, "regfile", register, 1)
		for _, kind := range []string{"icache", "dcache"} {
			cache := c.addModule(tile+"/"+kind, 20)
			c.addMemories(cache, "data", dataRAM, 2)
			c.addMemories(cache, "tag", tagRAM, 1)
			c.link(core, cache, 48)
			c.link(cache, crossbar, 12)
		}
	}
	l2 := c.addModule("uncore/l2", 28)
	c.addMemories(l2, "bank", bankRAM, 4)
	c.addMemories(l2, "tag", tagRAM, 2)
	c.link(crossbar, l2, 64)
	c.addPorts(l2, "mem", 48, top)

	dma := c.addModule("periph/dma", 20)
	c.addMemories(dma, "fifo", register, 2)
	c.link(crossbar, dma, 24)
	c.addPorts(dma, "stream", 24, right)

	system := c.addModule("periph/system", 18)
	c.addMemories(system, "rom", bootROM, 1)
	c.link(crossbar, system, 16)
	c.addPorts(system, "gpio", 16, bottom)
	return c
}

func (c *chip) addNet(name string, ends ...string) *net {
	n := &net{name: name, ends: ends}
	c.nets = append(c.nets, n)
	return n
}

func (n *net) join(instance, pin string) { n.ends = append(n.ends, instance+" "+pin) }

func (c *chip) addModule(name string, width int) *module {
	m := &module{name: name, width: width, clock: c.addNet(name+"/clk", name+"/clock_root Y")}
	c.components = append(c.components, component{name + "/clock_root", clockBuffer.name})
	c.clock.join(name+"/clock_root", "A")
	const deepest = 12
	kinds := make([]gate, width*width)
	for i := range kinds {
		m.outputs = append(m.outputs, c.addNet(fmt.Sprintf("%s/n%d", name, i), fmt.Sprintf("%s/g%d Y", name, i)))
		if kinds[i] = c.pickGate(); kinds[i].name != flipFlop.name {
			m.outputs[i].depth = 1 + c.random.IntN(deepest)
		}
	}
	for i, output := range m.outputs {
		instance, g := fmt.Sprintf("%s/g%d", name, i), kinds[i]
		c.components = append(c.components, component{instance, g.name})
		here := spot{(float64(i%width) + 0.5) / float64(width), (float64(i/width) + 0.5) / float64(width)}
		for _, pin := range g.inputs {
			driver := m.clock
			if pin != "CK" {
				for driver = output; driver == output || output.depth > 0 && driver.depth >= output.depth; {
					driver = c.near(m, here, 1)
				}
			}
			driver.join(instance, pin)
		}
	}
	return m
}

func (c *chip) pickGate() gate {
	for {
		if g := gates[c.random.IntN(len(gates))]; c.random.IntN(5) < g.share {
			return g
		}
	}
}

// near picks a cell's output at a distance, in cells, that has a long tail, as Rent's rule gives.
func (c *chip) near(m *module, from spot, reach float64) *net {
	for {
		distance := reach * (math.Pow(1-c.random.Float64(), -0.6) - 0.3)
		sin, cos := math.Sincos(2 * math.Pi * c.random.Float64())
		x, y := from.x*float64(m.width)+distance*cos, from.y*float64(m.width)+distance*sin
		if min(x, y) >= 0 && max(x, y) < float64(m.width) {
			return m.outputs[int(y)*m.width+int(x)]
		}
	}
}

// border picks a spot on the rim of a module, where its interfaces are.
func (c *chip) border() spot {
	sin, cos := math.Sincos(2 * math.Pi * c.random.Float64())
	return spot{0.5 + 0.42*cos, 0.5 + 0.42*sin}
}

// receive ends a net on a new gate, which also reads and feeds the logic near a spot.
func (c *chip) receive(m *module, at spot, incoming *net) {
	name := fmt.Sprintf("%s/in%d", m.name, len(c.components))
	c.components = append(c.components, component{name, "NAND2"}, component{name + "_q", flipFlop.name})
	incoming.join(name, "A")
	c.near(m, at, 3).join(name, "B")
	c.addNet(name+"_d", name+" Y", name+"_q D")
	m.clock.join(name+"_q", "CK")
}

func (c *chip) addMemories(m *module, role string, kind memory, count int) {
	for i := range count {
		instance, at := fmt.Sprintf(`%s/%s\[%d\]`, m.name, role, i), c.border()
		c.components = append(c.components, component{instance, kind.name()})
		m.clock.join(instance, "clk")
		for _, pin := range kind.inputs() {
			c.near(m, at, 3).join(instance, pin)
		}
		for _, pin := range kind.outputs() {
			c.receive(m, at, c.addNet(fmt.Sprintf("%s/%s%d_%s", m.name, role, i, pin), instance+" "+pin))
		}
	}
}

// link joins two modules by a bus of the given width each way.
func (c *chip) link(a, b *module, width int) {
	atA, atB := c.border(), c.border()
	for range width {
		c.receive(b, atB, c.near(a, atA, 3))
		c.receive(a, atA, c.near(b, atB, 3))
	}
}

func (c *chip) addPort(name, direction string, on side) *net {
	c.ports = append(c.ports, port{name, direction, on})
	return c.addNet(name, "PIN "+name)
}

func (c *chip) addPorts(m *module, name string, width int, on side) {
	at := c.border()
	for _, in := range bus(name+"_in", width) {
		c.receive(m, at, c.addPort(in, "INPUT", on))
	}
	for _, out := range bus(name+"_out", width) {
		driver := m.name + "/" + strings.NewReplacer("[", "_", "]", "").Replace(out)
		c.components = append(c.components, component{driver, "BUF"})
		c.near(m, at, 3).join(driver, "A")
		c.addPort(out, "OUTPUT", on).join(driver, "Y")
	}
}
