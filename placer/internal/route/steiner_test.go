package route

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Workspaces come from a pool, so a tree that depends on their past makes placements differ from run to run.
func TestATreeIsTheSameInANewAndAUsedWorkspace(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var used steiner
	for range 200 {
		pins := make([]Point, 2+rng.IntN(largestTree-1))
		for i := range pins {
			pins[i] = Point{float32(rng.IntN(100)), float32(rng.IntN(100))}
		}
		if fresh, reused := new(steiner).tree(pins), used.tree(pins); !slices.Equal(fresh, reused) {
			t.Fatalf("for the pins %v, a new workspace gives %v, and a used one %v", pins, fresh, reused)
		}
	}
}
