package legal

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/internal/diffcon"
)

// goal measures corners by their weighted distance from a point.
type goal struct {
	at     vec
	weight [2]float64
}

func goalAt(p vec) goal { return goal{p, [2]float64{1, 1}} }

func (g goal) costOn(axis int, v int64) float64 {
	return g.weight[axis] * float64(num.Abs(v-g.at[axis]))
}

func (g goal) cost(p vec) float64 { return g.costOn(xAxis, p[xAxis]) + g.costOn(yAxis, p[yAxis]) }

// appendBreakpoints adds the lattice coordinates in a window at which a search along an axis can have its optimum: next
// to want, and just outside each zone. The window's edges must be on the lattice.
func appendBreakpoints(breakpoints []int64, axis int, on *diffcon.Lattice, window box, zones []zone, want vec) []int64 {
	v := window.clamp(want)[axis]
	breakpoints = append(breakpoints, on.Floor(v), on.Ceil(v))
	for k := range zones {
		if low := zones[k].lo[axis]; low >= window.lo[axis] {
			breakpoints = append(breakpoints, on.Floor(low))
		}
		if high := zones[k].hi[axis]; high <= window.hi[axis] {
			breakpoints = append(breakpoints, on.Ceil(high))
		}
	}
	slices.Sort(breakpoints)
	return slices.Compact(breakpoints)
}

// nearestFree finds the point of a mesh, inside a window and in no zone, that costs least by the goal. It reorders the
// zones.
func nearestFree(m mesh, window box, zones []zone, g goal) (best vec, found bool) {
	window = m.shrink(window)
	if window.isEmpty() {
		return vec{}, false
	}
	want := window.clamp(g.at)
	if len(zones) == 0 {
		return m.nearest(want), true
	}
	heights := appendBreakpoints(nil, yAxis, m[yAxis], window, zones, want)
	slices.SortStableFunc(heights, func(a, b int64) int { return cmp.Compare(num.Abs(a-g.at[yAxis]), num.Abs(b-g.at[yAxis])) })
	slices.SortFunc(zones, func(a, b zone) int { return cmp.Compare(a.lo[xAxis], b.lo[xAxis]) })
	leftward := slices.Clone(zones)
	slices.SortFunc(leftward, func(a, b zone) int { return cmp.Compare(b.hi[xAxis], a.hi[xAxis]) })
	for _, y := range heights {
		if found && g.cost(vec{want[xAxis], y}) >= g.cost(best) {
			break
		}
		left, right := vec{m[xAxis].Floor(want[xAxis]), y}, vec{m[xAxis].Ceil(want[xAxis]), y}
		for k := range zones {
			if leftward[k].hasInside(left) {
				left[xAxis] = m[xAxis].Floor(leftward[k].lo[xAxis])
			}
			if zones[k].hasInside(right) {
				right[xAxis] = m[xAxis].Ceil(zones[k].hi[xAxis])
			}
		}
		for _, p := range [...]vec{left, right} {
			if window.clamp(p) == p && (!found || g.cost(p) < g.cost(best)) {
				best, found = p, true
			}
		}
	}
	return best, found
}

// leaveKeepouts moves each macro to the nearest point of its mesh that fixed things allow. It ignores the other movable
// macros.
func (l *layout) leaveKeepouts() {
	empty := &board{layout: l}
	for i, s := range l.shape {
		want := l.pos[i]
		l.pos[i] = l.snapped(s, want)
		if len(empty.zonesIn(i, s, pointBox(l.pos[i]))) > 0 {
			l.pos[i], _ = empty.nearestHole(i, s, want, infinity)
		}
	}
}

// nearestHole finds the free corner for macro i in shape s that is nearest to want, and no further than limit.
func (b *board) nearestHole(i int, s *shape, want vec, limit int64) (vec, bool) {
	size := s.footprint.size()
	for radius := min(size[0], size[1]); ; radius *= 2 {
		radius = min(radius, limit)
		around := pointBox(want).grow(radius, radius)
		window := around.intersect(s.bounds)
		last := radius == limit || around.contains(&s.bounds)
		zones := b.zonesIn(i, s, window)
		b.work += len(zones) * len(zones)
		p, found := nearestFree(b.meshOf(s), window, zones, goalAt(want))
		if last {
			return p, found && p.distance(want) <= limit
		}
		if found && p.distance(want) <= radius {
			return p, true
		}
	}
}

// reinsert lifts the smaller macro of each conflict and puts it in the hole nearest to its target.
// It reports whether that leaves no conflict.
func (s *search) reinsert(l *layout) bool {
	b := newBoard(l)
	found := (&conflictFinder{layout: l}).conflicts(len(l.pos) + 1)
	if len(found) > len(l.pos) {
		return false
	}
	var lifted []int
	for _, c := range found {
		i := c.macro
		if c.other != l.ground() {
			if b.lifted(c.other) {
				continue
			}
			if !b.lifted(i) && l.shape[c.other].footprint.area() < l.shape[i].footprint.area() {
				i = c.other
			}
		}
		if !b.lifted(i) {
			b.lift(i)
			lifted = append(lifted, i)
		}
	}
	l.sortLargestFirst(lifted)
	for _, i := range lifted {
		p, found := b.nearestHole(i, l.shape[i], s.target.pos[i], infinity)
		if !found || b.work > penaltyWork*len(l.pos) {
			return false
		}
		b.put(i, l.shape[i], p)
	}
	return l.legal()
}

func (l *layout) sortLargestFirst(macros []int) {
	slices.SortStableFunc(macros, func(i, j int) int {
		return cmp.Compare(l.shape[j].footprint.area(), l.shape[i].footprint.area())
	})
}
