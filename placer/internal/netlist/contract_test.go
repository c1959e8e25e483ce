package netlist

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestContractingKeepsTheLengthOfALayoutWhoseGroupsStandTogether(t *testing.T) {
	const clusters, groups = 60, 6
	rng := rand.New(rand.NewPCG(1, 1))
	point := func() Vec { return Vec{rng.Float32() * 100, rng.Float32() * 100} }
	n := &Netlist{Area: make([]float32, clusters), Inside: make([]float32, clusters), Start: []int32{0}}
	n.Anchors = []Anchor{{point(), Fixed}, {Vec{3, 4}, 0}, {Vec{3, 4}, 0}}
	for range 500 {
		for range 2 + rng.IntN(2) {
			n.Pins = append(n.Pins, rng.Int32N(clusters+3))
		}
		n.Start, n.Nets = append(n.Start, int32(len(n.Pins))), append(n.Nets, Net{Weight: rng.Float32(), Count: 1})
	}
	coarse := &Layout{Macros: []Pose{{point(), 5}}}
	for range groups {
		coarse.Clusters = append(coarse.Clusters, point())
	}
	fine, parent := &Layout{Macros: coarse.Macros}, make([]int32, clusters)
	for c := range parent {
		parent[c] = int32(c % groups)
		fine.Clusters = append(fine.Clusters, coarse.Clusters[c%groups])
	}
	merged := n.Contract(parent, groups, 0).Sorted(3)
	wantWeighted, wantPlain := n.Length(fine)
	weighted, plain := merged.Length(coarse)
	if math.Abs(weighted-wantWeighted) > 0.1 || math.Abs(plain-wantPlain) > 0.1 || len(merged.Nets) > 84 || len(merged.Anchors) != 2 {
		t.Errorf("%d nets, %d anchors, lengths %v and %v; want %v and %v", len(merged.Nets), len(merged.Anchors), weighted, plain, wantWeighted, wantPlain)
	}
}
