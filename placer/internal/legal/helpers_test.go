package legal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

var allOrients = []geom.Orient{geom.N, geom.FN, geom.FS, geom.S, geom.W, geom.FW, geom.FE, geom.E}

func rect(x0, y0, x1, y1 int64) geom.Rect { return geom.Rect{X0: x0, Y0: y0, X1: x1, Y1: y1} }

func block(width, height int64) problem.Macro {
	return problem.Macro{Size: geom.Point{X: width, Y: height}}
}

func scattered(spec problem.Problem, seed uint64) []geom.Placement {
	random := rand.New(rand.NewPCG(seed, 1))
	at := make([]geom.Placement, len(spec.Macros))
	for i := range at {
		at[i].X, at[i].Y = spec.Core.X0+random.Int64N(spec.Core.Width()), spec.Core.Y0+random.Int64N(spec.Core.Height())
	}
	return at
}

// mustLegalize checks outlines and halos by itself. The other rules have their plain check in package placer.
func mustLegalize(t testing.TB, spec problem.Problem, target []geom.Placement, patience int) []geom.Placement {
	t.Helper()
	floor := NewFloor(&spec)
	at, err := floor.Legalize(t.Context(), target, 1, patience)
	if err != nil || !floor.Legal(at) {
		t.Fatalf("no legal placement: %v", err)
	}
	var footprints []geom.Rect
	for i, m := range spec.Macros {
		footprint := at[i].Outline(m.Size).Grow(at[i].Orient.Margin(m.Halo))
		if !spec.Core.Contains(footprint) || slices.ContainsFunc(footprints, footprint.Overlaps) {
			t.Fatalf("macro %d at %v is outside the core or on another", i, at[i])
		}
		footprints = append(footprints, footprint)
	}
	return at
}

func displacement(a, b []geom.Placement) (sum int64) {
	for i := range a {
		sum += num.Abs(a[i].X-b[i].X) + num.Abs(a[i].Y-b[i].Y)
	}
	return sum
}

func number(t *rapid.T, low, high int64) int64 { return rapid.Int64Range(low, high).Draw(t, "number") }

// eachTuple visits all tuples of numbers from 0 to below limit.
func eachTuple(length int, limit int64, visit func([]int64)) {
	tuple := make([]int64, length)
	for {
		visit(tuple)
		k := slices.IndexFunc(tuple, func(v int64) bool { return v < limit-1 })
		if k < 0 {
			return
		}
		clear(tuple[:k])
		tuple[k]++
	}
}

// crowd is a legal placement of mixed blocks that fills about the given share of a square core. Each macro of the
// target is then shaken by up to the given share of a mean side.
func crowd(count int, fill, shake float64) (spec problem.Problem, known, target []geom.Placement) {
	random := rand.New(rand.NewPCG(uint64(count), 2))
	const side = 20000
	var divide func(lot box, count int)
	divide = func(lot box, count int) {
		size := lot.size()
		if count == 1 {
			share := (1 + fill) / 2
			spec.Macros = append(spec.Macros, block(int64(float64(size[0])*share), int64(float64(size[1])*fill/share)))
			known = append(known, geom.Placement{X: (lot.lo[0] + 9) / 10 * 10, Y: (lot.lo[1] + 9) / 10 * 10})
			return
		}
		axis, first, second := xAxis, lot, lot
		if size[1] > size[0] {
			axis = yAxis
		}
		part := max(1, count*(30+random.IntN(40))/100)
		first.hi[axis] = lot.lo[axis] + int64(float64(size[axis])*float64(part)/float64(count)*(0.8+0.4*random.Float64()))
		second.lo[axis] = first.hi[axis]
		divide(first, part)
		divide(second, count-part)
	}
	width := int64(side)
	for width*width < int64(count)*side*side {
		width += side
	}
	spec.Core, spec.Grid = rect(0, 0, width, width), 10
	divide(boxOf(spec.Core), count)
	for _, at := range known {
		at.X += int64(shake * side * (2*random.Float64() - 1))
		at.Y += int64(shake * side * (2*random.Float64() - 1))
		target = append(target, at)
	}
	return spec, known, target
}
