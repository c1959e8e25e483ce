package sdc

import (
	"slices"

	"dualplace/flow/internal/hierarchy"
	"dualplace/internal/constraint"
)

// A level is the top or one instance of a module. A level's net is the part of a flat net that lies in one level.
//
// The instances of modules are numbered after the Netlist's Instances, and the nets of each level after its Nets. So
// they are cells, pins and nets like any others to queries. modules.go turns them into leaf pins for the constraints.

// levels indexes a Netlist's Hierarchy.
type levels struct {
	*hierarchy.Tree
	// masters has one entry for each of the tree's Definitions.
	masters []Master
	// The rest is built by indexLevels. For each net of the tree, pins lists the pins on it, those of modules included,
	// and ports lists the pins of its own module that it connects to from the inside.
	pins, ports [][]constraint.Pin
	netOf       map[constraint.Pin]int32
}

var portDirections = map[string]Direction{"OUTPUT": Output, "INOUT": Inout}

// addHierarchy adds the modules and their nets to the names.
func (d *design) addHierarchy() {
	tree := d.Hierarchy
	d.levels = &levels{Tree: tree}
	for _, definition := range tree.Definitions {
		master := Master{Name: definition.Name}
		for _, port := range definition.Ports {
			master.Pins = append(master.Pins, MasterPin{Name: port.Name, Direction: portDirections[port.Direction]})
		}
		d.levels.masters = append(d.levels.masters, master)
	}
	d.instanceNames = nameIndex{count: len(d.Instances) + len(tree.Modules), nameOf: func(i int) string {
		if d.isModule(int32(i)) {
			return d.module(int32(i)).Name
		}
		return d.Instances[i].Name
	}}
	d.netNames = nameIndex{count: len(d.Nets) + len(tree.Nets), nameOf: func(i int) string {
		if !d.isLevelNet(int32(i)) {
			return d.Nets[i]
		}
		net := d.levelNet(int32(i))
		if net.Module == hierarchy.Top {
			return net.Name
		}
		return tree.Modules[net.Module].Name + d.divider + net.Name
	}}
}

func (d *design) isModule(instance int32) bool { return int(instance) >= len(d.Instances) }
func (d *design) isLevelNet(net int32) bool    { return int(net) >= len(d.Nets) }

func (d *design) module(instance int32) *hierarchy.Module {
	return &d.levels.Modules[int(instance)-len(d.Instances)]
}

func (d *design) levelNet(net int32) *hierarchy.Net { return &d.levels.Nets[int(net)-len(d.Nets)] }

// isHierarchical reports whether an object is a module, or a pin of one.
func (d *design) isHierarchical(o object) bool {
	return (o.class == cellClass || o.class == pinClass) && d.isModule(o.index)
}

// parentOf returns the index, in the tree, of the module that an instance is in. Components that only the DEF has are at
// the top.
func (d *design) parentOf(instance int32) int32 {
	switch {
	case d.isModule(instance):
		return d.module(instance).Parent
	case instance != none && int(instance) < len(d.levels.ModuleOf):
		return d.levels.ModuleOf[instance]
	}
	return hierarchy.Top
}

func (d *design) isInside(instance int32, module *hierarchy.Module) bool {
	for parent := d.parentOf(instance); parent != hierarchy.Top; parent = d.levels.Modules[parent].Parent {
		if &d.levels.Modules[parent] == module {
			return true
		}
	}
	return false
}

func (d *design) indexLevels() *levels {
	l := d.levels
	if l.netOf != nil {
		return l
	}
	l.pins = make([][]constraint.Pin, len(l.Nets))
	l.ports = make([][]constraint.Pin, len(l.Nets))
	l.netOf = make(map[constraint.Pin]int32, len(l.Pins))
	attach := func(p constraint.Pin, net int32) {
		if p.Index != none && net != hierarchy.None && isSignal(d.describe(p)) {
			l.pins[net] = append(l.pins[net], p)
			l.netOf[p] = net
		}
	}
	for _, p := range l.Pins {
		attach(d.PinOf(p), p.Net)
	}
	for i, module := range l.Modules {
		for port, inner := range module.Inner {
			p := constraint.Pin{Instance: int32(len(d.Instances) + i), Index: int32(port)}
			attach(p, module.Outer[port])
			l.ports[inner] = append(l.ports[inner], p)
		}
	}
	return l
}

// nearestNet is the net that a pin is on at its own level of the hierarchy, or none.
func (d *design) nearestNet(p constraint.Pin) int32 {
	if d.levels == nil {
		return d.netOf(p)
	}
	if net, connected := d.indexLevels().netOf[p]; connected {
		return int32(len(d.Nets)) + net
	}
	return none
}

// passes reports whether signals go into a module at one of its pins or, if inward is not set, out of it. At an inout pin
// that depends on where the drivers are.
func (d *design) passes(p constraint.Pin, inward bool) bool {
	if direction := d.describe(p).Direction; direction != Inout {
		return inward == (direction == Input)
	}
	return slices.ContainsFunc(d.pinsOn(d.netOf(p)), func(other constraint.Pin) bool {
		return d.drives(other) && d.isInside(other.Instance, d.module(p.Instance)) != inward
	})
}

// loadsOn lists the pins by which a signal leaves a net of the tree or, if backward is set, enters it.
func (d *design) loadsOn(net int32, backward bool) (pins []constraint.Pin) {
	if net == hierarchy.None {
		return nil
	}
	l := d.indexLevels()
	d.spend(objectCost * (len(l.pins[net]) + len(l.ports[net])))
	for _, p := range l.pins[net] {
		leaves := backward && d.drives(p) || !backward && d.isLoad(p)
		if d.isModule(p.Instance) {
			leaves = d.passes(p, !backward)
		}
		if leaves {
			pins = append(pins, p)
		}
	}
	for _, p := range l.ports[net] {
		if d.passes(p, backward) {
			pins = append(pins, p)
		}
	}
	return pins
}

// alongWire lists the pins to which a signal goes next from a driver or from a module's pin. If backward is set, it lists
// those from which the signal comes to a load or to a module's pin.
func (d *design) alongWire(p constraint.Pin, backward bool) (next []constraint.Pin) {
	if !d.isModule(p.Instance) {
		if net, connected := d.indexLevels().netOf[p]; connected {
			return d.loadsOn(net, backward)
		}
		return nil
	}
	module := d.module(p.Instance)
	if d.passes(p, !backward) {
		next = d.loadsOn(module.Inner[p.Index], backward)
	}
	if d.passes(p, backward) {
		next = append(next, d.loadsOn(module.Outer[p.Index], backward)...)
	}
	return next
}

// leafPins replaces each pin of a module by the leaf loads that it leads to or, if backward is set, by its drivers. It
// does not go on to the pins in stops.
func (d *design) leafPins(pins []constraint.Pin, backward bool, stops map[constraint.Pin]bool) (leaves []constraint.Pin) {
	if d.levels == nil {
		return pins
	}
	seen := map[constraint.Pin]bool{}
	var visit func(p constraint.Pin)
	visit = func(p constraint.Pin) {
		if seen[p] {
			return
		}
		seen[p] = true
		if !d.isModule(p.Instance) {
			leaves = append(leaves, p)
			return
		}
		for _, next := range d.alongWire(p, backward) {
			if !stops[next] {
				visit(next)
			}
		}
	}
	for _, p := range pins {
		visit(p)
	}
	return leaves
}
