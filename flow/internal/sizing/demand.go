package sizing

import (
	"cmp"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
	"dualplace/internal/circuit"
	"dualplace/internal/swell"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	usualDensity = 0.6
	// usualBuffers is the share that buffers and the clock tree add to the cells' area, unless the timer finds more.
	usualBuffers = 0.1
)

// demand is what a design asks of any core.
type demand struct {
	// footprints has, for each macro that moves, the sizes that it may take with its halo.
	footprints    [][]geom.Point
	footprintArea float64
	// rowless is the area that those macros take from the cells: their halos, or the cut in the rows if that is wider.
	rowless float64
	// cellArea is the cells' own, and swollen what the global placer takes it for.
	cellArea, swollen float64
	density           float64
}

func newDemand(d *design.Design, s *settings.Settings, step geom.Point) demand {
	p := &d.Problem
	need := demand{density: cmp.Or(s.Density, usualDensity)}
	cut := lefdef.Vector{X: lefdef.Microns(s.RowMargin.X), Y: lefdef.Microns(s.RowMargin.Y)}.Units(p.UnitsPerMicron)
	for _, m := range p.Macros {
		if m.Fixed {
			continue
		}
		h := m.Halo
		size := geom.Point{X: m.Size.X + h.Left + h.Right, Y: m.Size.Y + h.Bottom + h.Top}
		need.footprints, need.footprintArea = append(need.footprints, turnsOf(m, size, p.Grid)), need.footprintArea+area(size)
		// A row or a site that is partly covered is lost whole.
		need.rowless += area(geom.Point{
			X: m.Size.X + max(h.Left, cut.X) + max(h.Right, cut.X) + step.X, Y: m.Size.Y + max(h.Bottom, cut.Y) + max(h.Top, cut.Y) + step.Y,
		})
	}
	_, need.swollen, need.cellArea = swell.Areas(p.Cells)
	return need
}

func area(size geom.Point) float64 { return float64(size.X) * float64(size.Y) }

func turnsOf(m placer.Macro, size geom.Point, grid int64) []geom.Point {
	size = roundUp(float64(size.X), float64(size.Y), geom.Point{X: max(grid, 1), Y: max(grid, 1)})
	var sizes []geom.Point
	for _, orient := range m.Orients {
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
