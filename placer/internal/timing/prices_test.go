package timing

import (
	"math"
	"slices"
	"testing"

	"dualplace/placer/internal/netlist"
)

var testGoal = Goal{Period: 1, Lateness: 1, Softness: 5}

// clustered joins the cells of a strip of randomLogic, about size of them, at the place of the last.
func clustered(s *testDesign, size int) (level *netlist.Netlist, clusterOf []int32, l *netlist.Layout) {
	l = &netlist.Layout{Clusters: make([]netlist.Vec, len(s.cells)/size+30)}
	for _, at := range s.layout.Clusters {
		cluster := int32(at.Y * 14 / float32(size))
		clusterOf, l.Clusters[cluster] = append(clusterOf, cluster), at
	}
	return levelOf(len(l.Clusters)), clusterOf, l
}

func stretched(l *netlist.Layout, factor float32) *netlist.Layout {
	l = l.Clone()
	for i, at := range l.Clusters {
		l.Clusters[i] = netlist.Vec{X: at.X * factor, Y: at.Y * factor}
	}
	return l
}

func TestTheLinearModelIsExactWhereItWasMadeAndCloseElsewhere(t *testing.T) {
	s := randomLogic(2000)
	coarse, coarseOf, coarseLayout := clustered(s, 100)
	for _, c := range []struct {
		level     *netlist.Netlist
		clusterOf []int32
		layout    *netlist.Layout
	}{{levelOf(len(s.cells)), nil, &s.layout}, {coarse, coarseOf, coarseLayout}} {
		timer := graphOf(s.problem()).NewTimer()
		timer.Update(c.layout, c.clusterOf)
		pricer := timer.Linearise(c.level, c.clusterOf, 1000).NewPricer()
		for factor, tolerance := range map[float32]float64{1: 1e-4, 0.7: 0.06, 2: 0.1} {
			l := stretched(c.layout, factor)
			if got, want := pricer.Update(l), timer.Update(l, c.clusterOf); math.Abs(got.Period/want.Period-1) > tolerance || got.Endpoints != want.Endpoints {
				t.Errorf("%d clusters, stretched by %g: %+v, want %+v", len(l.Clusters), factor, got, want)
			}
		}
	}
}

func TestPricesAreTheSlopesOfTheCost(t *testing.T) {
	s := newTestDesign(300)
	near, far := s.add(flopCell, 0, 0), s.add(flopCell, -900, 0)
	s.add(flopCell, 600, 0, s.add(nandCell, 10, 0, near, far))
	s.add(flopCell, 5, 70, s.add(flopCell, 0, 70))
	timer := graphOf(s.problem()).NewTimer()
	timer.Update(&s.layout, nil)
	pricer := timer.Linearise(levelOf(len(s.cells)), nil, 1e4).NewPricer()
	pricer.Update(&s.layout)
	cost := pricer.Price(testGoal)
	byNet := pricer.NetPrices()
	if byNet[far] <= 0 || slices.Max([]float32{byNet[0], byNet[near], byNet[5]}) > byNet[far]/1000 || math.Abs(float64(byNet[3]/byNet[far]-1)) > 0.05 {
		t.Errorf("prices %v: the two long wires of the late path should bear them, and equally", byNet)
	}
	s.layout.Clusters[1].X -= 10
	pricer.Update(&s.layout)
	if slope := (pricer.Price(testGoal) - cost) / 10; math.Abs(slope/float64(byNet[far])-1) > 0.02 {
		t.Errorf("the cost grows by %g a unit, and the price is %g", slope, byNet[far])
	}
}

func TestFlowIsConservedAndPricesAreRemembered(t *testing.T) {
	s := randomLogic(1000)
	timer := graphOf(s.problem()).NewTimer()
	timer.Update(&s.layout, nil)
	pricer := timer.Linearise(levelOf(len(s.cells)), nil, 100).NewPricer()
	pricesOf := func(l *netlist.Layout, memory float32) []float32 {
		pricer.Update(l)
		pricer.Price(Goal{Period: 1, Softness: 5, Memory: memory})
		return slices.Clone(pricer.Prices)
	}
	other := stretched(&s.layout, 3)
	first, second := pricesOf(&s.layout, 0), pricesOf(other, 0)
	if total := pricer.flows[0]; math.Abs(float64(total)-1) > 1e-3 {
		t.Errorf("of a flow of 1, %g reaches the starts", total)
	}
	for wire, mixed := range pricesOf(&s.layout, 0.25) {
		if want := 0.25*second[wire] + 0.75*first[wire]; math.Abs(float64(mixed-want)) > 1e-6 {
			t.Fatalf("wire %d: %g, want %g", wire, mixed, want)
		}
	}
	if pricer.Forget(); !slices.Equal(pricesOf(other, 0.9), second) {
		t.Error("old prices outlive Forget")
	}
	if allocated := testing.AllocsPerRun(2, func() { pricer.Update(other); pricer.Price(testGoal) }); allocated > 0 {
		t.Errorf("%g allocations", allocated)
	}
}

func TestPathsWithMuchSlackAreLeftOut(t *testing.T) {
	s := star(1, 5000)
	s.add(flopCell, 9, 9, s.add(flopCell, 0, 0))
	timer := graphOf(s.problem()).NewTimer()
	want := timer.Update(&s.layout, nil)
	short, long := timer.Linearise(levelOf(4), nil, 100), timer.Linearise(levelOf(4), nil, 1e4)
	if got := short.NewPricer().Update(&s.layout); len(short.Wires.Nets) != 1 || len(long.Wires.Nets) != 2 || got.Endpoints != want.Endpoints {
		t.Errorf("%d and %d wires, %+v", len(short.Wires.Nets), len(long.Wires.Nets), got)
	}
}
