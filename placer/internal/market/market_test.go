package market

import (
	"math"
	"math/rand/v2"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

var config = Config{
	Grid: 32, Candidates: 8, Rounds: 300, Rise: 0.2, RiseGrowth: 8, Inflation: 40,
	FirstPenalty: 0.5, LastPenalty: 30, Swaps: 0.5, Mirrors: true,
}

// randomDesign has macros of two sizes in all eight orientations, an obstacle, and nets of up to twelve pins.
func randomDesign(rng *rand.Rand, macros int) (*netlist.Netlist, *netlist.Layout) {
	floor := &netlist.Floor{Size: vec{X: 1200, Y: 800}, Obstacles: []netlist.Obstacle{{Box: box{X0: 500, X1: 600, Y1: 300}, Hard: true}}}
	n, l := &netlist.Netlist{Floor: floor, Start: []int32{0}}, &netlist.Layout{}
	for i := range macros {
		orients := []geom.Orient{geom.N, geom.FN, geom.FS, geom.S, geom.W, geom.FW, geom.FE, geom.E}
		floor.Macros = append(floor.Macros, netlist.Macro{Half: vec{X: 30, Y: float32(40 + i%2*20)}, Orients: orients})
		l.Macros = append(l.Macros, pose{Vec: vec{X: 100 + rng.Float32()*1000, Y: 100 + rng.Float32()*600}, Orient: orients[i%8]})
	}
	for net := range 2 * macros {
		for range 2 + net%5/4*10 {
			n.Pins = append(n.Pins, int32(len(n.Anchors)))
			n.Anchors = append(n.Anchors, netlist.Anchor{Vec: vec{X: rng.Float32() * 30, Y: rng.Float32() * 40}, Macro: rng.Int32N(int32(macros+1)) - 1})
		}
		n.Start, n.Nets = append(n.Start, int32(len(n.Pins))), append(n.Nets, netlist.Net{Weight: 1 + rng.Float32()})
	}
	return n, l
}

func TestIncrementalLengthsAndOverlapsEqualThoseComputedAnew(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	n, l := randomDesign(rng, 70)
	m := New(n, config)
	m.Open(rng)
	m.Load(l, 0)
	for range 2000 {
		i := rng.IntN(len(l.Macros))
		to := m.candidate(i, l.Macros[i])
		before, _ := n.Length(l)
		m.wires.focus(i)
		change := float64(m.length(i, to) - m.length(i, l.Macros[i]))
		m.move(i, to)
		if after, _ := n.Length(l); math.Abs(after-before-change) > 0.05 {
			t.Fatalf("the length changed by %v, not by %v", after-before, change)
		}
		footprint := n.Macros[i].Box(to)
		want := footprint.Intersect(n.Obstacles[0].Box).Area()
		for j, p := range l.Macros {
			if j != i {
				want += footprint.Intersect(n.Macros[j].Box(p)).Area()
			}
		}
		if got, _ := m.overlapIndex.overlap(i, footprint); math.Abs(float64(got-want)) > 0.1 {
			t.Fatalf("overlap %v, want %v", got, want)
		}
	}
}

func TestARunShortensWiresAndClearsOverlaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	n, l := randomDesign(rng, 70)
	before, _ := n.Length(l)
	m := New(n, config)
	m.Open(rng)
	m.Load(l, 0)
	m.Run(t.Context(), 0, 1)
	if after, _ := n.Length(l); after > 0.6*before || n.Overlap(l.Macros) > 0.005 {
		t.Errorf("length %v from %v, overlap %v", after, before, n.Overlap(l.Macros))
	}
}

func TestReassigningAndTradingKeepTheFootprintsAndShortenWires(t *testing.T) {
	for name, play := range map[string]func(*Market, *netlist.Layout, int){"Reassign": func(m *Market, l *netlist.Layout, passes int) { m.Reassign(t.Context(), l, passes) }, "Trade": (*Market).Trade} {
		rng := rand.New(rand.NewPCG(3, 3))
		n, l := randomDesign(rng, 40)
		slots := map[box]int{}
		for i, p := range l.Macros {
			slots[n.Macros[i].Box(p)]++
		}
		before, _ := n.Length(l)
		m := New(n, config)
		m.Open(rng)
		play(m, l, 30)
		for i, p := range l.Macros {
			if slots[n.Macros[i].Box(p)]--; slots[n.Macros[i].Box(p)] < 0 {
				t.Fatalf("%s gave macro %d a new footprint", name, i)
			}
		}
		if after, _ := n.Length(l); after > 0.9*before {
			t.Errorf("%s: length %v from %v", name, after, before)
		}
	}
}

func TestOldPricesFadeAcrossRescalings(t *testing.T) {
	p := newPrices(vec{X: 640, Y: 320}, 32)
	area := box{X0: 20, Y0: 40, X1: 100, Y1: 80}
	want := 0.0
	for range 200 {
		p.inflate(1.5)
		p.raise(area, 2)
		want = want/1.5 + 2*float64(area.Area())
	}
	if got := float64(p.over(area)); math.Abs(got-want) > 1e-5*want {
		t.Errorf("price %v, want %v", got, want)
	}
}

func TestRentIsTheIntegralOfItsGrid(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	g := netlist.NewGrid(vec{X: 120, Y: 80}, 12, 16)
	g.Add(box{X0: 15, Y0: 10, X1: 90, Y1: 61}, 3)
	var m Market
	m.SetRent(g)
	for range 100 {
		b := netlist.Around(vec{X: 30 + rng.Float32()*60, Y: 20 + rng.Float32()*40}, vec{X: rng.Float32() * 30, Y: rng.Float32() * 20})
		if got, want := m.rent.over(b), g.Sum(b)*g.Bin.X*g.Bin.Y; math.Abs(float64(got-want)) > 0.05 {
			t.Fatalf("rent of %v is %v, want %v", b, got, want)
		}
	}
}

func TestSmoothModelsTendToTheBoundingBox(t *testing.T) {
	n, l := randomDesign(rand.New(rand.NewPCG(5, 5)), 10)
	m := New(n, config)
	m.Load(l, 0)
	m.wires.focus(3)
	exact := m.wires.span(l.Macros[3])
	// A p-norm of fixed p stays above the maximum, by the 1/p-th power of the number of pairs at most.
	for model, most := range map[NetModel]float32{LogSumExp: 1.001, NL: 1.001, Lp: 1.7} {
		sharp, blurred := m.wires.smoothSpan(l.Macros[3], model, 0.01), m.wires.smoothSpan(l.Macros[3], model, 500)
		if sharp < 0.999*exact || sharp > most*exact || blurred <= sharp {
			t.Errorf("model %d: %v sharp and %v blurred, the bounding box gives %v", model, sharp, blurred, exact)
		}
	}
}
