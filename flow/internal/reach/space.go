// Package reach finds the pins that no wire can join to their net, however few other wires there are.
//
// A wire runs along the preferred direction of its layer, keeps a clearance from obstructions, and changes layer
// wherever both layers are free. Each layer's free space is cut into strips along its direction. Where strips of
// neighbouring layers overlap there is room for vias, and those that share a track of a strip belong to one zone.
//
// Other wires and small obstructions are left out, which can only free space: in doubt, a pin is open.
package reach

import (
	"cmp"
	"slices"

	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	// Of a master's shapes on a layer, the largest mostShapes are merged, and the largest mostWalls of that are kept.
	mostShapes, mostWalls = 1024, 12
	// roomyShare is the area, as a share of the largest zone's, from which a zone is no pocket.
	roomyShare = 0.25
)

// Stack is the layers that wires run on: from the lowest that is open to the router to the highest.
type Stack struct {
	layers []placer.Layer
	lowest int
	// Clearance is what the centre of a wire keeps from an obstruction at least: half of the finest pitch.
	Clearance int64
}

// NewStack is nil unless wires can run in both directions.
func NewStack(layers []placer.Layer) *Stack {
	s := &Stack{}
	var horizontal, vertical bool
	for k, layer := range layers {
		pitch := layer.Pitch
		if len(layer.Tracks) > 0 {
			pitch = layer.Tracks[0].Step / int64(len(layer.Tracks))
		}
		if layer.Adjustment >= 1 || pitch < 2 {
			continue
		}
		if s.layers == nil {
			s.lowest, s.Clearance = k, pitch/2
		}
		s.layers, s.Clearance = layers[s.lowest:k+1], min(s.Clearance, pitch/2)
		horizontal, vertical = horizontal || layer.Horizontal, vertical || !layer.Horizontal
	}
	if !horizontal || !vertical {
		return nil
	}
	return s
}

// level is the index in the stack of a layer, or of the nearest one.
func (s *Stack) level(layer int) int { return min(max(layer-s.lowest, 0), len(s.layers)-1) }

// Walls is what the metal of one master closes to the centres of wires, in few shapes. Signal pins close nothing.
func (s *Stack) Walls(metal []placer.Shape) (walls []placer.Shape) {
	for level, boxes := range s.byLevel(metal) {
		boxes = largest(boxes, mostShapes)
		for k := range boxes {
			boxes[k] = grow(boxes[k], s.Clearance)
		}
		// The largest shape stays whole: merging would cut it into a slice for each notch in its sides.
		if len(boxes) > mostWalls {
			boxes = append(largest(region.Disjoint(boxes), mostWalls-1), boxes[0])
		}
		for _, box := range boxes {
			walls = append(walls, placer.Shape{Box: box, Layer: s.lowest + level})
		}
	}
	return walls
}

func (s *Stack) byLevel(metal []placer.Shape) [][]geom.Rect {
	boxes := make([][]geom.Rect, len(s.layers))
	for _, shape := range metal {
		if level := s.level(shape.Layer); s.lowest+level == shape.Layer && shape.Kind != placer.SignalPin {
			boxes[level] = append(boxes[level], shape.Box)
		}
	}
	return boxes
}

func largest(boxes []geom.Rect, count int) []geom.Rect {
	slices.SortStableFunc(boxes, func(a, b geom.Rect) int { return cmp.Compare(b.Area(), a.Area()) })
	return boxes[:min(len(boxes), count)]
}

func grow(r geom.Rect, by int64) geom.Rect {
	return r.Grow(geom.Margin{Left: by, Bottom: by, Right: by, Top: by})
}

// Space is the free space of a die.
type Space struct {
	*Stack
	// strips and lanes go with the layers, and the lanes of a layer with its strips.
	strips []*index
	lanes  [][][]lane
	// zones has an entry for each overlap of two strips, and the root of a set speaks for its zone.
	zones sets
	area  []float64
	// onRim marks the zones that reach the die's edge.
	onRim   []bool
	largest int
}

// lane is the tracks of a strip, from low to high across it, that lead to one zone.
type lane struct {
	low, high int64
	zone      int
}

// Space takes the Walls of everything on the die, where they stand.
func (s *Stack) Space(die geom.Rect, walls []placer.Shape) *Space {
	space := &Space{Stack: s}
	for level, boxes := range s.byLevel(walls) {
		strips := freeStrips(die, boxes, s.layers[level].Horizontal)
		space.strips, space.lanes = append(space.strips, newIndex(strips)), append(space.lanes, make([][]lane, len(strips)))
	}
	for level := 1; level < len(s.layers); level++ {
		for upper, strip := range space.strips[level].boxes {
			space.strips[level-1].each(strip, func(lower int, vias geom.Rect) {
				zone := space.zones.add()
				space.area, space.onRim = append(space.area, vias.Area()), append(space.onRim, !grow(die, -1).Contains(vias))
				space.addLane(level, upper, vias, zone)
				space.addLane(level-1, lower, vias, zone)
			})
		}
	}
	for _, strips := range space.lanes {
		for k := range strips {
			strips[k] = space.mergeLanes(strips[k])
		}
	}
	space.sumZones()
	return space
}

// freeStrips cuts the free space so that a wire along the layer's direction never passes from one strip to another.
func freeStrips(die geom.Rect, walls []geom.Rect, horizontal bool) []geom.Rect {
	if horizontal {
		return region.Subtract(die, walls)
	}
	return transposed(region.Subtract(transposed([]geom.Rect{die})[0], transposed(walls)))
}

func transposed(boxes []geom.Rect) []geom.Rect {
	for k, r := range boxes {
		boxes[k] = geom.Rect{X0: r.Y0, Y0: r.X0, X1: r.Y1, Y1: r.X1}
	}
	return boxes
}

// across is the range of a layer's tracks that pass through a box.
func (s *Stack) across(level int, box geom.Rect) (low, high int64) {
	if s.layers[level].Horizontal {
		return box.Y0, box.Y1
	}
	return box.X0, box.X1
}

func (s *Space) addLane(level, strip int, vias geom.Rect, zone int) {
	low, high := s.across(level, vias)
	lanes := s.lanes[level][strip]
	// Most lanes of a long strip share its tracks, and merging those at once saves much memory.
	if last := len(lanes) - 1; last >= 0 && low < lanes[last].high && lanes[last].low < high {
		lanes[last].low, lanes[last].high = min(lanes[last].low, low), max(lanes[last].high, high)
		s.zones.join(lanes[last].zone, zone)
		return
	}
	s.lanes[level][strip] = append(lanes, lane{low, high, zone})
}

// mergeLanes joins the zones of the lanes of one strip that share a track.
func (s *Space) mergeLanes(lanes []lane) []lane {
	slices.SortFunc(lanes, func(a, b lane) int { return cmp.Compare(a.low, b.low) })
	merged := lanes[:0]
	for _, next := range lanes {
		if last := len(merged) - 1; last >= 0 && next.low < merged[last].high {
			merged[last].high = max(merged[last].high, next.high)
			s.zones.join(merged[last].zone, next.zone)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

func (s *Space) sumZones() {
	for zone := range s.zones {
		root := s.zones.root(zone)
		if root != zone {
			s.area[root], s.onRim[root] = s.area[root]+s.area[zone], s.onRim[root] || s.onRim[zone]
		}
		if zone == 0 || s.area[root] > s.area[s.largest] {
			s.largest = root
		}
	}
}

func (s *Space) isRoomy(zone int) bool { return s.area[zone] >= roomyShare*s.area[s.largest] }
