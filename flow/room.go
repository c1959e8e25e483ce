package flow

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/sizing"
	"dualplace/internal/skip"
	"dualplace/lefdef"
	"dualplace/placer"
)

const (
	// Where no density is given, cells that fill more than this leave a flow no room for its buffers.
	tightFill = 0.9
	// fillTolerance keeps a density that is just met from being reported.
	fillTolerance = 1.002
	// trialTime bounds the search for each change that might make room.
	trialTime = 2 * time.Second
)

// crowds reports whether cells of that fill fit only above the density, or hardly at all.
func (r *run) crowds(fill float64) bool { return fill > cmp.Or(r.Density, tightFill)*fillTolerance }

// crowding is the warning about cells that lack room, if they do.
func (r *run) crowding(fill float64) []string {
	const cure = "enlarge the core, reduce the halos, or remove blockages or put macros on the soft ones"
	switch {
	case fill > fillTolerance:
		return []string{fmt.Sprintf("the cells do not fit at any density: they need %.0f%% of the room that macros, halos and blockages leave; %s",
			100*fill, cure)}
	case !r.crowds(fill):
		return nil
	case r.Density > 0:
		return []string{fmt.Sprintf("the density %g cannot be met: the cells need %.3f, which is used instead; raise --density here and in the flow, or %s",
			r.Density, fill, cure)}
	}
	return []string{fmt.Sprintf("the cells need a density of %.2f, which leaves little room for buffers and wires; %s", fill, cure)}
}

// standing orders placements before their scores do: crowded cells have short wires, but no flow can place them.
func (r *run) standing(o *outcome) int {
	switch {
	case o.Estimate == nil:
		return 2
	case o.fill > cmp.Or(r.Density, 1)*fillTolerance:
		return 1
	}
	return 0
}

// shrinkHalosForCells reduces the derived halos if that gives crowded cells their room, and reports whether it did.
func (r *run) shrinkHalosForCells(d *design.Design, fill float64) bool {
	if !r.crowds(fill) {
		return false
	}
	cells := 0.0
	for _, c := range d.Problem.Cells {
		cells += float64(c.Width) * float64(c.Height)
	}
	room, halos := cells/fill, d.DerivedHaloArea()
	if !r.crowds(cells / (room + halos/2)) {
		return d.ShrinkDerivedHalos(2)
	}
	// Pins need their halo more than cells need spare room.
	enough := cmp.Or(r.Density, 1)
	return fill > enough && cells/(room+halos) <= enough && d.ShrinkDerivedHalos(0)
}

// explainNoRoom adds to the placer's error what takes the room, and the first setting that is found to make enough.
func (r *run) explainNoRoom(ctx context.Context, d *design.Design, cause error) error {
	cause = fmt.Errorf("%w. With halos, the core goes to %s", cause, d.RoomTakers())
	relaxations := d.Relaxations(r.Settings)
	helps := slices.IndexFunc(relaxations, func(relaxed design.Relaxation) bool { return r.macrosFit(ctx, relaxed.Problem) })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if helps >= 0 {
		cause = fmt.Errorf("%w. The macros fit with %s", cause, relaxations[helps].Advice)
	}
	return illegalError{cause}
}

// macrosFit looks briefly for any legal placement.
func (r *run) macrosFit(ctx context.Context, p placer.Problem) bool {
	options := placer.Options{Effort: 1, Seed: r.Search.Seed, Threads: r.Search.Threads, TimeLimit: time.Nanosecond}
	options.Algorithm.Skip = []string{skip.Cells}
	limited, cancel := context.WithTimeout(ctx, trialTime)
	defer cancel()
	_, err := placer.Place(limited, p, options)
	return err == nil
}

// withProposal adds a core that would do to an error that says there is no room.
func (r *run) withProposal(ctx context.Context, err error, library *lefdef.Library, asked *design.Design) error {
	if !noRoom(err) {
		return err
	}
	core, found := sizing.Propose(library, asked, r.Settings, func(p placer.Problem) bool { return r.macrosFit(ctx, p) })
	if !found {
		return cmp.Or(ctx.Err(), err)
	}
	return fmt.Errorf("%w. A core of %s would do; dualplace size finds the smallest that routes", err, core)
}
