package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

func isKnown(l circuit.Level) bool { return l != circuit.Unknown }

// levelsOf returns the constant values of an instance's pins, in the order of its library cell.
func (b *builder) levelsOf(instance int32) []circuit.Level {
	return b.levels[b.firstPin[instance]:b.firstPin[instance+1]]
}

// propagateConstants carries the values of set_case_analysis, supply nets and tie cells through the logic. A pin keeps
// the first value that it gets.
func (b *builder) propagateConstants() {
	c := b.circuit
	b.levels = make([]circuit.Level, len(b.pinOf))
	var changed []constraint.Pin
	set := func(p constraint.Pin, level circuit.Level) {
		if p.Index != none && isKnown(level) && !isKnown(b.levels[b.flatIndex(p)]) {
			b.levels[b.flatIndex(p)] = level
			changed = append(changed, p)
		}
	}
	closeGate := func(instance int32) {
		for i, out := range c.CellOf(instance).Pins {
			if out.Direction == circuit.Output && out.Function == nil {
				set(constraint.Pin{Instance: instance, Index: int32(i)}, circuit.Low)
			}
		}
	}
	evaluate := func(instance int32) {
		levels := b.levelsOf(instance)
		pins := c.CellOf(instance).Pins
		for i := range pins {
			if pins[i].ClosesGate && levels[i] == circuit.Low {
				closeGate(instance)
			}
			if out := &pins[i]; out.Function != nil && (out.Floats == nil || out.Floats.Level(levels) == circuit.Low) {
				set(constraint.Pin{Instance: instance, Index: int32(i)}, out.Function.Level(levels))
			}
		}
	}
	for _, cases := range [][]constraint.Case{b.constraints.Cases, c.Tied} {
		for _, constant := range cases {
			set(constant.Pin, circuit.LevelOf(constant.Value))
		}
	}
	for i := range int32(len(c.Instances)) {
		if len(c.CellOf(i).Arcs) == 0 {
			evaluate(i)
		}
	}
	for len(changed) > 0 {
		p := changed[0]
		changed = changed[1:]
		if !p.IsPort() {
			evaluate(p.Instance)
		}
		b.passConstant(p, set)
	}
}

// passConstant gives the level of a pin to the loads of its net. As in OpenSTA, the inout pin of a cell neither
// gives nor takes one.
func (b *builder) passConstant(p constraint.Pin, set func(constraint.Pin, circuit.Level)) {
	pin := b.findPin(p)
	if pin == none || !b.isDriver(pin) || b.isLoad(pin) && !p.IsPort() {
		return
	}
	for sink := b.circuit.Start[b.netOf[pin]]; sink < b.circuit.Start[b.netOf[pin]+1]; sink++ {
		if b.isLoad(sink) && (!b.isDriver(sink) || b.circuit.Pins[sink].IsPort()) {
			set(b.circuit.Pins[sink], b.levels[b.flatIndex(p)])
		}
	}
}
