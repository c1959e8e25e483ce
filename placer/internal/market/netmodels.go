package market

import (
	"math"

	"dualplace/placer/internal/simd"
)

// NetModel is how the length of a net is measured.
type NetModel uint8

// The net models of Csóka and Deák's paper: half-perimeter wirelength, and three smooth forms of it (see logSumExp,
// lpNorm and, for NL, softAbs). The smooth ones tend to the bounding box as the run ends.
const (
	BoundingBox NetModel = iota
	LogSumExp
	Lp
	NL
)

// lpExponent is the p of the Lp model's p-norm.
const lpExponent = 8

// smoothSpan is wires.span, the weighted length of the nets of the macro in focus, under a smooth net model. alpha is
// the smoothing length.
func (w *wires) smoothSpan(p pose, model NetModel, alpha float32) float32 {
	var total float64
	terms := w.termsAt(p.Orient)
	for k, i := range w.ofMacro[w.focused] {
		net := &w.nets[w.members[i].net]
		var own simd.Quad
		shift(&own, &terms[k].Own, p.Vec)
		bound := terms[k].Others
		bound.Cover(&own)
		if model != NL {
			w.gatherBoxes(net, i, own)
		}
		for axis := range 2 {
			var length float64
			switch model {
			case LogSumExp:
				length = logSumExp(w.boxes, bound, axis, float64(alpha)) + logSumExp(w.boxes, bound, axis+2, float64(alpha))
			case Lp:
				length = lpNorm(w.boxes, axis, float64(alpha))
			default:
				length = softAbs(float64(bound[axis]+bound[axis+2]), float64(alpha))
			}
			total += float64(net.weight) * length
		}
	}
	return float32(total)
}

// gatherBoxes lists the boxes of a net's members, with own in place of member i, and the box of the net's other pins. A
// member is the pins that one macro has on the net. The list is w.boxes.
func (w *wires) gatherBoxes(n *net, i int32, own simd.Quad) {
	w.boxes = append(w.boxes[:0], w.placed[n.first:n.last]...)
	w.boxes[i-n.first] = own
	if n.fixedPins != simd.Nothing {
		w.boxes = append(w.boxes, n.fixedPins)
	}
}

// logSumExp is the smooth maximum of one lane of the boxes (see simd.Quad). Measuring from the true maximum keeps
// exp from overflowing.
func logSumExp(boxes []simd.Quad, bound simd.Quad, lane int, alpha float64) float64 {
	var sum float64
	for _, b := range boxes {
		sum += math.Exp(float64(b[lane]-bound[lane]) / alpha)
	}
	return float64(bound[lane]) + alpha*math.Log(sum)
}

// lpNorm is the p-norm of the spans of all pairs of boxes, and of alpha.
func lpNorm(boxes []simd.Quad, axis int, alpha float64) float64 {
	sum := math.Pow(alpha, lpExponent)
	for k, a := range boxes {
		for _, b := range boxes[:k] {
			sum += math.Pow(float64(max(a[axis], b[axis])+max(a[axis+2], b[axis+2])), lpExponent)
		}
	}
	return math.Pow(sum, 1.0/lpExponent)
}

// softAbs is the paper's NL of a span: log(exp(βs) + exp(-βs))/β, with β = 1/alpha, in a form that cannot overflow.
func softAbs(span, alpha float64) float64 { return span + alpha*math.Log1p(math.Exp(-2*span/alpha)) }
