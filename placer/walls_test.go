package placer

import (
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/sample"
)

// cutOffShare is the share of the cells that lie apart from the largest pool of them.
func cutOffShare(p Problem, cells []geom.Point) float64 {
	const bins = 40
	counts := map[[2]int64]int{}
	for _, at := range cells {
		counts[[2]int64{at.X * bins / p.Core.X1, at.Y * bins / p.Core.Y1}]++
	}
	// A few cells in the gaps between the macros join no pools.
	const fewest = 8
	var drain func(bin [2]int64) int
	drain = func(bin [2]int64) int {
		count := counts[bin]
		delete(counts, bin)
		if count < fewest {
			return count
		}
		x, y := bin[0], bin[1]
		return count + drain([2]int64{x - 1, y}) + drain([2]int64{x + 1, y}) + drain([2]int64{x, y - 1}) + drain([2]int64{x, y + 1})
	}
	largest := 0
	for x := range int64(bins) {
		for y := range int64(bins) {
			largest = max(largest, drain([2]int64{x, y}))
		}
	}
	return 1 - float64(largest)/float64(len(cells))
}

func TestNoCellsAreWalledOff(t *testing.T) {
	const tolerated = 0.05
	p := *sample.Cache()
	var wall []geom.Placement
	for i := range int64(len(p.Macros)) {
		wall = append(wall, geom.Placement{X: 110_000 + 70_000*(i/13), Y: 8000 + 48_000*(i%13)})
	}
	if share := cutOffShare(p, mustEvaluate(t, p, wall).Cells); share <= tolerated {
		t.Fatalf("a wall across the centre cuts off only %.0f%% of the cells, so the measure is blind", 100*share)
	}
	if share := cutOffShare(p, mustPlace(t, p, Options{Effort: 3}).Estimate.Cells); share > tolerated {
		t.Errorf("%.0f%% of the cells are cut off", 100*share)
	}
}
