package keep

import (
	"cmp"
	"context"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/trial"
)

// Applies reports whether the options ask to keep macros, and some macro that can move has an earlier place.
func Applies(p *problem.Problem, o job.Options) bool {
	return o.Start == job.StartKept && slices.ContainsFunc(p.Macros, func(m problem.Macro) bool { return m.Placed && !m.Fixed })
}

// MustMove reports whether a problem's rules would move a macro that the options keep.
func MustMove(p *problem.Problem, o job.Options) bool {
	if !Applies(p, o) {
		return false
	}
	at := make([]geom.Placement, len(p.Macros))
	placed := make([]bool, len(p.Macros))
	for i, m := range p.Macros {
		at[i], placed[i] = m.At, m.Placed
	}
	return len(legal.NewFloor(p).Clashes(at, placed)) > 0
}

// floorplan is the earlier placement, as far as it still holds. Indices are those of the problem's macros.
type floorplan struct {
	at []geom.Placement
	// known lists the movable macros that have an earlier place, and isKnown marks them.
	known   []int
	isKnown []bool
	// stays marks the known macros that break no rule at their earlier places, once the other macros are taken away.
	stays []bool
	// rules is a legaliser in which the macros that stay are fixed.
	rules *legal.Floor
}

// newFloorplan takes macros away, one by one, until the rest break no rule. It is nil if ctx ends.
func newFloorplan(ctx context.Context, d *trial.Design) *floorplan {
	p := *d.Model.Problem
	f := &floorplan{at: make([]geom.Placement, len(p.Macros)), isKnown: make([]bool, len(p.Macros))}
	for i, m := range p.Macros {
		f.at[i] = m.At
		if m.Placed && !m.Fixed {
			f.known = append(f.known, i)
			f.isKnown[i] = true
		}
	}
	f.stays = slices.Clone(f.isKnown)
	copies := countCopies(p.Macros)
	for clashes := d.Rules.Clashes(f.at, f.stays); len(clashes) > 0; clashes = d.Rules.Clashes(f.at, f.stays) {
		for len(clashes) > 0 {
			if ctx.Err() != nil {
				return nil
			}
			goes := f.nextToGo(clashes, copies)
			f.stays[goes] = false
			clashes = slices.DeleteFunc(clashes, func(pair [2]int) bool { return pair[0] == goes || pair[1] == goes })
		}
	}
	p.Macros = slices.Clone(p.Macros)
	for i, stays := range f.stays {
		p.Macros[i].Fixed = p.Macros[i].Fixed || stays
	}
	f.rules = legal.NewFloor(&p)
	return f
}

// nextToGo is the macro to take away next: one that breaks a rule alone, which is a clash with itself, or else the one
// with the most clashes. Among equals, it is the one with the fewest copies (macros of its size), as that is the more
// likely to have changed.
func (f *floorplan) nextToGo(clashes [][2]int, copies []int) int {
	counts := make([]int, len(copies))
	for _, pair := range clashes {
		if pair[0] == pair[1] {
			return pair[0]
		}
		counts[pair[0]]++
		counts[pair[1]]++
	}
	return slices.MaxFunc(f.known, func(i, j int) int { return cmp.Or(counts[i]-counts[j], copies[j]-copies[i]) })
}

// countCopies counts, for each macro, those of its size.
func countCopies(macros []problem.Macro) []int {
	ofSize := map[geom.Point]int{}
	for _, m := range macros {
		ofSize[m.Size]++
	}
	copies := make([]int, len(macros))
	for i, m := range macros {
		copies[i] = ofSize[m.Size]
	}
	return copies
}
