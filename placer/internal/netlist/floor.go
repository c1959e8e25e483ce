package netlist

import (
	"cmp"
	"math"
	"slices"
)

// TrackMargin is the share by which the pitch of a grid or an array of macros exceeds their footprint. It leaves the
// legaliser room to reach the tracks.
const TrackMargin = 0.004

// Floor is the floorplan: what stays the same at every level of clustering. The core runs from (0, 0) to Size.
type Floor struct {
	Size      Vec
	Macros    []Macro
	Obstacles []Obstacle
	Zones     []Zone
	Lines     []Line
	// PinSlots are the places for free IO pins.
	PinSlots []PinSlot
}

// Obstacle is a fixed box. Taken is the share of it that is blocked for cells; Hard blocks it for macros.
type Obstacle struct {
	Box
	Taken float32
	Hard  bool
}

// PinSlot is a short stretch of boundary. Room is the number of free IO pins that it can take.
type PinSlot struct {
	Box
	Room float32
}

// Zone is a union of boxes that pseudo-nets pull toward: a fence, a guide, or the edge of the core.
type Zone struct {
	Boxes []Box
	// Fence blocks the zone for the macros that have no pseudo-net to it.
	Fence bool
}

// Nearest is the centre nearest to p at which a rectangle of the given half size is in the zone, and as far as that is
// possible in the core too.
func (f *Floor) Nearest(zone int32, p, half Vec) Vec {
	best, least := p, float32(math.MaxFloat32)
	for _, box := range f.Zones[zone].Boxes {
		q := f.Core().Hold(box.Hold(p, half), half)
		if d := q.Distance(p); d < least {
			best, least = q, d
		}
	}
	return best
}

// Core is the placeable box.
func (f *Floor) Core() Box { return Box{0, 0, f.Size.X, f.Size.Y} }

// MacroArea is the area of all footprints.
func (f *Floor) MacroArea() float32 {
	var sum float32
	for i := range f.Macros {
		sum += f.Macros[i].Area()
	}
	return sum
}

// OpenArea is the area that obstacles and macros leave to cells.
func (f *Floor) OpenArea() float32 {
	taken := f.Taken(128, 128, false)
	return f.Core().Area() - taken.Sum(f.Core())*taken.Bin.X*taken.Bin.Y - f.MacroArea()
}

// MacroSide is the side of a square of the mean footprint's area.
func (f *Floor) MacroSide() float32 {
	return float32(math.Sqrt(float64(f.MacroArea()) / float64(max(len(f.Macros), 1))))
}

// Overlap is the share of the footprints' area that overlaps other footprints or hard obstacles.
func (f *Floor) Overlap(poses []Pose) float32 {
	var boxes []Box
	for i, p := range poses {
		f.Macros[i].EachPart(p, func(box Box) { boxes = append(boxes, box) })
	}
	slices.SortFunc(boxes, func(a, b Box) int { return cmp.Compare(a.X0, b.X0) })
	var sum float32
	for i, box := range boxes {
		// The parts of one macro do not overlap.
		for j := i + 1; j < len(boxes) && boxes[j].X0 < box.X1; j++ {
			if boxes[j].Y0 < box.Y1 && box.Y0 < boxes[j].Y1 {
				sum += box.Intersect(boxes[j]).Area()
			}
		}
		for _, o := range f.Obstacles {
			if o.Hard {
				sum += box.Intersect(o.Box).Area()
			}
		}
	}
	return sum / max(f.MacroArea(), math.SmallestNonzeroFloat32)
}
