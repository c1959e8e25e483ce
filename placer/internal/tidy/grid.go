package tidy

import (
	"context"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

// Footprints are neighbours up to a gap of this share of their size.
const nearGap = 0.6

// grid is the lines of one patch, and a seat for each of its macros.
type grid struct {
	rulers [2]ruler
	lines  [2][]float32
	seats  []seat
}

// seat is a macro, and the column and the row that it is on.
type seat struct {
	macro int
	line  [2]int
}

func (g *grid) centre(s seat) netlist.Vec {
	return netlist.Vec{X: g.lines[0][s.line[0]], Y: g.lines[1][s.line[1]]}
}

// Grids holds the copies of a layout on their grids.
type Grids struct {
	tidier *Tidier
	grids  []*grid
}

// Snap moves the copies onto grids, with aisles of a share of their width where there is room.
// A patch stays as it is if no grid in the core has seats enough, or if ctx ends.
func (t *Tidier) Snap(ctx context.Context, poses []netlist.Pose, aisle float32) *Grids {
	g := &Grids{tidier: t}
	for _, patch := range t.patches(poses) {
		if fitted := t.fit(ctx, patch, poses, aisle); fitted != nil {
			fitted.place(poses)
			g.grids = append(g.grids, fitted)
		}
	}
	return g
}

// Finish snaps the copies, evens out their gaps, and mirrors a column or a row alike where its halos are uneven.
func (t *Tidier) Finish(ctx context.Context, poses []netlist.Pose) {
	for _, g := range t.Snap(ctx, poses, 0).grids {
		m, unit := &t.model.Problem.Macros[t.model.Movable[g.seats[0].macro]], float32(t.model.Unit)
		for axis, r := range g.rulers {
			r.even(g.lines[axis], float32(t.slit(m))/unit, float32(t.leeway(m))/unit)
			t.mirrorAlike(g, axis, poses)
		}
		g.place(poses)
	}
}

// Hold takes macros that have moved a little back to their grids, whose lines follow them. Macros may have traded places.
func (g *Grids) Hold(poses []netlist.Pose) {
	for _, held := range g.grids {
		reach := min(held.rulers[0].pitch, held.rulers[1].pitch) / 3
		for k := range held.seats {
			s := &held.seats[k]
			was, first := held.centre(*s), s.macro
			for other := 0; other < len(poses) && poses[s.macro].Distance(was) > reach; other++ {
				if poses[other].Distance(was) <= reach && g.tidier.alike(first, other, poses) {
					s.macro = other
				}
			}
		}
		held.follow(poses)
		held.place(poses)
	}
}

// alike reports whether two of the solvers' macros can share a grid. Those that the user has aligned keep off it.
func (t *Tidier) alike(i, j int, poses []netlist.Pose) bool {
	kind, a, b := t.kinds[t.model.Movable[i]], &t.model.Floor.Macros[i], &t.model.Floor.Macros[j]
	return kind != 0 && kind == t.kinds[t.model.Movable[j]] && a.Lines == nil && b.Lines == nil && a.Half == b.Half &&
		(poses[i].Orient >= geom.W) == (poses[j].Orient >= geom.W)
}

// patches lists the sets of two or more copies that are neighbours, directly or not.
func (t *Tidier) patches(poses []netlist.Pose) (patches [][]int) {
	seen := make([]bool, len(poses))
	for first := range poses {
		if seen[first] || !t.alike(first, first, poses) {
			continue
		}
		patch, half := []int{first}, t.model.Floor.Macros[first].HalfAt(poses[first].Orient)
		seen[first] = true
		for k := 0; k != len(patch); k++ { // the patch grows on the way
			at := poses[patch[k]]
			for j, p := range poses {
				if !seen[j] && num.Abs32(p.X-at.X) < 2*(1+nearGap)*half.X && num.Abs32(p.Y-at.Y) < 2*(1+nearGap)*half.Y && t.alike(first, j, poses) {
					seen[j], patch = true, append(patch, j)
				}
			}
		}
		if len(patch) > 1 {
			patches = append(patches, patch)
		}
	}
	return patches
}

// follow moves each line to the mean of its macros, as far as the others let it.
func (g *grid) follow(poses []netlist.Pose) {
	const emptyWeight = 0.01
	for axis, lines := range g.lines {
		weights, pulls := slices.Repeat([]float32{emptyWeight}, len(lines)), make([]float32, len(lines))
		for _, s := range g.seats {
			weights[s.line[axis]]++
			pulls[s.line[axis]] += *along(&poses[s.macro].Vec, axis) - lines[s.line[axis]]
		}
		for k := range lines {
			lines[k] += pulls[k] / weights[k]
		}
		g.rulers[axis].space(lines, weights)
	}
}

func (g *grid) dropEmptyLines() {
	for axis, lines := range g.lines {
		var used []float32
		for _, s := range g.seats {
			used = append(used, lines[s.line[axis]])
		}
		slices.Sort(used)
		g.lines[axis] = slices.Compact(used)
		for k := range g.seats {
			line := &g.seats[k].line[axis]
			*line, _ = slices.BinarySearch(g.lines[axis], lines[*line])
		}
	}
}

func (g *grid) place(poses []netlist.Pose) {
	for _, s := range g.seats {
		poses[s.macro].Vec = g.centre(s)
	}
}

// mirrorAlike turns the wider halos of a line's macros to the side that most have them on, so that their outlines line up
// when their footprints do.
func (t *Tidier) mirrorAlike(g *grid, axis int, poses []netlist.Pose) {
	lean := func(s seat) int64 {
		halo := poses[s.macro].Orient.Margin(t.model.Problem.Macros[t.model.Movable[s.macro]].Halo)
		return [2]int64{halo.Right - halo.Left, halo.Top - halo.Bottom}[axis]
	}
	leans, mirror := make([]int64, len(g.lines[axis])), [2]geom.Orient{geom.FN, geom.FS}[axis]
	for _, s := range g.seats {
		leans[s.line[axis]] += lean(s)
	}
	for _, s := range g.seats {
		if p := &poses[s.macro]; lean(s) != 0 && (lean(s) < 0) != (leans[s.line[axis]] < 0) && t.model.Floor.Macros[s.macro].Allows(p.Orient^mirror) {
			p.Orient ^= mirror
		}
	}
}
