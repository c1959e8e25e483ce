package trial

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
)

const (
	// Copies snap to their grids at this temperature. Hotter, the grid is fitted to places that are not final. Cooler,
	// the cells and the other macros have less time to make way.
	snappingTemperature = 0.18
	// The aisles between the columns of a grid have room for this share of the cells that lie amid macros. With less,
	// those cells have only the empty slots, which a flow's placer fills in an order of its own. More spreads the macros.
	aisleShare = 0.7
	// RaggedPenalty is the Penalty of a placement in which no neighbouring copies line up.
	RaggedPenalty = 0.1
)

// holdOnGrids runs after each step of a global placement. With SnapToGrids, it snaps the copies to grids at
// snappingTemperature, and holds them there from then on.
func (t *Trial) holdOnGrids(temperature float32) {
	switch {
	case t.grids != nil:
		t.grids.Hold(t.Layout.Macros)
	case t.SnapToGrids && temperature <= snappingTemperature:
		enclosed := model.EnclosedArea(t.Level.Netlist, t.Layout)
		t.grids = t.Tidier.Snap(t.Deadline.Soft, t.Layout.Macros, aisleShare*enclosed/t.Level.MacroArea())
	}
}

// LegalizeOnGrids is Legalize with the copies on their grids, if the trial snaps to them.
func (t *Trial) LegalizeOnGrids() bool {
	if !t.SnapToGrids {
		return t.Legalize(Quickly)
	}
	t.Tidier.Finish(t.Deadline.Soft, t.Layout.Macros)
	return t.LegalizeInLine()
}

// LegalizeInLine is Legalize, and then restores the lines that the copies were in before it.
func (t *Trial) LegalizeInLine() bool {
	target := t.Model.Placements(t.Layout.Macros)
	if !t.Legalize(Quickly) {
		return false
	}
	t.Align(target)
	return true
}

// Align lines up exactly the copies that nearly line up in a target. The legal placement keeps its order of macros.
func (t *Trial) Align(target []geom.Placement) {
	if t.Tidier == nil || t.Deadline.Passed() {
		return
	}
	t.At = t.Rules.Align(t.Deadline.Soft, t.At, t.Tidier.Alignment(target))
	t.Layout = t.Layout.Clone()
	t.Layout.Macros = t.Model.Poses(t.At)
	t.Record("tidy")
}

// PenaliseRaggedness sets the Penalty by the share of neighbouring copies that are out of line.
func (t *Trial) PenaliseRaggedness() {
	if t.Tidier != nil && !t.Deadline.Passed() {
		t.Penalty = RaggedPenalty * t.Tidier.Ragged(t.At)
	}
}
