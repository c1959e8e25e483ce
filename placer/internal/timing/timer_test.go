package timing

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// star is a flip-flop that drives a number of others, all at one distance.
func star(sinks int, length float32) *testDesign {
	s := newTestDesign(1000)
	net := s.add(flopCell, 0, 0)
	for range sinks {
		s.add(flopCell, length, 0, net)
	}
	return s
}

func TestALongWireTakesTimeInProportionOnceItHasRepeaters(t *testing.T) {
	at := func(length float32) float64 { return star(1, length).time().Period }
	if first, second := at(2000)-at(1000), at(3000)-at(2000); math.Abs(first/second-1) > 0.02 {
		t.Errorf("a millimetre takes %.0f ps, and the next %.0f ps", first, second)
	}
	p := star(1, 3000).problem()
	circuit.Unseal(p.Timing).Buffers = nil
	if bare := graphOf(p).NewTimer().Update(&star(1, 3000).layout, nil).Period; bare < 5*at(3000) {
		t.Errorf("%.0f ps without repeaters, %.0f ps with them", bare, at(3000))
	}
	for length := float32(1); length < 3000; length *= 1.2 {
		if at(1.2*length) < 0.97*at(length) {
			t.Errorf("%.0f ps for %.0f um, but %.0f ps for a fifth more", at(length), length, at(1.2*length))
		}
	}
}

func TestAWireIsSlowerWhereAMacroLeavesNoRoomForRepeaters(t *testing.T) {
	period := func(macro netlist.Vec, sink netlist.Vec) float64 {
		s := star(1, 0)
		s.layout = netlist.Layout{Clusters: []netlist.Vec{{X: 50, Y: 500}, sink}, Macros: []netlist.Pose{{Vec: macro}}}
		g := graphOf(s.problem())
		g.plane.Floor = &netlist.Floor{Size: netlist.Vec{X: 1000, Y: 1000}, Macros: []netlist.Macro{{Half: netlist.Vec{X: 300, Y: 100}}}}
		return g.NewTimer().Update(&s.layout, nil).Period
	}
	between, aside := netlist.Vec{X: 500, Y: 500}, netlist.Vec{X: 500, Y: 100}
	if level := (netlist.Vec{X: 950, Y: 500}); period(between, level) < period(aside, level)+100 {
		t.Errorf("%.0f ps over the macro, %.0f ps past it", period(between, level), period(aside, level))
	}
	if above := (netlist.Vec{X: 950, Y: 900}); period(between, above) != period(aside, above) {
		t.Error("a wire that can go around the macro at no cost is slowed by it")
	}
}

func TestFanOutTakesTimeByItsLogarithm(t *testing.T) {
	at := func(sinks int) float64 { return star(sinks, 0).time().Period }
	if first, second := at(1000)-at(30), at(30000)-at(1000); first <= 0 || second > 2*first {
		t.Errorf("30 times the sinks take %.0f ps more, and 30 times those %.0f ps", first, second)
	}
}

func TestFiguresCountTheLateEndpoints(t *testing.T) {
	s := star(1, 0)
	s.add(flopCell, 5000, 0, s.add(flopCell, 0, 0))
	s.add(flopCell, 0, 9000, s.add(flopCell, 0, 0))
	timer := graphOf(s.problem()).NewTimer()
	f := timer.Update(&s.layout, nil)
	report := timer.Report(2)
	paths := circuit.DetailsOf(report).Paths
	if f.Endpoints != 3 || f.Violations != 2 || math.Abs(f.Period+f.WNS-1000) > 0.01 || len(paths) != 2 || report.BufferArea <= 0 {
		t.Fatalf("%+v\n%+v", f, report)
	}
	worst, next := paths[0], paths[1]
	if worst.From != "u4/Y" || worst.To != "u5/A1" || worst.Slack != f.WNS || math.Abs(worst.Slack+next.Slack-f.TNS) > 0.01 ||
		!slices.Equal(worst.Points, []geom.Point{{}, {Y: 9000}}) {
		t.Errorf("paths %+v, figures %+v", paths, f)
	}
}

func TestALoopOfLogicIsCutAndTheRestTimed(t *testing.T) {
	s := newTestDesign(1000)
	first := s.add(nandCell, 0, 0, s.add(flopCell, 0, 0))
	second := s.add(nandCell, 0, 0, first, first)
	s.nets[second] = append(s.nets[second], constraint.Pin{Instance: 1, Index: 2})
	s.add(flopCell, 0, 0, first)
	if f := s.time(); f.Endpoints != 1 || f.Period < 60 || f.Period > 200 {
		t.Errorf("%+v", f)
	}
}

func TestAnUpdateAllocatesNothingAndForgetsThoseBefore(t *testing.T) {
	s := randomLogic(500)
	timer := graphOf(s.problem()).NewTimer()
	first := timer.Update(&s.layout, nil)
	heap := &netlist.Layout{Clusters: make([]netlist.Vec, 1)}
	clusterOf := make([]int32, len(s.cells))
	if allocated := testing.AllocsPerRun(2, func() { timer.Update(heap, clusterOf) }); allocated > 0 {
		t.Errorf("%g allocations", allocated)
	}
	if heaped, again := timer.Update(heap, clusterOf), timer.Update(&s.layout, nil); again != first || heaped.Period >= first.Period {
		t.Errorf("first %+v, in one place %+v, again %+v", first, heaped, again)
	}
}

// buffered is star(2, 300) with a chain of buffers, whose places should not matter.
func buffered() *testDesign {
	s := newTestDesign(1000)
	first := s.add(bufferCell, 900, 900, s.add(flopCell, 0, 0))
	s.add(flopCell, 300, 0, first)
	s.add(flopCell, 300, 0, s.add(bufferCell, 700, 0, first))
	return s
}

func TestTheNetlistsOwnBuffersMakeNoDifference(t *testing.T) {
	p := buffered().problem()
	p.Nets[2].Weight, p.Regions = 3, []problem.Region{{Cells: []int{1, 4}}}
	before := fmt.Sprint(p, circuit.Unseal(p.Timing))
	d := Dissolve(p)
	if len(d.Cells) != 3 || len(d.Nets[1].Pins) != 3 || d.Nets[1].Weight != 3 || !slices.Equal(d.Regions[0].Cells, []int{2}) {
		t.Fatalf("%+v", d.Problem)
	}
	plain := star(2, 300)
	if got, want := graphOf(d.Problem).NewTimer().Update(&plain.layout, nil), plain.time(); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
	if all := d.Restore([]geom.Point{{X: 1}, {X: 2}, {X: 3}}, nil); !slices.Equal(all, []geom.Point{{X: 1}, {X: 1}, {X: 2}, {X: 1}, {X: 3}}) {
		t.Errorf("cells at %v", all)
	}
	if fmt.Sprint(p, circuit.Unseal(p.Timing)) != before {
		t.Error("the given problem has changed")
	}
}

func TestABufferThatAnExceptionNamesStays(t *testing.T) {
	s := buffered()
	p := s.problem()
	through := constraint.Points{Pins: []constraint.Pin{{Instance: 3}}, Edges: constraint.BothEdges}
	circuit.Unseal(p.Timing).Constraints.Exceptions = []constraint.Exception{{Kind: constraint.FalsePath, Through: []constraint.Points{through}, EndEdges: constraint.BothEdges}}
	d := Dissolve(p)
	if f := graphOf(d.Problem).NewTimer().Update(&s.layout, nil); len(d.Cells) != 4 || f.Endpoints != 1 {
		t.Errorf("%d cells, %+v", len(d.Cells), f)
	}
}

// BenchmarkTimer compares the steps, at two sizes.
func BenchmarkTimer(b *testing.B) {
	for _, cells := range []int{15_000, 150_000} {
		s := randomLogic(cells)
		p := s.problem()
		timer := graphOf(p).NewTimer()
		timer.Update(&s.layout, nil)
		level, clusterOf, layout := clustered(s, 100)
		pricer := timer.Linearise(level, clusterOf, 100).NewPricer()
		for _, step := range []struct {
			name string
			run  func()
		}{
			{"graph", func() { graphOf(p) }},
			{"update", func() { timer.Update(&s.layout, nil) }},
			{"linearise", func() { timer.Linearise(level, clusterOf, 100) }},
			{"price", func() { pricer.Update(layout); pricer.Price(testGoal) }},
		} {
			b.Run(fmt.Sprint(step.name, "/", cells), func(b *testing.B) {
				for b.ReportAllocs(); b.Loop(); {
					step.run()
				}
			})
		}
	}
}

func TestAProtectedBufferStays(t *testing.T) {
	p := buffered().problem()
	circuit.Unseal(p.Timing).Constraints.Protected = []int32{1}
	if d := Dissolve(p); len(d.Cells) != 4 || d.cellOf[1] == none {
		t.Errorf("the cells have become %v", d.cellOf)
	}
}

func TestAPathIsPricedByTheCyclesThatItHas(t *testing.T) {
	price := func(exceptions ...constraint.Exception) float32 {
		s := star(1, 3000)
		p := s.problem()
		circuit.Unseal(p.Timing).Constraints.Exceptions = exceptions
		timer := graphOf(p).NewTimer()
		timer.Update(&s.layout, nil)
		pricer := timer.Linearise(levelOf(2), nil, 100).NewPricer()
		pricer.Update(&s.layout)
		pricer.Price(Goal{Period: 1, Softness: 10})
		return pricer.NetPrices()[1]
	}
	whole := price()
	double := price(constraint.Exception{Kind: constraint.Multicycle, Cycles: 2, EndEdges: constraint.BothEdges})
	cut := price(constraint.Exception{Kind: constraint.FalsePath, EndEdges: constraint.BothEdges})
	if whole <= 0 || math.Abs(float64(2*double/whole)-1) > 0.01 || cut != 0 {
		t.Errorf("the price is %g for one cycle, %g for two, and %g for a false path", whole, double, cut)
	}
}
