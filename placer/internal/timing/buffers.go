package timing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/circuit"
)

// buffer is a buffer of the library, with a delay that is linear in its load.
type buffer struct {
	// tables has the delay and the slew for a rising and for a falling output.
	tables [2]*table
	// inputCap is the capacitance of the input pin. area is in square microns.
	inputCap, area float32
	// The delay is intrinsic + resistance * load. It includes the delay that the next gate gains or loses because the
	// output slew differs from the typical slew.
	intrinsic, resistance float32
	// trees has, for each tabulated load, the fastest tree that starts with this buffer.
	trees [treeLoadCount]bufferTree
}

// bufferTree is the delay of a tree of buffers, and its area in square microns.
type bufferTree struct{ delay, area float32 }

// Buffer trees are tabulated for treeLoadCount loads: 1/4, 3/8, 1/2, 3/4, 1 fF and so on. These are evenly spaced in the
// bits of a float32, so a shift finds the entry for a load.
const (
	treeLoadCount = 48
	minTreeLoad   = 0.25
	loadStepShift = 22
)

// treeLoad is the load of entry i of the table of buffer trees.
func treeLoad(i int) float32 {
	return math.Float32frombits(math.Float32bits(minTreeLoad) + uint32(i)<<loadStepShift)
}

// locateTreeLoad returns the last table entry at or below a load, and the fraction of the way to the next entry.
func locateTreeLoad(load float32) (i int, fraction float32) {
	i = min(int((math.Float32bits(max(load, minTreeLoad))-math.Float32bits(minTreeLoad))>>loadStepShift), treeLoadCount-2)
	return i, (load - treeLoad(i)) / (treeLoad(i+1) - treeLoad(i))
}

// newBuffer builds the tables of a library buffer. It returns nil if the library lacks its slews or its input
// capacitance.
func newBuffer(b circuit.Buffer, derate float32) *buffer {
	in, _, _ := b.BufferPins()
	capacitance := b.Pins[in].Capacitance
	result := &buffer{inputCap: (capacitance[rise] + capacitance[fall]) / 2, area: b.Area}
	for edge := range result.tables {
		var arcs []*circuit.Arc
		for i := range b.Arcs {
			if b.Arcs[i].Slew[edge] != nil {
				arcs = append(arcs, &b.Arcs[i])
			}
		}
		if arcs == nil || result.inputCap <= 0 {
			return nil
		}
		result.tables[edge] = worstTable(arcs, edge, derate)
	}
	return result
}

// at returns the delay and the output slew, each as the mean of rise and fall.
func (b *buffer) at(slew, load float32) delaySlew {
	rising := b.tables[rise].at(slew, load)
	falling := b.tables[fall].at(slew, load)
	return delaySlew{(rising.delay + falling.delay) / 2, (rising.slew + falling.slew) / 2}
}

// typicalGain is the electrical effort of a buffer in a fast tree: its load divided by its input capacitance.
const typicalGain = 8

// inChain returns the delay and the slew of the buffer in a long chain in which each stage has typicalGain.
func (b *buffer) inChain() (stage delaySlew) {
	// The output slew of one buffer is the input slew of the next. A few rounds let it settle.
	const rounds = 3
	for range rounds {
		stage = b.at(stage.slew, typicalGain*b.inputCap)
	}
	return stage
}

// fitLinearDelay sets intrinsic and resistance from the delays at half and at three times typicalGain. Each picosecond
// of output slew above the given slew adds delayPerSlew to the delay of the next gate.
func (b *buffer) fitLinearDelay(slew, delayPerSlew float32) {
	cost := func(load float32) float32 {
		stage := b.at(slew, load)
		return stage.delay + delayPerSlew*(stage.slew-slew)
	}
	light := typicalGain / 2 * b.inputCap
	heavy := 3 * typicalGain * b.inputCap
	b.resistance = max(cost(heavy)-cost(light), 0) / (heavy - light)
	b.intrinsic = max(cost(light)-b.resistance*light, 0)
}

// afterDriver returns the table of the external driver of a port followed by this buffer.
func (b *buffer) afterDriver(drive *table, edge int) *table {
	outside := drive.at(0, b.inputCap)
	own := b.tables[edge]
	return tabulate(func(_, load float32) delaySlew {
		stage := own.at(outside.slew, load)
		return delaySlew{outside.delay + stage.delay, stage.slew}
	}, &circuit.Table{Y: own.y})
}

// dropDominated drops each buffer for which another is at least as good in input capacitance, intrinsic delay and
// resistance.
func dropDominated(buffers []*buffer) []*buffer {
	slices.SortStableFunc(buffers, func(a, b *buffer) int {
		return cmp.Or(cmp.Compare(a.inputCap, b.inputCap), cmp.Compare(a.intrinsic, b.intrinsic), cmp.Compare(a.resistance, b.resistance))
	})
	var kept []*buffer
	for _, b := range buffers {
		if !slices.ContainsFunc(kept, func(k *buffer) bool { return k.intrinsic <= b.intrinsic && k.resistance <= b.resistance }) {
			kept = append(kept, b)
		}
	}
	return kept
}

// tabulateTrees fills the trees of each buffer by dynamic programming, from the smallest load up. A buffer either
// drives the load itself, or drives 1, 2, 4, 8 or 16 equal subtrees that share the load.
func tabulateTrees(buffers []*buffer) {
	const (
		// Each pass can put one more level of buffers of another size in front of a tree.
		sizingPasses = 3
		maxFanout    = 16
	)
	for i := range treeLoadCount {
		for _, b := range buffers {
			b.trees[i] = bufferTree{b.intrinsic + b.resistance*treeLoad(i), b.area}
		}
		for range sizingPasses {
			for _, b := range buffers {
				for _, next := range buffers {
					// Twice as many buffers each drive half the load, which is two entries lower in the table.
					for branchLoad, fanout := i, float32(1); branchLoad >= 0 && fanout <= maxFanout; branchLoad, fanout = branchLoad-2, 2*fanout {
						if delay := b.intrinsic + b.resistance*fanout*next.inputCap + next.trees[branchLoad].delay; delay < b.trees[i].delay {
							b.trees[i] = bufferTree{delay, b.area + fanout*next.trees[branchLoad].area}
						}
					}
				}
			}
		}
	}
}

// treeFor returns the buffer's tree for a load, with its delay interpolated, and the derivative of that delay by the
// load.
func (b *buffer) treeFor(load float32) (t bufferTree, perLoad float32) {
	i, fraction := locateTreeLoad(load)
	growth := b.trees[i+1].delay - b.trees[i].delay
	return bufferTree{b.trees[i].delay + fraction*growth, b.trees[i].area}, growth / (treeLoad(i+1) - treeLoad(i))
}
