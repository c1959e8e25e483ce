package sdc

import (
	"cmp"
	"slices"

	"dualplace/internal/constraint"
)

const none = constraint.None

// design is a Netlist with the indices that queries need. Each is built when first used.
type design struct {
	*Netlist
	divider string
	spend   func(work int)

	portNames, instanceNames, netNames nameIndex
	// cellNames has the masters, and then the libraries' other cells.
	cellNames nameIndex
	netPins   [][]constraint.Pin
	// levels is nil for a flat netlist.
	levels *levels
}

func newDesign(n *Netlist, spend func(int)) *design {
	d := &design{Netlist: n, divider: string(cmp.Or(n.Divider, '/')), spend: spend}
	d.portNames = nameIndex{count: len(n.Ports), nameOf: func(i int) string { return n.Ports[i].Name }}
	d.instanceNames = nameIndex{count: len(n.Instances), nameOf: func(i int) string { return n.Instances[i].Name }}
	d.netNames = nameIndex{count: len(n.Nets), nameOf: func(i int) string { return n.Nets[i] }}
	var cells []string
	used := map[string]bool{}
	for _, master := range n.Masters {
		cells = append(cells, master.Name)
		used[master.Name] = true
	}
	cells = append(cells, slices.DeleteFunc(slices.Clone(n.LibraryCells), func(name string) bool { return used[name] })...)
	d.cellNames = nameIndex{count: len(cells), nameOf: func(i int) string { return cells[i] }}
	if n.Hierarchy != nil {
		d.addHierarchy()
	}
	return d
}

// master is empty for a cell that the design does not use.
func (d *design) master(index int32) *Master {
	if index == none || int(index) >= len(d.Masters) {
		return &Master{}
	}
	return &d.Masters[index]
}

func (d *design) masterOf(instance int32) *Master {
	if d.isModule(instance) {
		return &d.levels.masters[d.module(instance).Definition]
	}
	return d.master(d.Instances[instance].Master)
}

// describe returns the name, direction and role of a pin. A port has no role.
func (d *design) describe(p constraint.Pin) MasterPin {
	if p.IsPort() {
		return MasterPin{Name: d.Ports[p.Index].Name, Direction: d.Ports[p.Index].Direction}
	}
	return d.masterOf(p.Instance).Pins[p.Index]
}

// drives reports whether a pin or a port drives its net.
func (d *design) drives(p constraint.Pin) bool {
	if p.IsPort() {
		return d.describe(p).Direction.isInput()
	}
	return d.describe(p).Direction.isOutput()
}

// isLoad reports whether a pin or a port is a load of its net. An inout is both driver and load.
func (d *design) isLoad(p constraint.Pin) bool {
	return d.describe(p).Direction == Inout || !d.drives(p)
}

func isSignal(p MasterPin) bool { return p.Direction != Supply }
func isInput(p MasterPin) bool  { return p.Direction.isInput() }
func isOutput(p MasterPin) bool { return p.Direction.isOutput() }

func hasRole(role Role) func(MasterPin) bool { return func(p MasterPin) bool { return p.Role == role } }

func (d *design) pinsOf(instance int32, wanted func(MasterPin) bool) (pins []constraint.Pin) {
	all := d.masterOf(instance).Pins
	d.spend(objectCost + 8*len(all))
	for i, p := range all {
		if wanted(p) {
			pins = append(pins, constraint.Pin{Instance: instance, Index: int32(i)})
		}
	}
	return pins
}

func (d *design) netOf(p constraint.Pin) int32 {
	if d.NetOf == nil {
		return none
	}
	if d.isModule(p.Instance) {
		return d.levels.Nets[d.module(p.Instance).Inner[p.Index]].Flat
	}
	return d.NetOf(p)
}

// pinsOn lists the ports and pins of a net, which may be none.
func (d *design) pinsOn(net int32) []constraint.Pin {
	if net == none {
		return nil
	}
	if d.isLevelNet(net) {
		pins := d.indexLevels().pins[d.levelNet(net).Same]
		d.spend(objectCost * len(pins))
		return pins
	}
	if d.netPins == nil {
		d.netPins = make([][]constraint.Pin, len(d.Nets))
		attach := func(p constraint.Pin) {
			if net := d.netOf(p); net != none && isSignal(d.describe(p)) {
				d.netPins[net] = append(d.netPins[net], p)
			}
		}
		for i := range d.Ports {
			attach(constraint.Port(int32(i)))
		}
		for i := range d.Instances {
			for _, p := range d.pinsOf(int32(i), isSignal) {
				attach(p)
			}
		}
	}
	d.spend(objectCost * len(d.netPins[net]))
	return d.netPins[net]
}

// clockNeighbours lists the pins to which a clock goes next from this pin or, if backward is set, from which it comes.
// Clocks pass nets, combinational cells and clock gates.
func (d *design) clockNeighbours(p constraint.Pin, backward bool) (next []constraint.Pin) {
	leaves, arrives := d.drives, d.isLoad
	if backward {
		leaves, arrives = arrives, leaves
	}
	if d.levels != nil && (d.isModule(p.Instance) || leaves(p)) {
		return d.alongWire(p, backward)
	}
	if leaves(p) {
		return slices.DeleteFunc(slices.Clone(d.pinsOn(d.netOf(p))), func(other constraint.Pin) bool { return !arrives(other) })
	}
	if p.IsPort() {
		return nil
	}
	kind := d.masterOf(p.Instance).Kind
	passes := func(input MasterPin) bool {
		return isInput(input) && (kind == Combinational || kind == ClockGate && input.Role == ClockPin)
	}
	switch {
	case backward:
		return d.pinsOf(p.Instance, passes)
	case passes(d.describe(p)):
		return d.pinsOf(p.Instance, isOutput)
	}
	return nil
}

// walkClockNetwork visits once each pin that a clock can reach from start, or come from if backward is set. It goes on
// only from the pins for which visit returns true.
func (d *design) walkClockNetwork(start []constraint.Pin, backward bool, visit func(constraint.Pin) bool) {
	seen := map[constraint.Pin]bool{}
	for pending := slices.Clone(start); len(pending) > 0; {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		d.spend(objectCost)
		if !seen[p] {
			seen[p] = true
			if visit(p) {
				pending = append(pending, d.clockNeighbours(p, backward)...)
			}
		}
	}
}
