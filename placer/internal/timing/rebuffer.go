package timing

import "dualplace/placer/internal/netlist"

// bufferedNet is the estimate for a net after the flow has buffered it.
type bufferedNet struct {
	// load is the capacitance that the driver sees.
	load riseFall
	// length is the length of all its wire, and area that of its buffers in square microns.
	length, area float32
}

// bufferNets estimates how a flow will buffer each net, from the endpoints backward. It leaves in the signal of each
// pin the delay from the driver, and in slew[rise] the slew that the wire adds.
//
// As in van Ginneken's algorithm, the driver drives the most critical sinks directly, and a tree of buffers isolates
// the others. In that tree too the critical sinks are nearest to the root, and count for most of its load (Golumbic's
// combinatorial merging).
func (t *Timer) bufferNets() {
	for pin := range t.roughRequired {
		t.roughRequired[pin] = infinity
	}
	for i := range t.checks {
		c := &t.checks[i]
		t.roughRequired[c.pin] = smaller(t.roughRequired[c.pin], smaller(c.captureTime[rise], c.captureTime[fall]))
	}
	for i := len(t.stages) - 1; i >= 0; i-- {
		s, net := &t.stages[i], &t.nets[i]
		first := t.circuit.Start[s.net]
		end := t.circuit.Start[s.net+1]
		if s.ideal {
			*net = bufferedNet{load: s.pinLoad}
			clear(t.signals[first:end])
		} else {
			t.bufferNet(s, net)
		}
		required := infinity
		firstArc := int32(0)
		for pin := first; pin < end; pin++ {
			required = smaller(required, t.roughRequired[pin]-t.signals[pin].delay)
		}
		if i > 0 {
			firstArc = t.stages[i-1].endArc
		}
		for _, a := range t.arcs[firstArc:s.endArc] {
			if isCombinational(a.cellArc) {
				t.roughRequired[a.from] = smaller(t.roughRequired[a.from], required-a.intrinsic-a.resistance*net.load[rise])
			}
		}
	}
}

// slackClasses is the number of classes into which the sinks of a net are sorted by slack. Each is half a buffer delay
// wide, and the last takes all the rest. Higher: more ways to buffer a net are tried, which takes longer.
const slackClasses = 12

// sinkClass sums up the sinks of one slack class.
type sinkClass struct {
	sinks int
	box   netlist.Box
	// load is the capacitance of their pins.
	load float32
	// extraSlack is the least slack that one of them has above the most critical sink of the net.
	extraSlack float32
	// farthest is their greatest distance from the driver.
	farthest float32
}

// buffering is a way to buffer a net: the driver drives the classes before firstBuffered directly, and the others
// through a tree. If firstBuffered is slackClasses, there is no tree.
type buffering struct {
	firstBuffered int
	// load is the load on the driver. extraSlack and farthest are those of the class firstBuffered.
	load, extraSlack, farthest float32
	tree                       bufferTree
}

// bufferNet estimates the buffering of one net. The required times of its sinks must be known.
func (t *Timer) bufferNet(s *stage, net *bufferedNet) {
	w := t.wires
	first := t.circuit.Start[s.net]
	points := t.pointsOf(s.net)
	driverAt := t.positions[t.pointOfPin[s.driver]]
	signals := t.signals[first:][:len(points)]
	required := t.roughRequired[first:][:len(points)]
	behindTree := t.behindTree[first:][:len(points)]
	box := emptyBox
	farthest := float32(0)
	minRequired := infinity
	for i, point := range points {
		// Until the loop below, the signal is scratch space: delay holds the sink's distance, and slew[0] its required
		// time at the driver.
		length := distance(driverAt, t.positions[point])
		wireDelay, _ := w.wireDelay(length)
		signals[i] = signal{length, riseFall{required[i] - wireDelay}}
		box = extendBox(box, t.positions[point])
		farthest = larger(farthest, length)
		minRequired = smaller(minRequired, required[i]-wireDelay)
	}
	net.length = w.steinerLength(box, len(points))
	pinLoad := (s.pinLoad[rise] + s.pinLoad[fall]) / 2
	best := buffering{firstBuffered: slackClasses, load: pinLoad + w.capacitance*net.length}
	// Buffering is tried only if the net's RC delay is above a threshold. With one sink, a buffer must save more than its
	// own delay. With several, isolating the less critical ones pays much sooner.
	threshold := w.bufferDelay
	if len(points) > 2 {
		threshold /= 4
	}
	if w.hasBuffers() && (best.load > s.maxLoad || (s.resistance+w.resistance*farthest)*best.load > threshold) {
		best = t.bestBuffering(s, net.length, minRequired)
		best.load += w.capacitance * bufferDrift * smaller(best.farthest, w.repeaterSpacing)
	}
	for i := range signals {
		length := signals[i].delay
		extraSlack := larger(0, signals[i].slew[0]-minRequired)
		isSink := first+int32(i) != s.driver
		behindTree[i] = isSink && best.firstBuffered < slackClasses && w.slackClassOf(extraSlack) >= best.firstBuffered
		if behindTree[i] {
			wireDelay, _ := w.wireDelay(length)
			lastSegment := smaller(length, w.repeaterSpacing)
			areaRecovery := smaller(recoveredSlackFraction*(extraSlack-best.extraSlack), maxRecoveredBufferDelays*w.bufferDelay)
			delay := best.tree.delay + w.derate*(wireDelay+t.blockageDelay(driverAt, t.positions[points[i]])) + areaRecovery
			// Only the wire after the last repeater degrades the slew.
			signals[i] = signal{delay, riseFall{w.slewPerDelay * w.resistance * w.capacitance * lastSegment * lastSegment / 2}}
		} else {
			// Elmore delay, assuming that half of the net's other load lies along the way to this sink.
			delay := w.resistance * length * (best.load + t.capacitance[first+int32(i)][rise]) / 2
			signals[i] = signal{w.derate * delay, riseFall{w.slewPerDelay * delay}}
		}
	}
	net.load, net.area = riseFall{best.load, best.load}, 0
	if best.firstBuffered == slackClasses {
		net.load = riseFall{best.load + s.pinLoad[rise] - pinLoad, best.load + s.pinLoad[fall] - pinLoad}
	} else {
		net.area = best.tree.area + w.repeater.area*net.length/w.repeaterSpacing
	}
}

// slackClassOf returns the class of a sink that has this much more slack than the most critical sink of its net.
func (w *wireModel) slackClassOf(extraSlack float32) int {
	if 2*extraSlack >= (slackClasses-1)*w.bufferDelay {
		return slackClasses - 1
	}
	return int(2 * extraSlack / w.bufferDelay)
}

// bestBuffering returns the buffering with the latest required time at the driver's input, within the driver's load
// limit.
func (t *Timer) bestBuffering(s *stage, length, minRequired float32) buffering {
	w := t.wires
	first := t.circuit.Start[s.net]
	driverAt := t.positions[t.pointOfPin[s.driver]]
	var classes [slackClasses]sinkClass
	points := t.pointsOf(s.net)
	for i, point := range points {
		pin := first + int32(i)
		if pin == s.driver {
			continue
		}
		extraSlack := larger(0, t.signals[pin].slew[0]-minRequired)
		class := &classes[w.slackClassOf(extraSlack)]
		class.sinks++
		if class.sinks == 1 {
			class.box, class.extraSlack = emptyBox, extraSlack
		}
		class.box = extendBox(class.box, t.positions[point])
		class.load += (t.capacitance[pin][rise] + t.capacitance[pin][fall]) / 2
		class.extraSlack = smaller(class.extraSlack, extraSlack)
		class.farthest = larger(class.farthest, t.signals[pin].delay)
	}
	// effectiveLoad[k] is the load that delays class k in a tree for the classes from k on. Each later class counts less.
	var effectiveLoad [slackClasses + 1]float32
	wireCapPerSink := w.capacitance * length / float32(len(points)-1)
	for k := slackClasses - 1; k >= 0; k-- {
		effectiveLoad[k] = classes[k].load + wireCapPerSink*float32(classes[k].sinks) + classLoadFactor*effectiveLoad[k+1]
	}
	// direct gathers the sinks that the driver drives itself. Their required times assume a buffered wire, so
	// directOffset takes that wire delay and the extra slack of the farthest one out of its Elmore delay.
	direct := sinkClass{box: extendBox(emptyBox, driverAt)}
	directOffset := never
	best, bestDelay := buffering{}, infinity
	for k := 0; k <= slackClasses; k++ {
		if k < slackClasses && classes[k].sinks == 0 {
			continue
		}
		candidate := buffering{firstBuffered: k, load: direct.load + w.capacitance*w.steinerLength(direct.box, direct.sinks+1)}
		delay := never
		if k < slackClasses {
			treeLoad := larger(effectiveLoad[k]-w.capacitance*classes[k].farthest, classes[k].load)
			buffer := w.firstBuffer(s.resistance, treeLoad)
			candidate.tree, _ = buffer.treeFor(treeLoad)
			// The wire to the first buffer is taken to be as long as that of this many pins.
			const stubPins = 4
			candidate.load = candidate.load + buffer.inputCap + stubPins*w.lengthPerPin*w.capacitance
			candidate.extraSlack = classes[k].extraSlack
			candidate.farthest = classes[k].farthest
			delay = candidate.tree.delay - candidate.extraSlack
		}
		if direct.sinks > 0 {
			delay = larger(larger(delay, 0), w.resistance*direct.farthest*candidate.load/2+directOffset)
		}
		delay += s.resistance * candidate.load
		if direct.sinks == 0 || delay < bestDelay && candidate.load <= s.maxLoad {
			best, bestDelay = candidate, delay
		}
		if k == slackClasses || candidate.load > s.maxLoad {
			break
		}
		class := &classes[k]
		if wireDelay, _ := w.wireDelay(class.farthest); class.farthest >= direct.farthest {
			direct.farthest = class.farthest
			directOffset = -wireDelay - class.extraSlack
		}
		direct.sinks += class.sinks
		direct.load += class.load
		direct.box = extendBox(extendBox(direct.box, netlist.Vec{X: class.box.X0, Y: class.box.Y0}), netlist.Vec{X: class.box.X1, Y: class.box.Y1})
	}
	return best
}
