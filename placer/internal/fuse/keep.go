package fuse

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// KeepMirrors gives the members of each group the orientations in which they are Placed, if the rules allow that for
// all members of the group. It reports whether the rules allow it for every group.
func KeepMirrors(p *problem.Problem, groups []Group) (all bool) {
	// mirrorOf is the transformation from a macro's first orientation to the one in which it is placed.
	mirrorOf := func(macro int) geom.Orient {
		if m := &p.Macros[macro]; !m.Fixed && len(m.Orients) > 0 {
			return m.At.Orient ^ m.Orients[0]
		}
		return geom.N
	}
	canKeep := func(member Member) bool {
		m := &p.Macros[member.Macro]
		breaksAlike := func(relation problem.Tie) bool {
			return relation.Alike && relation.Other != problem.Origin && (relation.Macro == member.Macro || relation.Other == member.Macro) &&
				mirrorOf(relation.Macro) != mirrorOf(relation.Other)
		}
		return m.Placed && mirrorOf(member.Macro) < geom.W && !slices.ContainsFunc(p.Ties, breaksAlike) &&
			(m.At.Orient == member.At.Orient || slices.Contains(m.Orients, m.At.Orient))
	}
	all = true
	for _, group := range groups {
		if slices.ContainsFunc(group.Members, func(m Member) bool { return !canKeep(m) }) {
			all = false
			continue
		}
		for k, member := range group.Members {
			group.Members[k].At.Orient = p.Macros[member.Macro].At.Orient
		}
	}
	return all
}
