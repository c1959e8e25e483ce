package relations

import (
	"slices"

	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// finish collects the rigid groups and limits their orientations. For a design to be placed, it writes the constraints
// and the orientations to the Problem.
func (r *resolver) finish() {
	r.Groups = nil
	r.groupNumber = make([]int, len(r.Macros))
	r.abutNumber = make([]int, len(r.Macros))
	// numbers has the number of each group, from 1, by the roots of its classes on the two axes.
	numbers := map[[2]int]int{}
	for _, i := range r.namedMacros() {
		roots := r.rootsOf(i)
		if numbers[roots] == 0 {
			r.Groups = append(r.Groups, Group{})
			numbers[roots] = len(r.Groups)
		}
		_, x := r.axes[0].Find(i)
		_, y := r.axes[1].Find(i)
		group := &r.Groups[numbers[roots]-1]
		group.Macros = append(group.Macros, i)
		group.At = append(group.At, geom.Placement{X: x, Y: y, Orient: r.orients(i)[0]})
		cluster, _ := r.touching.Find(i)
		r.groupNumber[i] = numbers[roots]
		r.abutNumber[i] = cluster + 1
	}
	r.Groups = slices.DeleteFunc(r.Groups, func(g Group) bool { return len(g.Macros) < 2 })
	for k := range r.Groups {
		r.Groups[k].Rules = r.rulesOf(r.Groups[k].Macros...)
		r.limitMirrors(&r.Groups[k])
		r.keepPinsReachable(&r.Groups[k])
	}
	for k := range r.Arrays {
		r.fixOrientationIfAbutting(&r.Arrays[k])
	}
	if !r.ToPlace {
		return
	}
	r.Problem.Ties = r.constraints
	for i, orients := range r.orientsLeft {
		if !r.Problem.Macros[i].Fixed {
			r.Problem.Macros[i].Orients = orients
		}
	}
}

// overhang is how far a macro's metal extends beyond each side of its outline.
func overhang(m *placer.Macro) geom.Margin {
	box := geom.Rect{X1: m.Size.X, Y1: m.Size.Y}
	for _, shape := range m.Metal {
		box = box.Union(shape.Box)
	}
	return geom.Margin{Left: -box.X0, Bottom: -box.Y0, Right: box.X1 - m.Size.X, Top: box.Y1 - m.Size.Y}
}

// limitMirrors removes orientations from the members of a group that are close to another member. The group is checked
// for overlaps only in each member's first orientation, so such a member keeps only the mirrors that occupy the same
// area. A group that is one array of equal rectangles is exempt: it occupies the same area in all its mirrors.
func (r *resolver) limitMirrors(g *Group) {
	array := r.arrayOf(g.Macros[0])
	uniformArray := array != nil && len(array.Macros) == len(g.Macros)
	extents := make([]geom.Rect, len(g.Macros))
	// margins has, for each member, its overhanging metal and its stated halo.
	const metal, halo = 0, 1
	margins := make([][2]geom.Margin, len(g.Macros))
	for k, i := range g.Macros {
		macro := &r.Problem.Macros[i]
		margins[k][metal] = overhang(macro)
		if !r.Macros[i].DerivedHalo {
			margins[k][halo] = macro.Halo
		}
		extents[k] = g.At[k].Outline(macro.Size)
		for _, m := range margins[k] {
			extents[k] = region.Grow(extents[k], max(m.Left, m.Bottom, m.Right, m.Top))
		}
		uniformArray = uniformArray && macro.Parts == nil && margins[k] == margins[0]
	}
	for k, i := range g.Macros {
		if uniformArray || !slices.ContainsFunc(extents[:k], extents[k].Overlaps) && !slices.ContainsFunc(extents[k+1:], extents[k].Overlaps) {
			continue
		}
		// Halos do not apply between macros that abut.
		if r.abutsAllNear(g, k, extents) {
			margins[k][halo] = geom.Margin{}
		}
		first := g.At[k].Orient
		r.orientsLeft[i] = slices.DeleteFunc(r.orientsLeft[i], func(o geom.Orient) bool {
			return o != first && (r.Problem.Macros[i].Parts != nil ||
				slices.ContainsFunc(margins[k][:], func(m geom.Margin) bool { return o.Margin(m) != first.Margin(m) }))
		})
	}
}

// abutsAllNear reports whether the k-th member of a group abuts every member whose extent (its outline with margins)
// overlaps its own.
func (r *resolver) abutsAllNear(g *Group, k int, extents []geom.Rect) bool {
	for n, extent := range extents {
		if n != k && extent.Overlaps(extents[k]) && !r.Abut(g.Macros[k], g.Macros[n]) {
			return false
		}
	}
	return true
}
