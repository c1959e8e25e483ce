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

// appendStops adds the coordinates in a window at which a search along an axis can end: next to want, and just
// outside each zone. The window's edges are on the lattice.
func appendStops(stops []int64, axis int, on *diffcon.Lattice, window box, zones []zone, want vec) []int64 {
	v := window.clamp(want)[axis]
	stops = append(stops, on.Floor(v), on.Ceil(v))
	for k := range zones {
		if low := zones[k].lo[axis]; low >= window.lo[axis] {
			stops = append(stops, on.Floor(low))
		}
		if high := zones[k].hi[axis]; high <= window.hi[axis] {
			stops = append(stops, on.Ceil(high))
		}
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

// nearestFree finds the best point of a mesh and a window that is in no zone. It reorders the zones.
func nearestFree(m mesh, window box, zones []zone, g goal) (best vec, found bool) {
	if window = m.shrink(window); window.void() {
		return vec{}, false
	}
	want := window.clamp(g.at)
	if len(zones) == 0 {
		return m.nearest(want), true
	}
	heights := appendStops(nil, yAxis, m[yAxis], window, zones, want)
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
			if leftward[k].traps(left) {
				left[xAxis] = m[xAxis].Floor(leftward[k].lo[xAxis])
			}
			if zones[k].traps(right) {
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

// leaveWalls takes each macro to the nearest corner of its mesh that the walls allow.
func (l *layout) leaveWalls() {
	empty := &board{layout: l}
	for i, s := range l.shape {
		want := l.pos[i]
		if l.pos[i] = l.snapped(s, want); len(empty.zonesIn(i, s, pointBox(l.pos[i]))) > 0 {
			l.pos[i], _ = empty.nearestHole(i, s, want, far)
		}
	}
}

// nearestHole finds the free corner for macro i in shape s that is nearest to want, and no further than limit.
func (b *board) nearestHole(i int, s *shape, want vec, limit int64) (vec, bool) {
	size := s.foot.size()
	for radius := min(size[0], size[1]); ; radius *= 2 {
		radius = min(radius, limit)
		around := pointBox(want).grow(radius, radius)
		window, last := around.intersect(s.bounds), radius == limit || around.contains(&s.bounds)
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
	found := (&inspector{layout: l}).conflicts(len(l.pos) + 1)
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
			if !b.lifted(i) && l.shape[c.other].foot.area() < l.shape[i].foot.area() {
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
		p, found := b.nearestHole(i, l.shape[i], s.target.pos[i], far)
		if !found || b.work > easeWork*len(l.pos) {
			return false
		}
		b.put(i, l.shape[i], p)
	}
	return l.legal()
}

func (l *layout) sortLargestFirst(macros []int) {
	slices.SortStableFunc(macros, func(i, j int) int {
		return cmp.Compare(l.shape[j].foot.area(), l.shape[i].foot.area())
	})
}
