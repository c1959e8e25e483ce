package route

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"dualplace/placer/geom"
)

// The test floor is 100 gcells of 150 units each way. Each of its four layers has 15 tracks in a gcell.
const side, gcell, pitch = 15000, 150, 10

var thorough = Effort{Tiles: 25, EdgeLines: 20, Rounds: 30, Work: 1 << 30, FirstPrice: 1}

func floor(macros ...*Master) Spec {
	spec := Spec{Die: geom.Rect{X1: side, Y1: side}, Macros: macros}
	for i := range 4 {
		spec.Layers = append(spec.Layers, Layer{Horizontal: i%2 == 0, First: pitch / 2, Last: side - pitch/2, Pitch: pitch})
	}
	return spec
}

// block is a macro, sized in gcells, that obstructs the given layers.
func block(width, height int64, layers ...int) *Master {
	m := &Master{Size: geom.Point{X: width * gcell, Y: height * gcell}}
	for _, layer := range layers {
		m.Metal = append(m.Metal, Shape{geom.Rect{X1: m.Size.X, Y1: m.Size.Y}, layer, true})
	}
	return m
}

func bus(wires int, pins ...Point) Demand {
	return Demand{Nets: func(yield func([]Point, float32) bool) {
		for range wires {
			if !yield(slices.Clone(pins), 1) {
				return
			}
		}
	}}
}

// wide is two solid macros across the die, 20 gcells deep, with the given gap in gcells between them.
func wide(gap int64) (*Resources, []geom.Placement) {
	return NewResources(floor(block(50, 20, 0, 1, 2, 3), block(50-gap, 20, 0, 1, 2, 3))),
		[]geom.Placement{{Y: 40 * gcell}, {X: (50 + gap) * gcell, Y: 40 * gcell}}
}

func TestWiresGoRoundASolidMacroAndOverAnOpenOne(t *testing.T) {
	at, wires := []geom.Placement{{X: 40 * gcell, Y: 30 * gcell}}, bus(10, Point{20, 50}, Point{80, 50})
	solid := NewResources(floor(block(20, 40, 0, 1, 2, 3))).Route(t.Context(), at, wires, thorough)
	if each := solid.Detour / 10; solid.Overflow != 0 || each < 36 || each > 48 {
		t.Errorf("round a macro that reaches 20 gcells to each side: overflow %v, detour %v for each wire", solid.Overflow, each)
	}
	low := NewResources(floor(block(20, 40, 0, 1))).Route(t.Context(), at, wires, thorough)
	if low.Overflow != 0 || low.Detour != 0 {
		t.Errorf("over a macro of two layers: overflow %v, detour %v", low.Overflow, low.Detour)
	}
}

func TestAChannelTakesAsManyWiresAsItHasTracks(t *testing.T) {
	f, at := wide(2)
	if r := f.Route(t.Context(), at, bus(60, Point{10, 10}, Point{90, 90}), thorough); r.Overflow != 0 {
		t.Errorf("60 wires on 60 tracks overflow by %v", r.Overflow)
	}
	r := f.Route(t.Context(), at, bus(90, Point{10, 10}, Point{90, 90}), thorough)
	if r.Overflow < 30*19 || r.Overflow > 30*30 {
		t.Errorf("30 wires too many for 20 gcells overflow by %v", r.Overflow)
	}
	i := slices.IndexFunc(r.Channels(), func(c Channel) bool { return c.Lack > 0 })
	if c := r.Channels()[i]; c.Low != 0 || c.High != 1 || c.Horizontal || c.Tracks != 60 || c.Across.Width() != 2*gcell || c.Lack != 2*gcell {
		t.Errorf("the channel is %+v, want 60 tracks and a lack of one gcell, and one to be safe", c)
	}
}

func TestTheGapBetweenTwoCornersIsAChannel(t *testing.T) {
	f := NewResources(floor(block(50, 50, 0, 1, 2, 3), block(48, 49, 0, 1, 2, 3)))
	at := []geom.Placement{{}, {X: 52 * gcell, Y: 51 * gcell}}
	channels := f.Route(t.Context(), at, bus(200, Point{10, 90}, Point{90, 10}), thorough).Channels()
	i := slices.IndexFunc(channels, func(c Channel) bool { return c.Diagonal })
	if i < 0 || channels[i].Width() != 3*gcell || channels[i].Lack <= 0 || channels[i].Wires < 100 {
		t.Errorf("got %+v", channels)
	}
}

func TestANetTakesOneTrackForAllItsPinsBeyondAChannel(t *testing.T) {
	f, at := wide(1)
	if r := f.Route(t.Context(), at, bus(30, Point{10, 10}, Point{90, 10}, Point{10, 90}, Point{90, 90}), thorough); r.Overflow != 0 {
		t.Errorf("30 nets on 30 tracks overflow by %v", r.Overflow)
	}
}

func TestAPinOnTheEdgeOfASolidMacroIsReached(t *testing.T) {
	f := NewResources(floor(block(20, 20, 0, 1, 2, 3)))
	for o := geom.N; o <= geom.E; o++ {
		at := []geom.Placement{{X: 40*gcell + 140, Y: 40 * gcell, Orient: o}}
		if r := f.Route(t.Context(), at, bus(20, Point{41.2, 50}, Point{50, 59.7}, Point{5, 5}), thorough); r.Overflow != 0 {
			t.Errorf("%v: overflow %v", o, r.Overflow)
		}
	}
}

// tracksAcross counts the usable vertical tracks of each layer at half the die's height.
func tracksAcross(spec Spec, at ...geom.Placement) (tracks [4]float32) {
	NewResources(spec).Route(context.Background(), at, bus(0), thorough).EachLayer(func(layer int, area geom.Rect, _, usable float32) {
		if layer%2 == 1 && area.Y0 <= side/2 && side/2 < area.Y1 {
			tracks[layer] += usable
		}
	})
	return tracks
}

func TestSupplyLosesEachBlockedTrackOnce(t *testing.T) {
	spec := floor()
	spec.Layers[3].Adjustment = 0.25
	strap := func(x0, x1 int64) Shape { return Shape{Box: geom.Rect{X0: x0, X1: x1, Y1: side}, Layer: 1} }
	spec.Metal = []Shape{strap(100, 500), strap(300, 620), strap(3000, 3030)}
	if got, want := tracksAcross(spec), [4]float32{1: 1500 - 52 - 3, 3: 100 * 11}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheTopLayerIsClosedOverAnObstructionThatNoViaCouldPass(t *testing.T) {
	at := geom.Placement{X: 30 * gcell, Y: 40 * gcell, Orient: geom.W}
	if got, want := tracksAcross(floor(block(20, 40, 2)), at), [4]float32{1: 1500, 3: 900}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTreesAreNoShorterThanTheirBoxAndShorterThanASpanningTree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var trees, spanning float64
	for _, size := range slices.Repeat([]int{2, 3, 4, 9, 24, 25, 300}, 10) {
		pins := make([]Point, size)
		for i := range pins {
			pins[i] = Point{100 * random.Float32(), 100 * random.Float32()}
		}
		length, _ := Trees(bus(1, pins...).Nets)
		if b := bounds(pins); length < float64(distance(b.lo, b.hi))-0.01 {
			t.Errorf("%d pins: a tree of %v in a box of %v", size, length, b)
		}
		trees, spanning = trees+length, spanning+spanningTree(pins)
	}
	if trees > 0.99*spanning || trees < 0.85*spanning {
		t.Errorf("the trees are %.3f of the spanning trees", trees/spanning)
	}
}

func spanningTree(pins []Point) (length float64) {
	reach := slices.Repeat([]float32{math.MaxFloat32}, len(pins))
	for last := 0; len(pins) > 1; {
		joined := pins[last]
		pins, reach = slices.Delete(pins, last, last+1), slices.Delete(reach, last, last+1)
		for i, p := range pins {
			reach[i] = min(reach[i], distance(p, joined))
		}
		last = slices.Index(reach, slices.Min(reach))
		length += float64(reach[last])
	}
	return length
}

func scattered(nets, pins int) Demand {
	return Demand{Nets: func(yield func([]Point, float32) bool) {
		random, net := rand.New(rand.NewPCG(2, 2)), make([]Point, pins)
		for range nets {
			for i := range net {
				net[i] = Point{120*random.Float32() - 10, 120*random.Float32() - 10}
			}
			if !yield(net, 1) {
				return
			}
		}
	}}
}

func TestAReusedWorkspaceGivesTheSameRoutes(t *testing.T) {
	f, at := wide(4)
	first := f.Route(t.Context(), at, scattered(200, 40), thorough)
	f.Route(t.Context(), at, scattered(50, 3), Effort{Tiles: 9, Rounds: 2, Work: 100})
	if again := f.Route(t.Context(), at, scattered(200, 40), thorough); !reflect.DeepEqual(first, again) || first.Overflow == 0 {
		t.Errorf("overflows %v and %v, detours %v and %v", first.Overflow, again.Overflow, first.Detour, again.Detour)
	}
}

func TestWithTracksInOneDirectionNothingOverflows(t *testing.T) {
	spec := floor(block(100, 20, 0))
	spec.Layers = spec.Layers[:1]
	r := NewResources(spec).Route(t.Context(), []geom.Placement{{Y: side / 2}}, scattered(5000, 2), thorough)
	var wire float64
	r.EachWire(func(_ geom.Rect, length float64) { wire += length })
	if r.Overflow != 0 || r.Detour != 0 || wire == 0 {
		t.Errorf("overflow %v, detour %v, wire %v", r.Overflow, r.Detour, wire)
	}
}

func BenchmarkRoute(b *testing.B) {
	for name, gap := range map[string]int64{"open": 49, "tight": 20, "hopeless": 5} {
		f, at := wide(gap)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f.Route(b.Context(), at, scattered(1000, 2), thorough)
			}
		})
	}
}
