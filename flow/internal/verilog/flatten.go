package verilog

import (
	"context"
	"slices"
	"strings"

	"dualplace/flow/internal/hierarchy"
	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// flatSize is the size of a module after flattening. It is computed first, so that limits are checked before memory is
// allocated.
type flatSize struct {
	cells, pins int
	// nets counts each flat net once. objects counts instances and nets at every level. nameBytes is an estimate.
	nets, objects, nameBytes int
}

// measure sets size, and fails if it is beyond the limits.
func (mod *compiledModule) measure() error {
	s := flatSize{cells: len(mod.cells), pins: len(mod.pins), nets: len(mod.nets), objects: len(mod.cells) + len(mod.children) + len(mod.nets)}
	for _, c := range mod.cells {
		s.nameBytes += len(c.name)
	}
	for _, bit := range mod.nets {
		s.nameBytes += len(mod.signals[mod.bits[bit].signal].name)
	}
	if mod.level != nil {
		// The hierarchy has a net for each bit.
		s.objects += len(mod.bits) - len(mod.nets)
	}
	fits := func() bool { return s.objects <= maxObjects && s.pins <= maxConnections && s.nameBytes <= maxNameBytes }
	for i := 0; i < len(mod.children) && fits(); i++ {
		c := &mod.children[i]
		inner := c.compiled.size
		inner.nets -= len(slices.CompactFunc(slices.Clone(c.bindings), func(p, q binding) bool { return p.inner == q.inner }))
		s = flatSize{
			s.cells + inner.cells, s.pins + inner.pins, s.nets + inner.nets, s.objects + inner.objects,
			s.nameBytes + inner.nameBytes + (inner.cells+inner.nets)*len(c.name),
		}
	}
	mod.size = s
	if !fits() {
		return mod.errorf(mod.offset, "found the module %s too large to flatten, expected it within the limits of "+
			"%d instances and nets, %d connections and %d GiB of names", lex.Quote(mod.name), maxObjects, maxConnections, maxNameBytes>>30)
	}
	return nil
}

// flattener copies compiled modules into a flat design.
type flattener struct {
	*lefdef.Design
	// tree is nil unless the hierarchy is kept.
	tree *hierarchy.Tree
	// path is the name of the instance that is being copied, with a "/" at its end.
	path  []byte
	names strings.Builder
	// connections are in the order of their components, and connectionNets has the net of each.
	connections    []lefdef.Connection
	connectionNets []int32
}

func flatten(ctx context.Context, top *compiledModule, flat *lefdef.Design, tree *hierarchy.Tree) error {
	connections := top.size.pins + len(top.portBits)
	f := &flattener{Design: flat, tree: tree, connections: make([]lefdef.Connection, 0, connections), connectionNets: make([]int32, 0, connections)}
	f.Components = make([]lefdef.Component, 0, top.size.cells)
	f.Nets = make([]lefdef.Net, 0, top.size.nets)
	nets := f.addNets(top, noNets(top))
	here := f.addLevel(top, hierarchy.Top, nets)
	isPin := make([]bool, len(top.bits))
	for i, bit := range top.portBits {
		if isPin[bit] {
			continue
		}
		isPin[bit] = true
		net := nets[top.portNets[i]]
		s := &top.signals[top.bits[bit].signal]
		f.connections = append(f.connections, lefdef.Connection{Component: lefdef.OnIOPin, Pin: int32(len(f.Pins))})
		f.connectionNets = append(f.connectionNets, net)
		if tree != nil {
			tree.Pins = append(tree.Pins, hierarchy.Pin{Component: lefdef.OnIOPin, Pin: int32(len(f.Pins)), Net: here.net(bit)})
		}
		f.Pins = append(f.Pins, lefdef.IOPin{
			Name: f.storeName(top.appendName(nil, bit)), Net: f.Nets[net].Name, Direction: s.direction, Use: s.use,
		})
	}
	f.addInstances(ctx, top, nets, here)
	f.sortByNet()
	return ctx.Err()
}

// noNets returns a map from a module's nets to flat nets, with every entry lefdef.None.
func noNets(mod *compiledModule) []int32 { return slices.Repeat([]int32{lefdef.None}, len(mod.nets)) }

// storeName copies a name into a large shared string, which costs far less than allocating one string for each name.
func (f *flattener) storeName(name []byte) string {
	const chunk = 256 << 10
	if f.names.Cap()-f.names.Len() < len(name) {
		f.names.Reset()
		f.names.Grow(max(chunk, len(name)))
	}
	f.names.Write(name)
	return f.names.String()[f.names.Len()-len(name):]
}

// addNets creates the used nets of a module that are not bound to a net of its parent. nets maps the module's nets to
// flat nets.
func (f *flattener) addNets(mod *compiledModule, nets []int32) []int32 {
	for i, bit := range mod.nets {
		if nets[i] == lefdef.None && mod.bits[bit].used {
			nets[i] = int32(len(f.Nets))
			f.Nets = append(f.Nets, lefdef.Net{Name: f.storeName(mod.appendName(f.path, bit)), Weight: 1, Use: mod.signals[mod.bits[bit].signal].use})
		}
	}
	return nets
}

func (f *flattener) addInstances(ctx context.Context, mod *compiledModule, nets []int32, here treeLevel) {
	const nameCapacity = 512
	f.path = slices.Grow(f.path, nameCapacity)
	firstComponent := int32(len(f.Components))
	pathLength := len(f.path)
	for _, c := range mod.cells {
		f.Components = append(f.Components, lefdef.Component{Name: f.storeName(appendName(f.path, c.name)), Master: c.master, Region: lefdef.None})
	}
	for _, p := range mod.pins {
		f.connections = append(f.connections, lefdef.Connection{Component: firstComponent + p.cell, Pin: p.pin})
		f.connectionNets = append(f.connectionNets, nets[p.net])
	}
	for _, c := range mod.children {
		if ctx.Err() != nil {
			return
		}
		inner := noNets(c.compiled)
		for _, bound := range c.bindings {
			inner[bound.inner] = nets[bound.outer]
		}
		f.path = append(appendName(f.path, c.name), '/')
		inner = f.addNets(c.compiled, inner)
		f.addInstances(ctx, c.compiled, inner, f.addModule(here, &c, inner))
		f.path = f.path[:pathLength]
	}
}

// sortByNet gives each net its connections, as slices of one array.
func (f *flattener) sortByNet() {
	counts := make([]int32, len(f.Nets))
	for _, net := range f.connectionNets {
		counts[net]++
	}
	free := make([]lefdef.Connection, len(f.connections))
	for i, count := range counts {
		f.Nets[i].Connections, free = free[:0:count], free[count:]
	}
	for i, net := range f.connectionNets {
		f.Nets[net].Connections = append(f.Nets[net].Connections, f.connections[i])
	}
}
