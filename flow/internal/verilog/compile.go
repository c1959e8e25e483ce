package verilog

import (
	"cmp"
	"context"
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// compiledModule is a module with its names resolved and its nets numbered, ready to be copied for each instance.
type compiledModule struct {
	wiring
	// nets has, for each net, the bit that gives it its name.
	nets []int32
	// portBits are those of all the ports, in order, and portNets their nets.
	portBits, portNets []int32
	cells              []leafCell
	pins               []cellPin
	children           []child
	size               flatSize
}

// leafCell is an instance of a LEF master.
type leafCell struct {
	name   string
	master int32
}

// cellPin connects a pin of a leafCell to a net. Until numberNets has run, net is a bit.
type cellPin struct{ net, cell, pin int32 }

// child is an instance of another module.
type child struct {
	name     string
	compiled *compiledModule
	bindings []binding
}

// binding joins a net of a child (inner) to a net of its parent (outer). Until numberNets has run, outer is a bit.
type binding struct{ inner, outer int32 }

// compiler makes the compiledModule of one module.
type compiler struct {
	*linker
	compiled *compiledModule
	// scratch holds the bits of one expression.
	scratch []int32
}

// compile resolves a module and, through its instances, the modules below it.
func (l *linker) compile(ctx context.Context, m *module) (*master, error) {
	if m.parseError != nil {
		return nil, m.file.diagnostic(*m.parseError)
	}
	l.path = append(l.path, m)
	defer func() { l.path = l.path[:len(l.path)-1] }()
	// l.path is the chain of modules from the top down to m. wiring.all is the set of all parsed modules.
	mod := &compiledModule{wiring: wiring{module: m, all: l.Modules, firstBit: make([]int32, len(m.signals))}}
	mod.bits = make([]bit, 0, len(m.signals))
	mod.cells = make([]leafCell, 0, len(m.instances))
	mod.pins = make([]cellPin, 0, len(m.connections))
	c := &compiler{linker: l, compiled: mod}
	var portEnds []int
	for _, p := range m.ports {
		var err error
		mod.portBits, err = mod.appendBits(mod.portBits, p.terms, m.offset)
		if err != nil {
			return nil, err
		}
		portEnds = append(portEnds, len(mod.portBits))
	}
	// The ports of the top module become IO pins, even if nothing inside connects to them.
	if len(l.path) == 1 {
		mod.markUsed(mod.portBits)
	}
	for _, a := range m.assigns {
		if err := c.assign(a); err != nil {
			return nil, err
		}
	}
	for i := range m.instances {
		if err := cmp.Or(c.instantiate(ctx, &m.instances[i]), ctx.Err()); err != nil {
			return nil, err
		}
	}
	mod.numberNets()
	// Count what the module holds when it is flattened, and refuse it if that is beyond the limits.
	if err := mod.measure(); err != nil {
		return nil, err
	}
	result := &master{name: m.name, compiled: mod}
	start := 0
	for i, end := range portEnds {
		result.ports = append(result.ports, port{name: m.ports[i].port, bits: mod.portNets[start:end]})
		start = end
	}
	result.indexPorts()
	return result, ctx.Err()
}

// expand returns the bits of an expression, and marks them as used. The slice is valid until the next call.
func (c *compiler) expand(terms span, offset int) (bits []int32, err error) {
	c.scratch, err = c.compiled.appendBits(c.scratch[:0], terms, offset)
	c.compiled.markUsed(c.scratch)
	return c.scratch, err
}

// assign joins the nets on the two sides of an assign statement.
func (c *compiler) assign(a assign) error {
	left, err := c.expand(a.left, a.offset)
	if err != nil {
		return err
	}
	left = slices.Clone(left)
	right, err := c.expand(a.right, a.offset)
	if err != nil {
		return err
	}
	if len(left) != len(right) && !c.compiled.isConstant(a.right) {
		c.compiled.file.warnings.Addf(a.offset, "%d bits are assigned to %d; the rightmost are joined", len(right), len(left))
	}
	left, right = alignRight(left, right)
	for i := range left {
		c.compiled.assign(left[i], right[i])
	}
	return nil
}

// instantiate adds an instance as a leafCell or as a child. One whose master is not defined is left out.
func (c *compiler) instantiate(ctx context.Context, inst *instance) error {
	mod := c.compiled
	m, err := c.findMaster(ctx, mod.module, inst)
	if m == nil {
		return err
	}
	var bindings []binding
	for i, connection := range mod.connections[inst.connections.start:inst.connections.end] {
		inner, outer, err := c.connect(inst, m, i, connection)
		if err != nil {
			return err
		}
		for k, pin := range inner {
			if m.compiled != nil {
				bindings = append(bindings, binding{pin, outer[k]})
			} else if pin != lefdef.None {
				mod.pins = append(mod.pins, cellPin{outer[k], int32(len(mod.cells)), pin})
			}
		}
	}
	if m.compiled == nil {
		mod.cells = append(mod.cells, leafCell{inst.name, m.number})
		return nil
	}
	// Ports that are one net inside make one net outside.
	slices.SortFunc(bindings, func(p, q binding) int { return int(p.inner - q.inner) })
	for i := 1; i < len(bindings); i++ {
		if bindings[i].inner == bindings[i-1].inner {
			mod.join(bindings[i].outer, bindings[i-1].outer)
		}
	}
	mod.children = append(mod.children, child{inst.name, m.compiled, bindings})
	return nil
}

// connect pairs the bits of the nth connection of an instance with those of its master's port.
func (c *compiler) connect(inst *instance, m *master, n int, conn connection) (inner, outer []int32, err error) {
	if conn.terms.start == conn.terms.end {
		return nil, nil, nil
	}
	warnings := &c.compiled.file.warnings
	p := m.byName[conn.port]
	switch {
	case conn.port == "" && n >= len(m.ports):
		return nil, nil, c.compiled.errorf(inst.offset, "found more than %d connections, expected one for each port of %s",
			len(m.ports), lex.Quote(m.name))
	case conn.port == "":
		p = &m.ports[n]
		if m.guessedOrder {
			m.guessedOrder = false
			warnings.Addf(inst.offset, "%s is connected by order, which is taken from its LEF; "+
				"if that differs, give its empty module with --verilog", lex.Quote(m.name))
		}
	case p != nil && p.lastInstance == inst:
		return nil, nil, c.compiled.errorf(inst.offset, "found the port %s of %s connected twice, expected it once",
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
		return nil, nil, nil
	}
	p.lastInstance = inst
	outer, err = c.expand(conn.terms, inst.offset)
	if err == nil && len(outer) != len(p.bits) && !c.compiled.isConstant(conn.terms) {
		warnings.Addf(inst.offset, "the port %s of %s has %d bits and is given %d; the rightmost are joined",
			lex.Quote(p.name), lex.Quote(m.name), len(p.bits), len(outer))
	}
	inner, outer = alignRight(p.bits, outer)
	return inner, outer, err
}

// numberNets gives a number to each net that is used or is a port.
func (mod *compiledModule) numberNets() {
	numbers := slices.Repeat([]int32{lefdef.None}, len(mod.bits))
	netOf := func(bit int32) int32 {
		root := mod.root(bit)
		if numbers[root] == lefdef.None {
			numbers[root] = int32(len(mod.nets))
			mod.nets = append(mod.nets, root)
		}
		return numbers[root]
	}
	for _, bit := range mod.portBits {
		mod.portNets = append(mod.portNets, netOf(bit))
	}
	for i := range mod.bits {
		if mod.bits[i].used {
			netOf(int32(i))
		}
	}
	for i := range mod.pins {
		mod.pins[i].net = netOf(mod.pins[i].net)
	}
	for _, child := range mod.children {
		for i := range child.bindings {
			child.bindings[i].outer = netOf(child.bindings[i].outer)
		}
	}
}
