package simd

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

func randomVecs(rng *rand.Rand, n int) []vec {
	v := make([]vec, n)
	for i := range v {
		v[i] = vec{X: rng.Float32()*20 - 10, Y: rng.Float32()*20 - 10}
	}
	return v
}

func floatsOf(vecs []vec) (floats []float32) {
	for _, v := range vecs {
		floats = append(floats, v.X, v.Y)
	}
	return floats
}

func TestPointsAndPatchesFollowTheirBodiesEvenOffTheGrid(t *testing.T) {
	at := randomVecs(rand.New(rand.NewPCG(1, 9)), 33)
	at[5].X = float32(math.NaN())
	points, patches := make([]Quad, len(at)), slices.Repeat([]Patch{{Half: 0.75, Density: 2}}, len(at))
	twins, scale, size := slices.Clone(patches), vec{X: 2, Y: 0.5}, vec{X: 12, Y: 4}
	twinPoints := slices.Clone(points)
	Points(points, at)
	toPointsGo(twinPoints, at)
	Locate(patches, at, scale, size)
	locateGo(twins, at, scale, size)
	for i, p := range patches {
		if p != twins[i] || !(p.X >= 0.75 && p.X <= 11.25 && p.Y >= 0.75 && p.Y <= 3.25) {
			t.Errorf("the patch of %v is %v, and the portable twin's %v", at[i], p, twins[i])
		}
		if i != 5 && points[i] != twinPoints[i] {
			t.Errorf("the point of %v is %v", at[i], points[i])
		}
	}
}

func TestEliminationAgreesWithItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 10))
	pivots := make([]Quad, 20)
	var rows, twins [4][]float32
	for k := range rows {
		rows[k] = randomFloats(rng, len(pivots))
		twins[k] = slices.Clone(rows[k])
		for i := range pivots {
			pivots[i][k] = rng.Float32()
		}
	}
	Eliminate(&rows, pivots, make([]Quad, len(pivots)), 0.5)
	eliminateGo(&twins, pivots, nil, 0.5)
	agree(t, "row", slices.Concat(rows[:]...), slices.Concat(twins[:]...))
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
	n := randomNets(rand.New(rand.NewPCG(1, 1)), 50, 201)
	got, want, scratch := make([]Quad, 50), make([]Quad, 50), make([]Quad, 16)
	Pull(n.points, got, n.start, n.pins, n.weights, 30, scratch)
	pullGo(n.points, want, n.start, n.pins, n.weights, 30, scratch)
	for i := range want {
		agree(t, "force", got[i][:], want[i][:])
	}
}

func TestFarPinsOfANetPullWithItsWholeWeight(t *testing.T) {
	force := make([]Quad, 3)
	Pull([]Quad{Point(0, 50), Point(20, 20), Point(40, 0)}, force, []int32{0, 3}, []int32{0, 1, 2}, []float32{2}, 5, make([]Quad, 6))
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
	patches := randomPatches(rng, 101, side)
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
	push, wantPush := make([]vec, len(patches)), make([]vec, len(patches))
	Gather(patches, x, y, stride, push)
	gatherGo(patches, x, y, stride, wantPush)
	agree(t, "push", floatsOf(push), floatsOf(wantPush))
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

func TestMotionKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	balance := &Balance{Field: 2, Wire: 0.5, Area: 3}
	motion := &Motion{Low: vec{X: -8, Y: -6}, High: vec{X: 7, Y: 9}, Step: 0.3, Momentum: 0.9}
	for n := range 12 {
		direction, push, pull := randomVecs(rng, n), randomVecs(rng, n), randomPoints(rng, n)
		wire, area := make([]float32, n), make([]float32, n)
		for i := range n {
			wire[i], area[i] = rng.Float32(), 1+rng.Float32()
		}
		wantDirection := slices.Clone(direction)
		agree(t, "change", []float32{Steer(direction, push, pull, wire, area, balance)},
			[]float32{steerGo(wantDirection, push, pull, wire, area, balance)})
		agree(t, "direction", floatsOf(direction), floatsOf(wantDirection))

		at, speed := randomVecs(rng, n), randomVecs(rng, n)
		wantAt, wantSpeed := slices.Clone(at), slices.Clone(speed)
		agree(t, "moved", []float32{Advance(at, speed, direction, motion)}, []float32{advanceGo(wantAt, wantSpeed, direction, motion)})
		agree(t, "at", floatsOf(at), floatsOf(wantAt))
		agree(t, "speed", floatsOf(speed), floatsOf(wantSpeed))
	}
}

func TestABodyStopsAtAWallEvenFromNaN(t *testing.T) {
	at, speed := []vec{{X: 9, Y: 5}, {X: float32(math.NaN()), Y: 1}}, make([]vec, 2)
	Advance(at, speed, []vec{{X: 4, Y: 1}, {X: 1, Y: -4}}, &Motion{High: vec{X: 10, Y: 10}, Step: 1})
	if !slices.Equal(at, []vec{{X: 10, Y: 6}, {}}) || !slices.Equal(speed, []vec{{Y: 1}, {}}) {
		t.Errorf("at %v with speed %v", at, speed)
	}
}

func BenchmarkPull(b *testing.B) {
	n := randomNets(rand.New(rand.NewPCG(1, 1)), 2000, 10000)
	force, scratch := make([]Quad, 2000), make([]Quad, 16)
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
