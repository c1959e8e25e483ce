package swell

import (
	"math"
	"testing"
)

func TestCellsTakeTheMeanAreaForEachPinWithinBounds(t *testing.T) {
	// There are 20 pins on an area of 400.
	each, swollen, own := Areas([]Cell{{10, 10}, {10, 10}, {10, 10}, {10, 10}}, []int32{2, 3, 6, 9})
	for i, want := range []float64{100, 90.25, 120, 144} {
		if math.Abs(each[i]-want) > 1e-9 {
			t.Errorf("cell %d takes %g, want %g", i, each[i], want)
		}
	}
	if own != 400 || math.Abs(swollen-454.25) > 1e-9 {
		t.Errorf("the sums are %g and, swollen, %g", own, swollen)
	}
}
