package fuse

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// KeepMirrors gives the members of each group the mirrors that they are Placed in, if its rules allow those.
// It reports whether all groups could have them.
func KeepMirrors(p *problem.Problem, groups []Group) (all bool) {
	mirrorOf := func(macro int) geom.Orient {
		if m := &p.Macros[macro]; !m.Fixed && len(m.Orients) > 0 {
			return m.At.Orient ^ m.Orients[0]
		}
		return geom.N
	}
	fits := func(member Member) bool {
		m := &p.Macros[member.Macro]
		unlike := func(tie problem.Tie) bool {
			return tie.Alike && tie.Other != problem.Origin && (tie.Macro == member.Macro || tie.Other == member.Macro) &&
				mirrorOf(tie.Macro) != mirrorOf(tie.Other)
		}
		return m.Placed && mirrorOf(member.Macro) < geom.W && !slices.ContainsFunc(p.Ties, unlike) &&
			(m.At.Orient == member.At.Orient || slices.Contains(m.Orients, m.At.Orient))
	}
	all = true
	for _, group := range groups {
		if slices.ContainsFunc(group.Members, func(m Member) bool { return !fits(m) }) {
			all = false
			continue
		}
		for k, member := range group.Members {
			group.Members[k].At.Orient = p.Macros[member.Macro].At.Orient
		}
	}
	return all
}
