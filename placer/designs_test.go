package placer

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
)

var allMirrors = []geom.Orient{geom.N, geom.FN, geom.FS, geom.S}

func wire(pins ...Pin) Net { return Net{Weight: 1, Pins: pins} }

func cellPin(cell int) Pin { return Pin{On: OnCell, Index: int32(cell)} }

func macroPin(macro int, x, y int32) Pin { return Pin{On: OnMacro, Index: int32(macro), X: x, Y: y} }

func addTerminal(p *Problem, t Terminal) Pin {
	p.Terminals = append(p.Terminals, t)
	return Pin{On: OnTerminal, Index: int32(len(p.Terminals) - 1)}
}

// bankedChip has a ring of logic blocks, each with two memories whose pins are on their left side. The first block
// talks to IO pins on the left edge, and a clock reaches every tenth cell.
func bankedChip(banks int) Problem {
	const cellsInBank = 300
	rng := rand.New(rand.NewPCG(7, 7))
	p := Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 300_000, Y1: 300_000}, Grid: 5, Density: 0.6}
	clock := wire()
	for bank := range banks {
		anyCell := func(bank int) Pin { return cellPin(bank*cellsInBank + rng.IntN(cellsInBank)) }
		for range cellsInBank {
			cell := cellPin(len(p.Cells))
			p.Cells = append(p.Cells, Cell{Width: 4000, Height: 1400})
			p.Nets = append(p.Nets, wire(cell, anyCell(bank), anyCell(bank)))
			if cell.Index%10 == 0 {
				clock.Pins = append(clock.Pins, cell)
				p.Nets = append(p.Nets, wire(cell, anyCell((bank+1)%banks)))
			}
		}
		for range 2 {
			for bit := range int32(32) {
				p.Nets = append(p.Nets, wire(macroPin(len(p.Macros), 0, 9000+1000*bit), anyCell(bank)))
			}
			p.Macros = append(p.Macros, Macro{
				Name: fmt.Sprint("ram", len(p.Macros)), Size: geom.Point{X: 30_000, Y: 50_000},
				Halo: geom.Margin{Left: 2000, Bottom: 1000, Right: 1000, Top: 1000}, Orients: allMirrors,
			})
		}
	}
	for bit := range 32 {
		p.Nets = append(p.Nets, wire(addTerminal(&p, Terminal{At: geom.Point{Y: 130_000 + 1000*int64(bit)}}), cellPin(bit)))
	}
	p.Nets = append(p.Nets, clock)
	return p
}

// mesh is side² blocks, each wired to its neighbours at the centres, in a core with a third of white space.
// Its shortest wiring is a square array.
func mesh(side int) (p Problem, shortest float64) {
	const block = 10_000
	p.Core = geom.Rect{X1: int64(side) * block * 5 / 4, Y1: int64(side) * block * 5 / 4}
	for i := range side * side {
		p.Macros = append(p.Macros, Macro{Name: fmt.Sprint("b", i), Size: geom.Point{X: block, Y: block}})
		if i%side > 0 {
			p.Nets = append(p.Nets, wire(macroPin(i, block/2, block/2), macroPin(i-1, block/2, block/2)))
		}
		if i >= side {
			p.Nets = append(p.Nets, wire(macroPin(i, block/2, block/2), macroPin(i-side, block/2, block/2)))
		}
	}
	return p, float64(len(p.Nets) * block)
}

func mustPlace(t testing.TB, p Problem, o Options) Result {
	t.Helper()
	r, err := Place(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	if !legal.NewFloor(&p).Legal(r.Macros) {
		t.Fatalf("the placement is not legal: %v", r.Macros)
	}
	return r
}

func mustEvaluate(t testing.TB, p Problem, at []geom.Placement) Estimate {
	t.Helper()
	e, err := Evaluate(t.Context(), p, at, Options{Effort: 3})
	if err != nil {
		t.Fatal(err)
	}
	return e
}
