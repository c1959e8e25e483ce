// Package cluster coarsens a netlist by its connections, and by positions where it has them. Names play no part.
//
// It is the first-choice scheme of Karypis and Kumar's multilevel hypergraph partitioning: each cluster in turn
// joins the neighbour with the most shared wire for their joint area, and the netlist is contracted after each pass.
package cluster

import (
	"context"
	"math/rand/v2"

	"dualplace/placer/internal/netlist"
)

const (
	// Nets with more pins than this say little of which cells belong together.
	maxRatedPins = 24
	// The share of the clusters that a pass leaves.
	shrink = 0.55
	// No cluster grows past this many times the mean area that is asked for.
	maxOversize = 4
)

// Coarsen merges the clusters of n until about count are left, or ctx ends. It returns the new netlist and each old
// cluster's place in it. Anchors closer than grain are merged too. sites may be nil.
func Coarsen(ctx context.Context, n *netlist.Netlist, count int, grain float32, sites []Site, rng *rand.Rand) (*netlist.Netlist, []int32) {
	owner := make([]int32, len(n.Area))
	var total float64
	for c, area := range n.Area {
		owner[c] = int32(c)
		total += float64(area)
	}
	limit := maxOversize * float32(total) / float32(max(count, 1))
	for len(n.Area) > count+count/16 && ctx.Err() == nil {
		before := len(n.Area)
		parent, left := pass(n, max(count, int(shrink*float32(before))), limit, sites, rng)
		sites = mergeSites(sites, n.Area, parent, left)
		for c, o := range owner {
			owner[c] = parent[o]
		}
		n = n.Contract(parent, left, 0)
		if left > before-before/20-1 {
			break
		}
	}
	return MergeAnchors(n, grain), owner
}

// MergeAnchors leaves the clusters as they are, and merges the anchors that are closer than grain.
func MergeAnchors(n *netlist.Netlist, grain float32) *netlist.Netlist {
	same := make([]int32, len(n.Area))
	for c := range same {
		same[c] = int32(c)
	}
	return n.Contract(same, len(same), grain)
}

// incidence lists the rated nets of each cluster.
func incidence(n *netlist.Netlist) (start, nets []int32) {
	start = make([]int32, len(n.Area)+2)
	each := func(visit func(cluster int32, net int)) {
		for net := range n.Nets {
			if pins := n.PinsOf(net); len(pins) > 1 && len(pins) <= maxRatedPins {
				for _, pin := range pins {
					if int(pin) < len(n.Area) {
						visit(pin, net)
					}
				}
			}
		}
	}
	each(func(cluster int32, _ int) { start[cluster+2]++ })
	for c := range n.Area {
		start[c+2] += start[c+1]
	}
	nets = make([]int32, start[len(start)-1])
	each(func(cluster int32, net int) {
		nets[start[cluster+1]] = int32(net)
		start[cluster+1]++
	})
	return start, nets
}
