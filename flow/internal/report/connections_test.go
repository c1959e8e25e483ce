package report

import (
	"slices"
	"testing"

	"dualplace/placer"
)

func macroPin(index int) placer.Pin { return placer.Pin{On: placer.OnMacro, Index: int32(index)} }

// wire joins two pins through a chain of new cells.
func wire(p *placer.Problem, from, to placer.Pin, cells int, weight float64) {
	for range cells {
		cell := placer.Pin{Index: int32(len(p.Cells))}
		p.Cells = append(p.Cells, placer.Cell{})
		p.Nets = append(p.Nets, placer.Net{Weight: weight, Pins: []placer.Pin{from, cell}})
		from = cell
	}
	p.Nets = append(p.Nets, placer.Net{Weight: weight, Pins: []placer.Pin{from, to}})
}

func TestConnectionsCountWiresThroughCells(t *testing.T) {
	s := chip(6, 0)
	p := s.Problem
	p.Nets = nil
	for range 32 {
		wire(p, macroPin(0), macroPin(1), 3, 1)
	}
	wire(p, macroPin(0), macroPin(2), 0, 2)
	wire(p, macroPin(0), macroPin(3), maxHops+1, 1)
	wire(p, macroPin(0), macroPin(4), 0, 0)
	wire(p, macroPin(1), macroPin(5), 0, 1)
	for _, name := range []string{`d\[0\]`, `d\[1\]`, `d\[2\]`} {
		wire(p, macroPin(0), placer.Pin{On: placer.OnTerminal, Index: int32(len(p.Terminals))}, 1, 1)
		p.Terminals, s.Terminals = append(p.Terminals, placer.Terminal{}), append(s.Terminals, Terminal{name, true})
	}
	want := []link{{Macro: 1, Strength: 32, Hops: 3}, {Macro: -1, Pins: 3, Strength: 3, Hops: 1}, {Macro: 2, Strength: 2}}
	if got := findConnections(newPlan(&s))[0].links; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSharedControlNetsDoNotOutweighData(t *testing.T) {
	s := chip(100, 0)
	p := s.Problem
	p.Nets = slices.Repeat(p.Nets, 10)
	wire(p, macroPin(0), macroPin(77), 2, 1)
	links := findConnections(newPlan(&s))[0].links
	if links[0].Macro != 77 || links[1].Strength > links[0].Strength/5 {
		t.Errorf("one private wire should count for far more than ten nets to all: %+v", links)
	}
}

func TestWalkIsBoundedInADenseNetlist(t *testing.T) {
	const cells, wires = 50_000, 200
	p := chip(2, cells).Problem
	for i := range int32(wires) {
		p.Nets = append(p.Nets, placer.Net{Weight: 1, Pins: []placer.Pin{macroPin(0), {Index: i * 100}}})
	}
	reached := newWalker(newGraph(p)).walk(0)
	if len(reached) > 2*wires+maxHops*(pinsPerHop+largestNet) {
		t.Errorf("the walk reached %d nodes", len(reached))
	}
	if !slices.ContainsFunc(reached, func(h arrival) bool { return h.id == 2*cells+1 }) {
		t.Error("the walk lost the other macro")
	}
}
