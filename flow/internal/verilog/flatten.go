package verilog

import (
	"context"
	"slices"
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// flatSize is that of a block with all below it. It is known before any of it is made.
type flatSize struct {
	cells, pins int
	// nets counts a net once, and objects at each level. The bytes of names are roughly counted.
	nets, objects, nameBytes int
}

func (b *block) measure() error {
	s := flatSize{cells: len(b.cells), pins: len(b.pins), nets: len(b.nets), objects: len(b.instances) + len(b.nets)}
	for _, c := range b.cells {
		s.nameBytes += len(c.name)
	}
	for _, bit := range b.nets {
		s.nameBytes += len(b.signals[b.bits[bit].signal].name)
	}
	fits := func() bool { return s.objects <= maxObjects && s.pins <= maxConnections && s.nameBytes <= maxNameBytes }
	for i := 0; i < len(b.children) && fits(); i++ {
		c := &b.children[i]
		inner := c.block.size
		inner.nets -= len(slices.CompactFunc(slices.Clone(c.bindings), func(p, q binding) bool { return p.inner == q.inner }))
		s = flatSize{
			s.cells + inner.cells, s.pins + inner.pins, s.nets + inner.nets, s.objects + inner.objects,
			s.nameBytes + inner.nameBytes + (inner.cells+inner.nets)*len(c.name),
		}
	}
	if b.size = s; !fits() {
		return b.errorf(b.offset, "found the module %s too large to flatten, expected it within the limits of "+
			"%d instances and nets, %d connections and %d GiB of names", lex.Quote(b.name), maxObjects, maxConnections, maxNameBytes>>30)
	}
	return nil
}

// flattener copies blocks into a design.
type flattener struct {
	*lefdef.Design
	// path is the name of the instance that is being copied, with a divider at its end.
	path  []byte
	names strings.Builder
	// ends are the connections in the order of their components, and endNets their nets.
	ends    []lefdef.Connection
	endNets []int32
}

func flatten(ctx context.Context, top *block, flat *lefdef.Design) error {
	ends := top.size.pins + len(top.portBits)
	f := &flattener{Design: flat, ends: make([]lefdef.Connection, 0, ends), endNets: make([]int32, 0, ends)}
	f.Components, f.Nets = make([]lefdef.Component, 0, top.size.cells), make([]lefdef.Net, 0, top.size.nets)
	nets := f.addNets(top, noNets(top))
	isPin := make([]bool, len(top.bits))
	for i, bit := range top.portBits {
		if isPin[bit] {
			continue
		}
		isPin[bit] = true
		net, s := nets[top.portNets[i]], &top.signals[top.bits[bit].signal]
		f.ends = append(f.ends, lefdef.Connection{Component: lefdef.OnIOPin, Pin: int32(len(f.Pins))})
		f.endNets = append(f.endNets, net)
		f.Pins = append(f.Pins, lefdef.IOPin{
			Name: f.keep(top.appendName(nil, bit)), Net: f.Nets[net].Name, Direction: s.direction, Use: s.use,
		})
	}
	f.addInstances(ctx, top, nets)
	f.sortByNet()
	return ctx.Err()
}

func noNets(b *block) []int32 { return slices.Repeat([]int32{lefdef.None}, len(b.nets)) }

// keep copies a name into a large string, which costs far less than a string of its own.
func (f *flattener) keep(name []byte) string {
	const chunk = 256 << 10
	if f.names.Cap()-f.names.Len() < len(name) {
		f.names.Reset()
		f.names.Grow(max(chunk, len(name)))
	}
	f.names.Write(name)
	return f.names.String()[f.names.Len()-len(name):]
}

// addNets makes the nets of a block that its parent has not given it.
func (f *flattener) addNets(b *block, nets []int32) []int32 {
	for i, bit := range b.nets {
		if nets[i] == lefdef.None && b.bits[bit].used {
			nets[i] = int32(len(f.Nets))
			f.Nets = append(f.Nets, lefdef.Net{Name: f.keep(b.appendName(f.path, bit)), Weight: 1, Use: b.signals[b.bits[bit].signal].use})
		}
	}
	return nets
}

func (f *flattener) addInstances(ctx context.Context, b *block, nets []int32) {
	const roomForAName = 512
	f.path = slices.Grow(f.path, roomForAName)
	first, length := int32(len(f.Components)), len(f.path)
	for _, c := range b.cells {
		f.Components = append(f.Components, lefdef.Component{Name: f.keep(appendName(f.path, c.name)), Master: c.master, Region: lefdef.None})
	}
	for _, p := range b.pins {
		f.ends, f.endNets = append(f.ends, lefdef.Connection{Component: first + p.cell, Pin: p.pin}), append(f.endNets, nets[p.net])
	}
	for _, c := range b.children {
		if ctx.Err() != nil {
			return
		}
		inner := noNets(c.block)
		for _, bound := range c.bindings {
			inner[bound.inner] = nets[bound.outer]
		}
		f.path = append(appendName(f.path, c.name), '/')
		f.addInstances(ctx, c.block, f.addNets(c.block, inner))
		f.path = f.path[:length]
	}
}

func (f *flattener) sortByNet() {
	counts := make([]int32, len(f.Nets))
	for _, net := range f.endNets {
		counts[net]++
	}
	free := make([]lefdef.Connection, len(f.ends))
	for i, count := range counts {
		f.Nets[i].Connections, free = free[:0:count], free[count:]
	}
	for i, net := range f.endNets {
		f.Nets[net].Connections = append(f.Nets[net].Connections, f.ends[i])
	}
}
