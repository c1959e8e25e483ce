package giveway

import (
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Set is a set of wishes, with one bit for each.
type Set uint8

// The wishes. Each gives way before the next.
const (
	// Rows keeps rows for buffers between macros that stand above each other.
	Rows Set = 1 << iota
	// TiedBlockages keeps other macros off the blockages that move with a macro.
	TiedBlockages
	// Wiring and RoutingBlockages keep macros off the special wiring and the routing blockages of the floorplan.
	Wiring
	RoutingBlockages
	// HalfOfHalos and RestOfHalos are the outer and the inner half of the derived halos.
	HalfOfHalos
	RestOfHalos

	// Halos is both halves of the derived halos. All is every wish: without them only the hard rules are left.
	Halos = HalfOfHalos | RestOfHalos
	All   = RestOfHalos<<1 - 1
)

const reducedHalos = "the derived halos left too little room and were reduced; the macros' pins may be hard to route"

// list has, for each wish, the function that drops it and the warning for the user.
var list = []struct {
	member Set
	// without returns nil if the design has no such wish.
	without func(*design.Design) *design.Design
	// warning is empty where the checker gives its own warning, which names the macros.
	warning string
}{
	{Rows, withoutRows, "the core is too tight to keep rows between stacked macros, so their buffers will lie farther away; enlarge it to keep some"},
	{TiedBlockages, withoutRoomForBlockages, ""},
	{Wiring, func(d *design.Design) *design.Design { return withoutMetal(d, false) }, ""},
	{RoutingBlockages, func(d *design.Design) *design.Design { return withoutMetal(d, true) }, ""},
	{HalfOfHalos, func(d *design.Design) *design.Design { return withDerivedHalos(d, 0.5) }, reducedHalos},
	{RestOfHalos, func(d *design.Design) *design.Design { return withDerivedHalos(d, 0) }, reducedHalos},
}

// Apply is the design without the wishes of the set.
func (s Set) Apply(d *design.Design) *design.Design {
	for _, entry := range list {
		if s&entry.member == 0 {
			continue
		}
		if relaxed := entry.without(d); relaxed != nil {
			d = relaxed
		}
	}
	return d
}

// Warnings tell the user what gave way.
func (s Set) Warnings() (warnings []string) {
	if s&Halos != 0 {
		s &^= Rows // One warning that the core is tight is enough.
	}
	for _, entry := range list {
		if s&entry.member != 0 && entry.warning != "" && !slices.Contains(warnings, entry.warning) {
			warnings = append(warnings, entry.warning)
		}
	}
	return warnings
}

// WishesOf returns the wishes that the design has: those whose dropping would change it.
func WishesOf(d *design.Design) (s Set) {
	for _, entry := range list {
		if entry.without(d) != nil {
			s |= entry.member
		}
	}
	return s
}

func withoutRows(d *design.Design) *design.Design {
	// Keep is the number of rows to keep between stacked macros.
	rows := *d.Problem.Rows
	if rows.Keep == 0 || len(d.Problem.Cells) == 0 {
		return nil
	}
	rows.Keep = 0
	relaxed := d.Copy()
	relaxed.Problem.Rows = &rows
	return relaxed
}

func withoutRoomForBlockages(d *design.Design) *design.Design {
	if !d.ClearsTiedBlockages {
		return nil
	}
	relaxed := d.Copy()
	relaxed.ClearsTiedBlockages = false
	return relaxed
}

// withoutMetal lets macros stand on the routing blockages if blockages is set, and else on the wiring. A flow can make
// both anew.
func withoutMetal(d *design.Design, blockages bool) (relaxed *design.Design) {
	for _, loose := range d.Loose {
		if loose.Blockage != blockages || d.Problem.Metal[loose.Shape].Kind == placer.Planned {
			continue
		}
		if relaxed == nil {
			relaxed = d.Copy()
			relaxed.Problem.Metal = slices.Clone(d.Problem.Metal)
		}
		relaxed.Problem.Metal[loose.Shape].Kind = placer.Planned
	}
	return relaxed
}

// withDerivedHalos scales the halos that the user did not state by a share from 0 to 1, and rounds them down to the
// grid.
func withDerivedHalos(d *design.Design, share float64) (relaxed *design.Design) {
	grid := d.Problem.Grid
	scaled := func(width int64) int64 { return int64(share*float64(width)) / grid * grid }
	for i, info := range d.Macros {
		halo := d.Problem.Macros[i].Halo
		if !info.DerivedHalo || halo == (geom.Margin{}) {
			continue
		}
		if relaxed == nil {
			relaxed = d.Copy()
		}
		relaxed.Problem.Macros[i].Halo = geom.Margin{
			Left: scaled(halo.Left), Bottom: scaled(halo.Bottom), Right: scaled(halo.Right), Top: scaled(halo.Top),
		}
	}
	return relaxed
}
