package haar

import (
	"fmt"
	"math"
	"math/bits"
)

const (
	maxLevels = 14
	maxSide   = 1 << maxLevels
	// rowPadding keeps rows from being a power of two apart, which would put them all in the same cache sets.
	rowPadding = 8
	// Past unitRange, or its inverse, the unit is folded into the coefficients, long before either can overflow.
	unitRange = 1e60
)

// Field is a function that is constant on each cell of a grid. Coordinates count cells from the lower-left corner.
//
// Any number of goroutines may call Cost and Size at once, while none calls another method.
type Field struct {
	columns, rows int
	// coefficients has the element for x wavelet i and y wavelet j at j*(columns+rowPadding)+i. On each axis 0 is
	// the constant, 1 is the widest wavelet, and the halves of wavelet k hold 2k and 2k+1.
	coefficients []float64
	// unit multiplies all coefficients.
	unit float64
}

// New returns a field of zeros. Columns and rows are powers of two, up to 16384.
func New(columns, rows int) (*Field, error) {
	for _, side := range [...]int{columns, rows} {
		if side < 1 || side > maxSide || bits.OnesCount(uint(side)) != 1 {
			return nil, fmt.Errorf("haar: grid of %d by %d: each side must be a power of two from 1 to %d",
				columns, rows, maxSide)
		}
	}
	return &Field{columns: columns, rows: rows, coefficients: make([]float64, rows*(columns+rowPadding)), unit: 1}, nil
}

// Size returns the arguments of New.
func (f *Field) Size() (columns, rows int) { return f.columns, f.rows }

// Cost is the integral of the field over the part of the rectangle that is on the grid.
// A rectangle with x1 <= x0 or y1 <= y0 costs nothing.
func (f *Field) Cost(x0, y0, x1, y1 float64) float64 {
	var xBuffer, yBuffer expansion
	xs, ys := xBuffer.of(x0, x1, f.columns), yBuffer.of(y0, y1, f.rows)
	sum := 0.0
	// Four rows at a time share the loads of the x terms, and their sums do not wait for each other.
	for ; len(ys) >= 4; ys = ys[4:] {
		a := f.row(ys[0])
		b := f.row(ys[1])
		c := f.row(ys[2])
		d := f.row(ys[3])
		var sumA, sumB, sumC, sumD float64
		for _, x := range xs {
			sumA += a[x.index] * x.product
			sumB += b[x.index] * x.product
			sumC += c[x.index] * x.product
			sumD += d[x.index] * x.product
		}
		sum += (sumA*ys[0].product + sumB*ys[1].product) + (sumC*ys[2].product + sumD*ys[3].product)
	}
	for _, y := range ys {
		row, rowSum := f.row(y), 0.0
		for _, x := range xs {
			rowSum += row[x.index] * x.product
		}
		sum += rowSum * y.product
	}
	return sum * f.unit
}

// Increase adds value to each cell under the rectangle. A partly covered cell rises by its covered share of value.
func (f *Field) Increase(x0, y0, x1, y1, value float64) {
	var xBuffer, yBuffer expansion
	xs, ys := xBuffer.of(x0, x1, f.columns), yBuffer.of(y0, y1, f.rows)
	// An element's squared norm is the area of its support: that of the grid, halved for each level of each axis.
	value /= f.unit * float64(f.columns*f.rows)
	for i, x := range xs {
		xs[i].product *= x.waveletsInLevel()
	}
	for _, y := range ys {
		row, rise := f.row(y), value*y.product*y.waveletsInLevel()
		for _, x := range xs {
			row[x.index] += rise * x.product
		}
	}
}

// Scale multiplies the whole field by factor, in amortised constant time for factors near 1.
func (f *Field) Scale(factor float64) {
	f.unit *= factor
	if size := math.Abs(f.unit); size > 1/unitRange && size < unitRange {
		return
	}
	for i := range f.coefficients {
		f.coefficients[i] *= f.unit
	}
	f.unit = 1
}

// Reset sets the field to zero.
func (f *Field) Reset() {
	clear(f.coefficients)
	f.unit = 1
}

func (f *Field) row(y term) []float64 {
	return f.coefficients[y.index*(f.columns+rowPadding):][:f.columns]
}

// term is the inner product of an interval with one basis element of an axis.
type term struct {
	index   int
	product float64
}

// waveletsInLevel is the number of wavelets that are as wide as the term's, or 1 for the constant.
func (t term) waveletsInLevel() float64 { return float64(int(1) << (bits.Len(uint(t.index|1)) - 1)) }

// expansion has room for the constant and for the wavelets under both ends of an interval.
type expansion [2 * maxLevels]term

// of lists the elements of an axis of the given length that are not orthogonal to the interval from low to high.
func (e *expansion) of(low, high float64, length int) []term {
	width := float64(length)
	if low < 0 {
		low = 0
	}
	if high > width {
		high = width
	}
	if !(low < high) { // also for NaN
		return nil
	}
	e[0] = term{0, high - low}
	count := 1
	// A wavelet's integral up to a point is a tent: the distance from that point to the nearer end of its support.
	lowLeaf, highLeaf := length+int(low), length+min(int(high), length-1)
	half := width / 2
	for shift := uint(bits.TrailingZeros(uint(length))); shift > 0; shift-- {
		i, j := lowLeaf>>(shift&63), highLeaf>>(shift&63)
		lowTent := half - math.Abs(low+width-float64(2*i+1)*half)
		highTent := half - math.Abs(high+width-float64(2*j+1)*half)
		if i == j {
			e[count] = term{i, highTent - lowTent}
			count++
		} else {
			e[count], e[count+1] = term{i, -lowTent}, term{j, highTent}
			count += 2
		}
		half /= 2
	}
	return e[:count]
}
