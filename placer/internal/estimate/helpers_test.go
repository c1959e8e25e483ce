package estimate

import (
	"math"
	"testing"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// cellPair is two cells on one net, in a core so sized that a unit of the solvers is a database unit.
func cellPair() *problem.Problem {
	return &problem.Problem{
		UnitsPerMicron: 1, Core: geom.Rect{X1: model.Side, Y1: model.Side}, Density: 0.5,
		Cells: []problem.Cell{{Width: 10, Height: 10}, {Width: 10, Height: 10}},
		Nets:  []problem.Net{{Weight: 1, Pins: []problem.Pin{{Index: 0}, {Index: 1}}}},
	}
}

// apart puts the two cells the given distance apart, on a horizontal line through the middle of the core.
func apart(distance float32) *netlist.Layout {
	return &netlist.Layout{Clusters: []netlist.Vec{{X: 100, Y: 500}, {X: 100 + distance, Y: 500}}}
}

func estimatorOf(p *problem.Problem) *Estimator {
	m := model.New(p)
	return New(m, model.NewLevels(m), true)
}

// scoreOf scores a layout of the flat level.
func scoreOf(t *testing.T, p *problem.Problem, l *netlist.Layout) float64 {
	t.Helper()
	e := estimatorOf(p)
	return e.Score(t.Context(), electro.NewSolver(e.levels.Flat), l)
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3*max(math.Abs(want), 1)) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// routedPair is cellPair with one routing layer in each direction.
func routedPair() *problem.Problem {
	p := cellPair()
	p.Layers = []problem.Layer{{Horizontal: true, Pitch: 1}, {Pitch: 1}}
	return p
}

// timedPair is cellPair as two flip-flops, with 100 from clock to output and no setup time.
func timedPair(period float64) *problem.Problem {
	const output, clock, data = 0, 1, 2
	constant := func(v float32) [2]*circuit.Table {
		table := &circuit.Table{X: []float32{0, 1}, Y: []float32{0, 1}, Values: []float32{v, v, v, v}}
		return [2]*circuit.Table{table, table}
	}
	rising := [2]constraint.Edges{constraint.Rising, constraint.Rising}
	flop := &circuit.Cell{
		Pins: []circuit.Pin{{Name: "Q", Direction: circuit.Output}, {Name: "CK"}, {Name: "D"}},
		Arcs: []circuit.Arc{
			{From: clock, To: output, Kind: circuit.Launch, Causes: rising, Delay: constant(100), Slew: constant(1)},
			{From: clock, To: data, Kind: circuit.Setup, Causes: rising, Delay: constant(0)},
		},
	}
	one := constraint.Derate{DataCell: 1, DataNet: 1, Check: 1}
	p := cellPair()
	p.Terminals = []problem.Terminal{{}}
	p.Nets = append(p.Nets, problem.Net{Pins: []problem.Pin{{On: problem.OnTerminal}, {Index: 0}, {Index: 1}}})
	p.Timing = circuit.Seal(&circuit.Circuit{
		Cells: []*circuit.Cell{flop}, Instances: []circuit.Instance{{Name: "launch"}, {Name: "capture"}},
		Ports: []circuit.Port{{Name: "clk"}}, Start: []int32{0, 2, 5}, SlewSpan: 0.6,
		Pins: []constraint.Pin{
			{Instance: 0, Index: output}, {Instance: 1, Index: data},
			constraint.Port(0), {Instance: 0, Index: clock}, {Instance: 1, Index: clock},
		},
		Constraints: &constraint.Constraints{Early: one, Late: one, Clocks: []constraint.Clock{
			{Sources: []constraint.Pin{constraint.Port(0)}, Period: period, Waveform: constraint.RiseFall{0, period / 2}},
		}},
	})
	return p
}
