package banks

import (
	"math"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

const (
	// A pitch exceeds the footprint by this share, which leaves the legaliser room to reach the tracks.
	trackRoom = 0.004
	// A pitch is stretched by at most this share.
	mostStretch = 0.08
	// Pins are on one side if their mean is this share of the way from the centre to it.
	oneSided = 0.3
	// Arrays are neighbours up to a gap of this share of a pitch.
	nearGap = 0.6
	// tolerance is far above the rounding of a float32 in the solvers' units, and far below any track.
	tolerance = 0.003
	unpaired  = -1
)

// tile is a seat of an array: a footprint, and its half of the channel in front of its pins.
type tile struct {
	foot, pitch vec
	// axis is that along which macros face each other in pairs, or unpaired.
	axis int
	// orient has the pins on the high side of that axis, and flips are the mirrors that a macro may choose in its seat.
	orient geom.Orient
	flips  []geom.Orient
}

func newTile(floor *netlist.Floor, f family, orient geom.Orient, recipe Recipe) *tile {
	macro := &floor.Macros[f.members[0]]
	half, pins := vecOf(macro.HalfAt(orient)), vecOf(f.pins.Turn(orient))
	t := &tile{foot: vec{2 * half[0], 2 * half[1]}, axis: unpaired, orient: orient}
	side := 0
	if num.Abs32(pins[1])/half[1] > num.Abs32(pins[0])/half[0] {
		side = 1
	}
	if num.Abs32(pins[side]) > oneSided*half[side] && macro.Allows(orient^mirrors[side]) {
		if t.axis = side; pins[side] < 0 {
			t.orient ^= mirrors[side]
		}
	}
	for axis, span := range vecOf(floor.Size) {
		if t.pitch[axis] = t.foot[axis] * (1 + trackRoom); axis == t.axis {
			t.pitch[axis] += recipe.channel * t.foot[axis]
		}
		if stretched := span / max(float32(int(span/t.pitch[axis])), 1); stretched < t.pitch[axis] && t.foot[axis] <= span ||
			recipe.stretch[axis] && stretched < (1+mostStretch)*t.pitch[axis] {
			t.pitch[axis] = stretched
		}
		drawn := axis
		if orient >= geom.W {
			drawn = 1 - axis
		}
		allowed := macro.Allows(t.orient^mirrors[axis]) && (t.axis == unpaired || macro.Allows(t.orient^geom.S))
		if axis != t.axis && f.evenHalo[drawn] && allowed && (len(t.flips) == 0 || macro.Allows(t.orient^geom.S)) {
			t.flips = append(t.flips, mirrors[axis])
		}
	}
	return t
}

// array is seats of a group in columns and rows.
type array struct {
	*group
	box
	count [2]int
	// parity is 0 if the lowest line along the tile's axis has its pins on the high side, and 1 otherwise.
	parity int
	// seatCost is the sum over its seats.
	seatCost float32
}

func (a *array) size() int { return a.count[0] * a.count[1] }

func (a *array) seat(k int) netlist.Pose {
	var centre vec
	orient := a.orient
	for axis, line := range [2]int{k % a.count[0], k / a.count[0]} {
		centre[axis] = a.low[axis] + (float32(line)+0.5)*a.pitch[axis]
		if back := (a.pitch[axis] - a.foot[axis]*(1+trackRoom)) / 2; axis == a.axis && (line+a.parity)%2 == 0 {
			centre[axis] -= max(back, 0)
		} else if axis == a.axis {
			centre[axis], orient = centre[axis]+max(back, 0), orient^mirrors[axis]
		}
	}
	return netlist.Pose{Vec: netlist.Vec{X: centre[0], Y: centre[1]}, Orient: orient}
}

// outOfLine counts the seats that face a neighbouring array of copies whose lines, or whose pairs, are not in step.
func (a *array) outOfLine(b *array) (seats float32) {
	for axis := 0; a != b && a.tile == b.tile && axis < 2; axis++ {
		across := 1 - axis
		shared := min(a.high[across], b.high[across]) - max(a.low[across], b.low[across])
		if shared < tolerance || max(a.low[axis]-b.high[axis], b.low[axis]-a.high[axis]) > nearGap*a.pitch[axis] {
			continue
		}
		shift := (b.low[across] - a.low[across]) / a.pitch[across]
		lines := int(math.Round(float64(shift)))
		if num.Abs32(shift-float32(lines)) > tolerance || across == a.axis && (lines+a.parity+b.parity)%2 != 0 {
			seats += 1 + shared/a.pitch[across]
		}
	}
	return seats
}

// facingAway counts the seats at the array's ends whose pins have no partner and turn away from a point.
func (a *array) facingAway(point vec) (seats float32) {
	if a.axis == unpaired {
		return 0
	}
	if a.parity == 1 && point[a.axis] > a.low[a.axis] {
		seats += float32(a.count[1-a.axis])
	}
	if (a.count[a.axis]+a.parity)%2 == 1 && point[a.axis] < a.high[a.axis] {
		seats += float32(a.count[1-a.axis])
	}
	return seats
}
