package num

import "testing"

func TestRoundingBracketsEveryNumberByOneStep(t *testing.T) {
	for v := int64(-20); v <= 20; v++ {
		for step := int64(1); step <= 7; step++ {
			low, high := FloorTo(v, step), CeilTo(v, step)
			if low%step != 0 || high%step != 0 || low > v || high < v || v-low >= step || high-v >= step || low+Mod(v, step) != v {
				t.Fatalf("%d in steps of %d lies between %d and %d", v, step, low, high)
			}
		}
		if want := max(v, -v); Abs(v) != want || Abs32(float32(v)) != float32(want) {
			t.Fatalf("the absolute value of %d is not %d", v, want)
		}
	}
}

func TestGCDIsTheGreatestDivisorOfBoth(t *testing.T) {
	for _, c := range [][3]int64{{12, 18, 6}, {7, 0, 7}, {0, 7, 7}, {280, 380, 20}, {9, 10, 1}} {
		if got := GCD(c[0], c[1]); got != c[2] {
			t.Errorf("GCD(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}
