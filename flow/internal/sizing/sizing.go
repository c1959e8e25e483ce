package sizing

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/internal/lex"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Sizer builds one design at any size. A size is the width and height of the core, in database units.
type Sizer struct {
	// Sample is the design on a likely core. It has the names, the counts, the warnings and the timing of all sizes.
	Sample *design.Design

	library   *inputs.Library
	settings  *settings.Settings
	floorplan *floorplan
	// dropped is the soft constraints (parts of the derived halos) that are dropped at all sizes. demand is the area
	// that the design needs without them.
	dropped giveway.Set
	demand  demand
	// netlistBufferArea is the area of the netlist's own buffers, in a design that is timed.
	netlistBufferArea float64
}

// New prepares a design for sizing, or says why it cannot be resized. The DEF may have no floorplan at all.
func New(ctx context.Context, library *inputs.Library, def *lefdef.Design, s *settings.Settings) (*Sizer, error) {
	if err := cmp.Or(refuseUndefined(library), refuseFloorplan(library.Library, def, s)); err != nil {
		return nil, err
	}
	library = new(*library) // The caller's stays in step with the caller's DEF.
	def, remarks, err := withoutFillersAndFrames(library, def, s)
	if err != nil {
		return nil, err
	}
	survey, err := design.Survey(library, def, s)
	if err != nil {
		return nil, err
	}
	if err := refuseComponents(survey); err != nil {
		return nil, err
	}
	f, err := newFloorplan(library.Library, survey, s)
	if err != nil {
		return nil, err
	}
	z := &Sizer{library: library, settings: s, floorplan: f}
	// The cells, macros and halos are the same on any core, so the pins are left where they are.
	d, err := design.Build(library, f.withFloor(f.roundUp(generousSquare(library.Library, def, f.units))), s, design.ToPlace)
	if err != nil {
		return nil, err
	}
	if len(d.Problem.Macros)+len(d.Problem.Cells) == 0 {
		return nil, fmt.Errorf("%s has neither cells nor macros, so there is nothing to size; give its netlist with --verilog", def.File)
	}
	for _, dropped := range haloSteps(d) {
		z.dropped = dropped
		z.demand, err = newDemand(dropped.Apply(d), s, f.step)
		if err == nil {
			break
		}
	}
	if err != nil {
		return nil, err
	}
	square, fits := z.growForBoundary(z.demand.withAspect(1, z.demand.leastArea()))
	if !fits {
		return nil, fmt.Errorf("%s needs a die beyond the range of DEF's coordinates; check --density, the halos and --closed-edge", def.Name)
	}
	def, _ = f.at(f.roundUp(square.width, square.height))
	if z.Sample, err = design.BuildTimed(ctx, library, def, s, design.ToPlace); err != nil {
		return nil, err
	}
	// Pads need no place yet: the summary says what is done with them.
	z.Sample.Warnings = slices.DeleteFunc(z.Sample.Warnings, func(w string) bool { return strings.Contains(w, design.UnplacedFixtures) })
	z.Sample.Warnings = append(z.Sample.Warnings, remarks...)
	z.netlistBufferArea = bufferArea(library.Library, z.Sample)
	return z, nil
}

// generousSquare is the width and the height of a square of twice the components' area.
func generousSquare(library *lefdef.Library, def *lefdef.Design, units int64) (width, height float64) {
	areas := make([]float64, len(def.MasterNames))
	for i, name := range def.MasterNames {
		if master := library.Masters[name]; master != nil {
			areas[i] = area(geom.Point(master.Size.Units(units)))
		}
	}
	total := 0.0
	for i := range def.Components {
		total += areas[def.Components[i].Master]
	}
	side := min(math.Sqrt(2*total), lex.MaxCoordinate)
	return side, side
}

// haloSteps lists the shares of the derived halos to drop, one after another, while no core passes. Halos are never
// dropped only to get a smaller core.
func haloSteps(d *design.Design) []giveway.Set {
	if giveway.WishesOf(d)&giveway.Halos == 0 {
		return []giveway.Set{0}
	}
	return []giveway.Set{0, giveway.HalfOfHalos, giveway.Halos}
}

// Design builds the design with a core of a size that the search has tried.
func (z *Sizer) Design(size geom.Point) (*design.Design, error) {
	def, fits := z.floorplan.at(size)
	if !fits {
		return nil, fmt.Errorf("the pads or IO pins do not fit around a core of %s", z.Text(size))
	}
	d, err := design.Build(z.library, def, z.settings, design.ToPlace)
	if err != nil {
		return nil, err
	}
	d.Problem.Timing = z.Sample.Problem.Timing
	d.WireSource = z.Sample.WireSource
	return d, nil
}

// Pads counts the pads that keep their side and order, and those that have no place.
func (z *Sizer) Pads() (placed, free int) {
	r := z.floorplan.ring
	return r.pads - len(r.freeWidths), len(r.freeWidths)
}

// Density is the share of the free area that cells may fill.
func (z *Sizer) Density() float64 { return z.demand.density }

// GivenArea is the area of the DEF's own core, or 0 if it has none.
func (z *Sizer) GivenArea() float64 { return z.floorplan.givenArea }

// Text writes a size in microns, for a message.
func (z *Sizer) Text(size geom.Point) string { return sizeText(size, z.floorplan.units) }

// OnSiteGrid reports whether OpenROAD's initialize_floorplan would leave the core's corner where it is.
func (z *Sizer) OnSiteGrid() bool {
	corner, step := z.floorplan.corner(), z.floorplan.step
	return len(z.floorplan.rows) == 0 || cmp.Or(corner.X%step.X, corner.Y%step.Y) == 0
}
