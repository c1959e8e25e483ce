package tidy

import (
	"fmt"

	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// Edges and gaps count as nearly equal if they differ by at most 16% of a macro's shorter side, and at most 12 rows.
// Higher: tidier; lower: macros stay nearer to where their nets want them.
const toleranceShare, toleranceRows = 0.16, 12

// A gap of up to two tolerances between a macro and the core's edge is closed.
const edgeTolerances = 2

// Tidier knows which macros of a design are copies. Goroutines can share it.
type Tidier struct {
	model *model.Model
	// kinds numbers the sets of copies, for each of the problem's macros. It is 0 for a macro that is in none.
	kinds []int
	// pseudoNets lists the pseudo-nets of each movable macro.
	pseudoNets [][]netlist.PseudoNet
	rowHeight  int64
}

// New returns a Tidier for the model and its pseudo-nets, or nil for a design with no copies to line up.
func New(m *model.Model, pseudoNets []netlist.PseudoNet) *Tidier {
	t := &Tidier{model: m, kinds: Kinds(m.Problem), pseudoNets: make([][]netlist.PseudoNet, len(m.Movable)), rowHeight: problem.RowHeight(m.Problem)}
	for _, pseudoNet := range pseudoNets {
		if pseudoNet.OnMacro {
			t.pseudoNets[pseudoNet.Index] = append(t.pseudoNets[pseudoNet.Index], pseudoNet)
		}
	}
	for _, i := range m.Movable {
		if t.kinds[i] != 0 {
			return t
		}
	}
	return nil
}

// Kinds gives one number above 0 to all rectangular macros of a size, if at least a quarter of them share their master
// with another. Other macros, and those that may overlap, get 0: where sizes agree by chance, as among many small
// unique blocks, a grid only makes the wires longer.
func Kinds(p *problem.Problem) []int {
	plain := func(m *problem.Macro) bool { return len(m.Parts) == 0 && !m.MayOverlap }
	masterOf := func(m *problem.Macro) string { return fmt.Sprint(m.Master, m.Size) }
	copies := map[string]int{}
	for i := range p.Macros {
		if m := &p.Macros[i]; plain(m) {
			copies[masterOf(m)]++
		}
	}
	type size struct{ x, y int64 }
	total := map[size]int{}
	withCopy := map[size]int{}
	first := map[size]int{}
	for i := range p.Macros {
		if m := &p.Macros[i]; plain(m) {
			s := size{m.Size.X, m.Size.Y}
			if first[s] == 0 {
				first[s] = i + 1
			}
			total[s]++
			if copies[masterOf(m)] > 1 {
				withCopy[s]++
			}
		}
	}
	kinds := make([]int, len(p.Macros))
	for i := range p.Macros {
		m := &p.Macros[i]
		if s := (size{m.Size.X, m.Size.Y}); plain(m) && 4*withCopy[s] >= total[s] {
			kinds[i] = first[s]
		}
	}
	return kinds
}

// tolerance is how far a macro may move to turn a near alignment into an exact one, in database units.
func (t *Tidier) tolerance(m *problem.Macro) int64 {
	width := int64(toleranceShare * float64(min(m.Size.X, m.Size.Y)))
	if t.rowHeight > 0 {
		return min(width, toleranceRows*t.rowHeight)
	}
	return width
}

// uselessGap is the width, in database units, below which a gap between halos is closed. Wider gaps hold the cells that
// belong beside a macro's pins.
func (t *Tidier) uselessGap(m *problem.Macro) int64 { return min(t.rowHeight, t.tolerance(m)) }

// along is one coordinate of v: x for axis 0, and y for axis 1.
func along(v *netlist.Vec, axis int) *float32 {
	if axis == 0 {
		return &v.X
	}
	return &v.Y
}
