package reach

import (
	"cmp"
	"slices"

	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	// Of a master's shapes on one layer, the maxShapes largest are merged, and the maxWalls largest results are kept.
	// Higher finds more sealed pins; lower is faster.
	maxShapes, maxWalls = 1024, 12
	// largeZoneShare is the area, as a share of the largest zone's, from which a zone is taken to hold standard cells.
	// Higher reports more pins as sealed.
	largeZoneShare = 0.25
)

// Stack is the layers that wires run on: from the lowest that is open to the router to the highest.
type Stack struct {
	layers []placer.Layer
	lowest int
	// Clearance is the least distance from the centre of a wire to an obstruction: half of the finest pitch.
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
		// An Adjustment of 1 reserves all tracks, which closes the layer to the router.
		if layer.Adjustment >= 1 || pitch < 2 {
			continue
		}
		if s.layers == nil {
			s.lowest = k
			s.Clearance = pitch / 2
		}
		s.layers = layers[s.lowest : k+1]
		s.Clearance = min(s.Clearance, pitch/2)
		horizontal = horizontal || layer.Horizontal
		vertical = vertical || !layer.Horizontal
	}
	if !horizontal || !vertical {
		return nil
	}
	return s
}

// level is the index in the stack of a layer, or of the nearest layer of the stack.
func (s *Stack) level(layer int) int { return min(max(layer-s.lowest, 0), len(s.layers)-1) }

// Walls reduces the metal of one master to a few rectangles that the centre of a wire cannot enter. Signal pins block
// nothing.
func (s *Stack) Walls(metal []placer.Shape) (walls []placer.Shape) {
	for level, boxes := range s.byLevel(metal) {
		boxes = largest(boxes, maxShapes)
		for k := range boxes {
			boxes[k] = grow(boxes[k], s.Clearance)
		}
		// The largest shape stays whole: merging would cut it into a slice for each notch in its sides.
		if len(boxes) > maxWalls {
			boxes = append(largest(region.Disjoint(boxes), maxWalls-1), boxes[0])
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

// Space is the free space of a die, as strips and zones.
type Space struct {
	*Stack
	// strips is indexed by level, and trackRanges by level and strip.
	strips      []*index
	trackRanges [][][]trackRange
	// zones has a member for each overlap of two strips. The root of a set has the area and atDieEdge of the whole zone.
	zones unionFind
	area  []float64
	// atDieEdge marks the zones that reach the die's edge.
	atDieEdge []bool
	// largest is the zone with the most area.
	largest int
}

// trackRange is the tracks of a strip, from coordinate low to high across it, that lead to one zone.
type trackRange struct {
	low, high int64
	zone      int
}

// Space finds the zones of a die. It takes the Walls of everything on the die, in die coordinates.
func (s *Stack) Space(die geom.Rect, walls []placer.Shape) *Space {
	space := &Space{Stack: s}
	for level, boxes := range s.byLevel(walls) {
		strips := freeStrips(die, boxes, s.layers[level].Horizontal)
		space.strips = append(space.strips, newIndex(strips))
		space.trackRanges = append(space.trackRanges, make([][]trackRange, len(strips)))
	}
	for level := 1; level < len(s.layers); level++ {
		for upper, strip := range space.strips[level].boxes {
			space.strips[level-1].each(strip, func(lower int, vias geom.Rect) {
				zone := space.zones.add()
				space.area = append(space.area, vias.Area())
				space.atDieEdge = append(space.atDieEdge, !grow(die, -1).Contains(vias))
				space.addTrackRange(level, upper, vias, zone)
				space.addTrackRange(level-1, lower, vias, zone)
			})
		}
	}
	for _, strips := range space.trackRanges {
		for k := range strips {
			strips[k] = space.mergeTrackRanges(strips[k])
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

func (s *Space) addTrackRange(level, strip int, vias geom.Rect, zone int) {
	low, high := s.across(level, vias)
	trackRanges := s.trackRanges[level][strip]
	// Most ranges of a long strip share its tracks, and merging those at once saves much memory.
	if last := len(trackRanges) - 1; last >= 0 && low < trackRanges[last].high && trackRanges[last].low < high {
		trackRanges[last].low, trackRanges[last].high = min(trackRanges[last].low, low), max(trackRanges[last].high, high)
		s.zones.join(trackRanges[last].zone, zone)
		return
	}
	s.trackRanges[level][strip] = append(trackRanges, trackRange{low, high, zone})
}

// mergeTrackRanges merges the ranges of one strip that share a track, and joins their zones.
func (s *Space) mergeTrackRanges(trackRanges []trackRange) []trackRange {
	slices.SortFunc(trackRanges, func(a, b trackRange) int { return cmp.Compare(a.low, b.low) })
	merged := trackRanges[:0]
	for _, next := range trackRanges {
		if last := len(merged) - 1; last >= 0 && next.low < merged[last].high {
			merged[last].high = max(merged[last].high, next.high)
			s.zones.join(merged[last].zone, next.zone)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// sumZones collects area and atDieEdge at the root of each zone, and finds the largest zone.
func (s *Space) sumZones() {
	for zone := range s.zones {
		root := s.zones.root(zone)
		if root != zone {
			s.area[root] += s.area[zone]
			s.atDieEdge[root] = s.atDieEdge[root] || s.atDieEdge[zone]
		}
		if zone == 0 || s.area[root] > s.area[s.largest] {
			s.largest = root
		}
	}
}

func (s *Space) isLargeZone(zone int) bool { return s.area[zone] >= largeZoneShare*s.area[s.largest] }
