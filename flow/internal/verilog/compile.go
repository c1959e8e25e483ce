package verilog

import (
	"cmp"
	"context"
	"slices"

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
	// size is the size of the module after flattening.
	size flatSize
	// level is nil unless the hierarchy is kept.
	level *level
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
	// outerBits has the parent's bit, or lefdef.None, for each of the child's portBits. It is filled only if
	// KeepHierarchy is set.
	outerBits []int32
}

// binding joins a net of a child (inner) to a net of its parent (outer). Until numberNets has run, outer is a bit.
type binding struct{ inner, outer int32 }

// compiler makes the compiledModule of one module.
type compiler struct {
	*linker
	compiled *compiledModule
	// scratch holds the bits of one expression.
	scratch []int32
	// connected has the connections of one instance. Their bits are in connectedBits.
	connected     []portConnection
	connectedBits []int32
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
	if l.KeepHierarchy {
		mod.recordAssigns()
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
		result.ports = append(result.ports, port{name: m.ports[i].port, bits: mod.portNets[start:end], first: start})
		start = end
	}
	result.indexPorts()
	if l.KeepHierarchy {
		mod.recordPorts(result.ports)
	}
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
	if mod.level != nil {
		mod.recordNets(numbers)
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
