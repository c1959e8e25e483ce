package sizing

import (
	"cmp"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
	"dualplace/internal/circuit"
	"dualplace/internal/swell"
	"dualplace/internal/usual"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

const (
	// minBufferShare is the least share that buffers and the clock tree add to the cells' area. The timing estimate may
	// add more. Higher gives larger cores; lower risks a core with no room for them.
	minBufferShare = 0.1
)

// demand is the area that a design needs in any core, in square database units.
type demand struct {
	// bodies are the rectangles to pack: single macros, and macros that relations join.
	bodies []body
	// footprints has, for each body, the sizes that it may take with its halos.
	footprints    [][]geom.Point
	footprintArea float64
	// areaWithoutRows is what the macros take from the cells: their footprints, or the area in which rows are removed
	// around them, if that is larger.
	areaWithoutRows float64
	// cellArea is the sum of the cells' areas. paddedCellArea adds the padding that the global placer gives them.
	cellArea, paddedCellArea float64
	density                  float64
}

func newDemand(d *design.Design, s *settings.Settings, step geom.Point) (demand, error) {
	p := &d.Problem
	margin := lefdef.Vector{X: lefdef.Microns(s.RowMargin.X), Y: lefdef.Microns(s.RowMargin.Y)}.Units(p.UnitsPerMicron)
	bodies, err := bodiesOf(d, geom.Point(margin), step)
	if err != nil {
		return demand{}, err
	}
	need := demand{bodies: bodies, density: cmp.Or(s.Density, usual.Density)}
	for _, b := range bodies {
		b = b.withRoomForTracks(p, s)
		var orients []geom.Orient
		if len(b.macros) == 1 && !slices.ContainsFunc(d.Places, func(p relations.Place) bool { return b.hasAny(p.Macros) }) {
			orients = p.Macros[b.macros[0]].Orients
		}
		need.footprints = append(need.footprints, orientedSizes(orients, b.size, p.Grid))
		need.footprintArea += b.area
		need.areaWithoutRows += b.cutArea
	}
	_, need.paddedCellArea, need.cellArea = swell.Areas(p.Cells, p.CellPins)
	return need, nil
}

func area(size geom.Point) float64 { return float64(size.X) * float64(size.Y) }

// orientedSizes lists the different sizes that a footprint has in its orientations, rounded up to the grid.
func orientedSizes(orients []geom.Orient, size geom.Point, grid int64) []geom.Point {
	size = roundUp(float64(size.X), float64(size.Y), geom.Point{X: max(grid, 1), Y: max(grid, 1)})
	var sizes []geom.Point
	for _, orient := range orients {
		if turned := orient.Size(size); !slices.Contains(sizes, turned) {
			sizes = append(sizes, turned)
		}
	}
	if sizes == nil {
		return []geom.Point{size}
	}
	return sizes
}

// bufferArea is the area of the netlist's buffers, which a flow removes before it inserts its own.
func bufferArea(library *lefdef.Library, d *design.Design) (total float64) {
	if d.Problem.Timing == nil {
		return 0
	}
	areas := make([]float64, len(d.DEF.MasterNames))
	for i, name := range d.DEF.MasterNames {
		if _, _, isBuffer := circuit.Unseal(d.Problem.Timing).Cells[i].BufferPins(); isBuffer && library.Masters[name] != nil {
			areas[i] = area(geom.Point(library.Masters[name].Size.Units(d.Problem.UnitsPerMicron)))
		}
	}
	for i := range d.DEF.Components {
		total += areas[d.DEF.Components[i].Master]
	}
	return total
}

// cellRoom is the area that the cells and their buffers fill. The argument is the area of the buffers that the timing
// estimate adds.
func (d *demand) cellRoom(buffers float64) float64 {
	return d.paddedCellArea + max(buffers, minBufferShare*d.cellArea)
}

// leastArea is a lower bound on the area of the core.
func (d *demand) leastArea() float64 {
	if d.cellArea == 0 {
		return d.footprintArea
	}
	// No DEF holds more than this, whatever the density asks.
	const largest = 1 << 62
	return min(d.areaWithoutRows+d.cellRoom(0)/d.density, largest)
}

// fill is the share of the rows that the cells and their buffers take in a core of at least leastArea.
func (d *demand) fill(size geom.Point, buffers float64) float64 {
	if d.cellArea == 0 {
		return 0
	}
	return d.cellRoom(buffers) / (area(size) - d.areaWithoutRows)
}
