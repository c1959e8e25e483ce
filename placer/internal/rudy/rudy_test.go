package rudy

import (
	"math"
	"testing"

	"dualplace/placer/internal/netlist"
)

// bus is ten nets from (20, 30) to (80, 50), in a core of 100 by 100.
func bus() Demand {
	n := &netlist.Netlist{
		Floor:   &netlist.Floor{Size: netlist.Vec{X: 100, Y: 100}},
		Anchors: []netlist.Anchor{{Vec: netlist.Vec{X: 20, Y: 30}, Macro: netlist.Fixed}, {Vec: netlist.Vec{X: 80, Y: 50}, Macro: netlist.Fixed}},
		Start:   []int32{0, 2}, Pins: []int32{0, 1}, Nets: []netlist.Net{{Count: 10}},
	}
	return Estimate(n, &netlist.Layout{}, 10, 10)
}

func TestABusSpreadsItsWireOverItsBox(t *testing.T) {
	d := bus()
	for j := range 10 {
		for i := range 10 {
			var across, up float64
			if i >= 2 && i < 8 && j >= 3 && j < 5 {
				across, up = 600.0/1200, 200.0/1200
			}
			if math.Abs(float64(d.Across.Row(j)[i])-across) > 1e-5 || math.Abs(float64(d.Up.Row(j)[i])-up) > 1e-5 {
				t.Fatalf("bin (%d, %d) wants %v and %v", i, j, d.Across.Row(j)[i], d.Up.Row(j)[i])
			}
		}
	}
	if math.Abs(d.Peak()-800.0/1200) > 1e-5 {
		t.Errorf("peak %v", d.Peak())
	}
}

func TestWireThatFitsInTheOpenIsExcessOverAMacro(t *testing.T) {
	covered, supply := netlist.NewGrid(netlist.Vec{X: 100, Y: 100}, 10, 10), netlist.Vec{X: 1, Y: 1}
	open := bus().Excess(supply, covered)
	covered.Add(netlist.Box{X1: 100, Y1: 100}, 1)
	if over := bus().Excess(supply, covered); open != 0 || over <= 0 {
		t.Errorf("excess %v in the open and %v over a macro", open, over)
	}
}
