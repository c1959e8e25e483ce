package market

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// wires keeps the bounding boxes of the nets that touch macros up to date as macros move. A box is a simd.Quad, whose
// four lanes are the highest x and y, and the lowest x and y negated.
type wires struct {
	nets    []net
	members []member
	// placed is the box of each member's pins where its macro stands.
	placed []simd.Quad
	// ofMacro lists each macro's indices into members.
	ofMacro    [][]int32
	pseudoNets [][]netlist.PseudoNet

	// focused is the macro whose moves are being evaluated (see focus). terms has its nets for each orientation whose
	// bit is set in ready.
	focused int
	terms   [geom.E + 1][]simd.Term
	ready   uint8
	boxes   []simd.Quad // scratch of the smooth models
}

// For a net of up to this many members, computing their bounding box again is cheaper than keeping net.all.
const smallNet = 8

// net is a net with at least one pin on a movable macro.
type net struct {
	// fixedPins bounds the pins that are on no macro, and all bounds every pin.
	fixedPins, all simd.Quad
	// The net's members are wires.members[first:last].
	first, last int32
	source      int32 // the net of the netlist
	port        int32 // its free IO pin, or -1
	weight      float32
}

// member is the pins that one macro has on one net. drawn is their bounding box from the macro's centre, in
// orientation N.
type member struct {
	drawn      simd.Quad
	net, macro int32
}

func newWires(n *netlist.Netlist) wires {
	w := wires{ofMacro: make([][]int32, len(n.Macros)), pseudoNets: make([][]netlist.PseudoNet, len(n.Macros))}
	ports := int32(0)
	for index, source := range n.Nets {
		next := net{first: int32(len(w.members)), source: int32(index), port: -1, weight: source.Weight}
		if source.Free {
			next.port = ports
			ports++
		}
		for _, pin := range n.PinsOf(index) {
			if macro := n.MacroOf(pin); macro != netlist.Fixed {
				w.join(macro, next.first, n.Anchors[int(pin)-len(n.Area)].Vec)
			}
		}
		next.last = int32(len(w.members))
		if next.last > next.first {
			w.nets = append(w.nets, next)
		}
	}
	w.placed = make([]simd.Quad, len(w.members))
	most := 0
	for _, list := range w.ofMacro {
		most = max(most, len(list))
	}
	for o := range w.terms {
		w.terms[o] = make([]simd.Term, most)
	}
	for _, pseudoNet := range n.PseudoNets {
		if pseudoNet.OnMacro {
			w.pseudoNets[pseudoNet.Index] = append(w.pseudoNets[pseudoNet.Index], pseudoNet)
		}
	}
	return w
}

// join adds a macro's pin to the net being built, whose members begin at first.
func (w *wires) join(macro, first int32, offset vec) {
	point := simd.Point(offset.X, offset.Y)
	if list := w.ofMacro[macro]; len(list) > 0 && list[len(list)-1] >= first {
		w.members[list[len(list)-1]].drawn.Cover(&point)
		return
	}
	w.ofMacro[macro] = append(w.ofMacro[macro], int32(len(w.members)))
	w.members = append(w.members, member{point, int32(len(w.nets)), macro})
}

// meanWeight is the total net weight on the mean macro, where a net counts for three macros at most. It is at least
// 1, so that macros without nets still repel each other.
func (w *wires) meanWeight() float32 {
	var sum float32
	for _, n := range w.nets {
		sum += n.weight * min(float32(n.last-n.first), 3)
	}
	return max(sum/float32(len(w.ofMacro)), 1)
}

// load computes all bounding boxes for a layout.
func (w *wires) load(n *netlist.Netlist, l *netlist.Layout) {
	for k := range w.nets {
		net := &w.nets[k]
		net.fixedPins = simd.Nothing
		if net.port >= 0 {
			net.fixedPins = simd.Point(l.Ports[net.port].X, l.Ports[net.port].Y)
		}
		for _, pin := range n.PinsOf(int(net.source)) {
			if n.MacroOf(pin) == netlist.Fixed {
				p := n.Position(pin, l)
				point := simd.Point(p.X, p.Y)
				net.fixedPins.Cover(&point)
			}
		}
		net.all = net.fixedPins
		for i := net.first; i < net.last; i++ {
			p := l.Macros[w.members[i].macro]
			var own simd.Quad
			orientBox(&own, &w.members[i].drawn, p.Orient)
			shift(&w.placed[i], &own, p.Vec)
			net.all.Cover(&w.placed[i])
		}
	}
}

// orientedLanes lists, for each orientation, the lane of a drawn box that each lane of the oriented box comes from.
var orientedLanes = [geom.E + 1][4]uint8{
	geom.N: {0, 1, 2, 3}, geom.FN: {2, 1, 0, 3}, geom.FS: {0, 3, 2, 1}, geom.S: {2, 3, 0, 1},
	geom.W: {3, 0, 1, 2}, geom.FW: {1, 0, 3, 2}, geom.FE: {3, 2, 1, 0}, geom.E: {1, 2, 3, 0},
}

func orientBox(to, drawn *simd.Quad, o geom.Orient) {
	from := &orientedLanes[o]
	to[0] = drawn[from[0]&3]
	to[1] = drawn[from[1]&3]
	to[2] = drawn[from[2]&3]
	to[3] = drawn[from[3]&3]
}

// shift moves the box own by an offset, and writes the result to the first argument.
func shift(to, own *simd.Quad, by vec) {
	to[0] = own[0] + by.X
	to[1] = own[1] + by.Y
	to[2] = own[2] - by.X
	to[3] = own[3] - by.Y
}

// focus prepares the evaluation of one macro's moves: for each of its nets, it computes the box of all other pins.
func (w *wires) focus(macro int) {
	w.focused, w.ready = macro, 1<<geom.N
	terms := w.terms[geom.N]
	for k, i := range w.ofMacro[macro] {
		member, term := &w.members[i], &terms[k]
		net, own := &w.nets[member.net], &w.placed[i]
		term.Own = member.drawn
		term.Weight = simd.Quad{net.weight, net.weight, net.weight, net.weight}
		switch size := net.last - net.first; {
		case size == 1:
			term.Others = net.fixedPins
		case size > smallNet && own[0] < net.all[0] && own[1] < net.all[1] && own[2] < net.all[2] && own[3] < net.all[3]:
			// The macro's pins are strictly inside the net's box, so the other pins span the same box.
			term.Others = net.all
		default:
			simd.BoundOthers(&term.Others, &net.fixedPins, w.placed[net.first:net.last], int(i-net.first))
		}
	}
}

// termsAt is the nets of the macro in focus when it has orientation o.
func (w *wires) termsAt(o geom.Orient) []simd.Term {
	terms := w.terms[o][:len(w.ofMacro[w.focused])]
	if w.ready&(1<<o) == 0 {
		w.ready |= 1 << o
		drawn := w.terms[geom.N]
		copy(terms, drawn)
		for k := range terms {
			orientBox(&terms[k].Own, &drawn[k].Own, o)
		}
	}
	return terms
}

// span is the weighted half-perimeter length of the nets of the macro in focus, if it were at p.
func (w *wires) span(p pose) float32 { return simd.Span(w.termsAt(p.Orient), p.X, p.Y) }

// move commits the macro in focus to p. It stays in focus.
func (w *wires) move(p pose) {
	terms := w.termsAt(p.Orient)
	for k, i := range w.ofMacro[w.focused] {
		shift(&w.placed[i], &terms[k].Own, p.Vec)
		if net := &w.nets[w.members[i].net]; net.last-net.first > smallNet {
			net.all = terms[k].Others
			net.all.Cover(&w.placed[i])
		}
	}
}
