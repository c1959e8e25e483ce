package trial

import (
	"slices"

	"dualplace/placer/internal/market"
	"dualplace/placer/internal/netlist"
)

// A slot is the pose of a held macro. Held macros of a family are assigned to their best slots every slotPeriod steps
// of global placement.
const slotPeriod = 24

// heldMacros stand still while global placement moves the cells and the other macros.
type heldMacros struct {
	// poses has one for each of the solvers' macros. It is nil if none is held.
	poses []netlist.Pose
	// free lists the macros that are not held.
	free []int
	// families are sets of held macros that may exchange their places.
	families []market.Family
}

// Hold keeps all but the free macros at their poses for the rest of the trial, and lets only the free ones move in the
// price loop. Members of one family may still exchange their places. The trial keeps the slice poses, and changes it.
func (t *Trial) Hold(poses []netlist.Pose, free []int, families []market.Family) {
	t.held = heldMacros{poses, free, families}
	t.Market.Restrict(free)
	t.restoreHeld(1)
}

// restoreHeld takes back what a step of global placement did to the held macros.
func (t *Trial) restoreHeld(step int) {
	h := &t.held
	if h.poses == nil {
		return
	}
	for _, i := range h.free {
		h.poses[i] = t.Layout.Macros[i]
	}
	copy(t.Layout.Macros, h.poses)
	if h.families != nil && step%slotPeriod == 0 {
		t.Market.AssignSlots(t.Layout, h.families)
		h.poses = slices.Clone(t.Layout.Macros)
	}
}
