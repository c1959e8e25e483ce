package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomFloats(rng *rand.Rand, n int) []float32 {
	v := make([]float32, n)
	for i := range v {
		v[i] = rng.Float32()*20 - 10
	}
	return v
}

func randomPoints(rng *rand.Rand, n int) []Quad {
	points := make([]Quad, n)
	for i := range points {
		points[i] = Point(rng.Float32()*100, rng.Float32()*100)
	}
	return points
}

func agree(t *testing.T, what string, got, want []float32) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= 1e-5*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s[%d] = %v, the portable twin gives %v", what, i, got[i], want[i])
		}
	}
}

type nets struct {
	points      []Quad
	start, pins []int32
	weights     []float32
}

func randomNets(rng *rand.Rand, points, count int) nets {
	n := nets{points: randomPoints(rng, points), start: []int32{0}}
	for net := range count {
		for range 1 + net*6/count {
			n.pins = append(n.pins, rng.Int32N(int32(points)))
		}
		n.start, n.weights = append(n.start, int32(len(n.pins))), append(n.weights, 1+rng.Float32())
	}
	return n
}

func TestPullAgreesWithItsTwin(t *testing.T) {
	n := randomNets(rand.New(rand.NewPCG(1, 1)), 50, 200)
	got, want, scratch := make([]Quad, 50), make([]Quad, 50), make([]Quad, 8)
	Pull(n.points, got, n.start, n.pins, n.weights, 30, scratch)
	pullGo(n.points, want, n.start, n.pins, n.weights, 30, scratch)
	for i := range want {
		agree(t, "force", got[i][:], want[i][:])
	}
}

func TestFarPinsOfANetPullWithItsWholeWeight(t *testing.T) {
	force := make([]Quad, 3)
	Pull([]Quad{Point(0, 50), Point(20, 20), Point(40, 0)}, force, []int32{0, 3}, []int32{0, 1, 2}, []float32{2}, 5, make([]Quad, 3))
	if want := []Quad{{0, 2, 2, 0}, {}, {2, 0, 0, 2}}; !slices.Equal(force, want) {
		t.Errorf("force = %v, want %v", force, want)
	}
}

func TestBoxKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 12 {
		terms := make([]Term, n)
		for i := range terms {
			p, w := randomPoints(rng, 2), rng.Float32()
			terms[i] = Term{p[0], p[1], Quad{w, w, w, w}}
		}
		agree(t, "span", []float32{Span(terms, 3, -7)}, []float32{spanGo(terms, 3, -7)})
		boxes := randomPoints(rng, n)
		for skip := -1; skip < n; skip++ {
			var got, want Quad
			BoundOthers(&got, &Nothing, boxes, skip)
			boundOthersGo(&want, &Nothing, boxes, skip)
			agree(t, "bound", got[:], want[:])
		}
	}
}

func randomPatches(rng *rand.Rand, count, side int) []Patch {
	patches := make([]Patch, count)
	for i := range patches {
		half := 0.1 + rng.Float32()*(MaxHalf-0.1)
		within := func() float32 { return half + rng.Float32()*(float32(side)-2*half) }
		patches[i] = Patch{within(), within(), half, rng.Float32()}
	}
	return patches
}

func TestPatchKernelsAgreeWithTheirTwinsAndKeepCharge(t *testing.T) {
	const side, stride = 8, 12
	rng := rand.New(rand.NewPCG(3, 3))
	patches := randomPatches(rng, 100, side)
	got, want := make([]float32, stride*(side+3)), make([]float32, stride*(side+3))
	Splat(patches, got, stride)
	splatGo(patches, want, stride)
	agree(t, "density", got, want)
	var spread, charge float32
	for _, v := range got {
		spread += v
	}
	for _, p := range patches {
		charge += 4 * p.Half * p.Half * p.Density
	}
	agree(t, "charge", []float32{spread}, []float32{charge})

	x, y := randomFloats(rng, len(got)), randomFloats(rng, len(got))
	push, wantPush := make([][2]float32, len(patches)), make([][2]float32, len(patches))
	Gather(patches, x, y, stride, push)
	gatherGo(patches, x, y, stride, wantPush)
	for i := range push {
		agree(t, "push", push[i][:], wantPush[i][:])
	}
}

func TestRowKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for n := 0; n <= 16; n += 4 {
		a, b := randomFloats(rng, n), randomFloats(rng, n)
		wantA, wantB := slices.Clone(a), slices.Clone(b)
		Butterfly(a, b, 0.7, 1.3)
		butterflyGo(wantA, wantB, 0.7, 1.3)
		Add(a, b)
		addGo(wantA, wantB)
		Difference(b, a, b, 0.5)
		differenceGo(wantB, wantA, wantB, 0.5)
		agree(t, "a", a, wantA)
		agree(t, "b", b, wantB)
	}
}

func BenchmarkPull(b *testing.B) {
	n := randomNets(rand.New(rand.NewPCG(1, 1)), 2000, 10000)
	force, scratch := make([]Quad, 2000), make([]Quad, 8)
	for b.Loop() {
		Pull(n.points, force, n.start, n.pins, n.weights, 30, scratch)
	}
}

func BenchmarkSplat(b *testing.B) {
	patches, grid := randomPatches(rand.New(rand.NewPCG(1, 1)), 4000, 64), make([]float32, 68*67)
	for b.Loop() {
		Splat(patches, grid, 68)
	}
}
