// Package tidy lines up copies of a master.
//
// Copies that stand near each other form a patch, and each patch gets a grid: columns and rows at free distances, no
// closer than a footprint. Dynamic programming draws the lines, the Hungarian method seats the macros where they
// cross, and isotonic regression moves each line to its macros. Bonds then tell the legaliser what to make exact.
package tidy

import (
	"fmt"

	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// Edges and gaps are nearly the same if they differ by at most this share of a macro's shorter side, and so many rows.
const leewayShare, leewayRows = 0.16, 12

// A gap of up to so many leeways between a macro and the core's edge is closed.
const edgeLeeways = 2

// Tidier knows which macros of a design are copies. Goroutines can share it.
type Tidier struct {
	model *model.Model
	// kinds numbers the sets of copies, for each of the problem's macros. It is 0 for a macro that is in none.
	kinds []int
	// tethers has those of each of the solvers' macros.
	tethers   [][]netlist.PseudoNet
	rowHeight int64
}

// New takes the model and its tethers. It is nil for a design with no copies to line up.
func New(m *model.Model, tethers []netlist.PseudoNet) *Tidier {
	t := &Tidier{model: m, kinds: Kinds(m.Problem), tethers: make([][]netlist.PseudoNet, len(m.Movable)), rowHeight: problem.RowHeight(m.Problem)}
	for _, tether := range tethers {
		if tether.OnMacro {
			t.tethers[tether.Index] = append(t.tethers[tether.Index], tether)
		}
	}
	for _, i := range m.Movable {
		if t.kinds[i] != 0 {
			return t
		}
	}
	return nil
}

// Kinds numbers from 1 the sets of plain macros of one size, of which at least a quarter have a copy. Other macros get 0:
// where sizes agree by chance, as in a sea of small unique blocks, a grid only costs wire.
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
	lead, first := map[size]int{}, map[size]int{}
	for i := range p.Macros {
		if m := &p.Macros[i]; plain(m) {
			s := size{m.Size.X, m.Size.Y}
			if first[s] == 0 {
				first[s] = i + 1
			}
			if lead[s]--; copies[masterOf(m)] > 1 {
				lead[s] += 4
			}
		}
	}
	kinds := make([]int, len(p.Macros))
	for i := range p.Macros {
		if m := &p.Macros[i]; plain(m) && lead[size{m.Size.X, m.Size.Y}] >= 0 {
			kinds[i] = first[size{m.Size.X, m.Size.Y}]
		}
	}
	return kinds
}

// leeway is how far a macro may move to make exact what nearly is, in database units.
func (t *Tidier) leeway(m *problem.Macro) int64 {
	width := int64(leewayShare * float64(min(m.Size.X, m.Size.Y)))
	if t.rowHeight > 0 {
		return min(width, leewayRows*t.rowHeight)
	}
	return width
}

// slit is the widest gap between halos that is of no use. Wider ones hold the cells that belong beside a macro's pins.
func (t *Tidier) slit(m *problem.Macro) int64 { return min(t.rowHeight, t.leeway(m)) }

// along is one coordinate of v: x for axis 0, and y for axis 1.
func along(v *netlist.Vec, axis int) *float32 {
	if axis == 0 {
		return &v.X
	}
	return &v.Y
}
