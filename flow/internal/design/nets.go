package design

import (
	"fmt"
	"maps"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
)

// netlist turns the connections of the DEF into pins.
type netlist struct {
	*builder
	// ioPins has one entry for each of DEF.Pins.
	ioPins []ioPin
	// cellSupply marks the DEF.PinNames that are supply pins on standard cells.
	cellSupply  []bool
	unknownPins map[string]bool
}

// addNets adds the signal nets that have two or more pins, with the weights of the DEF or the settings.
func (b *builder) addNets() error {
	n := netlist{builder: b, ioPins: b.addIOPins(), cellSupply: b.cellSupplyNames(), unknownPins: map[string]bool{}}
	rules := make([]patterns, len(b.settings.Nets))
	for i, rule := range b.settings.Nets {
		rules[i] = compile(rule.Names)
	}
	total := 0
	for i := range b.DEF.Nets {
		total += len(b.DEF.Nets[i].Connections)
		for _, c := range b.DEF.Nets[i].Connections {
			if isIOPin(c) {
				total += int(n.ioPins[c.Pin].count)
			}
		}
	}
	// The pins of all nets share one allocation. unusedPins is the part that is left.
	unusedPins := make([]placer.Pin, total)
	b.Problem.Nets = make([]placer.Net, 0, len(b.DEF.Nets))
	for i := range b.DEF.Nets {
		net := &b.DEF.Nets[i]
		weight := max(net.Weight, 0)
		for k, rule := range rules {
			if rule.match(net.Name) {
				weight = b.settings.Nets[k].Weight
			}
		}
		if pins := n.appendPins(unusedPins[:0], net); len(pins) >= 2 {
			b.Problem.Nets = append(b.Problem.Nets, placer.Net{Weight: weight, Pins: slices.Clip(pins)})
			b.signalNets = append(b.signalNets, int32(i))
			unusedPins = unusedPins[len(pins):]
		}
	}
	if len(n.unknownPins) > 0 {
		b.warn("nets use pins that the LEF lacks, which are taken to lie at the master's centre: %s",
			words.List(slices.Sorted(maps.Keys(n.unknownPins)), 5))
	}
	for k, rule := range rules {
		if err := rule.unused("net", nil); err != nil {
			return fmt.Errorf("nets, entry %d: %w", k+1, err)
		}
	}
	return nil
}

// appendPins appends the pins of a net. It returns nil for a power or ground net, which is known by its own USE or by
// that of a pin.
func (n *netlist) appendPins(pins []placer.Pin, net *lefdef.Net) []placer.Pin {
	if net.Use.Supply() {
		return nil
	}
	for _, c := range net.Connections {
		switch {
		case c.Component == lefdef.OnIOPin:
			if n.ioPins[c.Pin].count == 0 {
				return nil
			}
			pins = append(pins, placer.Pin{On: placer.OnTerminal, Index: n.ioPins[c.Pin].first})
		case n.roles[c.Component].kind == cell:
			if n.cellSupply[c.Pin] {
				return nil
			}
			pins = append(pins, placer.Pin{On: placer.OnCell, Index: n.roles[c.Component].index})
		default:
			pin, supply := n.pinWithPosition(c)
			if supply {
				return nil
			}
			pins = append(pins, pin)
		}
	}
	// The second and later ports of IO pins come last, so that the k-th pin of the net is its k-th connection.
	for _, c := range net.Connections {
		for k := int32(1); isIOPin(c) && k < n.ioPins[c.Pin].count; k++ {
			pins = append(pins, placer.Pin{On: placer.OnTerminal, Index: n.ioPins[c.Pin].first + k})
		}
	}
	return pins
}

// pinWithPosition converts a pin whose exact position counts: a pin of a macro, or a pin of a fixed instance, which
// becomes a terminal.
func (n *netlist) pinWithPosition(c lefdef.Connection) (pin placer.Pin, supply bool) {
	component := &n.DEF.Components[c.Component]
	m, name := n.masters[component.Master], n.DEF.PinNames[c.Pin]
	found, known := n.pin(m, name)
	if !known {
		n.unknownPins[m.Name+"/"+name] = true
	}
	if found.supply {
		return pin, true
	}
	if owner := n.roles[c.Component]; owner.kind == macro {
		return placer.Pin{On: placer.OnMacro, Index: owner.index, X: int32(found.centre.X), Y: int32(found.centre.Y)}, false
	}
	terminal := placer.Terminal{Free: true}
	if component.Status != lefdef.Unplaced {
		terminal = placer.Terminal{At: region.LocatePoint(inputs.PlacementOf(component), m.size, found.centre)}
	}
	return placer.Pin{On: placer.OnTerminal, Index: n.addTerminal(terminal, "")}, false
}

func (b *builder) addTerminal(terminal placer.Terminal, name string) int32 {
	b.Problem.Terminals = append(b.Problem.Terminals, terminal)
	b.TerminalNames = append(b.TerminalNames, name)
	return int32(len(b.TerminalNames) - 1)
}

// cellSupplyNames marks the DEF.PinNames that are power or ground on every master that has them, not counting the
// masters of macros. Deciding by name saves a look-up in the master for each of millions of pins.
func (b *builder) cellSupplyNames() []bool {
	supply := map[string]bool{}
	for _, m := range b.masters {
		if b.kindOf(m) == macro {
			continue
		}
		for _, pin := range m.lef.Pins {
			always, seen := supply[pin.Name]
			supply[pin.Name] = pin.Use.Supply() && (always || !seen)
		}
	}
	marks := make([]bool, len(b.DEF.PinNames))
	for i, name := range b.DEF.PinNames {
		marks[i] = supply[name]
	}
	return marks
}
