package design

import (
	"cmp"
	"math"

	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

func rects(list []lefdef.Rect) []geom.Rect {
	converted := make([]geom.Rect, len(list))
	for i, r := range list {
		converted[i] = geom.Rect(r)
	}
	return converted
}

func points(polygon lefdef.Polygon) []geom.Point {
	var converted []geom.Point
	for _, p := range polygon {
		converted = append(converted, geom.Point(p))
	}
	return converted
}

// defaultUnits is what the DEF reference assumes where no units are stated.
const defaultUnits = 100

// setUnits sets the database units per micron, and the manufacturing grid in those units.
func (b *builder) setUnits() {
	b.units = b.DEF.UnitsPerMicron
	if b.units == 0 {
		b.units = cmp.Or(b.library.UnitsPerMicron, defaultUnits)
		b.warn("%s states no UNITS DISTANCE MICRONS; assuming %d", b.DEF.File, b.units)
	}
	b.Problem.UnitsPerMicron = b.units

	b.Problem.Grid = wholeGrid(float64(b.library.Grid) * float64(b.units))
}

// wholeGrid is the smallest multiple of the manufacturing grid that is a whole number of database units, or 1 if there
// is none. Where the DEF's units are coarser than the LEF's, it can express only some of the grid's points. The
// argument is the grid in database units.
func wholeGrid(grid float64) int64 {
	const maxMultiple = 1000
	for multiple := 1.0; grid > 0 && multiple <= maxMultiple; multiple++ {
		if step := grid * multiple; step >= 1-roundingError && math.Abs(step-math.Round(step)) < roundingError {
			return int64(math.Round(step))
		}
	}
	return 1
}

// roundingError, in database units, absorbs the error of decimal fractions in floats.
const roundingError = 1e-6

// length converts microns to database units.
func (b *builder) length(microns float64) int64 { return lefdef.Microns(microns).Units(b.units) }

func (b *builder) point(p settings.Point) geom.Point {
	return geom.Point{X: b.length(p.X), Y: b.length(p.Y)}
}

func (b *builder) rect(r settings.Box) geom.Rect {
	return geom.Rect{X0: b.length(r.X0), Y0: b.length(r.Y0), X1: b.length(r.X1), Y1: b.length(r.Y1)}
}
