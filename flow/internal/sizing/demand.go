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
	// usualBuffers is the share that buffers and the clock tree add to the cells' area, unless the timer finds more.
	usualBuffers = 0.1
)

// demand is what a design asks of any core.
type demand struct {
	bodies []body
	// footprints has, for each body, the sizes that it may take with its halos.
	footprints    [][]geom.Point
	footprintArea float64
	// rowless is the area that those macros take from the cells: their halos, or the cut in the rows if that is wider.
	rowless float64
	// cellArea is the cells' own, and swollen what the global placer takes it for.
	cellArea, swollen float64
	density           float64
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
		var orients []geom.Orient
		if len(b.macros) == 1 && !slices.ContainsFunc(d.Places, func(p relations.Place) bool { return b.hasAny(p.Macros) }) {
			orients = p.Macros[b.macros[0]].Orients
		}
		need.footprints = append(need.footprints, turnsOf(orients, b.size, p.Grid))
		need.footprintArea += b.area
		need.rowless += b.cutArea
	}
	_, need.swollen, need.cellArea = swell.Areas(p.Cells, p.CellPins)
	return need, nil
}

func area(size geom.Point) float64 { return float64(size.X) * float64(size.Y) }

func turnsOf(orients []geom.Orient, size geom.Point, grid int64) []geom.Point {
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

// bufferArea is that of the buffers which a flow removes before it inserts its own.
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

// cellRoom is the area that the cells fill, given that of the buffers which the timer adds.
func (d *demand) cellRoom(buffers float64) float64 {
	return d.swollen + max(buffers, usualBuffers*d.cellArea)
}

// leastArea is a bound: no smaller core has room.
func (d *demand) leastArea() float64 {
	if d.cellArea == 0 {
		return d.footprintArea
	}
	// No DEF holds more than this, whatever the density asks.
	const largest = 1 << 62
	return min(d.rowless+d.cellRoom(0)/d.density, largest)
}

// fill is the share of the rows that the cells and their buffers take in a core of at least leastArea.
func (d *demand) fill(size geom.Point, buffers float64) float64 {
	if d.cellArea == 0 {
		return 0
	}
	return d.cellRoom(buffers) / (area(size) - d.rowless)
}
