package haar_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"dualplace/placer/haar"
)

// dense is the plain matrix that a Field must agree with.
type dense struct {
	columns, rows int
	cells         []float64
}

func newDense(columns, rows int) *dense { return &dense{columns, rows, make([]float64, columns*rows)} }

func covered(cell int, low, high float64) float64 {
	return max(0, min(high, float64(cell+1))-max(low, float64(cell)))
}

func (d *dense) visit(x0, y0, x1, y1 float64, each func(cell *float64, share float64)) {
	for y := max(0, int(y0)); y <= min(d.rows-1, int(y1)); y++ {
		height := covered(y, y0, y1)
		for x := max(0, int(x0)); x <= min(d.columns-1, int(x1)); x++ {
			share := height
			if x == int(x0) || x == int(x1) {
				share *= covered(x, x0, x1)
			}
			each(&d.cells[y*d.columns+x], share)
		}
	}
}

func (d *dense) Cost(x0, y0, x1, y1 float64) (sum float64) {
	d.visit(x0, y0, x1, y1, func(cell *float64, share float64) { sum += *cell * share })
	return sum
}

func (d *dense) Increase(x0, y0, x1, y1, value float64) {
	d.visit(x0, y0, x1, y1, func(cell *float64, share float64) { *cell += value * share })
}

func newField(t rapid.TB, columns, rows int) *haar.Field {
	field, err := haar.New(columns, rows)
	if err != nil {
		t.Fatal(err)
	}
	return field
}

func TestAnySequenceOfCallsAgreesWithADenseMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		columns, rows := 1<<rapid.IntRange(0, 6).Draw(t, "p"), 1<<rapid.IntRange(0, 6).Draw(t, "q")
		field, matrix := newField(t, columns, rows), newDense(columns, rows)
		edge := func(side int) float64 {
			whole := rapid.Map(rapid.IntRange(-1, side+1), func(i int) float64 { return float64(i) })
			return rapid.OneOf(whole, rapid.Float64Range(-2, float64(side+2))).Draw(t, "edge")
		}
		for range 40 {
			x0, y0, x1, y1 := edge(columns), edge(rows), edge(columns), edge(rows)
			switch rapid.IntRange(0, 9).Draw(t, "call") {
			case 0:
				factor := rapid.Float64Range(0, 1.2).Draw(t, "factor")
				field.Scale(factor)
				for i := range matrix.cells {
					matrix.cells[i] *= factor
				}
			case 1:
				field.Reset()
				clear(matrix.cells)
			default:
				value := rapid.Float64Range(-5, 5).Draw(t, "value")
				field.Increase(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), value)
				matrix.Increase(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), value)
			}
			x0, y0, x1, y1 = edge(columns), edge(rows), edge(columns), edge(rows)
			x0, y0, x1, y1 = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
			if got, want := field.Cost(x0, y0, x1, y1), matrix.Cost(x0, y0, x1, y1); math.Abs(got-want) > 1e-8 {
				t.Fatalf("Cost(%v, %v, %v, %v) = %v, want %v", x0, y0, x1, y1, got, want)
			}
		}
	})
}

func TestPricesKeepTheirPrecisionThroughEndlessFading(t *testing.T) {
	field := newField(t, 8, 4)
	for range 5000 {
		field.Scale(0.5)
		field.Increase(1, 1, 2, 2, 1)
	}
	if got := field.Cost(0, 0, 8, 4); math.Abs(got-2) > 1e-12 {
		t.Errorf("the geometric series sums to %v, want 2", got)
	}
}

func TestRectanglesWithoutAreaDoNothing(t *testing.T) {
	field := newField(t, 4, 4)
	field.Increase(math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1), 1)
	for _, r := range [][4]float64{{3, 0, 1, 4}, {1, 1, 1, 3}, {5, 0, 9, 4}, {0, math.NaN(), 4, 4}} {
		field.Increase(r[0], r[1], r[2], r[3], 7)
		if got, whole := field.Cost(r[0], r[1], r[2], r[3]), field.Cost(0, 0, 4, 4); got != 0 || whole != 16 {
			t.Errorf("%v costs %v and leaves a total of %v, want 0 and 16", r, got, whole)
		}
	}
}

func TestSidesMustBePowersOfTwo(t *testing.T) {
	for _, side := range []int{0, -4, 3, 48, 1 << 15} {
		if _, err := haar.New(4, side); err == nil {
			t.Errorf("New accepts %d rows", side)
		}
	}
	field := newField(t, 1<<14, 2)
	field.Increase(0.5, 0, 1<<14-0.5, 1, 1)
	if columns, rows := field.Size(); columns != 1<<14 || rows != 2 || field.Cost(0, 0, 1<<14, 2) != 1<<14-1 {
		t.Errorf("the widest field is %d by %d and holds %v", columns, rows, field.Cost(0, 0, 1<<14, 2))
	}
}

func TestCallsDoNotAllocate(t *testing.T) {
	field := newField(t, 64, 32)
	if n := testing.AllocsPerRun(10, func() {
		field.Increase(1.5, 2.5, 40, 20, field.Cost(3, 4, 50.5, 9))
		field.Scale(0.9)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
