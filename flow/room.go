package flow

import (
	"cmp"
	"context"
	"fmt"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/sizing"
	"dualplace/lefdef"
)

// crowding is the warning about cells that lack room, if they do.
func (r *run) crowding(fill float64) []string {
	const cure = "enlarge the core, reduce the halos, or remove blockages or put macros on the soft ones"
	switch {
	case fill > giveway.FillTolerance:
		return []string{fmt.Sprintf("the cells do not fit at any density: they need %.0f%% of the room that macros, halos and blockages leave; %s",
			100*fill, cure)}
	case !giveway.Crowded(fill, r.Density):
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
	case o.fill > cmp.Or(r.Density, 1)*giveway.FillTolerance:
		return 1
	}
	return 0
}

// explainNoRoom adds advice to the error of a design whose macros do not fit. Relations that cannot hold are a fault of the input.
func (r *run) explainNoRoom(ctx context.Context, d *design.Design, library *lefdef.Library, err error) error {
	if giveway.IsConflict(err) {
		return err
	}
	p := r.placer()
	err = p.Explain(ctx, d, r.Settings, err)
	if core, found := sizing.Propose(ctx, library, d, r.Settings, p); found {
		err = fmt.Errorf("%w. A core of %s would do; dualplace size finds the smallest that routes", err, core)
	}
	return cmp.Or(ctx.Err(), error(illegalError{err}))
}
