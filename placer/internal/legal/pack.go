package legal

import (
	"cmp"
	"math"
	"slices"
)

// packing is one variant of maximal-rectangles packing, which puts the macros one after another into the free space.
type packing struct {
	// rank orders the macros by their footprints, the highest first.
	rank func(width, height float64) float64
	// goal gives the point that macro i is placed nearest to, and the weight of the distance on each axis.
	goal func(i int) goal
	// turn lets macros take any allowed orientation.
	turn bool
	// ignoreStrips leaves the channel rule for later: macros packed tightly cover many of each other's strips.
	ignoreStrips bool
}

func byArea(width, height float64) float64 { return width * height }

// nearTarget gives each macro, the largest first, the free place nearest to its target.
func (s *search) nearTarget() packing {
	return packing{rank: byArea, goal: func(i int) goal { return goalAt(s.target.pos[i]) }}
}

// intoCorner is the k-th of an endless series of tight packings. The first four sort by area, height, width and longer
// side, and pack into the lower-left corner. Later ones add up to 50% of noise to the ranks and take a random corner.
// Every third one ignores the channel rule.
func (s *search) intoCorner(k int, turn bool) packing {
	// A factor of secondKey only decides between equals, and one of firstKey outweighs all else.
	const firstKey, secondKey = 1e6, 1e-9
	ranks := [...]func(width, height float64) float64{
		byArea,
		func(width, height float64) float64 { return height + width*secondKey },
		func(width, height float64) float64 { return width + height*secondKey },
		math.Max,
	}
	rank := ranks[k%len(ranks)]
	p := packing{rank: rank, turn: turn, ignoreStrips: k%3 == 1}
	corner := goalAt(s.target.core.lo)
	// Two packings fill row by row, the next two column by column, and so on.
	slowAxis := 1 - k/2%2
	corner.weight[slowAxis] = firstKey
	if k >= len(ranks) {
		p.rank = func(width, height float64) float64 { return rank(width, height) * (1 + s.random.Float64()/2) }
		corner.at = s.randomCorner()
	}
	p.goal = func(int) goal { return corner }
	return p
}

func (s *search) randomCorner() vec {
	corners := [...]vec{s.target.core.lo, s.target.core.hi}
	return vec{corners[s.random.IntN(2)][xAxis], corners[s.random.IntN(2)][yAxis]}
}

// pack places all macros of l afresh, and returns the area of those that found no room. These stay where they were.
func (s *search) pack(l *layout, how packing) (unplaced float64) {
	b := newBoard(l)
	b.withStrips = b.withStrips && !how.ignoreStrips
	free := freeSpace{boxes: []box{l.core}, least: vec{infinity, infinity}}
	ranks := make([]float64, len(l.pos))
	for i, sh := range l.shape {
		b.lift(i)
		size := sh.footprint.size()
		ranks[i] = how.rank(float64(size[0]), float64(size[1]))
		for _, option := range s.options(i, how.turn) {
			// This is the least width and the least height so far.
			free.least = box{hi: free.least}.intersect(box{hi: option.footprint.size()}).hi
		}
	}
	for _, keepout := range l.keepouts {
		free.take(keepout)
	}
	order := indices(len(l.pos))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(ranks[j], ranks[i]) })
	for _, i := range order {
		if s.ctx.Err() != nil {
			return math.Inf(1)
		}
		if b.putInBest(i, s.options(i, how.turn), free.boxes, how.goal(i)) {
			for _, footprint := range l.shape[i].footprints {
				free.take(footprint.at(l.pos[i]))
			}
		} else {
			unplaced += l.shape[i].footprint.area()
		}
	}
	return unplaced
}

// putInBest puts macro i at the best corner that any of the shapes has in any of the free rectangles.
func (b *board) putInBest(i int, shapes []*shape, free []box, g goal) bool {
	least := math.Inf(1)
	for _, s := range shapes {
		// Orientations are compared by their centres, so that the one that sticks out least wins.
		shapeGoal := g
		if len(shapes) > 1 {
			shapeGoal.at = g.at.minus(vec{s.outline.hi[0] / 2, s.outline.hi[1] / 2})
		}
		rooms := free
		if !s.rectangular {
			// The bounding box of an irregular macro need not lie in free space.
			rooms = []box{b.core}
		}
		for _, room := range rooms {
			window := s.footprint.insideShifts(room).intersect(s.bounds)
			if window.isEmpty() || shapeGoal.cost(window.clamp(shapeGoal.at)) >= least {
				continue
			}
			var zones []zone
			if b.withStrips || b.hasSpecialShapes {
				zones = b.zonesIn(i, s, window)
			} else {
				zones = appendKeepoutZones(b.zones[:0], s.outline, window, s.fenceKeepouts, 0)
			}
			if p, found := nearestFree(b.meshOf(s), window, zones, shapeGoal); found && shapeGoal.cost(p) < least {
				least = shapeGoal.cost(p)
				b.put(i, s, p)
			}
		}
	}
	return !b.lifted(i)
}
