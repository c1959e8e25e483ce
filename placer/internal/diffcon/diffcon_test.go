package diffcon

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/internal/num"
)

const nodes, limit = 3, 8

// eachSolution visits the positions from 0 to limit-1 that obey the arcs.
func eachSolution(arcs []Arc, visit func(pos [nodes]int64)) {
	for k := range int64(limit * limit * limit) {
		pos := [nodes]int64{k % limit, k / limit % limit, k / limit / limit}
		if !slices.ContainsFunc(arcs, func(a Arc) bool { return pos[a.To]-pos[a.From] < a.Gap }) {
			visit(pos)
		}
	}
}

func TestFeasibilityAndLeastDisplacementEqualBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g, anchors := NewGraph(nodes), make([]int64, nodes)
		for node := range nodes {
			g.SetNode(node, NewLattice(1, []int64{0}), 0, limit-1)
			anchors[node] = random.Int64N(limit)
		}
		var arcs []Arc
		for range 5 {
			from := random.IntN(nodes)
			a := Arc{from, (from + 1 + random.IntN(nodes-1)) % nodes, random.Int64N(8) - 3}
			feasible := false
			eachSolution(append(arcs, a), func([nodes]int64) { feasible = true })
			if g.Add(a) != feasible {
				t.Fatalf("adding %v to %v: want %v", a, arcs, feasible)
			}
			if feasible {
				arcs = append(arcs, a)
			}
		}
		g.Remove(0)
		arcs = arcs[1:]
		cost := func(pos [nodes]int64) int64 {
			return num.Abs(pos[0]-anchors[0]) + num.Abs(pos[1]-anchors[1]) + num.Abs(pos[2]-anchors[2])
		}
		p := g.Program(anchors)
		p.Solve(t.Context())
		var got [nodes]int64
		g.Round(p, nodes, func(node int, position int64) { got[node] = position })
		least, obeys := int64(math.MaxInt64), false
		eachSolution(arcs, func(pos [nodes]int64) {
			least = min(least, cost(pos))
			obeys = obeys || pos == got
		})
		if !obeys || cost(got) != least {
			t.Fatalf("arcs %v, anchors %v: got %v, want a solution of cost %d", arcs, anchors, got, least)
		}
	}
}

func TestAFailedTryRestoresLatticesAndBounds(t *testing.T) {
	g := NewGraph(1)
	g.SetNode(0, NewLattice(1, []int64{0}), 1, 20)
	g.Try(func() bool {
		if !g.Confine(0, NewLattice(10, []int64{3, 4})) || g.Earliest(0) != 3 || g.Latest(0) != 14 {
			t.Errorf("confined to %d..%d, want 3..14", g.Earliest(0), g.Latest(0))
		}
		return false
	})
	if g.Earliest(0) != 1 || g.Latest(0) != 20 || !g.Lattice(0).Has(5) {
		t.Errorf("restored to %d..%d, want all of 1..20", g.Earliest(0), g.Latest(0))
	}
}
