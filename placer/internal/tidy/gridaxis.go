package tidy

import (
	"cmp"
	"math"
	"slices"
)

// gridAxis is one axis of a grid. Its lines ascend from low to high, at least a pitch apart.
type gridAxis struct {
	low, high, pitch float32
}

// nearest chooses the lines that have the least sum of squared distances to the points. No gap has room for another
// line.
func (axis gridAxis) nearest(points []float32) []float32 {
	// Lines are chosen among 24 positions in each pitch. counts has the number of points at each position.
	const stepsInPitch = 24
	step, from := axis.pitch/stepsInPitch, max(axis.low, slices.Min(points)-axis.pitch/2)
	counts := make([]float32, max(int((min(axis.high, slices.Max(points)+axis.pitch/2)-from)/step), 0)+1)
	for _, v := range points {
		counts[min(max(int((v-from)/step+0.5), 0), len(counts)-1)]++
	}
	// between is the cost of the points between lines at two steps, of which one may be far outside.
	between := func(a, b int) (cost float32) {
		for k := max(a, 0); k < min(b, len(counts)); k++ {
			cost += counts[k] * float32(min(k-a, b-k)*min(k-a, b-k))
		}
		return cost
	}
	// costs[k] is the least cost of the points below a line at position k, and before[k] the line before it, or -1.
	costs := make([]float32, len(counts))
	before := make([]int, len(counts))
	last, least := 0, float32(math.Inf(1))
	for k := range counts {
		costs[k], before[k] = float32(math.Inf(1)), -1
		if k < stepsInPitch {
			costs[k] = between(-len(counts), k)
		}
		for j := max(k-2*stepsInPitch+1, 0); j <= k-stepsInPitch; j++ {
			if cost := costs[j] + between(j, k); cost < costs[k] {
				costs[k], before[k] = cost, j
			}
		}
		if k >= len(counts)-stepsInPitch {
			if cost := costs[k] + between(k, 2*len(counts)); cost < least {
				last, least = k, cost
			}
		}
	}
	var lines []float32
	for k := last; k >= 0; k = before[k] {
		lines = append(lines, from+float32(k)*step)
	}
	slices.Reverse(lines)
	return lines
}

// densest spreads as many lines over the points as their range has room for.
func (axis gridAxis) densest(points []float32) []float32 {
	from, to := slices.Min(points), slices.Max(points)
	lines := make([]float32, min(int((to-from)/axis.pitch+0.5), max(int((axis.high-axis.low)/axis.pitch), 0))+1)
	for k := range lines {
		lines[k] = from + (to-from)*float32(k)/float32(max(len(lines)-1, 1))
	}
	axis.enforcePitch(lines, slices.Repeat([]float32{1}, len(lines)))
	return lines
}

// widened has one more line at each end, where there is room.
func (axis gridAxis) widened(lines []float32) []float32 {
	if v := lines[0] - axis.pitch; v >= axis.low {
		lines = slices.Concat([]float32{v}, lines)
	}
	if v := lines[len(lines)-1] + axis.pitch; v <= axis.high {
		lines = append(lines, v)
	}
	return lines
}

// enforcePitch moves lines apart and into range with the least weighted sum of squares, by isotonic regression (the
// pool-adjacent-violators algorithm).
func (axis gridAxis) enforcePitch(lines, weights []float32) {
	// A pool is lines a pitch apart. Its start is where line 0 would be if it were one of them.
	type pool struct {
		first         int
		start, weight float32
	}
	var pools []pool
	for k, v := range lines {
		p := pool{k, v - float32(k)*axis.pitch, weights[k]}
		for len(pools) > 0 && pools[len(pools)-1].start > p.start {
			q := pools[len(pools)-1]
			p = pool{q.first, (q.start*q.weight + p.start*p.weight) / (q.weight + p.weight), q.weight + p.weight}
			pools = pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	end := len(lines)
	for _, p := range slices.Backward(pools) {
		for k := p.first; k < end; k++ {
			lines[k] = max(min(p.start, axis.high-float32(len(lines)-1)*axis.pitch), axis.low) + float32(k)*axis.pitch
		}
		end = p.first
	}
}

// equaliseGaps makes gaps equal that are within a tolerance of each other. It closes those below uselessGap, and
// narrow ones at the ends of the range. The space that this frees goes to the open gaps, so that the outer lines
// stay.
func (axis gridAxis) equaliseGaps(lines []float32, uselessGap, tolerance float32) {
	last := len(lines) - 1
	from, to := lines[0], lines[last]
	atLow := from-axis.low < edgeTolerances*tolerance
	atHigh := axis.high-to < edgeTolerances*tolerance
	if atLow {
		from = axis.low
	}
	if atHigh {
		to = axis.high
	}
	gaps := make([]float32, last)
	order := make([]int, last)
	for k := range gaps {
		gaps[k], order[k] = lines[k+1]-lines[k]-axis.pitch, k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gaps[a], gaps[b]) })
	spare, open := to-from-float32(last)*axis.pitch, order
	// Each iteration takes the narrowest gaps that are left, and gives them their mean.
	for rest := order; len(rest) > 0; {
		count, sum := 0, float32(0)
		for ; count < len(rest) && gaps[rest[count]] <= gaps[rest[0]]+tolerance; count++ {
			sum += gaps[rest[count]]
		}
		if sum < uselessGap*float32(count) && (count < last || !atLow || !atHigh) {
			sum, open = 0, rest[count:]
		}
		for _, k := range rest[:count] {
			gaps[k] = sum / float32(count)
		}
		spare, rest = spare-sum, rest[count:]
	}
	for _, k := range open {
		gaps[k] += spare / float32(len(open))
	}
	lines[0] = from
	switch {
	case len(open) > 0 || atLow:
	case atHigh:
		lines[0] += spare
	default:
		lines[0] += spare / 2
	}
	for k, gap := range gaps {
		lines[k+1] = lines[k] + axis.pitch + gap
	}
}
