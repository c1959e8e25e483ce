package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

func isKnown(l circuit.Level) bool { return l != circuit.Unknown }

// levelsOf goes by the pins of an instance's cell.
func (b *builder) levelsOf(instance int32) []circuit.Level {
	return b.levels[b.firstPin[instance]:b.firstPin[instance+1]]
}

// findConstants carries case analysis, supplies and tie cells through the logic. The first level that a pin gets holds.
func (b *builder) findConstants() {
	c := b.circuit
	b.levels = make([]circuit.Level, len(b.pinOf))
	var changed []constraint.Pin
	set := func(p constraint.Pin, level circuit.Level) {
		if p.Index != none && isKnown(level) && !isKnown(b.levels[b.flatIndex(p)]) {
			b.levels[b.flatIndex(p)], changed = level, append(changed, p)
		}
	}
	evaluate := func(instance int32) {
		levels, pins := b.levelsOf(instance), c.CellOf(instance).Pins
		for i := range pins {
			if out := &pins[i]; out.Function != nil && (out.Floats == nil || out.Floats.Level(levels) == circuit.Low) {
				set(constraint.Pin{Instance: instance, Index: int32(i)}, out.Function.Level(levels))
			}
		}
	}
	for _, cases := range [][]constraint.Case{b.constraints.Cases, c.Tied} {
		for _, held := range cases {
			set(held.Pin, circuit.LevelOf(held.Value))
		}
	}
	for i := range int32(len(c.Instances)) {
		if len(c.CellOf(i).Arcs) == 0 {
			evaluate(i)
		}
	}
	for len(changed) > 0 {
		p := changed[0]
		if changed = changed[1:]; !p.IsPort() {
			evaluate(p.Instance)
		}
		if pin := b.find(p); pin != none && b.drives(pin) {
			for _, sink := range c.PinsOf(int(b.netOf[pin])) {
				set(sink, b.levels[b.flatIndex(p)])
			}
		}
	}
}
