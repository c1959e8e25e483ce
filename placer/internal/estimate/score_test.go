package estimate

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

func TestScoreGrowsWithWeightedWirelength(t *testing.T) {
	p := cellPair()
	p.Nets[0].Weight = 3
	wantNear(t, "the cost of 200 more", scoreOf(t, p, apart(300))-scoreOf(t, p, apart(100)), 3*200)
}

func TestScoreCountsTheDistanceFromAGuide(t *testing.T) {
	guided := cellPair()
	guided.Regions = []problem.Region{{Guide: true, Boxes: []geom.Rect{{X0: 700, X1: 1000, Y1: 1000}}, Cells: []int{0}}}
	wantNear(t, "the guide's cost", scoreOf(t, guided, apart(100))-scoreOf(t, cellPair(), apart(100)), 600)
}

func TestScorePrefersAMacroOnASoftBlockageWhenCellsLackRoom(t *testing.T) {
	p := cellPair()
	p.Cells = []problem.Cell{{Width: 350, Height: 350}, {Width: 350, Height: 350}}
	p.Macros = []problem.Macro{{Size: geom.Point{X: 400, Y: 400}}}
	p.Obstacles = []problem.Obstacle{{Box: geom.Rect{X0: 500, X1: 1000, Y1: 1000}}}
	macroAt := func(x float32) float64 {
		l := apart(100)
		l.Macros = []netlist.Pose{{Vec: netlist.Vec{X: x, Y: 200}}}
		return scoreOf(t, p, l)
	}
	if on, off := macroAt(750), macroAt(250); off < 2*on {
		t.Errorf("score %g on the blockage, and %g in the cells' room", on, off)
	}
}

func TestScoreChargesClustersThatPileUp(t *testing.T) {
	p := cellPair()
	p.Cells = []problem.Cell{{Width: 100, Height: 100}, {Width: 100, Height: 100}}
	e := estimatorOf(p)
	clusters := electro.NewSolver(electro.NewSystem(e.levels.Flat.Netlist))
	if piled, plain := e.Score(t.Context(), clusters, apart(0)), scoreOf(t, p, apart(0)); piled <= plain {
		t.Errorf("piled clusters score %g, and their wirelength alone is %g", piled, plain)
	}
}

// overflowAtWall sends wires across a wall with a door, and returns the overflow that counts and the router's own.
func overflowAtWall(t *testing.T, wires int, door int64) (counted, found float64) {
	t.Helper()
	p := routedPair()
	p.Layers = []problem.Layer{{Horizontal: true, Pitch: 3}, {Pitch: 3}}
	p.Nets = slices.Repeat(p.Nets, wires)
	p.Metal = []problem.Shape{{Box: geom.Rect{X0: 400, Y0: door, X1: 415, Y1: model.Side}, Kind: problem.Obstruction}}
	routes := estimatorOf(p).Route(t.Context(), nil, apart(800))
	return routes.Overflow, math.Round(routes.Routing.Overflow)
}

func TestTheReserveAbsorbsASmallOverflow(t *testing.T) {
	absorbed := false
	for wires := 20; wires <= 35; wires++ {
		counted, found := overflowAtWall(t, wires, 90)
		absorbed = absorbed || found > 0 && counted == 0
		if found > absorbedOverflow && counted != found {
			t.Errorf("%d wires overflow by %g, which counts as %g", wires, found, counted)
		}
	}
	if !absorbed {
		t.Error("no overflow was absorbed")
	}
}

func TestOneWireThatFindsNoTrackOverflows(t *testing.T) {
	if counted, found := overflowAtWall(t, 1, 0); counted == 0 || found > absorbedOverflow {
		t.Errorf("an overflow of %g counts as %g", found, counted)
	}
}

func TestScoreCountsADetour(t *testing.T) {
	blocked := routedPair()
	wall := geom.Rect{X0: 400, Y0: 200, X1: 500, Y1: 800}
	blocked.Metal = []problem.Shape{{Box: wall, Kind: problem.Obstruction}}
	const wayRound = 2 * (300 - 50) // up and down again, less the rounding to tiles
	if added := scoreOf(t, blocked, apart(800)) - scoreOf(t, routedPair(), apart(800)); added < wayRound {
		t.Errorf("the obstruction adds %g, want %d or more", added, wayRound)
	}
}

func TestScoreAddsHalfOfWhatIONetsShrank(t *testing.T) {
	p := cellPair()
	p.Terminals = []problem.Terminal{{Free: true}}
	p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: []problem.Pin{{Index: 0}, {On: problem.OnTerminal}}})
	e := estimatorOf(p)
	l := apart(100)
	l.Ports = []netlist.Vec{{Y: 500}} // 100 from its cell
	after := func(firstLength float64) float64 {
		return e.sum(t.Context(), &scoredLayout{solver: electro.NewSolver(e.levels.Flat), layout: l, firstIONetLength: firstLength})
	}
	wantNear(t, "the cost of shrinking by 300", after(400)-after(100), 150)
	wantNear(t, "the cost of growing", after(50)-after(100), 0)
}

func TestScoreRisesOnlyWhenTimingIsTight(t *testing.T) {
	plain := scoreOf(t, cellPair(), apart(100))
	wantNear(t, "the score with a slow clock", scoreOf(t, timedPair(1000), apart(100)), plain)
	late, later := scoreOf(t, timedPair(90), apart(100)), scoreOf(t, timedPair(50), apart(100))
	if late <= plain || later <= late {
		t.Errorf("scores %g, %g and %g do not rise as the clock gets faster", plain, late, later)
	}
}

func TestScoreIsInfiniteOnceTheContextEnds(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	e := estimatorOf(cellPair())
	if score := e.Score(ended, electro.NewSolver(e.levels.Flat), apart(100)); !math.IsInf(score, 1) {
		t.Errorf("score %g", score)
	}
}

func TestEvaluateDoesNotDependOnThreads(t *testing.T) {
	evaluate := func(threads int) Estimate {
		estimate, err := estimatorOf(routedPair()).Evaluate(t.Context(), Attempts{Count: 2, Threads: threads, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		return estimate
	}
	if one, two := evaluate(1), evaluate(2); one.Wirelength <= 0 || !reflect.DeepEqual(one, two) {
		t.Errorf("wirelength %g on one thread, and %g on two, or other fields differ", one.Wirelength, two.Wirelength)
	}
}

func TestForecastCellsKeepOutOfALowStrip(t *testing.T) {
	inStrip := func(channels problem.Channels) bool {
		p := cellPair()
		p.Channels = channels
		for _, y := range []int64{280, 515} {
			p.Macros = append(p.Macros, problem.Macro{Size: geom.Point{X: 400, Y: 205}, Fixed: true, At: geom.Placement{X: 300, Y: y}})
		}
		p.Cells = slices.Repeat([]problem.Cell{{Width: 1, Height: 10}}, 4000)
		p.Nets[0].Pins = append(p.Nets[0].Pins, problem.Pin{On: problem.OnMacro, X: 200, Y: 205}, problem.Pin{On: problem.OnMacro, Index: 1, X: 200})
		e := estimatorOf(p)
		l, _ := e.PlaceCells(t.Context(), electro.NewSolver(e.levels.Flat), nil, 0)
		if l.CutRows != nil {
			t.Error("the layout keeps its cut rows, which go stale when a macro moves")
		}
		return l.Clusters[0].Distance(netlist.Vec{X: 500, Y: 500}) < 100
	}
	if uncut, cut := inStrip(problem.Channels{}), inStrip(problem.Channels{MinWidth: 1}); !uncut || cut {
		t.Errorf("the cell is between its macros: %v with the rows, and %v without", uncut, cut)
	}
}
