package tidy

import (
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
)

const (
	// The wires of the mean macro weigh so much against its displacement.
	macroPull = 1 << 16
	// Copies that nearly line up are worth this share of that pull, even if they are so many depths apart.
	farPull, farGap = 0.1, 2
	// Neighbours line up if they are out of line by up to this share of a side.
	alignedUpTo = 0.6
)

// Straightening is for a placement with no cells, whose macros the wires have set in a way that no grid would leave. It
// has neighbours line up or step clear of each other, whichever is nearer, with a firmness times the pull of their wires.
func (t *Tidier) Straightening(at []geom.Placement, nets []legal.Net, firmness float64) legal.Alignment {
	wish, spans := legal.Alignment{Target: at, Nets: slices.Clone(nets)}, t.spans(at)
	var pull float64
	for _, net := range nets {
		pull += net.Weight * float64(min(len(net.Pins), 3)) / float64(len(t.model.Movable))
	}
	for k := range wish.Nets {
		wish.Nets[k].Weight *= macroPull / max(pull, 1)
	}
	bond := func(axis, i, j int, distance int64, share float64) {
		wish.Bonds[axis] = append(wish.Bonds[axis], legal.Bond{Macro: j, Other: i, Distance: distance, Weight: int64(share * macroPull), OrMore: distance > 0})
	}
	t.eachFacing(spans, farGap, func(i, j, axis int, copies bool) {
		if a, b := spans[i][1-axis], spans[j][1-axis]; copies && t.sameMaster(i, j) && num.Abs(a.low-b.low) < t.leeway(&t.model.Problem.Macros[i]) {
			bond(1-axis, i, j, 0, farPull)
		}
	})
	// Those that are nearly neighbours count too, or mending one pair would make another.
	t.eachFacing(spans, nearGap, func(i, j, axis int, copies bool) {
		if !copies || !t.sameMaster(i, j) {
			return
		}
		depth, across := spans[i][axis], 1-axis
		beyond := depth.size() + depth.above + spans[j][axis].below + int64(facingGap*float64(depth.size())) + 1
		toClear, size := beyond-(spans[j][axis].low-depth.low), spans[i][across].size()
		shift := spans[j][across].low - spans[i][across].low
		switch {
		case toClear < min(num.Abs(shift), size-num.Abs(shift)) && num.Abs(shift) > size/flushPerSide:
			bond(axis, i, j, beyond, firmness)
		case float64(num.Abs(shift)) < alignedUpTo*float64(size):
			bond(across, i, j, 0, firmness)
		case shift > 0:
			bond(across, i, j, size+1, firmness)
		default:
			bond(across, j, i, size+1, firmness)
		}
	})
	return wish
}
