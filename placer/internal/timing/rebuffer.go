package timing

import "dualplace/placer/internal/netlist"

// bufferedNet is a net as its driver sees it once a flow has buffered it.
type bufferedNet struct {
	load riseFall
	// length is that of all its wire, and area that of its buffers.
	length, area float32
}

// bufferNets forecasts the buffering of each net, from the endpoints back as a flow does it. It leaves in each pin's
// signal the delay from the driver and, for the slew, what the wire adds.
//
// Such a flow, after van Ginneken, lets the driver see the sinks that are needed soonest and hides the others behind a
// tree of buffers. In that tree too the urgent sinks come first, and count for most of its load (Golumbic's merging).
func (t *Timer) bufferNets() {
	for pin := range t.needed {
		t.needed[pin] = -never
	}
	for i := range t.checks {
		c := &t.checks[i]
		t.needed[c.pin] = smaller(t.needed[c.pin], smaller(c.deadline[rise], c.deadline[fall]))
	}
	for i := len(t.stages) - 1; i >= 0; i-- {
		s, net := &t.stages[i], &t.nets[i]
		first, end := t.circuit.Start[s.net], t.circuit.Start[s.net+1]
		if s.ideal {
			*net = bufferedNet{load: s.pinLoad}
			clear(t.signals[first:end])
		} else {
			t.bufferNet(s, net)
		}
		needed, firstArc := -never, int32(0)
		for pin := first; pin < end; pin++ {
			needed = smaller(needed, t.needed[pin]-t.signals[pin].delay)
		}
		if i > 0 {
			firstArc = t.stages[i-1].endArc
		}
		for _, a := range t.arcs[firstArc:s.endArc] {
			if isLogic(a.cellArc) {
				t.needed[a.from] = smaller(t.needed[a.from], needed-a.intrinsic-a.resistance*net.load[rise])
			}
		}
	}
}

// ranks is how many classes of urgency the sinks of a net fall into. Each is half a buffer's delay wide.
const ranks = 12

// rank is the sinks of one class.
type rank struct {
	sinks int
	box   netlist.Box
	// load is that of their pins. spare is the least time that one of them has over the most urgent of the net.
	load, spare, farthest float32
}

// split is a way to buffer a net: the driver sees the ranks before firstHidden, and a tree.
type split struct {
	firstHidden int
	// load is the driver's. spare and farthest are those of the first hidden rank.
	load, spare, farthest float32
	tree                  tree
}

func (t *Timer) bufferNet(s *stage, net *bufferedNet) {
	w, first, sites, from := t.wires, t.circuit.Start[s.net], t.sitesOf(s.net), t.points[t.site[s.driver]]
	signals, needed, behindTree := t.signals[first:][:len(sites)], t.needed[first:][:len(sites)], t.behindTree[first:][:len(sites)]
	box, farthest, soonest := emptyBox, float32(0), -never
	for i, site := range sites {
		// For now a signal holds the distance, and the time by which the driver must send it.
		d := distance(from, t.points[site])
		flight, _ := w.flight(d)
		signals[i] = signal{d, riseFall{needed[i] - flight}}
		box, farthest, soonest = including(box, t.points[site]), larger(farthest, d), smaller(soonest, needed[i]-flight)
	}
	net.length = w.steinerLength(box, len(sites))
	pinLoad := (s.pinLoad[rise] + s.pinLoad[fall]) / 2
	best := split{firstHidden: ranks, load: pinLoad + w.capacitance*net.length}
	// A buffer before a lone sink must save more than it takes. Hiding sinks pays much sooner.
	worthwhile := w.stage
	if len(sites) > 2 {
		worthwhile /= 4
	}
	if w.rebuffers() && (best.load > s.mostLoad || (s.resistance+w.resistance*farthest)*best.load > worthwhile) {
		best = t.bestSplit(s, net.length, soonest)
		best.load += w.capacitance * bufferDrift * smaller(best.farthest, w.spacing)
	}
	for i := range signals {
		d, spare := signals[i].delay, larger(0, signals[i].slew[0]-soonest)
		if behindTree[i] = best.firstHidden < ranks && w.rankOf(spare) >= best.firstHidden && first+int32(i) != s.driver; behindTree[i] {
			flight, _ := w.flight(d)
			last := smaller(d, w.spacing)
			delay := best.tree.delay + w.derate*(flight+t.crossingDelay(from, t.points[sites[i]])) + smaller(spareUsed*(spare-best.spare), mostSpareUsed*w.stage)
			signals[i] = signal{delay, riseFall{w.slewPerDelay * w.resistance * w.capacitance * last * last / 2}}
		} else {
			// Elmore's delay, with half of the other pins and wires on the way.
			delay := w.resistance * d * (best.load + t.capacitance[first+int32(i)][rise]) / 2
			signals[i] = signal{w.derate * delay, riseFall{w.slewPerDelay * delay}}
		}
	}
	net.load, net.area = riseFall{best.load, best.load}, 0
	if best.firstHidden == ranks {
		net.load = riseFall{best.load + s.pinLoad[rise] - pinLoad, best.load + s.pinLoad[fall] - pinLoad}
	} else {
		net.area = best.tree.area + w.repeater.area*net.length/w.spacing
	}
}

func (w *wireModel) rankOf(spare float32) int {
	if 2*spare >= (ranks-1)*w.stage {
		return ranks - 1
	}
	return int(2 * spare / w.stage)
}

// bestSplit is the one that lets the driver start latest, within the load that it can take.
func (t *Timer) bestSplit(s *stage, length, soonest float32) split {
	w, first, from := t.wires, t.circuit.Start[s.net], t.points[t.site[s.driver]]
	var byRank [ranks]rank
	sites := t.sitesOf(s.net)
	for i, site := range sites {
		pin := first + int32(i)
		if pin == s.driver {
			continue
		}
		spare := larger(0, t.signals[pin].slew[0]-soonest)
		r := &byRank[w.rankOf(spare)]
		if r.sinks++; r.sinks == 1 {
			r.box, r.spare = emptyBox, spare
		}
		r.box, r.load = including(r.box, t.points[site]), r.load+(t.capacitance[pin][rise]+t.capacitance[pin][fall])/2
		r.spare, r.farthest = smaller(r.spare, spare), larger(r.farthest, t.signals[pin].delay)
	}
	// felt[k] is the load of the ranks from k on, as the first of them feels it.
	var felt [ranks + 1]float32
	perSink := w.capacitance * length / float32(len(sites)-1)
	for k := ranks - 1; k >= 0; k-- {
		felt[k] = byRank[k].load + perSink*float32(byRank[k].sinks) + rankFade*felt[k+1]
	}
	// seen is the sinks that the driver sees. Their wire takes longer than the flight that their spare time allows for.
	seen, seenLate := rank{box: including(emptyBox, from)}, never
	best, least := split{}, -never
	for k := 0; k <= ranks; k++ {
		if k < ranks && byRank[k].sinks == 0 {
			continue
		}
		try, late := split{firstHidden: k, load: seen.load + w.capacitance*w.steinerLength(seen.box, seen.sinks+1)}, never
		if k < ranks {
			hidden := larger(felt[k]-w.capacitance*byRank[k].farthest, byRank[k].load)
			buffer := w.firstBuffer(s.resistance, hidden)
			try.tree, _ = buffer.treeFor(hidden)
			try.load, try.spare = try.load+buffer.input+4*w.perPin*w.capacitance, byRank[k].spare
			try.farthest, late = byRank[k].farthest, try.tree.delay-try.spare
		}
		if seen.sinks > 0 {
			late = larger(larger(late, 0), w.resistance*seen.farthest*try.load/2+seenLate)
		}
		if late += s.resistance * try.load; seen.sinks == 0 || late < least && try.load <= s.mostLoad {
			best, least = try, late
		}
		if k == ranks || try.load > s.mostLoad {
			break
		}
		r := &byRank[k]
		if flight, _ := w.flight(r.farthest); r.farthest >= seen.farthest {
			seen.farthest, seenLate = r.farthest, -flight-r.spare
		}
		seen.sinks, seen.load = seen.sinks+r.sinks, seen.load+r.load
		seen.box = including(including(seen.box, netlist.Vec{X: r.box.X0, Y: r.box.Y0}), netlist.Vec{X: r.box.X1, Y: r.box.Y1})
	}
	return best
}
