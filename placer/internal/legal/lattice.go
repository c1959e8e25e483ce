package legal

import (
	"slices"

	"dualplace/internal/num"
)

// lattice is a periodic set of coordinates: the manufacturing grid, or the positions that put a macro's pins on tracks.
type lattice struct {
	period int64
	// residues are sorted, from 0 to below period.
	residues []int64
	// step divides the distance between any two members.
	step int64
}

// origin is the lattice of the ground, the node that stands for coordinate 0. Its step of 0 says that it never moves.
var origin = &lattice{period: 1, residues: []int64{0}}

func newLattice(period int64, residues []int64) *lattice {
	step := period
	for _, r := range residues {
		step = num.GCD(step, r-residues[0])
	}
	if int64(len(residues)) == period/step {
		period, residues = step, residues[:1]
	}
	return &lattice{period, residues, step}
}

// ceil is the least member that is at least v.
func (l *lattice) ceil(v int64) int64 {
	if len(l.residues) == 1 {
		return v + num.Mod(l.residues[0]-v, l.period)
	}
	r := num.Mod(v, l.period)
	i, _ := slices.BinarySearch(l.residues, r)
	if i == len(l.residues) {
		return v - r + l.period + l.residues[0]
	}
	return v - r + l.residues[i]
}

// floor is the greatest member that is at most v.
func (l *lattice) floor(v int64) int64 {
	if len(l.residues) == 1 {
		return v - num.Mod(v-l.residues[0], l.period)
	}
	r := num.Mod(v, l.period)
	i, _ := slices.BinarySearch(l.residues, r+1)
	if i == 0 {
		return v - r - l.period + l.residues[len(l.residues)-1]
	}
	return v - r + l.residues[i-1]
}

func (l *lattice) nearest(v int64) int64 {
	below, above := l.floor(v), l.ceil(v)
	if v-below <= above-v {
		return below
	}
	return above
}

func (l *lattice) has(v int64) bool { return l.floor(v) == v }

// widen raises a least distance from a member of one lattice to a member of another past values that cannot occur.
func widen(gap int64, from, to *lattice) int64 {
	return gap + num.Mod(to.residues[0]-from.residues[0]-gap, num.GCD(from.step, to.step))
}

// mesh is a lattice for each axis.
type mesh [2]*lattice

// shrink moves the edges of b inward to the mesh. The result may be void.
func (m mesh) shrink(b box) box {
	return box{vec{m[0].ceil(b.lo[0]), m[1].ceil(b.lo[1])}, vec{m[0].floor(b.hi[0]), m[1].floor(b.hi[1])}}
}

func (m mesh) nearest(p vec) vec { return vec{m[0].nearest(p[0]), m[1].nearest(p[1])} }
