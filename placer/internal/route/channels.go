package route

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// DieEdge stands for the die's edge on one side of a Channel.
const DieEdge = -1

// Channel is the gap between two macros that face each other, where it is fullest.
type Channel struct {
	// Horizontal is the direction of its wires. Low is then the macro below it, and else the one to its left. High is the
	// macro on the other side. Each is an index into Spec.Macros, or DieEdge.
	Horizontal bool
	Low, High  int
	// Parts are the rectangles of the two macros that face each other, measured from their macros' corners.
	Parts [2]geom.Rect
	// Across is the line from one side to the other. In a Diagonal channel it is the box between two corners.
	Across   geom.Rect
	Diagonal bool
	// Wires is the demand across that line, and Tracks the capacity. Lack is the extra width that the difference needs,
	// in database units; it is negative if there is width to spare.
	Wires, Tracks float64
	Lack          int64
	// Worth is the length of track that the channel gains for each unit of extra width, both in the same unit.
	Worth float64
}

// Width is the Manhattan distance between the sides.
func (c Channel) Width() int64 { return c.Across.Width() + c.Across.Height() }

// Corners up to this many gcells apart make a diagonal channel. No channel counts as shorter than this.
const maxDiagonalGap = 24

// Channels lists the channels that carry wires.
func (r *Routing) Channels() []Channel {
	if !r.resources.Limited() {
		return nil
	}
	var channels []Channel
	// known finds the channel of an axis and two outlines. Of the lines that cross it, the fullest is kept.
	known := map[[3]int]int{}
	order := make([]int, len(r.outlines))
	for axis := range 2 {
		across := 1 - axis
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.outlines[a].lo[across], r.outlines[b].lo[across]) })
		for line := range r.count(axis) - 1 {
			r.eachGap(order, axis, line, func(low, high int, gap box) {
				wires, tracks := r.crossing(axis, line, gap)
				c := r.channel(axis, low, high, gap, wires, tracks)
				key := [3]int{axis, low, high}
				switch i, seen := known[key]; {
				case c.Wires < 1:
				case !seen:
					known[key] = len(channels)
					channels = append(channels, c)
				case c.Lack > channels[i].Lack:
					channels[i] = c
				}
			})
		}
	}
	return append(channels, r.diagonals()...)
}

// diagonals are the channels between macros that face each other on neither axis, or along at most one gcell.
func (r *Routing) diagonals() (channels []Channel) {
	var near []int
	for i, a := range r.outlines {
		// Only these can be the other side of a channel, or lie in it.
		const reach = maxDiagonalGap + 2
		around := box{Point{a.lo[0] - reach, a.lo[1] - reach}, Point{a.hi[0] + reach, a.hi[1] + reach}}
		near = near[:0]
		for j := range r.outlines {
			if around.overlaps(r.outlines[j]) {
				near = append(near, j)
			}
		}
		for _, j := range near {
			if j >= i {
				break
			}
			b := r.outlines[j]
			apart := Point{max(a.lo[0]-b.hi[0], b.lo[0]-a.hi[0]), max(a.lo[1]-b.hi[1], b.lo[1]-a.hi[1])}
			if apart[0] < -1 || apart[1] < -1 || apart[0]+apart[1] > maxDiagonalGap || r.macroAt(i) == r.macroAt(j) {
				continue
			}
			corner := branch{a.lo, a.hi}.nearest(b.lo)
			other := branch{b.lo, b.hi}.nearest(corner)
			gap := bounds([]Point{corner, other})
			if slices.ContainsFunc(near, func(k int) bool { return gap.overlaps(r.outlines[k]) }) {
				continue
			}
			// The cut across the channel runs sideways from the corner of a, and then up or down to the corner of b. Each leg
			// takes the line beside its macro.
			wires, tracks := r.crossing(1, r.innerLine(1, a, other), gap)
			moreWires, moreTracks := r.crossing(0, r.innerLine(0, b, corner), gap)
			axis := axisOf(apart[1] > apart[0])
			low := i
			high := j
			if b.lo[1-axis] < a.lo[1-axis] {
				low, high = j, i
			}
			if c := r.channel(axis, low, high, gap, wires+moreWires, tracks+moreTracks); c.Wires >= 1 {
				c.Diagonal = true
				channels = append(channels, c)
			}
		}
	}
	return channels
}

func (b box) overlaps(c box) bool {
	return b.lo[0] < c.hi[0] && c.lo[0] < b.hi[0] && b.lo[1] < c.hi[1] && c.lo[1] < b.hi[1]
}

// innerLine is the first line inside a macro on the side of a point.
func (g *grid) innerLine(axis int, outline box, p Point) int {
	if 2*p[axis] < outline.lo[axis]+outline.hi[axis] {
		return g.index(axis, outline.lo[axis])
	}
	return max(g.index(axis, outline.hi[axis])-1, 0)
}

// macroAt is the macro that an outline belongs to, or DieEdge.
func (r *Routing) macroAt(outline int) int {
	if outline == DieEdge {
		return DieEdge
	}
	return r.parts[outline].macro
}

// eachGap visits the stretches of an inner grid line that lie beside a macro, with the outlines on either side.
// order has the outlines sorted along the line.
func (r *Routing) eachGap(order []int, axis, line int, visit func(low, high int, gap box)) {
	var gap box
	at := float32(r.lines[axis][line+1])
	across := 1 - axis
	low := DieEdge
	gap.lo[axis], gap.hi[axis] = at, at
	for _, macro := range order {
		if b := r.outlines[macro]; b.lo[axis] <= at && at <= b.hi[axis] && b.hi[across] > gap.lo[across] {
			gap.hi[across] = max(b.lo[across], gap.lo[across])
			// The parts of one macro that touch have no channel between them.
			if r.macroAt(low) != r.macroAt(macro) || gap.hi[across] > gap.lo[across] {
				visit(low, macro, gap)
			}
			low, gap.lo[across] = macro, b.hi[across]
		}
	}
	if low != DieEdge {
		gap.hi[across] = max(r.resources.boxOf(r.resources.die).hi[across], gap.lo[across])
		visit(low, DieEdge, gap)
	}
}

// crossing sums the usage and the capacity of the edges that cross an inner line within a gap.
func (g *grid) crossing(axis, line int, gap box) (wires, tracks float64) {
	for t := g.index(1-axis, gap.lo[1-axis]); t <= g.index(1-axis, gap.hi[1-axis]); t++ {
		e := g.edge(axis, line, t)
		wires, tracks = wires+float64(e.usage), tracks+float64(e.capacity)
	}
	return wires, tracks
}

// channel describes the gap between two outlines.
func (r *Routing) channel(axis, low, high int, gap box, wires, tracks float64) Channel {
	c := Channel{Horizontal: axis == 0, Low: r.macroAt(low), High: r.macroAt(high), Across: r.resources.rectOf(gap), Wires: wires, Tracks: tracks}
	from, to := float32(0), float32(r.resources.gcells[axis])
	for side, outline := range [2]int{low, high} {
		if outline != DieEdge {
			from = max(from, r.outlines[outline].lo[axis])
			to = min(to, r.outlines[outline].hi[axis])
			c.Parts[side] = r.parts[outline].box
		}
	}
	c.Worth = float64(r.resources.density[axis] * max(to-from, maxDiagonalGap))
	c.Lack = int64((c.Wires - c.Tracks) / float64(max(r.resources.density[axis], 1)) * r.resources.Gcell)
	if c.Lack > 0 {
		c.Lack += int64(r.resources.Gcell) // Tracks are lost by rounding in each gcell.
	}
	return c
}

// Worst is the area of the grid edge with the most overflow, and the direction of its wires.
func (r *Routing) Worst() (area geom.Rect, horizontal bool) {
	var most float32
	for index, e := range r.edges {
		if over := (e.usage - e.capacity) * e.length; over > most {
			most = over
			area = r.resources.rectOf(r.boxOfEdge(index))
			horizontal = index%2 == 0
		}
	}
	return area, horizontal
}
