package sizing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"dualplace/internal/lex"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// shape is a family of cores, one for each area.
type shape struct {
	// width and height are the size of one core of the family, which probably has room for the macros and the cells.
	width, height float64
	// A side that is kept does not change with the area.
	keepWidth, keepHeight bool
}

func (s shape) area() float64 { return s.width * s.height }

func (s shape) withArea(area float64) shape {
	switch scale := area / s.area(); {
	case s.keepWidth && s.keepHeight:
	case s.keepWidth:
		s.height *= scale
	case s.keepHeight:
		s.width *= scale
	default:
		s.width, s.height = s.width*math.Sqrt(scale), s.height*math.Sqrt(scale)
	}
	return s
}

// skew is log2 of height over width: 0 for a square, 1 or -1 where one side is twice the other.
func (s shape) skew() float64 { return math.Log2(s.height / s.width) }

const (
	// growthFactor is the ratio between the lengths, or the areas, that are tried without placing.
	growthFactor = 1.01
	// maxShapes is the number of shapes to probe, at most. Higher may find a smaller core, and takes more probes.
	maxShapes = 3
	// minSkewDifference keeps those shapes apart: their aspect ratios differ by a factor of 2^0.4, about 1.3, or more.
	minSkewDifference = 0.4
	// maxCost leaves out a shape whose cost (its area, with a penalty for skew) is more than this multiple of the
	// lowest cost.
	maxCost = 1.15
	// skewCost is the share of area that a 2:1 core must save to rank before a square one. Higher prefers squares, whose
	// wires are shorter; lower prefers the least area.
	skewCost = 0.04
)

// shapes lists the shapes to probe, the most promising first.
func (z *Sizer) shapes() ([]shape, error) {
	shapes, err := z.packedShapes()
	if err != nil {
		return nil, err
	}
	var withRoom []shape
	for _, s := range shapes {
		if grown, fits := z.growForBoundary(z.stretched(s)); fits {
			withRoom = append(withRoom, grown)
		}
	}
	if withRoom == nil {
		what := cmp.Or(z.floorplan.misfit(z.floorplan.roundUp(shapes[0].width, shapes[0].height)), ByPins)
		return nil, NoRoomError{fmt.Errorf("the edges of such a core have no room for the %s; give a longer side, or none", what)}
	}
	return withRoom, nil
}

// stretched lengthens each side of a shape that the settings leave free to what its own pads and IO pins need. Where
// only one side is too short, the other shrinks as far as the macros and cells allow.
func (z *Sizer) stretched(s shape) shape {
	f := z.floorplan
	if z.settings.Aspect > 0 || s.keepWidth || s.keepHeight {
		return s
	}
	shortest := func(step int64, core func(length int64) geom.Point) float64 {
		return float64(step) * float64(sort.Search(int(endless/step), func(n int) bool { return f.misfit(core(int64(n)*step)) == "" }))
	}
	width := shortest(f.step.X, func(length int64) geom.Point { return geom.Point{X: length, Y: endless} })
	height := shortest(f.step.Y, func(length int64) geom.Point { return geom.Point{X: endless, Y: length} })
	switch {
	case width > s.width:
		s.height, _ = otherSide(z.demand.footprints, width, z.demand.leastArea())
		s.width = width
	case height > s.height:
		s.width, _ = otherSide(transposed(z.demand.footprints), height, z.demand.leastArea())
		s.height = height
	}
	return shape{width: max(s.width, width), height: max(s.height, height)}
}

// NoRoomError says that no core of the requested shape passes.
type NoRoomError struct{ error }

// packedShapes are the shapes in which the macros pack, within what --aspect, --width and --height allow.
func (z *Sizer) packedShapes() ([]shape, error) {
	s, step := z.settings, z.floorplan.step
	// A side that is given is cut to whole sites.
	side := func(microns float64, step int64) float64 {
		return float64(max(lefdef.Microns(microns).Units(z.floorplan.units)/step, 1) * step)
	}
	width, height := s.Width, s.Height
	switch {
	case s.Aspect > 0 && width > 0 && height > 0:
		return nil, errors.New("--aspect, --width and --height are all given; give at most two")
	case s.Aspect > 0:
		width, height = cmp.Or(width, height/s.Aspect), cmp.Or(height, width*s.Aspect)
	}
	given := shape{side(width, step.X), side(height, step.Y), width > 0, height > 0}
	least := z.demand.leastArea()
	fits := true
	across := func(size geom.Point) float64 { return float64(size.X) }
	switch {
	case given.keepWidth && given.keepHeight:
		if given.area() < least {
			return nil, NoRoomError{fmt.Errorf("the design needs a core of %.0f%% of the one given%s; give only one side",
				100*least/given.area(), z.largestBody(area))}
		}
	case given.keepWidth:
		given.height, fits = otherSide(z.demand.footprints, given.width, least)
	case given.keepHeight:
		across = func(size geom.Point) float64 { return float64(size.Y) }
		given.width, fits = otherSide(transposed(z.demand.footprints), given.height, least)
	case s.Aspect > 0:
		given = z.demand.withAspect(s.Aspect, least)
	default:
		return z.demand.freeShapes(), nil
	}
	if !fits {
		return nil, NoRoomError{fmt.Errorf("a macro with its halo is longer than the side given%s; give a longer one, or none", z.largestBody(across))}
	}
	return []shape{given}, nil
}

// largestBody names, for an error, the body (a macro, or macros that relations join) that is the largest by some
// measure.
func (z *Sizer) largestBody(measure func(geom.Point) float64) string {
	if len(z.demand.bodies) == 0 {
		return ""
	}
	b := slices.MaxFunc(z.demand.bodies, func(a, b body) int { return cmp.Compare(measure(a.size), measure(b.size)) })
	name := z.Sample.Problem.Macros[b.macros[0]].Name
	if len(b.macros) > 1 {
		name += fmt.Sprintf(" with the %d tied to it", len(b.macros)-1)
	}
	return fmt.Sprintf(": %s takes %s", name, z.Text(b.size))
}

// otherSide is the length that the packing and the least area need, for a core with one side given.
func otherSide(footprints [][]geom.Point, side, leastArea float64) (length float64, fits bool) {
	size, fits := newPacker(footprints).pack(int64(side))
	return max(float64(size.Y), leastArea/side), fits
}

// withAspect is the smallest core of an aspect, and of at least leastArea, in which the macros pack.
func (d *demand) withAspect(aspect, leastArea float64) shape {
	p := newPacker(d.footprints)
	for width := math.Sqrt(max(leastArea, 1) / aspect); ; width *= growthFactor {
		if size, fits := p.pack(int64(width)); fits && float64(size.Y) <= aspect*width {
			return shape{width: width, height: aspect * width}
		}
	}
}

// freeShapes packs the macros into strips of many widths, and keeps the best few that differ.
func (d *demand) freeShapes() []shape {
	least := max(d.leastArea(), 1)
	found := []shape{d.withAspect(1, least)}
	p := newPacker(d.footprints)
	side := found[0].width
	for width := side / 2; width <= 2*side; width *= growthFactor {
		size, fits := p.pack(int64(width))
		if !fits {
			continue
		}
		// Where the cells need more room than the macros, the core is widened up to the strip's width, and then made
		// taller. Elsewhere it is the bounding box of the packed macros.
		s := shape{width: float64(size.X), height: float64(size.Y)}
		if s.area() < least {
			s.height = max(s.height, least/width)
			s.width = least / s.height
		}
		found = append(found, s)
	}
	cost := func(s shape) float64 { return s.area() * (1 + skewCost*s.skew()*s.skew()) }
	slices.SortStableFunc(found, func(a, b shape) int { return cmp.Compare(cost(a), cost(b)) })
	var best []shape
	for _, s := range found {
		alike := func(b shape) bool { return math.Abs(b.skew()-s.skew()) < minSkewDifference }
		if len(best) < maxShapes && cost(s) <= maxCost*cost(found[0]) && !slices.ContainsFunc(best, alike) {
			best = append(best, s)
		}
	}
	return best
}

// growForBoundary enlarges a shape until the pads and IO pins fit on the edges of its die.
func (z *Sizer) growForBoundary(s shape) (grown shape, fits bool) {
	for !z.passesAreaAndPinBounds(z.floorplan.roundUp(s.width, s.height)) {
		if s.keepWidth && s.keepHeight || max(s.width, s.height) > lex.MaxCoordinate {
			return s, false
		}
		s = s.withArea(s.area() * growthFactor)
	}
	return s, true
}

// passesAreaAndPinBounds reports whether a core has the least area, fits DEF's coordinates, and has room for the pads
// and IO pins. It needs no placement.
func (z *Sizer) passesAreaAndPinBounds(size geom.Point) bool {
	die := z.floorplan.dieAround(size)
	return area(size) >= z.demand.leastArea()*(1-1e-9) && max(die.X1, die.Y1) <= lex.MaxCoordinate && z.floorplan.misfit(size) == ""
}
