package route

import (
	"math"
	"slices"
	"sync"

	"dualplace/placer/geom"
)

const (
	tracksInGcell = 15
	// maxGcells bounds the gcells along the die's longer side. defaultGcells is their number where no tracks are known.
	maxGcells, defaultGcells = 4096, 256
)

// Spec is what stays the same while the macros move. Its lengths are database units.
type Spec struct {
	Die geom.Rect
	// Layers go from the bottom up. Unless both directions have tracks, the supply is unlimited.
	Layers []Layer
	Metal  []Shape
	// Macros has each macro's master.
	Macros []*Master
}

// Layer is a routing layer whose tracks are Pitch apart, from First to Last. It has none if Pitch is 0.
type Layer struct {
	Horizontal                  bool
	First, Last, Pitch, Spacing float64
	// Adjustment is the share of the tracks, 0 to 1, that the router does not use.
	Adjustment float64
}

// Shape is a rectangle of metal. Wires keep a layer's Spacing from a macro's Obstruction.
type Shape struct {
	Box         geom.Rect
	Layer       int
	Obstruction bool
}

// Master is a kind of macro, in orientation N.
type Master struct {
	Size geom.Point
	// Parts make up the true outline. With none, that is the Size.
	Parts []geom.Rect
	Metal []Shape
}

// Point is a position in gcells.
type Point [2]float32

type box struct{ lo, hi Point }

// Resources is a Spec prepared for routing. Goroutines can share it.
type Resources struct {
	die geom.Rect
	// Gcell is the side of a gcell in database units.
	Gcell  float64
	gcells [2]int
	// layers are those that take wires. There are none if the supply is unlimited.
	layers []layer
	// density is the usable tracks that run along each axis, in a gcell's width of open area.
	density [2]float32
	macros  []*master
	routers sync.Pool
}

// layer is a Layer that takes wires.
type layer struct {
	Layer
	// index is the layer's place in Spec.Layers, axis the direction of its wires, and pitch its Pitch in gcells.
	index, axis int
	pitch       float32
	// tracks has the number of tracks in each gcell across the axis, and usableBefore the number of usable tracks in all
	// gcells before it.
	tracks, usableBefore []float32
	// fixed is the metal that does not move, in order across the axis.
	fixed []blockage
	// underWideVias marks a layer whose vias to the next are wider than its own pitch allows for.
	underWideVias bool
}

// NewResources prepares a Spec whose Die has an area.
func NewResources(spec Spec) *Resources {
	res := &Resources{die: spec.Die}
	for i, l := range spec.Layers {
		if l.Pitch > 0 && l.Adjustment < 1 {
			res.layers = append(res.layers, layer{Layer: l, index: i, axis: axisOf(l.Horizontal)})
		}
	}
	side := float64(max(spec.Die.Width(), spec.Die.Height()))
	if slices.ContainsFunc(res.layers, func(l layer) bool { return l.axis != res.layers[0].axis }) {
		res.Gcell = max(tracksInGcell*gcellPitch(spec.Layers, res.layers[len(res.layers)-1].index), side/maxGcells)
	} else {
		res.layers, res.Gcell = nil, side/defaultGcells
	}
	// The last gcell takes in what is left over.
	res.gcells = [2]int{max(int(float64(spec.Die.Width())/res.Gcell), 1), max(int(float64(spec.Die.Height())/res.Gcell), 1)}
	for i := range res.layers {
		l := &res.layers[i]
		res.countTracks(l)
		res.addFixed(l, spec.Metal)
		res.density[l.axis] += l.usableBefore[len(l.tracks)] / float32(len(l.tracks))
		l.underWideVias = i+1 < len(res.layers) && res.layers[i+1].Pitch > 2.5*l.Pitch
	}
	prepared := map[*Master]*master{}
	for _, m := range spec.Macros {
		if prepared[m] == nil {
			prepared[m] = res.newMaster(m)
		}
		res.macros = append(res.macros, prepared[m])
	}
	return res
}

// Limited reports whether the supply of tracks is known.
func (res *Resources) Limited() bool { return len(res.layers) > 0 }

func axisOf(horizontal bool) int {
	if horizontal {
		return 0
	}
	return 1
}

// gcellPitch is the median pitch of the second to fourth layers, or the pitch of the top layer if there are fewer
// than four.
func gcellPitch(layers []Layer, top int) float64 {
	if top >= 3 {
		pitches := []float64{layers[1].Pitch, layers[2].Pitch, layers[3].Pitch}
		slices.Sort(pitches)
		if pitches[1] > 0 {
			return pitches[1]
		}
	}
	return layers[top].Pitch
}

// countTracks fills in the layer's tracks in each gcell.
func (res *Resources) countTracks(l *layer) {
	origin, end := float64(res.die.Y0), float64(res.die.Y1)
	if l.axis == 1 {
		origin, end = float64(res.die.X0), float64(res.die.X1)
	}
	below := func(at float64) float64 {
		return min(max(math.Ceil((at-l.First)/l.Pitch), 0), math.Round((l.Last-l.First)/l.Pitch)+1)
	}
	count := res.gcells[1-l.axis]
	l.pitch = float32(l.Pitch / res.Gcell)
	l.tracks = make([]float32, count)
	l.usableBefore = make([]float32, count+1)
	for g := range count {
		high := origin + float64(g+1)*res.Gcell
		if g == count-1 {
			high = end
		}
		l.tracks[g] = float32(below(high) - below(origin+float64(g)*res.Gcell))
		l.usableBefore[g+1] = l.usableBefore[g] + l.usable(l.tracks[g])
	}
}

// usable is what the layer adjustment leaves of a gcell's free tracks: a whole number, and at least one if any is
// free.
func (l *layer) usable(free float32) float32 {
	if free <= 0 {
		return 0
	}
	return float32(max(math.Floor(float64(free)*(1-l.Adjustment)+1e-4), 1))
}

// addFixed records the fixed metal on a layer as blockages.
func (res *Resources) addFixed(l *layer, metal []Shape) {
	for _, shape := range metal {
		if shape.Layer == l.index && shape.Box.Overlaps(res.die) {
			b := res.boxOf(shape.Box)
			l.fixed = append(l.fixed, blockage{b, b.hi[1-l.axis]-b.lo[1-l.axis] >= 1})
		}
	}
	sortAcross(l.fixed, l.axis)
}

// At is the Point of a position in database units.
func (res *Resources) At(x, y float64) Point {
	return Point{float32((x - float64(res.die.X0)) / res.Gcell), float32((y - float64(res.die.Y0)) / res.Gcell)}
}

func (res *Resources) boxOf(r geom.Rect) box {
	return box{res.At(float64(r.X0), float64(r.Y0)), res.At(float64(r.X1), float64(r.Y1))}
}

func (res *Resources) rectOf(b box) geom.Rect {
	units := func(gcells float32) int64 { return int64(math.Round(float64(gcells) * res.Gcell)) }
	return geom.Rect{X0: res.die.X0 + units(b.lo[0]), Y0: res.die.Y0 + units(b.lo[1]), X1: res.die.X0 + units(b.hi[0]), Y1: res.die.Y0 + units(b.hi[1])}
}
