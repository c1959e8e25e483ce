package model

import (
	"math"
	"testing"

	"dualplace/placer/internal/netlist"
)

func TestClustersAmidMacrosArePaddedMostAndOnlyWithSpareRoom(t *testing.T) {
	n := &netlist.Netlist{Floor: &netlist.Floor{Size: netlist.Vec{X: 1000, Y: 1000}}, Area: []float32{1000, 1000}}
	l := &netlist.Layout{Clusters: []netlist.Vec{{X: 200, Y: 200}, {X: 800, Y: 800}}}
	for i := range 16 {
		n.Macros = append(n.Macros, netlist.Macro{Half: netlist.Vec{X: 48, Y: 48}})
		l.Macros = append(l.Macros, netlist.Pose{Vec: netlist.Vec{X: float32(50 + i%4*100), Y: float32(50 + i/4*100)}})
	}
	area := padded(n, []*netlist.Layout{l}).Area
	if math.Abs(float64(area[0])-1000*(1+openPadding+enclosedPadding)) > 1 || math.Abs(float64(area[1])-1000*(1+openPadding)) > 1 {
		t.Errorf("areas %v", area)
	}
	n.Area[1] = n.OpenArea() - 2000
	if grown := padded(n, []*netlist.Layout{l}).ClusterArea() - n.ClusterArea(); math.Abs(float64(grown)-1000*maxPadding) > 1 {
		t.Errorf("padding took %v of 1000 to spare", grown)
	}
}
