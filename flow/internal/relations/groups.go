package relations

import (
	"slices"

	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// finish notes the rigid groups, and gives the problem its ties and the orientations that go with them.
func (r *resolver) finish() {
	r.Groups = nil
	r.groupNumber = make([]int, len(r.Macros))
	r.abutNumber = make([]int, len(r.Macros))
	numbers := map[[2]int]int{}
	for _, i := range r.named() {
		roots := r.groupOf(i)
		if numbers[roots] == 0 {
			r.Groups = append(r.Groups, Group{})
			numbers[roots] = len(r.Groups)
		}
		_, x := r.axes[0].Find(i)
		_, y := r.axes[1].Find(i)
		group := &r.Groups[numbers[roots]-1]
		group.Macros, group.At = append(group.Macros, i), append(group.At, geom.Placement{X: x, Y: y, Orient: r.orients(i)[0]})
		cluster, _ := r.touching.Find(i)
		r.groupNumber[i] = numbers[roots]
		r.abutNumber[i] = cluster + 1
	}
	r.Groups = slices.DeleteFunc(r.Groups, func(g Group) bool { return len(g.Macros) < 2 })
	for k := range r.Groups {
		r.Groups[k].Rules = r.rulesOf(r.Groups[k].Macros...)
		r.limitMirrors(&r.Groups[k])
		r.keepPinsOpen(&r.Groups[k])
	}
	for k := range r.Arrays {
		r.holdAbutting(&r.Arrays[k])
	}
	if !r.ToPlace {
		return
	}
	r.Problem.Ties = r.list
	for i, orients := range r.choices {
		if !r.Problem.Macros[i].Fixed {
			r.Problem.Macros[i].Orients = orients
		}
	}
}

// overhang is how far a macro's metal reaches beyond each side.
func overhang(m *placer.Macro) geom.Margin {
	box := geom.Rect{X1: m.Size.X, Y1: m.Size.Y}
	for _, shape := range m.Metal {
		box = box.Union(shape.Box)
	}
	return geom.Margin{Left: -box.X0, Bottom: -box.Y0, Right: box.X1 - m.Size.X, Top: box.Y1 - m.Size.Y}
}

// limitMirrors leaves a member that is close to another only the mirrors that take the same room as its first, since
// the group is checked in those first ones. A lone array of rectangles takes the same room in all.
func (r *resolver) limitMirrors(g *Group) {
	array := r.arrayOf(g.Macros[0])
	lone := array != nil && len(array.Macros) == len(g.Macros)
	reaches, margins := make([]geom.Rect, len(g.Macros)), make([][2]geom.Margin, len(g.Macros))
	for k, i := range g.Macros {
		macro := &r.Problem.Macros[i]
		if margins[k][0] = overhang(macro); !r.Macros[i].DerivedHalo {
			margins[k][1] = macro.Halo
		}
		reaches[k] = g.At[k].Outline(macro.Size)
		for _, m := range margins[k] {
			reaches[k] = region.Grow(reaches[k], max(m.Left, m.Bottom, m.Right, m.Top))
		}
		lone = lone && macro.Parts == nil && margins[k] == margins[0]
	}
	for k, i := range g.Macros {
		if lone || !slices.ContainsFunc(reaches[:k], reaches[k].Overlaps) && !slices.ContainsFunc(reaches[k+1:], reaches[k].Overlaps) {
			continue
		}
		// Between macros that abut, the halos give way.
		if r.abutsAllNear(g, k, reaches) {
			margins[k][1] = geom.Margin{}
		}
		first := g.At[k].Orient
		r.choices[i] = slices.DeleteFunc(r.choices[i], func(o geom.Orient) bool {
			return o != first && (r.Problem.Macros[i].Parts != nil ||
				slices.ContainsFunc(margins[k][:], func(m geom.Margin) bool { return o.Margin(m) != first.Margin(m) }))
		})
	}
}

// abutsAllNear reports whether the k-th member of a group abuts every other whose reach overlaps its own.
func (r *resolver) abutsAllNear(g *Group, k int, reaches []geom.Rect) bool {
	for n, reach := range reaches {
		if n != k && reach.Overlaps(reaches[k]) && !r.Abut(g.Macros[k], g.Macros[n]) {
			return false
		}
	}
	return true
}
