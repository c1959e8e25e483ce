package timing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/circuit"
)

// buffer is a buffer of the library, with a delay that is linear in its load.
type buffer struct {
	tables      [2]*table
	input, area float32
	// intrinsic and resistance include what its slew, where that differs from the usual one, costs the next gate.
	intrinsic, resistance float32
	// trees has the fastest tree from its input for each of the treeLoads.
	trees [treeLoads]tree
}

// tree is a tree of buffers.
type tree struct{ delay, area float32 }

// The loads are 1/4, 3/8, 1/2, 3/4, 1 and so on, which are evenly spaced in the bits of a float32.
const (
	treeLoads     = 48
	lightestLoad  = 0.25
	loadStepShift = 22
)

func treeLoad(i int) float32 {
	return math.Float32frombits(math.Float32bits(lightestLoad) + uint32(i)<<loadStepShift)
}

// treeLoadAt is the last of the treeLoads below a load, and the load's share of the way to the next.
func treeLoadAt(load float32) (i int, share float32) {
	i = min(int((math.Float32bits(max(load, lightestLoad))-math.Float32bits(lightestLoad))>>loadStepShift), treeLoads-2)
	return i, (load - treeLoad(i)) / (treeLoad(i+1) - treeLoad(i))
}

func newBuffer(b circuit.Buffer, derate float32) *buffer {
	in, _, _ := b.BufferPins()
	capacitance := b.Pins[in].Capacitance
	made := &buffer{input: (capacitance[rise] + capacitance[fall]) / 2, area: b.Area}
	for edge := range made.tables {
		var arcs []*circuit.Arc
		for i := range b.Arcs {
			if b.Arcs[i].Slew[edge] != nil {
				arcs = append(arcs, &b.Arcs[i])
			}
		}
		if arcs == nil || made.input <= 0 {
			return nil
		}
		made.tables[edge] = worstOf(arcs, edge, derate)
	}
	return made
}

// at is the mean of both edges.
func (b *buffer) at(slew, load float32) delaySlew {
	up, down := b.tables[rise].at(slew, load), b.tables[fall].at(slew, load)
	return delaySlew{(up.delay + down.delay) / 2, (up.slew + down.slew) / 2}
}

// usualGain is the load of a buffer in a fast tree, over its own input.
const usualGain = 8

// inChain is the buffer's delay and slew among others like it.
func (b *buffer) inChain() (stage delaySlew) {
	for range 3 {
		stage = b.at(stage.slew, usualGain*b.input)
	}
	return stage
}

// fit makes the delay linear. Each picosecond of slew beyond the usual costs the next gate slewCost.
func (b *buffer) fit(slew, slewCost float32) {
	cost := func(load float32) float32 {
		stage := b.at(slew, load)
		return stage.delay + slewCost*(stage.slew-slew)
	}
	light, heavy := usualGain/2*b.input, 3*usualGain*b.input
	b.resistance = max(cost(heavy)-cost(light), 0) / (heavy - light)
	b.intrinsic = max(cost(light)-b.resistance*light, 0)
}

// behind is the table of a port's driver with this buffer after it.
func (b *buffer) behind(drive *table, edge int) *table {
	outside, own := drive.at(0, b.input), b.tables[edge]
	return sample(func(_, load float32) delaySlew {
		stage := own.at(outside.slew, load)
		return delaySlew{outside.delay + stage.delay, stage.slew}
	}, &circuit.Table{Y: own.y})
}

// unbeaten drops the buffers that another is at least as good as in input, intrinsic delay and resistance.
func unbeaten(buffers []*buffer) []*buffer {
	slices.SortStableFunc(buffers, func(a, b *buffer) int {
		return cmp.Or(cmp.Compare(a.input, b.input), cmp.Compare(a.intrinsic, b.intrinsic), cmp.Compare(a.resistance, b.resistance))
	})
	var kept []*buffer
	for _, b := range buffers {
		if !slices.ContainsFunc(kept, func(k *buffer) bool { return k.intrinsic <= b.intrinsic && k.resistance <= b.resistance }) {
			kept = append(kept, b)
		}
	}
	return kept
}

// growTrees finds each buffer's trees. A buffer drives the load itself, or some equal buffers that share it.
func growTrees(buffers []*buffer) {
	const sizingSteps = 3
	for i := range treeLoads {
		for _, b := range buffers {
			b.trees[i] = tree{b.intrinsic + b.resistance*treeLoad(i), b.area}
		}
		for range sizingSteps {
			for _, b := range buffers {
				for _, next := range buffers {
					// Two steps down the loads is half the load.
					for share, count := i, float32(1); share >= 0 && count <= 16; share, count = share-2, 2*count {
						if delay := b.intrinsic + b.resistance*count*next.input + next.trees[share].delay; delay < b.trees[i].delay {
							b.trees[i] = tree{delay, b.area + count*next.trees[share].area}
						}
					}
				}
			}
		}
	}
}

// treeFor is the delay and the area of the buffer's tree for a load, and the growth of that delay with the load.
func (b *buffer) treeFor(load float32) (t tree, perLoad float32) {
	i, share := treeLoadAt(load)
	growth := b.trees[i+1].delay - b.trees[i].delay
	return tree{b.trees[i].delay + share*growth, b.trees[i].area}, growth / (treeLoad(i+1) - treeLoad(i))
}
