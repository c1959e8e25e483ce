package electro

import (
	"math/rand/v2"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

// sheet is a square mesh of cells of area 100 that one corner connects to a macro, in a core with room to spare.
func sheet(side int32) (*netlist.Netlist, []netlist.Pose) {
	floor := &netlist.Floor{Size: vec{X: 1000, Y: 1000}, Macros: []netlist.Macro{{Half: vec{X: 150, Y: 150}, Orients: []geom.Orient{geom.N}}}}
	n := &netlist.Netlist{Floor: floor, Start: []int32{0}, Anchors: []netlist.Anchor{{Vec: vec{X: 150}}}}
	join := func(a, b int32, densityWeight float32) {
		n.Pins = append(n.Pins, a, b)
		n.Start, n.Nets = append(n.Start, int32(len(n.Pins))), append(n.Nets, netlist.Net{Weight: densityWeight, Count: 1})
	}
	for c := range side * side {
		n.Area = append(n.Area, 100)
		if c%side > 0 {
			join(c, c-1, 1)
		}
		if c >= side {
			join(c, c-side, 1)
		}
	}
	join(0, side*side, 10)
	return n, []netlist.Pose{{Vec: vec{X: 300, Y: 500}}}
}

func TestAForecastSpreadsTheCellsOffTheMacrosWithShortWires(t *testing.T) {
	n, macros := sheet(40)
	s := NewSolver(NewFlatSystem(n))
	l := s.Clump(macros, vec{X: 500, Y: 500}, s.Bin(), rand.New(rand.NewPCG(1, 1)))
	s.Forecast(t.Context(), l, PortsStay, false, nil)
	s.spreadClusters(l, false)
	if overflow := s.overflowArea() / n.ClusterArea(); overflow > 0.15 {
		t.Errorf("overflow %v", overflow)
	}
	// In the best placement each net is one cell long. One at random has nets of about 27.
	if _, length := n.Length(l); length > 3*10*float64(len(n.Nets)) {
		t.Errorf("the mean net is %v cells long", length/10/float64(len(n.Nets)))
	}
	if l.Macros[0] != macros[0] {
		t.Errorf("the macro moved to %v", l.Macros[0])
	}
}

func TestJoiningASplitLayoutGivesItBack(t *testing.T) {
	const spread = 4
	n, macros := sheet(20)
	n.Inside = make([]float32, len(n.Area))
	parents := make([]int32, len(n.Area))
	for c := range parents {
		parents[c] = int32(c / 4)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	fine, coarse := NewSystem(n), NewSystem(n.Contract(parents, len(parents)/4, 0))
	l := coarse.Clump(macros, vec{X: 500, Y: 500}, 400, rng)
	back := coarse.Join(fine.Split(l, parents, spread, rng), parents, rng)
	for c, p := range back.Clusters {
		if p.Distance(l.Clusters[c]) > spread {
			t.Fatalf("cluster %d went from %v to %v", c, l.Clusters[c], p)
		}
	}
}
