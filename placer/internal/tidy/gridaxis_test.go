package tidy

import (
	"slices"
	"testing"

	"dualplace/internal/num"
)

func wantLines(t *testing.T, got []float32, want ...float32) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return num.Abs32(a-b) < 0.25 }) {
		t.Errorf("got lines at %v, want %v", got, want)
	}
}

var hundred = gridAxis{low: 0, high: 100, pitch: 10}

func TestLinesFollowColumnsWithAChannelBetweenPairs(t *testing.T) {
	wantLines(t, hundred.nearest([]float32{19, 21, 29, 31, 44, 46, 54, 56}), 20, 30, 45, 55)
}

func TestCrowdedLinesMoveApartAndStayInRange(t *testing.T) {
	lines := []float32{1, 3, 50, 52}
	hundred.enforcePitch(lines, []float32{1, 1, 3, 1})
	wantLines(t, lines, 0, 10, 48, 58)
}

func TestLikeGapsBecomeEvenAndAChannelStays(t *testing.T) {
	lines := []float32{20, 32, 46, 76}
	hundred.equaliseGaps(lines, 1, 4)
	wantLines(t, lines, 20, 33, 46, 76)
}

func TestSlitsCloseAndTheChannelGetsTheirRoom(t *testing.T) {
	lines := []float32{2, 12.5, 23, 60}
	hundred.equaliseGaps(lines, 1, 4)
	wantLines(t, lines, 0, 10, 20, 60)
}
