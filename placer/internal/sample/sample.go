// Package sample makes small problems for the tests of the search and its parts.
package sample

import (
	"fmt"
	"math/rand/v2"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func join(p *problem.Problem, pins ...problem.Pin) {
	p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: pins})
}

func onMacro(macro int, x, y int32) problem.Pin {
	return problem.Pin{On: problem.OnMacro, Index: int32(macro), X: x, Y: y}
}

// Chip has a ring of logic blocks of 200 cells, each with two memories whose pins are on their left side. The first
// block talks to IO pins on the left edge.
func Chip(blocks int) *problem.Problem {
	const cellsInBlock, bits = 200, 32
	random := rand.New(rand.NewPCG(7, 7))
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 300_000, Y1: 300_000}, Density: 0.6}
	anyCell := func(block int) problem.Pin {
		return problem.Pin{Index: int32(block%blocks*cellsInBlock + random.IntN(cellsInBlock))}
	}
	for block := range blocks {
		for k := range cellsInBlock {
			cell := problem.Pin{Index: int32(len(p.Cells))}
			p.Cells = append(p.Cells, problem.Cell{Width: 4000, Height: 1400})
			join(p, cell, anyCell(block), anyCell(block))
			if k%10 == 0 {
				join(p, cell, anyCell(block+1))
			}
		}
		for range 2 {
			for bit := range int32(bits) {
				join(p, onMacro(len(p.Macros), 0, 9000+1000*bit), anyCell(block))
			}
			p.Macros = append(p.Macros, problem.Macro{
				Name: fmt.Sprint("ram", len(p.Macros)), Size: geom.Point{X: 30_000, Y: 50_000},
				Halo:    geom.Margin{Left: 1000, Bottom: 1000, Right: 1000, Top: 1000},
				Orients: []geom.Orient{geom.N, geom.FN, geom.FS, geom.S},
			})
		}
	}
	for bit := range bits {
		p.Terminals = append(p.Terminals, problem.Terminal{At: geom.Point{Y: 130_000 + 1000*int64(bit)}})
		join(p, problem.Pin{On: problem.OnTerminal, Index: int32(bit)}, anyCell(0))
	}
	return p
}

// CrossedPairs has pairs of memories of 15 x 20 um that block both routing layers. The bus of each pair is shortest
// with no gap between the two, though it needs one: its bits leave one in the order opposite to that in which they
// enter the other. A ring of cells touches all memories. The first memory of each pair has an earlier place.
func CrossedPairs(pairs, cells int) *problem.Problem {
	const width, height, bits = 15_000, 20_000, 60
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 70_000, Y1: 70_000}}
	memory := problem.Macro{Size: geom.Point{X: width, Y: height}, Halo: geom.Margin{Left: 100, Bottom: 100, Right: 100, Top: 100}}
	for layer := range 2 {
		p.Layers = append(p.Layers, problem.Layer{Horizontal: layer == 0, Pitch: 80})
		memory.Metal = append(memory.Metal, problem.Shape{Box: geom.Placement{}.Outline(memory.Size), Layer: layer})
	}
	for pair := range pairs {
		p.Macros = append(p.Macros, memory, memory)
		// The earlier places of the first two pairs overlap.
		first := &p.Macros[2*pair]
		first.Placed, first.At = true, geom.Placement{X: 100 + 12_000*int64(pair*pair), Y: 100}
		for bit := range int32(bits) {
			y := height * bit / bits
			join(p, onMacro(2*pair, width, y), onMacro(2*pair+1, 0, height-y))
		}
	}
	for cell := range cells {
		p.Cells = append(p.Cells, problem.Cell{Width: 2000, Height: 1000})
		join(p, problem.Pin{Index: int32(cell)}, problem.Pin{Index: int32((cell + 1) % cells)}, onMacro(cell%(2*pairs), 0, 0))
	}
	return p
}

// Puzzle has a core that is cut into macros at random, with no white space, and a chain of nets through them.
func Puzzle(macros int, seed uint64) *problem.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &problem.Problem{Core: geom.Rect{X1: 100_000, Y1: 100_000}, Grid: 1000}
	sizes := []geom.Point{{X: 100, Y: 100}}
	for k := 0; len(sizes) < macros; k++ {
		whole, part := &sizes[k/2], sizes[k/2]
		length, partLength := &whole.X, &part.X
		if whole.Y > whole.X {
			length, partLength = &whole.Y, &part.Y
		}
		*partLength = *length/4 + random.Int64N(*length/2)
		*length -= *partLength
		sizes = append(sizes, part)
	}
	for i, k := range random.Perm(macros) {
		p.Macros = append(p.Macros, problem.Macro{Name: fmt.Sprint("piece", i), Size: geom.Point{X: 1000 * sizes[k].X, Y: 1000 * sizes[k].Y}})
		if i > 0 {
			join(p, onMacro(i-1, 0, 0), onMacro(i, 0, 0))
		}
	}
	return p
}

// Cache has 60 memories that cover half of the core, and a processor of 6,000 cells. A share of the cells talks to the
// memories, and another to IO pins on the left edge. The wires are shortest with the processor at those pins and all
// memories to its right, across the centre.
func Cache() *problem.Problem {
	const blocks, cellsInBlock, memories, bits, ioPins = 12, 500, 60, 24, 150
	random := rand.New(rand.NewPCG(3, 3))
	p := &problem.Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: 640_000, Y1: 640_000}, Density: 0.6}
	anyCell := func(block int) problem.Pin {
		return problem.Pin{Index: int32(block*cellsInBlock + random.IntN(cellsInBlock))}
	}
	for block := range blocks {
		for k := range cellsInBlock {
			cell := problem.Pin{Index: int32(len(p.Cells))}
			p.Cells = append(p.Cells, problem.Cell{Width: 4000, Height: 1400})
			join(p, cell, anyCell(block), anyCell(block))
			if k%25 == 0 {
				join(p, cell, anyCell(random.IntN(blocks)))
			}
		}
	}
	const memoriesOnBus = 6
	for memory := range memories {
		p.Macros = append(p.Macros, problem.Macro{Name: fmt.Sprint("ram", memory), Size: geom.Point{X: 70_000, Y: 48_000}})
		if memory%memoriesOnBus < memoriesOnBus-1 {
			continue
		}
		for bit := range int32(bits) {
			pins := []problem.Pin{anyCell(memory / memoriesOnBus % 3)}
			for k := range memoriesOnBus {
				pins = append(pins, onMacro(memory-k, 0, 2000*bit))
			}
			join(p, pins...)
		}
	}
	for pin := range ioPins {
		p.Terminals = append(p.Terminals, problem.Terminal{At: geom.Point{Y: 170_000 + 2000*int64(pin)}})
		join(p, problem.Pin{On: problem.OnTerminal, Index: int32(pin)}, anyCell(pin%3))
	}
	return p
}
