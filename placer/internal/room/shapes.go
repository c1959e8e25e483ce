package room

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/internal/region"
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
)

func outlineArea(m *problem.Macro) float64 { return region.Area(problem.Outline(m, geom.Placement{})) }

// footprintArea is the area of a macro with its halo. It leaves out the halo of a rigid group that includes a fixed
// macro, since that halo may lie over the fixed macro.
func footprintArea(m *problem.Macro) float64 {
	if fusion := problem.FusionOf(m); fusion != nil && len(fusion.Touches) > 0 {
		return outlineArea(m)
	}
	return region.Area(problem.Footprint(m, geom.Placement{}))
}

// isTouched reports whether a fixed macro is in a rigid group with movable ones, which may then enter its halo.
func isTouched(p *problem.Problem, fixed int) bool {
	for i := range p.Macros {
		if fusion := problem.FusionOf(&p.Macros[i]); fusion != nil && slices.Contains(fusion.Touches, fixed) {
			return true
		}
	}
	return false
}

// isSingleMovable reports whether m is one movable macro that no other may overlap.
func isSingleMovable(m *problem.Macro) bool {
	return !m.Fixed && !m.MayOverlap && problem.FusionOf(m) == nil
}

// otherCause explains why a macro has no room, if the cause is not lack of space but its relations, fixed metal or the
// die's edge. It finds out by removing each in turn. Otherwise it returns "".
func (r *room) otherCause(macro int) string {
	fitsIn := func(p problem.Problem) bool { return legal.NewFloor(&p).HasRoom(macro) }
	withoutRelations, withoutMetal := *r.Problem, *r.Problem
	withoutRelations.Ties, withoutMetal.Metal = nil, nil
	const everywhere = 1 << 41
	unbounded := withoutMetal
	unbounded.Die = geom.Rect{X0: -everywhere, Y0: -everywhere, X1: everywhere, Y1: everywhere}
	switch {
	case len(r.Ties) > 0 && fitsIn(withoutRelations):
		return fmt.Sprintf("has no room where these rules put it: %s; a blockage, a fixed macro, a fence, fixed metal or "+
			"the core's edge is in the way of it or its halo", strings.Join(r.relationsOf(macro), "; "))
	case fitsIn(withoutMetal):
		return "has no place at which its metal is clear of the IO pins, the fixed wiring and the routing blockages; " +
			"move those, or enlarge the core"
	case fitsIn(unbounded):
		return "has pins or obstructions beyond its SIZE, and no place at which they stay on the die; enlarge the die or correct the LEF"
	}
	return ""
}

// relationsOf names the Ties of the given macro and of the macros that move with it.
func (r *room) relationsOf(macro int) (names []string) {
	axes, _ := problem.SolveTies(r.Problem)
	for _, relation := range r.Ties {
		system := axes[0]
		if relation.Vertical {
			system = axes[1]
		}
		if slices.Contains(system.Class(macro), relation.Macro) && !slices.Contains(names, relation.Name) {
			names = append(names, relation.Name)
		}
	}
	return names
}
