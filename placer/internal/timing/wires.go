package timing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// wireModel forecasts the delay of nets once a flow has buffered them for speed.
//
// Behind a buffer, a wire's delay grows with the square of its length up to the best spacing of repeaters, and in
// proportion from there on.
type wireModel struct {
	// resistance and capacitance are those of a unit of length.
	resistance, capacitance float32
	// perPin is the wire that a pin adds by being off its cell's centre.
	perPin float32
	// slewPerDelay is the slew that a wire's RC makes of a step.
	slewPerDelay float32
	derate       float32

	// buffers is empty, and portBuffer nil, if the libraries have none.
	buffers      []*buffer
	portBuffer   *buffer
	firstBuffers [treeLoads][treeLoads]*buffer
	// stage and slew are the usual delay and slew of a buffer in a tree. Each picosecond more costs the next gate slewCost.
	stage, slew, slewCost float32
	// A wire's repeaters are of one size, stand spacing apart, and add nearDelay to each unit of its length.
	repeater           *buffer
	spacing, nearDelay float32
}

// What physics leaves open. These are set by OpenROAD's slacks for the same places of the cells.
const (
	// pinOffset is the wire that a pin adds, in sides of a square of the mean cell's area.
	pinOffset = 0.25
	// rankFade is the share of a sink's load that is felt by those one rank more urgent.
	rankFade = 0.6
	// The flow saves area by using up a share of the time that a sink has to spare, up to so many buffers' delay.
	spareUsed     = 0.5
	mostSpareUsed = 4.0
	// Macros push repeaters from their places. Up to this share of their spacing, that costs nothing.
	harmlessCrossing = 0.5
	// The placer, which goes on after the buffering, draws the first buffer this share of the way to its sinks.
	bufferDrift = 0.2
	// areaKept is the share of the fastest trees' area that is left when the flow has given up a little speed for it.
	areaKept = 0.6
)

func newWireModel(p *problem.Problem, microns float64) *wireModel {
	c := circuit.Unseal(p.Timing)
	span := float64(min(c.SlewSpan, 0.9))
	w := &wireModel{
		resistance: c.Wire.Resistance * float32(microns), capacitance: c.Wire.Capacitance * float32(microns),
		slewPerDelay: float32(math.Log((1+span)/(1-span))/span) * c.SlewSpan, derate: float32(c.Constraints.Late.DataNet), spacing: -never,
	}
	var area float64
	for _, cell := range p.Cells {
		area += float64(cell.Width) * float64(cell.Height) / float64(len(p.Cells))
	}
	w.perPin = float32(pinOffset * math.Sqrt(area) / float64(max(p.UnitsPerMicron, 1)) / microns)
	for _, b := range c.Buffers {
		if made := newBuffer(b, float32(c.Constraints.Late.DataCell)); made != nil {
			w.buffers = append(w.buffers, made)
		}
	}
	if len(w.buffers) > 0 {
		w.chooseBuffers()
	}
	return w
}

func (w *wireModel) chooseBuffers() {
	fastest := slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(a.inChain().delay, b.inChain().delay) })
	usual := fastest.inChain()
	if w.stage, w.slew = usual.delay, usual.slew; w.slew > 0 {
		w.slewCost = max(fastest.at(3*w.slew, usualGain*fastest.input).delay-usual.delay, 0) / (2 * w.slew)
	}
	for _, b := range w.buffers {
		b.fit(w.slew, w.slewCost)
	}
	w.buffers = unbeaten(w.buffers)
	growTrees(w.buffers)
	w.chooseFirstBuffers()
	thrift := func(b *buffer) float32 { return b.area * (b.intrinsic + b.resistance*usualGain*fastest.input) }
	w.portBuffer = slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(thrift(a), thrift(b)) })
	// Bakoglu's optimum: the repeaters take as long by themselves as the wire between them.
	rc := w.resistance * w.capacitance
	stage := func(b *buffer) float32 { return b.intrinsic + b.resistance*b.input }
	near := func(b *buffer) float32 { return b.resistance*w.capacitance + w.resistance*b.input }
	w.repeater = slices.MinFunc(w.buffers, func(a, b *buffer) int {
		return cmp.Compare(near(a)+sqrt(2*rc*stage(a)), near(b)+sqrt(2*rc*stage(b)))
	})
	if w.nearDelay = near(w.repeater); rc > 0 && stage(w.repeater) > 0 {
		w.spacing = sqrt(2 * stage(w.repeater) / rc)
	}
}

func (w *wireModel) rebuffers() bool { return len(w.buffers) > 0 }

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// flight is the delay of a repeated wire of a length, less that of its first buffer, and its growth with that length.
func (w *wireModel) flight(length float32) (delay, slope float32) {
	rc, bare := w.resistance*w.capacitance, length
	if bare > w.spacing {
		bare = w.spacing
	}
	slope = w.nearDelay + rc*bare
	return slope*length - rc*bare*bare/2, slope
}

// steinerLength is the expected length of a tree that joins so many pins in a box.
func (w *wireModel) steinerLength(box netlist.Box, pins int) float32 {
	length := box.HalfPerimeter() + w.perPin*float32(pins)
	if pins > 3 {
		length += 0.7 * (sqrt(float32(pins)) - sqrt(3)) * sqrt((box.X1-box.X0)*(box.Y1-box.Y0))
	}
	return length
}

// firstBuffer is the one that starts the fastest tree for a driver and a load. There must be buffers.
func (w *wireModel) firstBuffer(resistance, load float32) *buffer {
	i, _ := treeLoadAt(resistance * resistanceScale)
	j, _ := treeLoadAt(load)
	return w.firstBuffers[i][j]
}

// resistanceScale lets the treeLoads serve as a scale of resistances.
const resistanceScale = 16

func (w *wireModel) chooseFirstBuffers() {
	for i := range treeLoads {
		for j := range treeLoads {
			delay := func(b *buffer) float32 { return treeLoad(i+1)/resistanceScale*b.input + b.trees[j].delay }
			w.firstBuffers[i][j] = slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(delay(a), delay(b)) })
		}
	}
}
