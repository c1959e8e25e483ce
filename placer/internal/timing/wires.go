package timing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// wireModel estimates the delay of nets after a flow has buffered them for timing.
//
// After a buffer, the delay of a wire grows with the square of its length up to the best repeater spacing, and linearly
// from there on.
type wireModel struct {
	// resistance and capacitance are those of a unit of length.
	resistance, capacitance float32
	// lengthPerPin is the wire length that a pin adds because it is not at the centre of its cell.
	lengthPerPin float32
	// slewPerDelay is the slew that a wire adds for each picosecond of its Elmore delay.
	slewPerDelay float32
	// derate is the factor of set_timing_derate on the delays of data nets.
	derate float32

	// buffers is empty, and portBuffer nil, if the libraries have none.
	buffers    []*buffer
	portBuffer *buffer
	// firstBuffers is the table of firstBuffer, by driver resistance and load.
	firstBuffers [treeLoadCount][treeLoadCount]*buffer
	// bufferDelay and typicalSlew are the delay and the output slew of the fastest buffer in a tree.
	bufferDelay, typicalSlew float32
	// delayPerSlew is the delay that a gate gains for each picosecond of input slew above typicalSlew.
	delayPerSlew float32
	// repeater is the buffer for long wires.
	repeater *buffer
	// repeaterSpacing is the best distance between repeaters. It is infinity if there are none.
	repeaterSpacing float32
	// linearDelay is the delay for each unit of length that comes from the repeater's resistance and input capacitance.
	linearDelay float32
}

// These constants describe the flow, not the physics. They are fitted to the slacks that OpenROAD reports for the same
// cell positions.
const (
	// pinOffset is the wire length that a pin adds, as a fraction of the side of a square with the mean cell area.
	// Higher: short nets are slower.
	pinOffset = 0.25
	// classLoadFactor is the fraction of a sink's load that delays the sinks of the next more critical slack class.
	// Higher: buffer trees isolate critical sinks less well.
	classLoadFactor = 0.6
	// The flow saves area by slowing a sink by recoveredSlackFraction of its extra slack, but by at most
	// maxRecoveredBufferDelays buffer delays. Higher: sinks that are not critical come closer to being so.
	recoveredSlackFraction   = 0.5
	maxRecoveredBufferDelays = 4.0
	// harmlessCrossing is the longest blocked stretch that adds no delay, as a fraction of the repeater spacing. Lower:
	// wires over macros are slower.
	harmlessCrossing = 0.5
	// bufferDrift is the fraction of the way to its sinks by which placement, which goes on after buffering, moves the
	// first buffer from the driver. Higher: the driver sees more wire.
	bufferDrift = 0.2
	// areaKept is the fraction of the area of the fastest trees that remains after the flow's area recovery.
	areaKept = 0.6
)

func newWireModel(p *problem.Problem, microns float64) *wireModel {
	c := circuit.Unseal(p.Timing)

	w := &wireModel{
		resistance:      c.Wire.Resistance * float32(microns),
		capacitance:     c.Wire.Capacitance * float32(microns),
		slewPerDelay:    stepResponseSlew(c.SlewSpan),
		derate:          float32(c.Constraints.Late.DataNet),
		repeaterSpacing: infinity,
	}
	var meanArea float64
	for _, cell := range p.Cells {
		meanArea += float64(cell.Width) * float64(cell.Height) / float64(len(p.Cells))
	}
	w.lengthPerPin = float32(pinOffset * math.Sqrt(meanArea) / float64(max(p.UnitsPerMicron, 1)) / microns)
	for _, b := range c.Buffers {
		if usable := newBuffer(b, float32(c.Constraints.Late.DataCell)); usable != nil {
			w.buffers = append(w.buffers, usable)
		}
	}
	if len(w.buffers) > 0 {
		w.chooseBuffers()
	}
	return w
}

// stepResponseSlew returns the slew at the end of an RC stage after a step, in units of its Elmore delay. slewSpan is the
// fraction of the voltage swing between the slew thresholds.
func stepResponseSlew(slewSpan float32) float32 {
	// An exponential never covers the whole swing, so a wider span is extrapolated from this one.
	const widestSpan = 0.9
	span := float64(min(slewSpan, widestSpan))
	return float32(math.Log((1+span)/(1-span))/span) * slewSpan
}

// chooseBuffers fits the buffers' linear models, tabulates their trees, and picks the port buffer and the repeater.
func (w *wireModel) chooseBuffers() {
	fastest := slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(a.inChain().delay, b.inChain().delay) })
	typical := fastest.inChain()
	w.bufferDelay, w.typicalSlew = typical.delay, typical.slew
	if w.typicalSlew > 0 {
		w.delayPerSlew = max(fastest.at(3*w.typicalSlew, typicalGain*fastest.inputCap).delay-typical.delay, 0) / (2 * w.typicalSlew)
	}
	for _, b := range w.buffers {
		b.fitLinearDelay(w.typicalSlew, w.delayPerSlew)
	}
	w.buffers = dropDominated(w.buffers)
	tabulateTrees(w.buffers)
	w.chooseFirstBuffers()
	areaDelayProduct := func(b *buffer) float32 { return b.area * (b.intrinsic + b.resistance*typicalGain*fastest.inputCap) }
	w.portBuffer = slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(areaDelayProduct(a), areaDelayProduct(b)) })
	// Bakoglu's optimum: the repeaters take as long by themselves as the wire between them.
	rc := w.resistance * w.capacitance
	selfDelay := func(b *buffer) float32 { return b.intrinsic + b.resistance*b.inputCap }
	linearDelay := func(b *buffer) float32 { return b.resistance*w.capacitance + w.resistance*b.inputCap }
	w.repeater = slices.MinFunc(w.buffers, func(a, b *buffer) int {
		return cmp.Compare(linearDelay(a)+sqrt(2*rc*selfDelay(a)), linearDelay(b)+sqrt(2*rc*selfDelay(b)))
	})
	w.linearDelay = linearDelay(w.repeater)
	if rc > 0 && selfDelay(w.repeater) > 0 {
		w.repeaterSpacing = sqrt(2 * selfDelay(w.repeater) / rc)
	}
}

// hasBuffers reports whether the flow can insert buffers. If not, the netlist is timed as it is.
func (w *wireModel) hasBuffers() bool { return len(w.buffers) > 0 }

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// wireDelay returns the delay of a wire with repeaters, without that of its first buffer, and its derivative by the
// length.
func (w *wireModel) wireDelay(length float32) (delay, slope float32) {
	rc, segment := w.resistance*w.capacitance, length
	if segment > w.repeaterSpacing {
		segment = w.repeaterSpacing
	}
	slope = w.linearDelay + rc*segment
	return slope*length - rc*segment*segment/2, slope
}

// steinerLength estimates the length of a Steiner tree from the bounding box and the number of its pins.
func (w *wireModel) steinerLength(box netlist.Box, pins int) float32 {
	length := box.HalfPerimeter() + w.lengthPerPin*float32(pins)
	if pins > 3 {
		// A Steiner tree of n random pins in an area A is about steinerFactor * sqrt(n*A) long. Up to three pins, the
		// half-perimeter is exact.
		const steinerFactor = 0.7
		length += steinerFactor * (sqrt(float32(pins)) - sqrt(3)) * sqrt((box.X1-box.X0)*(box.Y1-box.Y0))
	}
	return length
}

// firstBuffer returns the root buffer of the fastest tree for a driver's resistance and a load. The model must have
// buffers.
func (w *wireModel) firstBuffer(resistance, load float32) *buffer {
	i, _ := locateTreeLoad(resistance * resistanceScale)
	j, _ := locateTreeLoad(load)
	return w.firstBuffers[i][j]
}

// resistanceScale maps a resistance onto the scale of treeLoad, which then also indexes resistances, from 1/64 kilohm
// up.
const resistanceScale = 16

func (w *wireModel) chooseFirstBuffers() {
	for i := range treeLoadCount {
		for j := range treeLoadCount {
			delay := func(b *buffer) float32 { return treeLoad(i+1)/resistanceScale*b.inputCap + b.trees[j].delay }
			w.firstBuffers[i][j] = slices.MinFunc(w.buffers, func(a, b *buffer) int { return cmp.Compare(delay(a), delay(b)) })
		}
	}
}
