package design

import (
	"slices"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// finish notes the rigid groups, and gives the problem its ties and the orientations that go with them.
func (t *tier) finish() {
	t.Groups = nil
	numbers := map[[2]int]int{}
	for _, i := range t.named() {
		roots := t.groupOf(i)
		if numbers[roots] == 0 {
			t.Groups = append(t.Groups, Group{})
			numbers[roots] = len(t.Groups)
		}
		_, x := t.axes[0].Find(i)
		_, y := t.axes[1].Find(i)
		group := &t.Groups[numbers[roots]-1]
		group.Macros, group.At = append(group.Macros, i), append(group.At, geom.Placement{X: x, Y: y, Orient: t.orients(i)[0]})
		cluster, _ := t.touching.Find(i)
		t.Macros[i].group, t.Macros[i].cluster = numbers[roots], cluster+1
	}
	t.Groups = slices.DeleteFunc(t.Groups, func(g Group) bool { return len(g.Macros) < 2 })
	for k := range t.Groups {
		t.Groups[k].Rules = t.rulesOf(t.Groups[k].Macros...)
		t.limitMirrors(&t.Groups[k])
		t.keepPinsOpen(&t.Groups[k])
	}
	for k := range t.Arrays {
		t.holdAbutting(&t.Arrays[k])
	}
	if t.purpose != ToPlace {
		return
	}
	t.Problem.Ties = t.list
	for i, orients := range t.choices {
		if !t.Problem.Macros[i].Fixed {
			t.Problem.Macros[i].Orients = orients
		}
	}
}

// Abut reports whether the rules make two macros touch, directly or through others.
func (d *Design) Abut(i, j int) bool {
	return d.Macros[i].cluster != 0 && d.Macros[i].cluster == d.Macros[j].cluster
}

// HalosGiveWay reports whether two macros may stand in each other's halos: they abut, or the rules state their distance
// and nobody asked for the halo.
func (d *Design) HalosGiveWay(i, j int) bool {
	a, b := &d.Macros[i], &d.Macros[j]
	return d.Abut(i, j) || a.group != 0 && a.group == b.group && (a.DerivedHalo || b.DerivedHalo)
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
func (t *tier) limitMirrors(g *Group) {
	array := t.arrayOf(g.Macros[0])
	lone := array != nil && len(array.Macros) == len(g.Macros)
	reaches, margins := make([]geom.Rect, len(g.Macros)), make([][2]geom.Margin, len(g.Macros))
	for k, i := range g.Macros {
		macro := &t.Problem.Macros[i]
		if margins[k][0] = overhang(macro); !t.Macros[i].DerivedHalo {
			margins[k][1] = macro.Halo
		}
		reaches[k] = g.At[k].Outline(macro.Size)
		for _, m := range margins[k] {
			reaches[k] = grow(reaches[k], max(m.Left, m.Bottom, m.Right, m.Top))
		}
		lone = lone && macro.Parts == nil && margins[k] == margins[0]
	}
	for k, i := range g.Macros {
		if lone || !slices.ContainsFunc(reaches[:k], reaches[k].Overlaps) && !slices.ContainsFunc(reaches[k+1:], reaches[k].Overlaps) {
			continue
		}
		// Between macros that abut, the halos give way.
		if t.abutsAllNear(g, k, reaches) {
			margins[k][1] = geom.Margin{}
		}
		first := g.At[k].Orient
		t.choices[i] = slices.DeleteFunc(t.choices[i], func(o geom.Orient) bool {
			return o != first && (t.Problem.Macros[i].Parts != nil ||
				slices.ContainsFunc(margins[k][:], func(m geom.Margin) bool { return o.Margin(m) != first.Margin(m) }))
		})
	}
}

// abutsAllNear reports whether the k-th member of a group abuts every other whose reach overlaps its own.
func (t *tier) abutsAllNear(g *Group, k int, reaches []geom.Rect) bool {
	for n, reach := range reaches {
		if n != k && reach.Overlaps(reaches[k]) && !t.Abut(g.Macros[k], g.Macros[n]) {
			return false
		}
	}
	return true
}
