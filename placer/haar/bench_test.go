package haar_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// fenwick is the usual rival: a 2-D Fenwick tree with range updates and range sums. It rounds edges down to cells.
type fenwick struct {
	side  int
	nodes [][4]float64
}

func newFenwick(side int) *fenwick { return &fenwick{side, make([][4]float64, (side+1)*(side+1))} }

func (f *fenwick) addFrom(x, y, value float64) {
	x, y = math.Floor(x), math.Floor(y)
	for j := int(y) + 1; j <= f.side; j += j & -j {
		for i := int(x) + 1; i <= f.side; i += i & -i {
			n := &f.nodes[j*(f.side+1)+i]
			n[0], n[1], n[2], n[3] = n[0]+value, n[1]+value*x, n[2]+value*y, n[3]+value*x*y
		}
	}
}

func (f *fenwick) sumTo(x, y float64) float64 {
	x, y = math.Floor(x), math.Floor(y)
	var a, b, c, d float64
	for j := int(y); j > 0; j -= j & -j {
		for i := int(x); i > 0; i -= i & -i {
			n := &f.nodes[j*(f.side+1)+i]
			a, b, c, d = a+n[0], b+n[1], c+n[2], d+n[3]
		}
	}
	return a*x*y - b*y - c*x + d
}

func (f *fenwick) Cost(x0, y0, x1, y1 float64) float64 {
	return f.sumTo(x1, y1) - f.sumTo(x0, y1) - f.sumTo(x1, y0) + f.sumTo(x0, y0)
}

func (f *fenwick) Increase(x0, y0, x1, y1, value float64) {
	f.addFrom(x0, y0, value)
	f.addFrom(x1, y0, -value)
	f.addFrom(x0, y1, -value)
	f.addFrom(x1, y1, value)
}

func TestTheFenwickTreeOfTheBenchmarkComputesTheSame(t *testing.T) {
	field, tree := newField(t, 32, 32), newFenwick(32)
	for _, r := range macroSizedRectangles(32) {
		x0, y0, x1, y1 := math.Floor(r[0]), math.Floor(r[1]), math.Ceil(r[2]), math.Ceil(r[3])
		if got, want := tree.Cost(x0, y0, x1, y1), field.Cost(x0, y0, x1, y1); math.Abs(got-want) > 1e-6 {
			t.Fatalf("the tree gives %v, the field %v", got, want)
		}
		field.Increase(x0, y0, x1, y1, 1)
		tree.Increase(x0, y0, x1, y1, 1)
	}
}

const rectangleCount = 4096

// macroSizedRectangles lie anywhere on the grid, with sides of 5 to 20% of its side.
func macroSizedRectangles(side float64) (rectangles [rectangleCount][4]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range rectangles {
		width, height := side*(0.05+0.15*random.Float64()), side*(0.05+0.15*random.Float64())
		x, y := (side-width)*random.Float64(), (side-height)*random.Float64()
		rectangles[i] = [4]float64{x, y, x + width, y + height}
	}
	return rectangles
}

type stepFunction interface {
	Cost(x0, y0, x1, y1 float64) float64
	Increase(x0, y0, x1, y1, value float64)
}

func BenchmarkStepFunctions(b *testing.B) {
	for _, side := range []int{64, 256, 1024, 4096} {
		rectangles := macroSizedRectangles(float64(side))
		measure := func(name string, f stepFunction) {
			for _, r := range rectangles { // so that page faults are not measured
				f.Increase(r[0], r[1], r[2], r[3], 1)
				f.Cost(r[0], r[1], r[2], r[3])
			}
			b.Run(fmt.Sprintf("%d/%s/Increase", side, name), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					r := &rectangles[i%rectangleCount]
					f.Increase(r[0], r[1], r[2], r[3], 1)
				}
			})
			b.Run(fmt.Sprintf("%d/%s/Cost", side, name), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					r := &rectangles[i%rectangleCount]
					f.Cost(r[0], r[1], r[2], r[3])
				}
			})
		}
		measure("haar", newField(b, side, side))
		measure("fenwick", newFenwick(side))
		measure("dense", newDense(side, side))
	}
}
