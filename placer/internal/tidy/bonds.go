package tidy

import (
	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
)

// The weights of bonds: keeping copies in line matters most, then the gap between neighbours, and then the edges of
// unequal macros and of the core.
const (
	lineWeight, gapWeight, edgeWeight = 1 << 16, 64, 16
	// Copies that are out of line by a third of a side or more are not meant to line up.
	lineUpDivisor = 3
	// Edges count as flush within a hundredth of a side, which leaves room to snap to tracks.
	flushDivisor = 100
	// Macros are neighbours up to a gap of this share of their depth: their size in the direction of the gap.
	facingGap = 0.5
)

// span is the stretch of an axis that a macro's outline covers, with the halo below and above it.
type span struct{ low, high, below, above int64 }

func (s span) size() int64 { return s.high - s.low }

// spans has each macro's span in x and in y.
func (t *Tidier) spans(at []geom.Placement) [][2]span {
	spans := make([][2]span, len(at))
	for i, a := range at {
		m := &t.model.Problem.Macros[i]
		box, halo := a.Outline(m.Size), a.Orient.Margin(m.Halo)
		spans[i] = [2]span{{box.X0, box.X1, halo.Left, halo.Right}, {box.Y0, box.Y1, halo.Bottom, halo.Top}}
	}
	return spans
}

// eachFacing visits the pairs of macros that face each other along an axis, the lower one first, with their halos less
// than reach times their depth (their size along that axis) apart. At least one of the two has a kind, and the argument
// copies says that both have the same kind and depth.
func (t *Tidier) eachFacing(spans [][2]span, reach float64, visit func(i, j, axis int, copies bool)) {
	macros := t.model.Problem.Macros
	for i, a := range spans {
		for j, b := range spans {
			if t.kinds[i] == 0 && t.kinds[j] == 0 {
				continue
			}
			for axis := range 2 {
				gap, across := b[axis].low-a[axis].high, 1-axis
				if gap < 0 || a[across].low >= b[across].high || b[across].low >= a[across].high {
					continue
				}
				near := float64(gap-a[axis].above-b[axis].below) < reach*float64(min(a[axis].size(), b[axis].size()))
				if near && !macros[i].MayOverlap && !macros[j].MayOverlap && (!macros[i].Fixed || !macros[j].Fixed) {
					visit(i, j, axis, t.kinds[i] == t.kinds[j] && a[axis].size() == b[axis].size())
				}
			}
		}
	}
}

func (t *Tidier) sameMaster(i, j int) bool {
	return t.model.Problem.Macros[i].Master == t.model.Problem.Macros[j].Master
}

// Ragged is the share of facing copies whose edges do not line up.
func (t *Tidier) Ragged(at []geom.Placement) float64 {
	spans := t.spans(at)
	var pairs, ragged int
	t.eachFacing(spans, facingGap, func(i, j, axis int, copies bool) {
		if a, b := spans[i][1-axis], spans[j][1-axis]; copies && t.sameMaster(i, j) {
			pairs++
			if num.Abs(a.low-b.low) > a.size()/flushDivisor {
				ragged++
			}
		}
	})
	return float64(ragged) / float64(max(pairs, 1))
}

// Alignment asks the legaliser to make exact what nearly holds in target: edges in line, useless gaps closed, and
// copies at their distances.
func (t *Tidier) Alignment(target []geom.Placement) legal.Alignment {
	p, spans := t.model.Problem, t.spans(target)
	alignment := legal.Alignment{Target: target, RowHeight: t.rowHeight}
	bond := func(axis, macro, other int, distance, weight int64) {
		alignment.Bonds[axis] = append(alignment.Bonds[axis], legal.Bond{Macro: macro, Other: other, Distance: distance, Weight: weight})
	}
	t.eachFacing(spans, facingGap, func(i, j, axis int, copies bool) {
		tolerance := min(t.tolerance(&p.Macros[i]), t.tolerance(&p.Macros[j]))
		a := spans[i][1-axis]
		b := spans[j][1-axis]
		switch lows, highs := num.Abs(a.low-b.low), num.Abs(a.high-b.high); {
		case copies && lows < a.size()/lineUpDivisor:
			bond(1-axis, j, i, 0, lineWeight)
		case lows < tolerance && lows <= highs:
			bond(1-axis, j, i, 0, edgeWeight)
		case highs < tolerance:
			bond(1-axis, j, i, a.size()-b.size(), edgeWeight)
		}
		a, b = spans[i][axis], spans[j][axis]
		distance, closed := b.low-a.low, a.size()+a.above+b.below
		if distance-closed < t.uselessGap(&p.Macros[i]) {
			distance = closed
		}
		if copies {
			bond(axis, j, i, t.inStepWithStraps(axis, distance, closed, tolerance/4), gapWeight)
		} else if distance == closed {
			bond(axis, j, i, distance, gapWeight)
		}
	})
	core := [2]span{{low: p.Core.X0, high: p.Core.X1}, {low: p.Core.Y0, high: p.Core.Y1}}
	for axis := range 2 {
		// The copies on a line of a grid need not be neighbours.
		lastAt := map[[2]int64]int{}
		for _, i := range t.model.Movable {
			if t.kinds[i] == 0 {
				continue
			}
			s, reach := spans[i][axis], edgeTolerances*t.tolerance(&p.Macros[i])
			line := [2]int64{int64(t.kinds[i]), s.low}
			if j, found := lastAt[line]; found {
				bond(axis, i, j, 0, lineWeight)
			}
			lastAt[line] = i
			for _, atEdge := range []int64{core[axis].low + s.below, core[axis].high - s.above - s.size()} {
				if num.Abs(s.low-atEdge) < reach {
					bond(axis, i, legal.Origin, atEdge, edgeWeight)
				}
			}
		}
	}
	return alignment
}

// inStepWithStraps rounds a distance between copies to a multiple of a power strap's step, so that the strap crosses
// both at the same offset. The result is no less than least. If that is more than tolerance away, the distance
// stays.
func (t *Tidier) inStepWithStraps(axis int, distance, least, tolerance int64) int64 {
	for _, strap := range t.model.Problem.Straps {
		steps := max((distance+strap.Step/2)/strap.Step, (least+strap.Step-1)/strap.Step)
		if strap.Horizontal == (axis == 1) && num.Abs(steps*strap.Step-distance) <= tolerance {
			return steps * strap.Step
		}
	}
	return distance
}
