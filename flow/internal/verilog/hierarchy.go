package verilog

import (
	"dualplace/flow/internal/hierarchy"
	"dualplace/lefdef"
)

// level is what hierarchy.Tree needs of a compiled module: its wiring before nets are joined through its children.
type level struct {
	// assignedTo has, for each bit that existed after the assign statements, the bit that they merge it into.
	assignedTo []int32
	// pinBits has the bit of each of compiledModule.pins, and netOfBit the compiled net of each bit, or lefdef.None.
	pinBits, netOfBit []int32
	ports             []hierarchy.Port
	// bitNames and definition are set when the first instance is added to the tree.
	bitNames   []string
	definition int32
}

// recordAssigns must be called after the assign statements, and before the instances.
func (mod *compiledModule) recordAssigns() {
	mod.level = &level{assignedTo: make([]int32, len(mod.bits))}
	for bit := range mod.bits {
		mod.level.assignedTo[bit] = mod.root(int32(bit))
	}
}

// recordNets must be called while cellPin.net still holds a bit, and not yet a net. numbers has the compiled net of
// each root bit.
func (mod *compiledModule) recordNets(numbers []int32) {
	for _, p := range mod.pins {
		mod.level.pinBits = append(mod.level.pinBits, p.net)
	}
	for bit := range mod.bits {
		mod.level.netOfBit = append(mod.level.netOfBit, numbers[mod.root(int32(bit))])
	}
}

// recordPorts names the bits of the ports. A port that is an expression is numbered from its right end.
func (mod *compiledModule) recordPorts(ports []port) {
	for _, p := range ports {
		bus := signal{name: p.name, bus: len(p.bits) > 1, bitRange: bitRange{int32(len(p.bits) - 1), 0}}
		for n := range p.bits {
			inner := mod.signals[mod.bits[mod.portBits[p.first+n]].signal]
			if inner.name == p.name && inner.width() == len(p.bits) {
				bus = inner
			}
			mod.level.ports = append(mod.level.ports, hierarchy.Port{Name: string(bus.appendBit(nil, n)), Direction: inner.direction})
		}
	}
}

// treeLevel is one instance of a module in the tree. Its bits are the tree's nets from firstNet on.
type treeLevel struct {
	*level
	module, firstNet int32
}

// net is the index in the tree's Nets of the net that a bit is on after the assign statements.
func (t treeLevel) net(bit int32) int32 {
	switch {
	case bit == lefdef.None:
		return hierarchy.None
	case int(bit) < len(t.assignedTo):
		return t.firstNet + t.assignedTo[bit]
	}
	return t.firstNet + bit
}

// addLevel adds the nets of one instance of a module to the tree, and the pins of its cells, which must be the next
// components. flatNets maps the module's compiled nets to flat nets.
func (f *flattener) addLevel(mod *compiledModule, module int32, flatNets []int32) treeLevel {
	tree := f.tree
	if tree == nil {
		return treeLevel{}
	}
	here := treeLevel{mod.level, module, int32(len(tree.Nets))}
	for bit := len(here.bitNames); bit < len(mod.bits); bit++ {
		here.bitNames = append(here.bitNames, f.storeName(mod.appendName(nil, int32(bit))))
	}
	for bit, name := range here.bitNames {
		net := hierarchy.Net{Name: name, Module: module, Same: here.net(int32(bit)), Flat: hierarchy.None}
		if compiled := here.netOfBit[bit]; compiled != lefdef.None {
			net.Flat = flatNets[compiled]
		}
		tree.Nets = append(tree.Nets, net)
	}
	for i, p := range mod.pins {
		tree.Pins = append(tree.Pins, hierarchy.Pin{Component: int32(len(tree.ModuleOf)) + p.cell, Pin: p.pin, Net: here.net(here.pinBits[i])})
	}
	for range mod.cells {
		tree.ModuleOf = append(tree.ModuleOf, module)
	}
	return here
}

// addModule adds the child whose name is in f.path to the tree, and then its level.
func (f *flattener) addModule(parent treeLevel, c *child, flatNets []int32) treeLevel {
	tree := f.tree
	if tree == nil {
		return treeLevel{}
	}
	mod := c.compiled
	if mod.level.bitNames == nil {
		mod.level.bitNames = []string{}
		mod.level.definition = int32(len(tree.Definitions))
		tree.Definitions = append(tree.Definitions, hierarchy.Definition{Name: f.storeName([]byte(mod.name)), Ports: mod.level.ports})
	}
	here := f.addLevel(mod, int32(len(tree.Modules)), flatNets)
	module := hierarchy.Module{Name: f.storeName(f.path[:len(f.path)-1]), Definition: here.definition, Parent: parent.module}
	for i, bit := range mod.portBits {
		module.Inner = append(module.Inner, here.net(bit))
		module.Outer = append(module.Outer, parent.net(c.outerBits[i]))
	}
	tree.Modules = append(tree.Modules, module)
	return here
}
