package route

import (
	"cmp"
	"iter"
	"slices"

	"dualplace/internal/num"
)

// largestTree is the most pins that one tree joins. Larger nets are cut into parts, which keeps the time linear.
const largestTree = 24

// Nets yields the pins of each net, and the number of wires that the net stands for. The router may reorder the pins,
// and keeps none.
type Nets = iter.Seq2[[]Point, float32]

func distance(p, q Point) float32 { return num.Abs32(p[0]-q[0]) + num.Abs32(p[1]-q[1]) }

func median(a, b, c float32) float32 {
	if a > b {
		a, b = b, a
	}
	if c < a {
		return a
	}
	if c > b {
		return b
	}
	return c
}

// branch is a shortest rectilinear path, of any shape, between two points of a tree.
type branch struct{ from, to Point }

// nearest is the point closest to p through which the branch can pass.
func (b branch) nearest(p Point) Point {
	return Point{median(b.from[0], b.to[0], p[0]), median(b.from[1], b.to[1], p[1])}
}

// steiner builds rectilinear Steiner trees. As in Prim's method the nearest pin joins next, but it joins a branch.
type steiner struct {
	branches []branch
	waiting  []waitingPin
}

// waitingPin is a pin that is not yet in the tree, with its nearest branch and the distance to it.
type waitingPin struct {
	at       Point
	branch   int
	distance float32
}

// tree joins two or more pins. The result is valid until the next call.
func (s *steiner) tree(pins []Point) []branch {
	switch len(pins) {
	case 2:
		s.branches = append(s.branches[:0], branch{pins[0], pins[1]})
		return s.branches
	case 3:
		steinerPoint := branch{pins[0], pins[1]}.nearest(pins[2])
		s.branches = append(s.branches[:0], branch{pins[0], steinerPoint}, branch{pins[1], steinerPoint}, branch{pins[2], steinerPoint})
		return s.branches
	}
	s.branches = append(s.branches[:0], branch{pins[0], pins[0]})
	s.waiting = s.waiting[:0]
	for _, p := range pins[1:] {
		s.waiting = append(s.waiting, waitingPin{at: p, distance: distance(p, pins[0])})
	}
	for len(s.waiting) > 0 {
		next := 0
		for i := range s.waiting {
			if s.waiting[i].distance < s.waiting[next].distance {
				next = i
			}
		}
		pin, last := s.waiting[next], len(s.waiting)-1
		s.waiting[next], s.waiting = s.waiting[last], s.waiting[:last]
		s.join(pin)
	}
	return s.branches
}

// join connects a pin to the nearest point of its branch, and updates the distances of the pins that still wait.
func (s *steiner) join(pin waitingPin) {
	old, firstNew := s.branches[pin.branch], len(s.branches)
	steinerPoint := old.nearest(pin.at)
	cut := steinerPoint != old.from && steinerPoint != old.to
	if cut {
		s.branches[pin.branch].to = steinerPoint
		s.branches = append(s.branches, branch{steinerPoint, old.to})
	}
	s.branches = append(s.branches, branch{steinerPoint, pin.at})
	for i := range s.waiting {
		w := &s.waiting[i]
		if cut && w.branch == pin.branch {
			w.distance = distance(w.at, s.branches[w.branch].nearest(w.at))
		}
		for b := firstNew; b < len(s.branches); b++ {
			if d := distance(w.at, s.branches[b].nearest(w.at)); d < w.distance {
				w.branch, w.distance = b, d
			}
		}
	}
}

// eachPart halves a net until its parts have at most largestTree pins. Two halves are joined by a two-pin part: the
// closest pair among the pins near the cut.
func eachPart(pins []Point, visit func([]Point)) {
	if len(pins) <= largestTree {
		visit(pins)
		return
	}
	b := bounds(pins)
	axis := axisOf(b.hi[0]-b.lo[0] > b.hi[1]-b.lo[1])
	slices.SortFunc(pins, func(p, q Point) int { return cmp.Compare(p[axis], q[axis]) })
	low, high := pins[:len(pins)/2], pins[len(pins)/2:]
	bridge := []Point{low[len(low)-1], high[0]}
	for _, p := range low[len(low)-largestTree/2:] {
		for _, q := range high[:largestTree/2] {
			if distance(p, q) < distance(bridge[0], bridge[1]) {
				bridge[0], bridge[1] = p, q
			}
		}
	}
	visit(bridge)
	eachPart(low, visit)
	eachPart(high, visit)
}

func bounds(pins []Point) box {
	b := box{pins[0], pins[0]}
	for _, p := range pins[1:] {
		b = box{Point{min(b.lo[0], p[0]), min(b.lo[1], p[1])}, Point{max(b.hi[0], p[0]), max(b.hi[1], p[1])}}
	}
	return b
}

// Trees measures the nets' Steiner trees on their exact pins, as if nothing were in the way. It returns their length in
// gcells, and the number of their straight runs that leave a gcell.
func Trees(nets Nets) (length, runs float64) {
	var s steiner
	for pins, wires := range nets {
		if len(pins) < 2 {
			continue
		}
		eachPart(pins, func(part []Point) {
			for _, b := range s.tree(part) {
				dx, dy := num.Abs32(b.from[0]-b.to[0]), num.Abs32(b.from[1]-b.to[1])
				length += float64(wires * (dx + dy))
				runs += float64(wires * (min(dx, 1) + min(dy, 1)))
			}
		})
	}
	return length, runs
}
