package sizing

import (
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// body is what moves as one: a macro, a rigid group, or a line of aligned ones.
type body struct {
	macros []int
	// size includes the halos.
	size geom.Point
	// area is that of the macros with their halos, and cutArea that of the rows which they take from the cells.
	area, cutArea float64
}

// bodiesOf takes the margin of the cut in the rows, and the size of a site.
func bodiesOf(d *design.Design, margin, site geom.Point) ([]body, error) {
	groups, err := d.RigidGroups()
	if err != nil {
		return nil, err
	}
	grouped := make([]bool, len(d.Macros))
	for _, group := range groups {
		for _, i := range group.Macros {
			grouped[i] = true
		}
	}
	for i := range d.Macros {
		if !grouped[i] {
			groups = append(groups, design.Group{Macros: []int{i}, At: make([]geom.Placement, 1)})
		}
	}
	var bodies []body
	for _, group := range groups {
		if !slices.ContainsFunc(group.Macros, func(i int) bool { return d.Problem.Macros[i].Fixed }) {
			bodies = append(bodies, rigidBody(d.Problem.Macros, group, margin, site))
		}
	}
	for _, alignment := range d.Alignments {
		bodies = lineUp(bodies, alignment)
	}
	return bodies, nil
}

func rigidBody(macros []placer.Macro, group design.Group, margin, site geom.Point) body {
	b := body{macros: group.Macros}
	var box, cutBox geom.Rect
	for k, i := range group.Macros {
		outline, halo := group.At[k].Outline(macros[i].Size), group.At[k].Orient.Margin(macros[i].Halo)
		footprint := outline.Grow(halo)
		// A row or a site that is partly covered is lost whole.
		cut := outline.Grow(geom.Margin{
			Left: max(halo.Left, margin.X), Right: max(halo.Right, margin.X) + site.X,
			Bottom: max(halo.Bottom, margin.Y), Top: max(halo.Top, margin.Y) + site.Y,
		})
		if k == 0 {
			box, cutBox = footprint, cut
		}
		box, cutBox = box.Union(footprint), cutBox.Union(cut)
		b.area += footprint.Area()
		b.cutArea += cut.Area()
	}
	// The halos of macros that abut lie over each other.
	b.area, b.cutArea = min(b.area, box.Area()), min(b.cutArea, cutBox.Area())
	b.size = geom.Point{X: box.Width(), Y: box.Height()}
	return b
}

// lineUp joins the bodies of an alignment end to end.
func lineUp(bodies []body, alignment design.Alignment) []body {
	var line body
	bodies = slices.DeleteFunc(bodies, func(b body) bool {
		if !slices.ContainsFunc(b.macros, func(i int) bool { return slices.Contains(alignment.Macros, i) }) {
			return false
		}
		line.macros = append(line.macros, b.macros...)
		line.area += b.area
		line.cutArea += b.cutArea
		if alignment.Axis == 0 {
			line.size = geom.Point{X: max(line.size.X, b.size.X), Y: line.size.Y + b.size.Y}
		} else {
			line.size = geom.Point{X: line.size.X + b.size.X, Y: max(line.size.Y, b.size.Y)}
		}
		return true
	})
	if line.macros == nil {
		return bodies
	}
	return append(bodies, line)
}
