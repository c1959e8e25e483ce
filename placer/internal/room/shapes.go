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

// footprintArea leaves out the halo of a group that is tied to a fixed macro, since it may lie over that macro.
func footprintArea(m *problem.Macro) float64 {
	if fusion := problem.FusionOf(m); fusion != nil && len(fusion.Touches) > 0 {
		return outlineArea(m)
	}
	return region.Area(problem.Footprint(m, geom.Placement{}))
}

// isTouched reports whether the halo of a fixed macro gives way to a group.
func isTouched(p *problem.Problem, fixed int) bool {
	for i := range p.Macros {
		if fusion := problem.FusionOf(&p.Macros[i]); fusion != nil && slices.Contains(fusion.Touches, fixed) {
			return true
		}
	}
	return false
}

// takesRoomAlone reports whether m is one movable macro that no other may overlap.
func takesRoomAlone(m *problem.Macro) bool {
	return !m.Fixed && !m.MayOverlap && problem.FusionOf(m) == nil
}

// otherCause says why a macro has no room, if it would have some but for its ties or for metal.
func (r *room) otherCause(macro int) string {
	fitsIn := func(p problem.Problem) bool { return legal.NewFloor(&p).HasRoom(macro) }
	untied, bare := *r.Problem, *r.Problem
	untied.Ties, bare.Metal = nil, nil
	const everywhere = 1 << 41
	unbounded := bare
	unbounded.Die = geom.Rect{X0: -everywhere, Y0: -everywhere, X1: everywhere, Y1: everywhere}
	switch {
	case len(r.Ties) > 0 && fitsIn(untied):
		return fmt.Sprintf("has no room where these rules put it: %s; a blockage, a fixed macro, a fence, fixed metal or "+
			"the core's edge is in the way of it or its halo", strings.Join(r.tiesOf(macro), "; "))
	case fitsIn(bare):
		return "has no place at which its metal is clear of the IO pins, the fixed wiring and the routing blockages; " +
			"move those, or enlarge the core"
	case fitsIn(unbounded):
		return "has pins or obstructions beyond its SIZE, and no place at which they stay on the die; enlarge the die or correct the LEF"
	}
	return ""
}

// tiesOf names the ties of the macros that move with the given one.
func (r *room) tiesOf(macro int) (names []string) {
	axes, _ := problem.SolveTies(r.Problem)
	for _, tie := range r.Ties {
		system := axes[0]
		if tie.Vertical {
			system = axes[1]
		}
		if slices.Contains(system.Class(macro), tie.Macro) && !slices.Contains(names, tie.Name) {
			names = append(names, tie.Name)
		}
	}
	return names
}
