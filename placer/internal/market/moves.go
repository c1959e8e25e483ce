package market

import (
	"math"
)

const (
	shortestStep = 0.002 // in sides of the mean macro
	// Of 256 candidates, 32 draw a new orientation, 64 keep x, and another 64 keep y.
	mirrorOdds, axisOdds = 32, 64
)

// logUniform maps 16 random bits to a length between low and high whose logarithm is close to uniform.
// A float's bits are close to its logarithm, which saves calling exp.
func logUniform(random uint64, low, high float32) float32 {
	a, b := math.Float32bits(low), math.Float32bits(high)
	return math.Float32frombits(a + uint32(uint64(b-a)*(random&0xffff)>>16))
}

// stepOn is a signed step on one axis, from 17 random bits.
func stepOn(random uint64, low, high float32) float32 {
	step := math.Float32bits(logUniform(random, low, max(low, high)))
	return math.Float32frombits(step | uint32(random>>16&1)<<31)
}

// candidate is pose p of macro i after a random step: the procedure move_macro in Csóka and Deák's paper. It may also
// keep one coordinate, or change the orientation.
func (m *Market) candidate(i int, p pose) pose {
	// One draw serves all choices. Bits 0-16 give dx, 17-33 dy, 34-41 the kept axis, 42-49 whether to change the
	// orientation, 50 whether to step as well, and the rest the new orientation.
	random := m.rng.Uint64()
	macro, low := &m.Macros[i], shortestStep*m.side
	dx, dy := stepOn(random, low, m.reach.X), stepOn(random>>17, low, m.reach.Y)
	switch kind := random >> 34 & 0xff; {
	case kind < axisOdds:
		dx = 0
	case kind < 2*axisOdds:
		dy = 0
	}
	if m.Mirrors && random>>42&0xff < mirrorOdds {
		p.Orient = macro.Orients[int(random>>51)%len(macro.Orients)]
		if random>>50&1 == 0 {
			dx, dy = 0, 0
		}
	}
	p.Vec = m.Core().Hold(vec{X: p.X + dx, Y: p.Y + dy}, macro.HalfAt(p.Orient))
	return p
}

// trySwap exchanges macro i with another if their total cost then falls. Macro i must be in focus.
func (m *Market) trySwap(i int, currentCost float32) {
	j := m.partner(i)
	// Among cells, only an equal macro fits the room that they have left.
	if j < 0 || m.displacementWeight > 0 && !m.Macros[i].Matches(&m.Macros[j]) {
		return
	}
	// Macro i goes from here to there, and macro j from away to back.
	here, away := m.poses[i], m.poses[j]
	corner := m.rng.Uint64()
	there, back := m.inPlaceOf(i, j, corner), m.inPlaceOf(j, i, corner)
	// Moving one after the other makes the two changes of cost add up exactly, shared nets included.
	there = m.bestMirror(i, there)
	startI, startJ := m.startPositions[i], m.startPositions[j]
	m.startPositions[i] = startJ
	change := m.cost(i, there, math.MaxFloat32) - currentCost
	m.move(i, there)
	m.wires.focus(j)
	back = m.bestMirror(j, back)
	bound := m.cost(j, away, math.MaxFloat32) - change
	m.startPositions[j] = startI
	if m.cost(j, back, bound) < bound {
		m.move(j, back)
		return
	}
	m.wires.focus(i)
	m.move(i, here)
	m.startPositions[i], m.startPositions[j] = startI, startJ
}

// partner is a macro that stands a random step from macro i, or -1 if three tries find none.
func (m *Market) partner(i int) int {
	p, half := m.poses[i], m.Macros[i].Half
	for range 3 {
		random := m.rng.Uint64()
		at := vec{X: p.X + stepOn(random, half.X/4, m.Size.X/2), Y: p.Y + stepOn(random>>17, half.Y/4, m.Size.Y/2)}
		if near := m.overlapIndex.near(i, box{X0: at.X, Y0: at.Y, X1: at.X, Y1: at.Y}); len(near) > 0 {
			if j := int(near[int(random>>34)%len(near)]); j < len(m.poses) {
				return j
			}
		}
	}
	return -1
}

// inPlaceOf is macro i's pose where j stands. The two lowest bits of corner, for x and y, say which sides line up if
// their sizes differ.
func (m *Market) inPlaceOf(i, j int, corner uint64) pose {
	p, q := m.poses[i], m.poses[j]
	if m.Mirrors && m.Macros[i].Allows(q.Orient) && m.Macros[i].Matches(&m.Macros[j]) {
		return q
	}
	mine, theirs := m.Macros[i].HalfAt(p.Orient), m.Macros[j].HalfAt(q.Orient)
	p.X = q.X + (theirs.X-mine.X)*(float32(corner&1)*2-1)
	p.Y = q.Y + (theirs.Y-mine.Y)*(float32(corner&2)-1)
	p.Vec = m.Core().Hold(p.Vec, mine)
	return p
}

// bestMirror is p in the orientation of equal outline that gives macro i, in focus, the shortest wires.
func (m *Market) bestMirror(i int, p pose) pose {
	macro := &m.Macros[i]
	if !m.Mirrors || len(macro.Orients) == 1 || macro.Parts != nil {
		return p
	}
	best, least := p, m.wires.span(p)
	for _, o := range macro.Orients {
		if o == p.Orient || macro.HalfAt(o) != macro.HalfAt(p.Orient) {
			continue
		}
		if c := m.wires.span(pose{Vec: p.Vec, Orient: o}); c < least {
			best.Orient, least = o, c
		}
	}
	return best
}
