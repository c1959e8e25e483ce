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

// grid is the columns and rows of one patch, and a slot for each of its macros. lines[0] has the x of each column,
// and lines[1] the y of each row.
type grid struct {
	axes  [2]gridAxis
	lines [2][]float32
	slots []slot
}

// slot is a macro, and the column and the row that it is on.
type slot struct {
	macro int
	line  [2]int
}

func (g *grid) centre(s slot) netlist.Vec {
	return netlist.Vec{X: g.lines[0][s.line[0]], Y: g.lines[1][s.line[1]]}
}

// Grids holds the copies of a layout on their grids.
type Grids struct {
	tidier *Tidier
	grids  []*grid
}

// Snap moves the copies onto grids. Where there is room, it leaves aisle times their width between the columns. A
// patch stays as it is if no grid in the core has enough slots, or if ctx ends.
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

// Finish snaps the copies, evens out their gaps, and mirrors the macros of a column or a row the same way if their
// halos differ on opposite sides.
func (t *Tidier) Finish(ctx context.Context, poses []netlist.Pose) {
	for _, g := range t.Snap(ctx, poses, 0).grids {
		m := &t.model.Problem.Macros[t.model.Movable[g.slots[0].macro]]
		unit := float32(t.model.Unit)
		for axis, lineRange := range g.axes {
			lineRange.equaliseGaps(g.lines[axis], float32(t.uselessGap(m))/unit, float32(t.tolerance(m))/unit)
			t.mirrorAlike(g, axis, poses)
		}
		g.place(poses)
	}
}

// Hold takes macros that have moved a little back to their grids, whose lines follow them. Macros may have traded places.
func (g *Grids) Hold(poses []netlist.Pose) {
	for _, held := range g.grids {
		reach := min(held.axes[0].pitch, held.axes[1].pitch) / 3
		for k := range held.slots {
			s := &held.slots[k]
			// If the slot's macro has left, an equal macro that stands there takes the slot.
			was, first := held.centre(*s), s.macro
			for other := 0; other < len(poses) && poses[s.macro].Distance(was) > reach; other++ {
				if poses[other].Distance(was) <= reach && g.tidier.alike(first, other, poses) {
					s.macro = other
				}
			}
		}
		held.moveLinesToMacros(poses)
		held.place(poses)
	}
}

// alike reports whether two of the solvers' macros can share a grid. Macros that the user has aligned are on no grid.
func (t *Tidier) alike(i, j int, poses []netlist.Pose) bool {
	kind := t.kinds[t.model.Movable[i]]
	a := &t.model.Floor.Macros[i]
	b := &t.model.Floor.Macros[j]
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
		patch := []int{first}
		half := t.model.Floor.Macros[first].HalfAt(poses[first].Orient)
		seen[first] = true
		for k := 0; k != len(patch); k++ { // the patch grows on the way
			at := poses[patch[k]]
			for j, p := range poses {
				near := num.Abs32(p.X-at.X) < 2*(1+nearGap)*half.X && num.Abs32(p.Y-at.Y) < 2*(1+nearGap)*half.Y
				if !seen[j] && near && t.alike(first, j, poses) {
					seen[j] = true
					patch = append(patch, j)
				}
			}
		}
		if len(patch) > 1 {
			patches = append(patches, patch)
		}
	}
	return patches
}

// moveLinesToMacros moves each line to the mean of its macros, as far as the others let it.
func (g *grid) moveLinesToMacros(poses []netlist.Pose) {
	// An empty line has a small weight, so that it gives way to the others.
	const emptyWeight = 0.01
	for axis, lines := range g.lines {
		weights := slices.Repeat([]float32{emptyWeight}, len(lines))
		pulls := make([]float32, len(lines))
		for _, s := range g.slots {
			weights[s.line[axis]]++
			pulls[s.line[axis]] += *along(&poses[s.macro].Vec, axis) - lines[s.line[axis]]
		}
		for k := range lines {
			lines[k] += pulls[k] / weights[k]
		}
		g.axes[axis].enforcePitch(lines, weights)
	}
}

func (g *grid) dropEmptyLines() {
	for axis, lines := range g.lines {
		var used []float32
		for _, s := range g.slots {
			used = append(used, lines[s.line[axis]])
		}
		slices.Sort(used)
		g.lines[axis] = slices.Compact(used)
		for k := range g.slots {
			line := &g.slots[k].line[axis]
			*line, _ = slices.BinarySearch(g.lines[axis], lines[*line])
		}
	}
}

func (g *grid) place(poses []netlist.Pose) {
	for _, s := range g.slots {
		poses[s.macro].Vec = g.centre(s)
	}
}

// mirrorAlike turns the wider halos of a line's macros to the side on which most of these macros have the wider halo,
// so that their outlines line up when their footprints do.
func (t *Tidier) mirrorAlike(g *grid, axis int, poses []netlist.Pose) {
	haloBias := func(s slot) int64 {
		halo := poses[s.macro].Orient.Margin(t.model.Problem.Macros[t.model.Movable[s.macro]].Halo)
		return [2]int64{halo.Right - halo.Left, halo.Top - halo.Bottom}[axis]
	}
	lineBias := make([]int64, len(g.lines[axis]))
	mirror := [2]geom.Orient{geom.FN, geom.FS}[axis]
	for _, s := range g.slots {
		lineBias[s.line[axis]] += haloBias(s)
	}
	for _, s := range g.slots {
		p := &poses[s.macro]
		againstLine := haloBias(s) != 0 && (haloBias(s) < 0) != (lineBias[s.line[axis]] < 0)
		if againstLine && t.model.Floor.Macros[s.macro].Allows(p.Orient^mirror) {
			p.Orient ^= mirror
		}
	}
}
