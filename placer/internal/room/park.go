package room

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

const (
	// Only so many of the largest soft obstacles are tried.
	mostLots = 32
	// A macro counts as parked, and a move as worth making, from this share of its footprint.
	leastGain = 0.1
	// The legaliser will shift the macros a little, so a little more than the shortage is won.
	spareGain = 1.02
)

// Park moves macros onto soft obstacles, the largest first and not far, until the cells have their room or nothing more
// can be won. It returns a target for the legaliser, and the macros that must stay on those obstacles.
func (c Cells) Park(at []geom.Placement) (target []geom.Placement, parked []int) {
	shortage, _ := c.Shortage(at)
	near := newParking(c.problem, at, true)
	if near.win(shortage*spareGain) >= shortage {
		return near.at, near.parked()
	}
	// Macros that keep to the corners leave room for more.
	best := near
	if packed := newParking(c.problem, at, false); packed.win(shortage*spareGain) > near.won {
		best = packed
	}
	return best.at, best.parked()
}

type parking struct {
	*problem.Problem
	at []geom.Placement
	// lots are the soft obstacles, and footprints the bounding boxes of the macros with their halos.
	lots       []problem.Obstacle
	footprints []geom.Rect
	// anywhere lets a macro stop as soon as it is on a lot.
	anywhere bool
	won      float64
}

func newParking(p *problem.Problem, at []geom.Placement, anywhere bool) *parking {
	k := &parking{Problem: p, at: slices.Clone(at), anywhere: anywhere}
	for _, o := range p.Obstacles {
		if o.Box = o.Box.Intersect(p.Core); IsSoft(o) && !o.Box.Empty() {
			k.lots = append(k.lots, o)
		}
	}
	slices.SortStableFunc(k.lots, func(a, b problem.Obstacle) int { return cmp.Compare(b.Box.Area(), a.Box.Area()) })
	k.lots = k.lots[:min(len(k.lots), mostLots)]
	for i := range p.Macros {
		k.footprints = append(k.footprints, at[i].Outline(p.Macros[i].Size).Grow(at[i].Orient.Margin(p.Macros[i].Halo)))
	}
	return k
}

// gain is the room that a footprint leaves to the cells by lying on the lots.
func (k *parking) gain(footprint geom.Rect) (area float64) {
	for _, lot := range k.lots {
		if lot.Box.Overlaps(footprint) {
			area += (1 - lot.CellRoom) * lot.Box.Intersect(footprint).Area()
		}
	}
	return min(area, footprint.Area())
}

func (k *parking) movesAlone(i int) bool {
	return takesRoomAlone(&k.Macros[i]) && !slices.ContainsFunc(k.Ties, func(t problem.Tie) bool { return t.Macro == i || t.Other == i })
}

func (k *parking) parked() (macros []int) {
	for i, footprint := range k.footprints {
		if k.movesAlone(i) && k.gain(footprint) >= leastGain*footprint.Area() {
			macros = append(macros, i)
		}
	}
	return macros
}

func (k *parking) win(wanted float64) float64 {
	var order []int
	away := make([]int64, len(k.Macros))
	for i, footprint := range k.footprints {
		if k.movesAlone(i) && len(k.lots) > 0 {
			order, away[i] = append(order, i), distance(footprint, held(footprint, k.lots[0].Box))
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(k.footprints[j].Area(), k.footprints[i].Area()), cmp.Compare(away[i], away[j]))
	})
	for _, i := range order {
		if k.won < wanted {
			k.move(i)
		}
	}
	return k.won
}

func (k *parking) move(i int) {
	from := k.footprints[i]
	best, most := from, k.gain(from)
	least := most + leastGain*from.Area()
	for _, spot := range k.spots(i) {
		spot = held(spot, k.Core)
		gain := k.gain(spot)
		if gain >= least && (gain > most || gain == most && distance(from, spot) < distance(from, best)) && k.isFree(i, spot) {
			best, most = spot, gain
		}
	}
	k.won += most - k.gain(from)
	k.footprints[i] = best
	k.at[i].X, k.at[i].Y = k.at[i].X+best.X0-from.X0, k.at[i].Y+best.Y0-from.Y0
}

// spots are in the corners of the lots, and beside the macros that stand on them.
func (k *parking) spots(i int) (spots []geom.Rect) {
	from := k.footprints[i]
	width, height := from.Width(), from.Height()
	add := func(xs, ys []int64) {
		for _, x := range xs {
			for _, y := range ys {
				spots = append(spots, geom.Rect{X0: x, Y0: y, X1: x + width, Y1: y + height})
			}
		}
	}
	for _, lot := range k.lots {
		xs, ys := []int64{lot.Box.X0}, []int64{lot.Box.Y0}
		if nearest := held(from, lot.Box); k.anywhere {
			xs, ys = append(xs, lot.Box.X1-width, nearest.X0), append(ys, lot.Box.Y1-height, nearest.Y0)
		}
		add(xs, ys)
	}
	for j, other := range k.footprints {
		if j != i && k.gain(other) > 0 {
			add([]int64{other.X0 - width, other.X1}, []int64{other.Y0})
			add([]int64{other.X0}, []int64{other.Y0 - height, other.Y1})
		}
	}
	return spots
}

func (k *parking) isFree(i int, spot geom.Rect) bool {
	for j, other := range k.footprints {
		if m := &k.Macros[j]; j != i && other.Overlaps(spot) && !m.MayOverlap && slices.ContainsFunc(problem.Footprint(m, k.at[j]), spot.Overlaps) {
			return false
		}
	}
	for _, fence := range k.Regions {
		if fence.Guide {
			continue
		}
		inside := slices.ContainsFunc(fence.Boxes, func(box geom.Rect) bool { return box.Contains(spot) })
		if member := slices.Contains(fence.Macros, i); member && !inside || !member && slices.ContainsFunc(fence.Boxes, spot.Overlaps) {
			return false
		}
	}
	return !slices.ContainsFunc(k.Obstacles, func(o problem.Obstacle) bool { return o.Hard && o.Box.Overlaps(spot) })
}

// held is r after the least move that puts it in box, or over box where it is the larger.
func held(r, box geom.Rect) geom.Rect {
	shift := func(toLow, toHigh int64) int64 { return min(max(0, min(toLow, toHigh)), max(toLow, toHigh)) }
	dx, dy := shift(box.X0-r.X0, box.X1-r.X1), shift(box.Y0-r.Y0, box.Y1-r.Y1)
	return geom.Rect{X0: r.X0 + dx, Y0: r.Y0 + dy, X1: r.X1 + dx, Y1: r.Y1 + dy}
}

func distance(a, b geom.Rect) int64 { return max(a.X0-b.X0, b.X0-a.X0) + max(a.Y0-b.Y0, b.Y0-a.Y0) }
