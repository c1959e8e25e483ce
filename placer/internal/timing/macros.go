package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// surveyMacros counts the macros' signal pins, and finds the macros that no clock reaches.
func (b *builder) surveyMacros() {
	c, found := b.circuit, &b.findings
	isMacro := make([]bool, len(c.Instances))
	for _, macro := range c.Macros {
		isMacro[macro] = true
		if b.lacksClock(macro) {
			found.UnclockedMacros = append(found.UnclockedMacros, c.Instances[macro].Name)
		}
	}
	b.macroPins = map[constraint.Pin]bool{}
	for pin := range int32(len(c.Pins)) {
		p := c.Pins[pin]
		if p.IsPort() || !isMacro[p.Instance] || b.has(pin, unread) || len(c.PinsOf(int(b.netOf[pin]))) < 2 {
			continue
		}
		switch {
		case p.Index == none:
		case b.isConstant(pin):
			continue
		case b.clocksAt(pin).live != nil:
			found.TimedMacroPins++
		default:
			b.macroPins[p] = true
		}
		found.MacroPins++
	}
}

// lacksClock reports whether an instance has clock pins, and no clock at any of them.
func (b *builder) lacksClock(instance int32) (lacks bool) {
	for _, a := range b.circuit.CellOf(instance).Arcs {
		if a.Kind != circuit.Launch && !a.Kind.IsCheck() {
			continue
		}
		if pin := b.findPin(constraint.Pin{Instance: instance, Index: a.From}); pin != none && b.clocksAt(pin).live != nil {
			return false
		}
		lacks = true
	}
	return lacks
}

// reportMacros finds the worst slack at the pins of each macro, and counts the pins that timed paths pass. The required
// times must be known.
func (t *Timer) reportMacros(details *circuit.Details) {
	details.MacroSlacks = map[int32]float32{}
	timed := map[constraint.Pin]bool{}
	lower := func(pin int32, slack float32) {
		if slack == infinity || int(pin) >= len(t.circuit.Pins) || t.pointOfPin[pin] != none && t.anchorAt(t.pointOfPin[pin]) == nil {
			return
		}
		p := t.circuit.Pins[pin]
		if t.macroPins[p] {
			timed[p] = true
		}
		if a := t.anchorAt(t.pointOfPin[pin]); a != nil && a.onMacro {
			if worst, known := details.MacroSlacks[p.Instance]; !known || slack < worst {
				details.MacroSlacks[p.Instance] = slack
			}
		}
	}
	for pin, slack := range t.pinSlacks(t.slacks) {
		lower(pin, slack)
	}
	for node := range int32(t.nodeCount()) {
		for _, e := range t.fanin(node) {
			slack := t.slackAt(e.from, t.requiredThrough(e, node))
			lower(t.arcs[e.arc].from, slack)
			lower(t.arcs[e.arc].to, slack)
		}
	}
	details.TimedMacroPins += len(timed)
}
