package assign

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

func TestMatchingEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		n := 1 + round%6
		cost := make([]float32, n*n)
		for i := range cost {
			cost[i] = float32(rng.IntN(20) - 5)
		}
		total := func(columns []int) (sum float32) {
			for row, column := range columns {
				sum += cost[row*n+column]
			}
			return sum
		}
		least := float32(math.MaxFloat32)
		for _, columns := range combin.Permutations(n, n) {
			least = min(least, total(columns))
		}
		columns, used := Solve(cost, n), map[int]bool{}
		for _, column := range columns {
			used[column] = true
		}
		if len(used) != n || total(columns) != least {
			t.Fatalf("costs %v: got %v at %v, the best is %v", cost, columns, total(columns), least)
		}
	}
}

func TestSpareColumnsAreTheDearest(t *testing.T) {
	if got := Solve([]float32{1, 2, 9, 1, 9, 3}, 3); len(got) != 2 || got[0] != 1 || got[1] != 0 {
		t.Errorf("got %v", got)
	}
}
