package design

import (
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/placer"
)

// markUnconnected finds the movable macros that no net connects to anything, and warns of them.
func (b *builder) markUnconnected() {
	var names []string
	movable := 0
	for i, connected := range connectedMacros(&b.Problem) {
		macro := &b.Problem.Macros[i]
		if macro.Fixed {
			continue
		}
		movable++
		if !connected {
			names = append(names, macro.Name)
			b.Macros[i].unconnected = !b.hasTarget(i)
		}
	}
	switch {
	case names == nil:
	case len(names) < movable:
		b.warn("no signal net reaches %s, which can only be kept out of the way: %s",
			words.Count(len(names), "macro"), words.List(names, 5))
	default:
		cause := "no signal net reaches the macros"
		if b.NetCount == 0 {
			cause = b.DEF.File + " has no nets"
		}
		b.warn("%s, so the placement is arbitrary; write the DEF with its netlist linked, or give that with --verilog", cause)
	}
}

// hasTarget reports whether a position in the DEF (with --start given) or a guide region says where macro i should go.
func (b *builder) hasTarget(i int) bool {
	return b.settings.Search.Start == placer.StartGiven && b.Problem.Macros[i].Placed ||
		slices.ContainsFunc(b.Problem.Regions, func(r placer.Region) bool { return r.Guide && slices.Contains(r.Macros, i) })
}

// connectedMacros marks the macros that a net of weight above 0 connects to another object.
func connectedMacros(p *placer.Problem) []bool {
	connected := make([]bool, len(p.Macros))
	for _, net := range p.Nets {
		onOtherObject := func(pin placer.Pin) bool { return pin.On != net.Pins[0].On || pin.Index != net.Pins[0].Index }
		if net.Weight == 0 || !slices.ContainsFunc(net.Pins, onOtherObject) {
			continue
		}
		for _, pin := range net.Pins {
			if pin.On == placer.OnMacro {
				connected[pin.Index] = true
			}
		}
	}
	return connected
}
