package verilog

import (
	"context"
	"slices"
	"strconv"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// portConnection is a port of a master, and the bits that an instance connects to it.
type portConnection struct {
	port  *port
	outer []int32
}

// elementCost is the number of bits that one instance of an array counts as, against the limit Modules.bitsLeft.
const elementCost = 4

// instantiate adds an instance, or each instance of an array. One whose master is not defined is left out.
func (c *compiler) instantiate(ctx context.Context, inst *instance) error {
	mod := c.compiled
	m, err := c.findMaster(ctx, mod.module, inst)
	if m == nil {
		return err
	}
	c.connected, c.connectedBits = c.connected[:0], c.connectedBits[:0]
	for i, connection := range mod.connections[inst.connections.start:inst.connections.end] {
		if err := c.connect(inst, m, i, connection); err != nil {
			return err
		}
	}
	if inst.array == nil {
		c.addInstance(inst.name, m, 0, 1)
		return nil
	}
	count := inst.array.width()
	cost := elementCost
	for _, p := range m.ports {
		cost += len(p.bits)
	}
	if !c.spend(count * cost) {
		return mod.errorf(inst.offset, "%s", tooManyBits)
	}
	for n := range count {
		name := inst.name + "[" + strconv.Itoa(inst.array.index(n)) + "]"
		if _, taken := mod.instanceNames[name]; taken {
			return mod.errorf(inst.offset, "found a second instance %s, expected each name once in a module", lex.Quote(name))
		}
		c.addInstance(name, m, n, count)
	}
	return nil
}

// addInstance adds the nth of count instances, from the left, as a leafCell or as a child. A connection that is as wide
// as that port of all the instances together is divided among them. Any other connection goes whole to each instance.
func (c *compiler) addInstance(name string, m *master, n, count int) {
	mod := c.compiled
	added := child{name: name, compiled: m.compiled}
	if m.compiled != nil && c.KeepHierarchy {
		added.outerBits = slices.Repeat([]int32{lefdef.None}, len(m.compiled.portBits))
	}
	for _, connected := range c.connected {
		p, outer := connected.port, connected.outer
		width := len(p.bits)
		if len(outer) == count*width {
			outer = outer[n*width:][:width]
		}
		inner, outer := alignRight(p.bits, outer)
		for k, pin := range inner {
			if m.compiled != nil {
				added.bindings = append(added.bindings, binding{pin, outer[k]})
			} else if pin != lefdef.None {
				mod.pins = append(mod.pins, cellPin{outer[k], int32(len(mod.cells)), pin})
			}
		}
		if added.outerBits != nil {
			copy(added.outerBits[p.first+width-len(outer):], outer)
		}
	}
	if m.compiled == nil {
		mod.cells = append(mod.cells, leafCell{name, m.number})
		return
	}
	// Ports that are one net inside make one net outside.
	bindings := added.bindings
	slices.SortFunc(bindings, func(p, q binding) int { return int(p.inner - q.inner) })
	for i := 1; i < len(bindings); i++ {
		if bindings[i].inner == bindings[i-1].inner {
			mod.join(bindings[i].outer, bindings[i-1].outer)
		}
	}
	mod.children = append(mod.children, added)
}

// connect adds the nth connection of an instance to c.connected.
func (c *compiler) connect(inst *instance, m *master, n int, conn connection) error {
	if conn.terms.start == conn.terms.end {
		return nil
	}
	warnings := &c.compiled.file.warnings
	p := m.byName[conn.port]
	switch {
	case conn.port == "" && n >= len(m.ports):
		return c.compiled.errorf(inst.offset, "found more than %d connections, expected one for each port of %s",
			len(m.ports), lex.Quote(m.name))
	case conn.port == "":
		p = &m.ports[n]
		if m.guessedOrder {
			m.guessedOrder = false
			warnings.Addf(inst.offset, "%s is connected by order, which is taken from its LEF; "+
				"if that differs, give its empty module with --verilog", lex.Quote(m.name))
		}
	case p != nil && p.lastInstance == inst:
		return c.compiled.errorf(inst.offset, "found the port %s of %s connected twice, expected it once",
			lex.Quote(p.name), lex.Quote(inst.name))
	case p == nil:
		p = &port{name: conn.port}
		m.byName[p.name] = p
	}
	if len(p.bits) == 0 {
		if p.lastInstance == nil {
			warnings.Addf(inst.offset, "%s has no port %s; its connections are left out", lex.Quote(m.name), lex.Quote(p.name))
		}
		p.lastInstance = inst
		return nil
	}
	p.lastInstance = inst
	outer, err := c.expand(conn.terms, inst.offset)
	switch {
	case err != nil:
		return err
	case len(outer) == len(p.bits), c.compiled.isConstant(conn.terms):
	case inst.array == nil:
		warnings.Addf(inst.offset, "the port %s of %s has %d bits and is given %d; the rightmost are joined",
			lex.Quote(p.name), lex.Quote(m.name), len(p.bits), len(outer))
	case len(outer) != inst.array.width()*len(p.bits):
		return c.compiled.errorf(inst.offset, "found %d bits at the port %s of the array %s, expected %d for all its instances to share, or %d to divide",
			len(outer), lex.Quote(p.name), lex.Quote(inst.name), len(p.bits), inst.array.width()*len(p.bits))
	}
	c.connectedBits = append(c.connectedBits, outer...)
	c.connected = append(c.connected, portConnection{p, c.connectedBits[len(c.connectedBits)-len(outer):]})
	return nil
}
