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
	// Horizontal is the direction of its wires. Low is then the macro below it, and else the one to its left.
	Horizontal bool
	Low, High  int
	// Across is the line from one side to the other.
	Across geom.Rect
	// Wires cross that line, where there are Tracks. Lack is the width that the difference takes; negative if spare.
	Wires, Tracks float64
	Lack          int64
}

// Channels lists the channels that carry wires.
func (r *Routing) Channels() []Channel {
	if !r.fabric.Limited() {
		return nil
	}
	var channels []Channel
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
				c := r.channelAt(axis, line, gap)
				c.Low, c.High = r.macroAt(low), r.macroAt(high)
				switch i, seen := known[[3]int{axis, low, high}]; {
				case c.Wires < 1:
				case !seen:
					known[[3]int{axis, low, high}], channels = len(channels), append(channels, c)
				case c.Lack > channels[i].Lack:
					channels[i] = c
				}
			})
		}
	}
	return channels
}

func (r *Routing) macroAt(outline int) int {
	if outline == DieEdge {
		return DieEdge
	}
	return r.macroOf[outline]
}

// eachGap visits the stretches of an inner line that lie beside a macro.
func (r *Routing) eachGap(order []int, axis, line int, visit func(low, high int, gap box)) {
	var gap box
	at, across, low := float32(r.lines[axis][line+1]), 1-axis, DieEdge
	gap.lo[axis], gap.hi[axis] = at, at
	for _, macro := range order {
		if b := r.outlines[macro]; b.lo[axis] <= at && at <= b.hi[axis] && b.hi[across] > gap.lo[across] {
			gap.hi[across] = max(b.lo[across], gap.lo[across])
			// The parts of one macro that touch have no channel between them.
			if r.macroAt(low) != r.macroOf[macro] || gap.hi[across] > gap.lo[across] {
				visit(low, macro, gap)
			}
			low, gap.lo[across] = macro, b.hi[across]
		}
	}
	if low != DieEdge {
		gap.hi[across] = max(r.fabric.boxOf(r.fabric.die).hi[across], gap.lo[across])
		visit(low, DieEdge, gap)
	}
}

func (r *Routing) channelAt(axis, line int, gap box) Channel {
	c := Channel{Horizontal: axis == 0, Across: r.fabric.rectOf(gap)}
	for t := r.index(1-axis, gap.lo[1-axis]); t <= r.index(1-axis, gap.hi[1-axis]); t++ {
		e := r.edge(axis, line, t)
		c.Wires += float64(e.usage)
		c.Tracks += float64(e.capacity)
	}
	c.Lack = int64((c.Wires - c.Tracks) / float64(max(r.fabric.density[axis], 1)) * r.fabric.Gcell)
	return c
}

// Worst is the stretch of the die with the most overflow, and the direction of its wires.
func (r *Routing) Worst() (area geom.Rect, horizontal bool) {
	var most float32
	for index, e := range r.edges {
		if over := (e.usage - e.capacity) * e.length; over > most {
			most, area, horizontal = over, r.fabric.rectOf(r.boxOfEdge(index)), index%2 == 0
		}
	}
	return area, horizontal
}
