package room

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

const (
	// maxSoftObstacles is how many soft obstacles are tried, the largest first. Higher: more area to recover, and more
	// time.
	maxSoftObstacles = 32
	// A move must recover at least minGain of the macro's footprint area, and a macro that gains at least that share
	// counts as parked. Lower: more area is recovered, but more macros are moved.
	minGain = 0.1
	// The goal is gainMargin times the shortage, since the legaliser will shift the macros a little.
	gainMargin = 1.02
)

// Park moves macros onto soft obstacles, where they take less area from the cells. It takes the largest macros first
// and prefers short moves, until the Shortage is gone or no move helps. It returns a target for the legaliser, and the
// parked macros: those that must stay on the obstacles.
func (c Cells) Park(at []geom.Placement) (target []geom.Placement, parked []int) {
	shortage, _ := c.Shortage(at)
	near := newParking(c.problem, at, true)
	if near.recoverArea(shortage*gainMargin) >= shortage {
		return near.at, near.parked()
	}
	// Packing from the lower-left corners moves the macros further, but leaves room for more of them.
	best := near
	if packed := newParking(c.problem, at, false); packed.recoverArea(shortage*gainMargin) > near.recovered {
		best = packed
	}
	return best.at, best.parked()
}

// parking is one greedy attempt of Park.
type parking struct {
	*problem.Problem
	at []geom.Placement
	// softObstacles are clipped to the core, the largest first.
	softObstacles []problem.Obstacle
	// footprints are the bounding boxes of the macros with their halos.
	footprints []geom.Rect
	// shortMoves also tries the nearest position on each obstacle, and all its corners. Without it only the lower-left
	// corner is tried.
	shortMoves bool
	// recovered is the area that the moves so far have given back to the cells.
	recovered float64
}

func newParking(p *problem.Problem, at []geom.Placement, shortMoves bool) *parking {
	park := &parking{Problem: p, at: slices.Clone(at), shortMoves: shortMoves}
	for _, o := range p.Obstacles {
		o.Box = o.Box.Intersect(p.Core)
		if IsSoft(o) && !o.Box.Empty() {
			park.softObstacles = append(park.softObstacles, o)
		}
	}
	slices.SortStableFunc(park.softObstacles, func(a, b problem.Obstacle) int { return cmp.Compare(b.Box.Area(), a.Box.Area()) })
	park.softObstacles = park.softObstacles[:min(len(park.softObstacles), maxSoftObstacles)]
	for i := range p.Macros {
		park.footprints = append(park.footprints, at[i].Outline(p.Macros[i].Size).Grow(at[i].Orient.Margin(p.Macros[i].Halo)))
	}
	return park
}

// gain is the area that the cells keep because a footprint lies on soft obstacles and not on open rows.
func (park *parking) gain(footprint geom.Rect) (area float64) {
	for _, soft := range park.softObstacles {
		if soft.Box.Overlaps(footprint) {
			area += (1 - soft.CellRoom) * soft.Box.Intersect(footprint).Area()
		}
	}
	return min(area, footprint.Area())
}

// movesAlone reports whether macro i can move without any other macro or relation being affected.
func (park *parking) movesAlone(i int) bool {
	return isSingleMovable(&park.Macros[i]) && !slices.ContainsFunc(park.Ties, func(t problem.Tie) bool { return t.Macro == i || t.Other == i })
}

func (park *parking) parked() (macros []int) {
	for i, footprint := range park.footprints {
		if park.movesAlone(i) && park.gain(footprint) >= minGain*footprint.Area() {
			macros = append(macros, i)
		}
	}
	return macros
}

// recoverArea moves macros until the wanted area is recovered or all were tried, and returns the area recovered.
func (park *parking) recoverArea(wanted float64) float64 {
	var order []int
	away := make([]int64, len(park.Macros))
	for i, footprint := range park.footprints {
		if park.movesAlone(i) && len(park.softObstacles) > 0 {
			order = append(order, i)
			away[i] = distance(footprint, movedInto(footprint, park.softObstacles[0].Box))
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(park.footprints[j].Area(), park.footprints[i].Area()), cmp.Compare(away[i], away[j]))
	})
	for _, i := range order {
		if park.recovered < wanted {
			park.move(i)
		}
	}
	return park.recovered
}

// move takes macro i to the free candidate with the highest gain, and of those the nearest.
func (park *parking) move(i int) {
	from := park.footprints[i]
	best, most := from, park.gain(from)
	least := most + minGain*from.Area()
	for _, candidate := range park.candidates(i) {
		candidate = movedInto(candidate, park.Core)
		gain := park.gain(candidate)
		if gain >= least && (gain > most || gain == most && distance(from, candidate) < distance(from, best)) && park.isFree(i, candidate) {
			best, most = candidate, gain
		}
	}
	park.recovered += most - park.gain(from)
	park.footprints[i] = best
	park.at[i].X, park.at[i].Y = park.at[i].X+best.X0-from.X0, park.at[i].Y+best.Y0-from.Y0
}

// candidates are footprints for macro i in the corners of the soft obstacles, and beside the macros that stand on them.
func (park *parking) candidates(i int) (candidates []geom.Rect) {
	from := park.footprints[i]
	width, height := from.Width(), from.Height()
	add := func(xs, ys []int64) {
		for _, x := range xs {
			for _, y := range ys {
				candidates = append(candidates, geom.Rect{X0: x, Y0: y, X1: x + width, Y1: y + height})
			}
		}
	}
	for _, soft := range park.softObstacles {
		xs, ys := []int64{soft.Box.X0}, []int64{soft.Box.Y0}
		if nearest := movedInto(from, soft.Box); park.shortMoves {
			xs = append(xs, soft.Box.X1-width, nearest.X0)
			ys = append(ys, soft.Box.Y1-height, nearest.Y0)
		}
		add(xs, ys)
	}
	for j, other := range park.footprints {
		if j != i && park.gain(other) > 0 {
			add([]int64{other.X0 - width, other.X1}, []int64{other.Y0})
			add([]int64{other.X0}, []int64{other.Y0 - height, other.Y1})
		}
	}
	return candidates
}

func (park *parking) isFree(i int, candidate geom.Rect) bool {
	for j, other := range park.footprints {
		m := &park.Macros[j]
		if j == i || m.MayOverlap || !other.Overlaps(candidate) {
			continue
		}
		if slices.ContainsFunc(problem.Footprint(m, park.at[j]), candidate.Overlaps) {
			return false
		}
	}
	for _, fence := range park.Regions {
		if fence.Guide {
			continue
		}
		inside := slices.ContainsFunc(fence.Boxes, func(box geom.Rect) bool { return box.Contains(candidate) })
		if member := slices.Contains(fence.Macros, i); member && !inside || !member && slices.ContainsFunc(fence.Boxes, candidate.Overlaps) {
			return false
		}
	}
	return !slices.ContainsFunc(park.Obstacles, func(o problem.Obstacle) bool { return o.Hard && o.Box.Overlaps(candidate) })
}

// movedInto is r after the shortest move that puts it inside box. On an axis where r is the larger, it covers box
// instead.
func movedInto(r, box geom.Rect) geom.Rect {
	shift := func(toLow, toHigh int64) int64 { return min(max(0, min(toLow, toHigh)), max(toLow, toHigh)) }
	dx, dy := shift(box.X0-r.X0, box.X1-r.X1), shift(box.Y0-r.Y0, box.Y1-r.Y1)
	return geom.Rect{X0: r.X0 + dx, Y0: r.Y0 + dy, X1: r.X1 + dx, Y1: r.Y1 + dy}
}

// distance is the Manhattan distance between the lower-left corners.
func distance(a, b geom.Rect) int64 { return num.Abs(a.X0-b.X0) + num.Abs(a.Y0-b.Y0) }
