package cluster

import (
	"math/rand/v2"
	"testing"

	"dualplace/placer/internal/netlist"
)

func unitCells(count int) *netlist.Netlist {
	n := &netlist.Netlist{Area: make([]float32, count), Inside: make([]float32, count), Start: []int32{0}}
	for c := range n.Area {
		n.Area[c] = 1
	}
	return n
}

func TestModulesAreFoundInAShuffledNetlist(t *testing.T) {
	const modules, size = 16, 100
	rng := rand.New(rand.NewPCG(1, 1))
	n, cellAt := unitCells(modules*size), rng.Perm(modules*size)
	for i := range 4 * modules * size {
		a, b := i%modules, i%modules
		if i%101 == 0 {
			b = rng.IntN(modules)
		}
		n.Pins = append(n.Pins, int32(cellAt[a*size+rng.IntN(size)]), int32(cellAt[b*size+rng.IntN(size)]))
		n.Start, n.Nets = append(n.Start, int32(len(n.Pins))), append(n.Nets, netlist.Net{Weight: 1, Count: 1})
	}
	coarse, owner := Coarsen(t.Context(), n, 100, 0, nil, rng)
	members, area := make([][modules]int, len(coarse.Area)), float32(0)
	for i, cell := range cellAt {
		members[owner[cell]][i/size]++
	}
	pure := 0
	for c, counts := range members {
		most := 0
		for _, count := range counts {
			most = max(most, count)
		}
		pure, area = pure+most, area+coarse.Area[c]
	}
	if len(coarse.Area) > 120 || area != modules*size || pure < modules*size*9/10 {
		t.Errorf("%d clusters of area %v; %d cells are with their module", len(coarse.Area), area, pure)
	}
}

func TestClustersThatPartInOnePlacementStayApart(t *testing.T) {
	n, sites := unitCells(400), make([]Site, 400)
	for c := range sites {
		sites[c] = Site{float32(c / 20), float32(c % 20), float32(c/20 + c%2*500), float32(c % 20)}
	}
	coarse, owner := Coarsen(t.Context(), n, 50, 0, sites, rand.New(rand.NewPCG(1, 1)))
	side := map[int32]int{}
	for c, o := range owner {
		if s, seen := side[o]; seen && s != c%2 {
			t.Fatalf("cluster %d has cells of both sides", o)
		}
		side[o] = c % 2
	}
	if len(coarse.Area) > 60 {
		t.Errorf("%d clusters are left", len(coarse.Area))
	}
}
