package fuse

import (
	"fmt"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// Tied finds the rigid groups of a valid problem: the macros whose distances on both axes are fixed by its Ties. Each
// member gets the first of its orientations.
func Tied(p *problem.Problem) []Group {
	axes, _ := problem.SolveTies(p)
	var groups []Group
	groupAt := map[[2]int]int{}
	for i := range p.Macros {
		rootX, x := axes[0].Find(i)
		rootY, y := axes[1].Find(i)
		k, known := groupAt[[2]int{rootX, rootY}]
		if !known {
			k = len(groups)
			groups = append(groups, Group{})
			groupAt[[2]int{rootX, rootY}] = k
		}
		switch m, group := &p.Macros[i], &groups[k]; {
		case m.Fixed:
			// A fixed macro is no member, but the members may enter its halo.
			group.Touches = append(group.Touches, i)
		case len(m.Orients) == 0:
			group.Members = append(group.Members, Member{i, geom.Placement{X: x, Y: y}})
		default:
			group.Members = append(group.Members, Member{i, geom.Placement{X: x, Y: y, Orient: m.Orients[0]}})
		}
	}
	groups = slices.DeleteFunc(groups, func(g Group) bool { return len(g.Members) == 0 || len(g.Members)+len(g.Touches) == 1 })
	for k := range groups {
		group := &groups[k]
		group.Name = p.Macros[group.Members[0].Macro].Name
		if len(group.Members) > 1 {
			group.Name = fmt.Sprintf("%s with the %d tied to it", group.Name, len(group.Members)-1)
		}
	}
	return groups
}
