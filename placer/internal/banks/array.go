package banks

import (
	"math"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

const (
	// A pitch is stretched by at most this share. Higher: more arrays span the core exactly; lower: less wasted area.
	maxStretch = 0.08
	// A macro's pins count as on one side if their mean is more than this share of the way from the centre to that side.
	oneSided = 0.3
	// Arrays are neighbours up to a gap of this share of a pitch.
	neighbourPitches = 0.6
	// tolerance is far above the rounding of a float32 in the solvers' units, and far below any track.
	tolerance = 0.003
	// unpaired is the axis of a slot shape whose macros do not face each other in pairs.
	unpaired = -1
)

// slotShape is the shape of a slot: a footprint, and its half of the channel in front of its pins. footprint is the
// size of the first, and pitch the size of both together.
type slotShape struct {
	footprint, pitch vec
	// axis is the axis along which macros face each other in pairs, or unpaired.
	axis int
	// orient has the pins on the high side of that axis, and flips are the mirrors that a macro may choose in its slot.
	orient geom.Orient
	flips  []geom.Orient
}

// newSlotShape makes the slot shape for a family whose macros stand in the given orientation, or a mirror of it.
func newSlotShape(floor *netlist.Floor, f family, orient geom.Orient, recipe Recipe) *slotShape {
	macro := &floor.Macros[f.members[0]]
	half, pins := vecOf(macro.HalfAt(orient)), vecOf(f.pins.Turn(orient))
	shape := &slotShape{footprint: vec{2 * half[0], 2 * half[1]}, axis: unpaired, orient: orient}
	// side is the axis along which the pins are farthest off centre.
	side := 0
	if num.Abs32(pins[1])/half[1] > num.Abs32(pins[0])/half[0] {
		side = 1
	}
	if num.Abs32(pins[side]) > oneSided*half[side] && macro.Allows(orient^mirrors[side]) {
		shape.axis = side
		if pins[side] < 0 {
			shape.orient ^= mirrors[side]
		}
	}
	for axis, span := range vecOf(floor.Size) {
		shape.pitch[axis] = shape.footprint[axis] * (1 + netlist.TrackMargin)
		if axis == shape.axis {
			shape.pitch[axis] += recipe.channel * shape.footprint[axis]
		}
		// A whole number of slots of this pitch spans the core. It is below the pitch if not even one slot fits.
		stretched := span / max(float32(int(span/shape.pitch[axis])), 1)
		onlyFootprintFits := stretched < shape.pitch[axis] && shape.footprint[axis] <= span
		mayStretch := recipe.stretch[axis] && stretched < (1+maxStretch)*shape.pitch[axis]
		if onlyFootprintFits || mayStretch {
			shape.pitch[axis] = stretched
		}
		// A macro may flip across the pairing axis if that leaves its outline in place, and all orientations that result are
		// allowed.
		drawn := axis
		if orient >= geom.W {
			drawn = 1 - axis
		}
		allowed := macro.Allows(shape.orient^mirrors[axis]) && (shape.axis == unpaired || macro.Allows(shape.orient^geom.S))
		if axis != shape.axis && f.symmetricHalo[drawn] && allowed && (len(shape.flips) == 0 || macro.Allows(shape.orient^geom.S)) {
			shape.flips = append(shape.flips, mirrors[axis])
		}
	}
	return shape
}

// array is a block of slots of one group. count is its columns and rows.
type array struct {
	*group
	box
	count [2]int
	// parity is 0 if the first column or row along the slot shape's axis has its pins on the high side, and 1 otherwise.
	parity int
	// slotCost is the sum of packer.slotCost over its slots.
	slotCost float32
}

func (a *array) size() int { return a.count[0] * a.count[1] }

// slotPose is the pose of slot k, counted row by row. Paired macros are shifted away from the channel that their pins
// face.
func (a *array) slotPose(k int) netlist.Pose {
	var centre vec
	orient := a.orient
	for axis, line := range [2]int{k % a.count[0], k / a.count[0]} {
		centre[axis] = a.low[axis] + (float32(line)+0.5)*a.pitch[axis]
		if axis != a.axis {
			continue
		}
		back := max((a.pitch[axis]-a.footprint[axis]*(1+netlist.TrackMargin))/2, 0)
		if (line+a.parity)%2 == 0 {
			centre[axis] -= back
		} else {
			centre[axis] += back
			orient ^= mirrors[axis]
		}
	}
	return netlist.Pose{Vec: netlist.Vec{X: centre[0], Y: centre[1]}, Orient: orient}
}

// outOfLine counts the slots that face a neighbouring array b of the same slot shape, if the rows or columns of the two,
// or their mirrored pairs, do not line up.
func (a *array) outOfLine(b *array) (slots float32) {
	for axis := 0; a != b && a.slotShape == b.slotShape && axis < 2; axis++ {
		across := 1 - axis
		shared := min(a.high[across], b.high[across]) - max(a.low[across], b.low[across])
		if shared < tolerance || max(a.low[axis]-b.high[axis], b.low[axis]-a.high[axis]) > neighbourPitches*a.pitch[axis] {
			continue
		}
		shift := (b.low[across] - a.low[across]) / a.pitch[across]
		lines := int(math.Round(float64(shift)))
		if num.Abs32(shift-float32(lines)) > tolerance || across == a.axis && (lines+a.parity+b.parity)%2 != 0 {
			slots += 1 + shared/a.pitch[across]
		}
	}
	return slots
}

// facingAway counts the slots at the array's ends whose pins have no partner and turn away from a point.
func (a *array) facingAway(point vec) (slots float32) {
	if a.axis == unpaired {
		return 0
	}
	if a.parity == 1 && point[a.axis] > a.low[a.axis] {
		slots += float32(a.count[1-a.axis])
	}
	if (a.count[a.axis]+a.parity)%2 == 1 && point[a.axis] < a.high[a.axis] {
		slots += float32(a.count[1-a.axis])
	}
	return slots
}
