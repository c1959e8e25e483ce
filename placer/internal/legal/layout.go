package legal

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
)

// layout is a placement of the movable macros that is being worked on.
type layout struct {
	*Floor
	shape []*shape
	pos   []vec
	// tracks restricts each macro to its shape's onTrack mesh. Without it the manufacturing grid is enough.
	tracks bool
}

// layoutOf reads a placement. If a macro's orientation is not allowed or fits nowhere, it takes another with the same
// centre, and exact is false.
func (f *Floor) layoutOf(at []geom.Placement) (l *layout, exact bool) {
	l = &layout{Floor: f, shape: make([]*shape, len(f.movable)), pos: make([]vec, len(f.movable))}
	exact = true
	// Clamping keeps sums of coordinates well below infinity.
	safe := f.core.grow(infinity/256, infinity/256)
	for i, macro := range f.movable {
		p := at[macro]
		l.shape[i] = closestShape(f.shapes[i], p.Orient)
		l.pos[i] = safe.clamp(vec{p.X, p.Y})
		if s := l.shape[i]; s.orient != p.Orient {
			exact = false
			if turned(s.orient, p.Orient) {
				shift := (s.outline.hi[yAxis] - s.outline.hi[xAxis]) / 2
				l.pos[i] = l.pos[i].minus(vec{-shift, shift})
			}
		}
	}
	return l, exact
}

// turned reports whether two orientations differ by a quarter turn, which swaps width and height.
func turned(a, b geom.Orient) bool { return (a >= geom.W) != (b >= geom.W) }

// closestShape picks, of the shapes that fit, the given orientation, else a mirror image of it, else a turned one.
func closestShape(shapes []*shape, orient geom.Orient) *shape {
	rank := func(s *shape) int {
		switch {
		case !s.fits:
			return 3
		case turned(s.orient, orient):
			return 2
		case s.orient != orient:
			return 1
		}
		return 0
	}
	return slices.MinFunc(shapes, func(a, b *shape) int { return rank(a) - rank(b) })
}

func (l *layout) placements() []geom.Placement {
	at := slices.Clone(l.fixedAt)
	for i, macro := range l.movable {
		at[macro] = geom.Placement{X: l.pos[i][xAxis], Y: l.pos[i][yAxis], Orient: l.shape[i].orient}
	}
	return at
}

func (l *layout) clone() *layout {
	return &layout{l.Floor, slices.Clone(l.shape), slices.Clone(l.pos), l.tracks}
}

// meshOf is the points that the corner of a shape may take in this layout.
func (l *layout) meshOf(s *shape) mesh {
	if l.tracks {
		return s.onTrack
	}
	return mesh{l.grid, l.grid}
}

// ground is the index that stands for all fixed things, as a macro at the origin.
func (l *layout) ground() int { return len(l.movable) }

func (l *layout) latticeOf(i, axis int) *diffcon.Lattice {
	if i == l.ground() {
		return diffcon.GroundLattice
	}
	return l.meshOf(l.shape[i])[axis]
}

// snapped is the point of the shape's mesh and bounds that is nearest to p.
func (l *layout) snapped(s *shape, p vec) vec {
	m := l.meshOf(s)
	return m.nearest(m.shrink(s.bounds).clamp(p))
}

// tier is the index of the best tier that holds the corner of macro i on an axis: 0 is best. It is -1 off the grid.
func (l *layout) tier(i, axis int) int {
	return slices.IndexFunc(l.shape[i].tiers[axis], func(t *diffcon.Lattice) bool { return t.Has(l.pos[i][axis]) })
}

// trackLoss is the sum of the macros' tiers on both axes. It is 0 when every macro has as many pins on track as it can
// have.
func (l *layout) trackLoss() (loss int) {
	for i := range l.pos {
		loss += l.tier(i, xAxis) + l.tier(i, yAxis)
	}
	return loss
}

// displacement is the sum of the Manhattan distances between the corners in the two layouts.
func (l *layout) displacement(from *layout) (sum int64) {
	for i, p := range l.pos {
		sum += p.distance(from.pos[i])
	}
	return sum
}

func (f *Floor) inBoundsAndOnGrid(s *shape, p vec) bool {
	return !s.bounds.isEmpty() && s.bounds.clamp(p) == p && f.grid.Has(p[xAxis]) && f.grid.Has(p[yAxis])
}

func (l *layout) legal() bool {
	for i, p := range l.pos {
		if !l.inBoundsAndOnGrid(l.shape[i], p) {
			return false
		}
	}
	// The search for conflicts may stop at the first one.
	return len((&conflictFinder{layout: l}).conflicts(1)) == 0
}

// Legal reports whether a placement obeys every rule. Tracks are a preference, not a rule.
// The entries of fixed macros are not read.
func (f *Floor) Legal(at []geom.Placement) bool {
	if len(at) != len(f.fixedAt) {
		return false
	}
	l, exact := f.layoutOf(at)
	return exact && l.legal()
}

// indices lists the numbers from 0 to below n.
func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
