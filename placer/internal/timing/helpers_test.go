package timing

import (
	"fmt"
	"math/rand/v2"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// plane is a table that is linear in the slew and the load.
func plane(base, perSlew, perLoad float32) *circuit.Table {
	t := &circuit.Table{X: []float32{5, 10, 20, 40, 80, 160, 320}, Y: []float32{1, 2, 4, 8, 16, 32, 64}}
	for _, slew := range t.X {
		for _, load := range t.Y {
			t.Values = append(t.Values, base+perSlew*slew+perLoad*load)
		}
	}
	return t
}

// testCell has its output as pin 0.
func testCell(inputs int, kind circuit.ArcKind, causes [2]constraint.Edges, intrinsic, resistance float32) *circuit.Cell {
	c := &circuit.Cell{Pins: []circuit.Pin{{Name: "Y", Direction: circuit.Output}}}
	delay, slew := plane(intrinsic, 0.2, resistance), plane(5, 0.1, resistance)
	for i := range inputs {
		c.Pins = append(c.Pins, circuit.Pin{Name: fmt.Sprint("A", i), Capacitance: riseFall{1, 1}})
		c.Arcs = append(c.Arcs, circuit.Arc{
			From: int32(i + 1), Kind: kind, Causes: causes, Delay: [2]*circuit.Table{delay, delay}, Slew: [2]*circuit.Table{slew, slew},
		})
	}
	return c
}

// The cells of a testDesign.
const (
	bufferCell = iota
	nandCell
	flopCell
)

const clockPin, dataPin = 1, 2

// testDesign is a problem under construction, in which a unit is a micron. Its cells are its instances.
type testDesign struct {
	cells  []int32
	nets   [][]constraint.Pin
	layout netlist.Layout
	period float64
}

// newTestDesign starts with the clock's net.
func newTestDesign(period float64) *testDesign {
	return &testDesign{nets: [][]constraint.Pin{{constraint.Port(0)}}, period: period}
}

// add places a cell that reads some nets, and returns the net that it drives. A flip-flop reads its data, or nothing.
func (s *testDesign) add(cell int32, x, y float32, inputs ...int) int {
	instance := int32(len(s.cells))
	s.cells, s.layout.Clusters = append(s.cells, cell), append(s.layout.Clusters, netlist.Vec{X: x, Y: y})
	if cell == flopCell {
		inputs = append([]int{0}, inputs...)
	}
	for i, net := range inputs {
		s.nets[net] = append(s.nets[net], constraint.Pin{Instance: instance, Index: int32(i + 1)})
	}
	s.nets = append(s.nets, []constraint.Pin{{Instance: instance}})
	return len(s.nets) - 1
}

func (s *testDesign) problem() *problem.Problem {
	both := [2]constraint.Edges{constraint.Rising, constraint.Rising}
	buffer := testCell(1, circuit.Combinational, [2]constraint.Edges{constraint.Rising, constraint.Falling}, 15, 0.5)
	buffer.Pins[0].Function = &circuit.Function{Pins: []int32{1}, Truth: []bool{false, true}}
	flop, setup := testCell(2, circuit.Launch, both, 50, 3), plane(10, 0, 0)
	flop.Arcs[1] = circuit.Arc{From: clockPin, To: dataPin, Kind: circuit.Setup, Causes: both, Delay: [2]*circuit.Table{setup, setup}}
	one := constraint.Derate{DataCell: 1, DataNet: 1, Check: 1}
	c := &circuit.Circuit{
		Cells: []*circuit.Cell{buffer, testCell(2, circuit.Combinational, [2]constraint.Edges{constraint.Falling, constraint.Rising}, 8, 3), flop},
		Ports: []circuit.Port{{Name: "clk"}}, Start: []int32{0}, Buffers: []circuit.Buffer{{Cell: buffer, Area: 1}},
		Wire: circuit.Wire{Resistance: 0.01, Capacitance: 0.2}, SlewSpan: 0.6,
		Constraints: &constraint.Constraints{Early: one, Late: one, Clocks: []constraint.Clock{
			{Sources: []constraint.Pin{constraint.Port(0)}, Period: s.period, Waveform: constraint.RiseFall{0, s.period / 2}},
		}},
	}
	p := &problem.Problem{UnitsPerMicron: 1, Timing: circuit.Seal(c), Terminals: []problem.Terminal{{}}}
	for i, cell := range s.cells {
		c.Instances = append(c.Instances, circuit.Instance{Name: fmt.Sprint("u", i), Cell: cell})
		p.Cells = append(p.Cells, problem.Cell{Width: 1, Height: 1})
	}
	for _, pins := range s.nets {
		net := problem.Net{Weight: 1}
		for _, pin := range pins {
			if pin.IsPort() {
				net.Pins = append(net.Pins, problem.Pin{On: problem.OnTerminal})
			} else {
				net.Pins = append(net.Pins, problem.Pin{Index: pin.Instance})
			}
		}
		p.Nets, c.Pins = append(p.Nets, net), append(c.Pins, pins...)
		c.Start = append(c.Start, int32(len(c.Pins)))
	}
	return p
}

func graphOf(p *problem.Problem) *Graph {
	return New(p, Plane{
		Floor: &netlist.Floor{}, Microns: 1,
		Anchor:   func(problem.Pin) netlist.Anchor { return netlist.Anchor{Macro: netlist.Fixed} },
		Position: func(v netlist.Vec) geom.Point { return geom.Point{X: int64(v.X), Y: int64(v.Y)} },
	})
}

func (s *testDesign) time() Figures { return graphOf(s.problem()).NewTimer().Update(&s.layout, nil) }

// randomLogic has layers of gates between flip-flops. Most wires are short, and join cells with near numbers.
func randomLogic(cells int) *testDesign {
	const layers = 12
	s, random := newTestDesign(450), rand.New(rand.NewPCG(1, 2))
	width := cells / (layers + 2)
	var previous []int
	for layer := range layers + 2 {
		var outputs []int
		for i := range width {
			x, y := float32(8*layer)+20*random.Float32(), float32(i)+20*random.Float32()
			near := func() int { return previous[min(max(i+int(5*random.NormFloat64()), 0), width-1)] }
			switch layer {
			case 0:
				outputs = append(outputs, s.add(flopCell, x, y))
			case layers + 1:
				s.add(flopCell, x, y, near())
			default:
				outputs = append(outputs, s.add(nandCell, x, y, near(), near()))
			}
		}
		previous = outputs
	}
	return s
}

func levelOf(clusters int) *netlist.Netlist {
	return &netlist.Netlist{Floor: &netlist.Floor{}, Area: make([]float32, clusters)}
}
