package tidy

import (
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
)

const (
	// macroNetWeight is the total weight of the nets on the mean macro, where its displacement has weight 1.
	macroNetWeight = 1 << 16
	// Copies that nearly line up get a bond of distantWeight times macroNetWeight, up to a gap of farGap times their
	// depth: their size in the direction of the gap.
	distantWeight, farGap = 0.1, 2
	// Neighbours line up if they are out of line by up to this share of a side.
	alignedUpTo = 0.6
)

// Straightening is the alignment for a design without cells, whose macros the nets have arranged in a way that no
// grid would keep. Neighbours either line up or move clear of each other, whichever is nearer. strength is the
// weight of those bonds, relative to the nets of the mean macro.
func (t *Tidier) Straightening(at []geom.Placement, nets []legal.Net, strength float64) legal.Alignment {
	alignment := legal.Alignment{Target: at, Nets: slices.Clone(nets)}
	spans := t.spans(at)
	var meanNetWeight float64
	for _, net := range nets {
		meanNetWeight += net.Weight * float64(min(len(net.Pins), 3)) / float64(len(t.model.Movable))
	}
	for k := range alignment.Nets {
		alignment.Nets[k].Weight *= macroNetWeight / max(meanNetWeight, 1)
	}
	bond := func(axis, i, j int, distance int64, share float64) {
		alignment.Bonds[axis] = append(alignment.Bonds[axis], legal.Bond{Macro: j, Other: i, Distance: distance, Weight: int64(share * macroNetWeight), OrMore: distance > 0})
	}
	t.eachFacing(spans, farGap, func(i, j, axis int, copies bool) {
		if a, b := spans[i][1-axis], spans[j][1-axis]; copies && t.sameMaster(i, j) && num.Abs(a.low-b.low) < t.tolerance(&t.model.Problem.Macros[i]) {
			bond(1-axis, i, j, 0, distantWeight)
		}
	})
	// Macros that are nearly neighbours count too. Otherwise lining up one pair would create another that is out of line.
	t.eachFacing(spans, nearGap, func(i, j, axis int, copies bool) {
		if !copies || !t.sameMaster(i, j) {
			return
		}
		depth, across := spans[i][axis], 1-axis
		// At the distance beyond, the two no longer count as neighbours. toClear is the move that gets them there.
		beyond := depth.size() + depth.above + spans[j][axis].below + int64(facingGap*float64(depth.size())) + 1
		toClear := beyond - (spans[j][axis].low - depth.low)
		size := spans[i][across].size()
		shift := spans[j][across].low - spans[i][across].low
		switch {
		case toClear < min(num.Abs(shift), size-num.Abs(shift)) && num.Abs(shift) > size/flushDivisor:
			bond(axis, i, j, beyond, strength)
		case float64(num.Abs(shift)) < alignedUpTo*float64(size):
			bond(across, i, j, 0, strength)
		case shift > 0:
			bond(across, i, j, size+1, strength)
		default:
			bond(across, j, i, size+1, strength)
		}
	})
	return alignment
}
