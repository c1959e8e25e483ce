package verilog

import (
	"cmp"
	"context"
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// block is a module with its names resolved and its nets numbered, ready to be copied for each instance.
type block struct {
	wiring
	// nets has the bit that names each net.
	nets []int32
	// portBits are those of all the ports, in order, and portNets their nets.
	portBits, portNets []int32
	cells              []cell
	pins               []cellPin
	children           []child
	size               flatSize
}

type cell struct {
	name   string
	master int32
}

// cellPin and binding hold bits until the nets are numbered.
type cellPin struct{ net, cell, pin int32 }

type child struct {
	name     string
	block    *block
	bindings []binding
}

// binding joins a net of a child to one of its parent.
type binding struct{ inner, outer int32 }

// compiler makes the block of one module.
type compiler struct {
	*linker
	b *block
	// scratch holds the bits of one expression.
	scratch []int32
}

func (l *linker) compile(ctx context.Context, m *module) (*master, error) {
	if m.fault != nil {
		return nil, m.file.diagnostic(*m.fault)
	}
	l.path = append(l.path, m)
	defer func() { l.path = l.path[:len(l.path)-1] }()
	b := &block{wiring: wiring{module: m, all: l.Modules, firstBit: make([]int32, len(m.signals))}}
	b.bits = make([]bit, 0, len(m.signals))
	b.cells, b.pins = make([]cell, 0, len(m.instances)), make([]cellPin, 0, len(m.connections))
	c := &compiler{linker: l, b: b}
	var portEnds []int
	for _, p := range m.ports {
		var err error
		if b.portBits, err = b.appendBits(b.portBits, p.terms, m.offset); err != nil {
			return nil, err
		}
		portEnds = append(portEnds, len(b.portBits))
	}
	if len(l.path) == 1 {
		b.use(b.portBits)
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
	b.numberNets()
	if err := b.measure(); err != nil {
		return nil, err
	}
	made, start := &master{name: m.name, block: b}, 0
	for i, end := range portEnds {
		made.ports, start = append(made.ports, port{name: m.ports[i].port, bits: b.portNets[start:end]}), end
	}
	made.indexPorts()
	return made, ctx.Err()
}

// spell gives the bits of an expression, which hold until the next call.
func (c *compiler) spell(terms span, offset int) (bits []int32, err error) {
	c.scratch, err = c.b.appendBits(c.scratch[:0], terms, offset)
	c.b.use(c.scratch)
	return c.scratch, err
}

func (c *compiler) assign(a assign) error {
	left, err := c.spell(a.left, a.offset)
	if err != nil {
		return err
	}
	left = slices.Clone(left)
	right, err := c.spell(a.right, a.offset)
	if err != nil {
		return err
	}
	if len(left) != len(right) && !c.b.isConstant(a.right) {
		c.b.file.warnings.Addf(a.offset, "%d bits are assigned to %d; the rightmost are joined", len(right), len(left))
	}
	left, right = alignRight(left, right)
	for i := range left {
		c.b.assign(left[i], right[i])
	}
	return nil
}

func (c *compiler) instantiate(ctx context.Context, inst *instance) error {
	b := c.b
	m, err := c.master(ctx, b.module, inst)
	if m == nil {
		return err
	}
	var bindings []binding
	for i, connection := range b.connections[inst.connections.start:inst.connections.end] {
		inner, outer, err := c.connect(inst, m, i, connection)
		if err != nil {
			return err
		}
		for k, pin := range inner {
			if m.block != nil {
				bindings = append(bindings, binding{pin, outer[k]})
			} else if pin != lefdef.None {
				b.pins = append(b.pins, cellPin{outer[k], int32(len(b.cells)), pin})
			}
		}
	}
	if m.block == nil {
		b.cells = append(b.cells, cell{inst.name, m.number})
		return nil
	}
	// Ports that are one net inside make one net outside.
	slices.SortFunc(bindings, func(p, q binding) int { return int(p.inner - q.inner) })
	for i := 1; i < len(bindings); i++ {
		if bindings[i].inner == bindings[i-1].inner {
			b.join(bindings[i].outer, bindings[i-1].outer)
		}
	}
	b.children = append(b.children, child{inst.name, m.block, bindings})
	return nil
}

// connect pairs the bits of the nth connection of an instance with those of its master's port.
func (c *compiler) connect(inst *instance, m *master, n int, given connection) (inner, outer []int32, err error) {
	if given.terms.start == given.terms.end {
		return nil, nil, nil
	}
	warnings := &c.b.file.warnings
	p := m.byName[given.port]
	switch {
	case given.port == "" && n >= len(m.ports):
		return nil, nil, c.b.errorf(inst.offset, "found more than %d connections, expected one for each port of %s",
			len(m.ports), lex.Quote(m.name))
	case given.port == "":
		if p = &m.ports[n]; m.guessedOrder {
			m.guessedOrder = false
			warnings.Addf(inst.offset, "%s is connected by order, which is taken from its LEF; "+
				"if that differs, give its empty module with --verilog", lex.Quote(m.name))
		}
	case p != nil && p.joinedBy == inst:
		return nil, nil, c.b.errorf(inst.offset, "found the port %s of %s connected twice, expected it once",
			lex.Quote(p.name), lex.Quote(inst.name))
	case p == nil:
		p = &port{name: given.port}
		m.byName[p.name] = p
	}
	if len(p.bits) == 0 {
		if p.joinedBy == nil {
			warnings.Addf(inst.offset, "%s has no port %s; its connections are left out", lex.Quote(m.name), lex.Quote(p.name))
		}
		p.joinedBy = inst
		return nil, nil, nil
	}
	p.joinedBy = inst
	if outer, err = c.spell(given.terms, inst.offset); err == nil && len(outer) != len(p.bits) && !c.b.isConstant(given.terms) {
		warnings.Addf(inst.offset, "the port %s of %s has %d bits and is given %d; the rightmost are joined",
			lex.Quote(p.name), lex.Quote(m.name), len(p.bits), len(outer))
	}
	inner, outer = alignRight(p.bits, outer)
	return inner, outer, err
}

// numberNets gives a number to each net that is used or is a port.
func (b *block) numberNets() {
	numbers := slices.Repeat([]int32{lefdef.None}, len(b.bits))
	netOf := func(bit int32) int32 {
		root := b.root(bit)
		if numbers[root] == lefdef.None {
			numbers[root], b.nets = int32(len(b.nets)), append(b.nets, root)
		}
		return numbers[root]
	}
	for _, bit := range b.portBits {
		b.portNets = append(b.portNets, netOf(bit))
	}
	for i := range b.bits {
		if b.bits[i].used {
			netOf(int32(i))
		}
	}
	for i := range b.pins {
		b.pins[i].net = netOf(b.pins[i].net)
	}
	for _, child := range b.children {
		for i := range child.bindings {
			child.bindings[i].outer = netOf(child.bindings[i].outer)
		}
	}
}
