package search

import (
	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/tidy"
)

const (
	// Copies snap to their grids where a fit has cooled to this temperature. The cells and the other macros then have
	// time to make way, and the copies to trade seats.
	snappingTemperature = 0.18
	// Aisles between the columns of a grid have room for this share of the cells that lie amid macros. Without them
	// those cells have only the empty seats, which a flow's placer fills in an order of its own.
	aisleShare = 0.7
	// A placement in which no copies line up ranks as if it had this share more wire.
	raggedPrice = 0.1
)

// tidiness is what a trial does about copies of a master.
type tidiness struct {
	// tidying has global placement snap them to grids, and hold them there.
	tidying bool
	grids   *tidy.Grids
}

func newTidier(d *design, o Options) *tidy.Tidier {
	if o.skips(skip.Tidy) {
		return nil
	}
	return tidy.New(d.model, d.levels.Flat.PseudoNets)
}

// holdCopies is for each step of a global placement.
func (t *trial) holdCopies(temperature float32) {
	switch {
	case t.grids != nil:
		t.grids.Hold(t.layout.Macros)
	case t.tidying && temperature <= snappingTemperature:
		enclosed := model.EnclosedArea(t.level.Netlist, t.layout)
		t.grids = t.design.tidier.Snap(t.clock.limited, t.layout.Macros, aisleShare*enclosed/t.level.MacroArea())
	}
}

// legalizeTidily is legalize with the copies on their grids, if the trial is tidying.
func (t *trial) legalizeTidily() bool {
	if !t.tidying {
		return t.legalize(0)
	}
	m := t.design.model
	t.design.tidier.Finish(t.clock.limited, t.layout.Macros)
	target := m.Placements(t.layout.Macros)
	if !t.legalize(0) {
		return false
	}
	t.align(target)
	return true
}

// align makes exact what a target nearly has, within the order of the trial's legal placement.
func (t *trial) align(target []geom.Placement) {
	if tidier := t.design.tidier; tidier != nil && !t.clock.isUp() {
		t.at = t.design.rules.Align(t.clock.limited, t.at, tidier.Alignment(target))
		t.layout = t.layout.Clone()
		t.layout.Macros = t.design.model.Poses(t.at)
		t.record("tidy")
	}
}

// tidyUnfitted is the stage that tidies finalists with cells for which there is no fit.
func tidyUnfitted(trials *runner, finalists []*candidate) []*candidate {
	if trials.design.tidier == nil {
		return finalists
	}
	return trials.batch(trials.design.levels.Coarse, len(finalists), func(t *trial, i int) {
		t.candidate, t.tidying = *finalists[i], true
		if t.layout = t.layout.Clone(); !t.legalizeTidily() {
			t.align(t.at)
		}
	})
}

// priceRaggedness sets the share by which a legal result ranks worse than its score.
func (t *trial) priceRaggedness() {
	if t.design.tidier != nil && !t.clock.isUp() {
		t.handicap = raggedPrice * t.design.tidier.Ragged(t.at)
	}
}
