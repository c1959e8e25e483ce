package search

import (
	"slices"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/netlist"
)

// Pinned macros of a family take their best seats every so many steps.
const reseatingPeriod = 24

// pinning holds macros still while global placement moves the cells and the other macros.
type pinning struct {
	// pins has a pose for each macro, which holds for all but the loose. It is nil if none is pinned.
	pins     []netlist.Pose
	loose    []int
	families []market.Family
}

// pin holds all but the loose macros, and lets only those bid.
func (t *trial) pin(poses []netlist.Pose, loose []int) {
	t.pins, t.loose = poses, loose
	t.market.Restrict(loose)
	t.holdPinned(1)
}

// holdPinned is for each step of a global placement.
func (t *trial) holdPinned(step int) {
	if t.pins == nil {
		return
	}
	for _, i := range t.loose {
		t.pins[i] = t.layout.Macros[i]
	}
	copy(t.layout.Macros, t.pins)
	if t.families != nil && step%reseatingPeriod == 0 {
		t.market.AssignSlots(t.layout, t.families)
		t.pins = slices.Clone(t.layout.Macros)
	}
}

// assessWithRoutes is assess, and with no cells adds what routing costs, which the score then leaves out.
func (t *trial) assessWithRoutes() {
	if t.assess(); !t.hasCells() && t.design.estimator.SeesTracks() {
		t.cost += t.draftRoutes().Cost
	}
}

// draftRoutes routes the placement of a design with no cells in haste.
func (t *trial) draftRoutes() estimate.Routes {
	e, flat := t.design.estimator, t.design.levels.Flat
	layout, _ := e.PlaceCells(t.clock.limited, electro.NewSolver(flat), t.design.model.Poses(t.at), 0)
	return e.RouteWith(t.clock.limited, t.at, layout, e.DraftEffort(1))
}
