package diffcon

import (
	"slices"

	"dualplace/internal/num"
)

// Lattice is a periodic set of integers, such as the manufacturing grid, or the positions that put a macro's pins on
// tracks. It never changes.
type Lattice struct {
	period int64
	// residues are the members from 0 to period-1, sorted.
	residues []int64
	// step divides the distance between any two members.
	step int64
}

// GroundLattice is the lattice of the ground node. Its step of 0 says that the node never moves.
var GroundLattice = &Lattice{period: 1, residues: []int64{0}}

// NewLattice returns the integers whose remainder by period is among residues. These must be sorted, distinct, from 0
// to period-1, and at least one. Evenly spaced residues are stored as one, with a shorter period.
func NewLattice(period int64, residues []int64) *Lattice {
	step := period
	for _, r := range residues {
		step = num.GCD(step, r-residues[0])
	}
	if int64(len(residues)) == period/step {
		period, residues = step, residues[:1]
	}
	return &Lattice{period, residues, step}
}

// Period is the distance after which the lattice repeats.
func (l *Lattice) Period() int64 { return l.period }

// Step is the greatest number that divides the distance between any two members.
func (l *Lattice) Step() int64 { return l.step }

// PerPeriod is the number of members in one period.
func (l *Lattice) PerPeriod() int { return len(l.residues) }

// Ceil is the least member that is at least v.
func (l *Lattice) Ceil(v int64) int64 {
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

// Floor is the greatest member that is at most v.
func (l *Lattice) Floor(v int64) int64 {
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

// Nearest is the member nearest to v, or the lower of two that are equally near.
func (l *Lattice) Nearest(v int64) int64 {
	below, above := l.Floor(v), l.Ceil(v)
	if v-below <= above-v {
		return below
	}
	return above
}

// Has reports whether v is a member.
func (l *Lattice) Has(v int64) bool { return l.Floor(v) == v }

// WidenGap rounds a minimum distance, from a member of one lattice to a member of another, up to the next value that
// the steps of the two lattices allow.
func WidenGap(gap int64, from, to *Lattice) int64 {
	return gap + num.Mod(to.residues[0]-from.residues[0]-gap, num.GCD(from.step, to.step))
}
