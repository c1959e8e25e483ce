package cluster

import (
	"context"
	"math/rand/v2"

	"dualplace/placer/internal/netlist"
)

const (
	// Nets with more pins than this say little about which cells belong together, and are ignored when neighbours are
	// rated.
	maxRatedPins = 24
	// A pass stops when this share of the clusters is left. Higher: more careful merges; lower: fewer passes.
	shrink = 0.55
	// No cluster grows past maxOversize times the mean area of the wanted number of clusters. Higher: fewer nets cut;
	// lower: more even clusters.
	maxOversize = 4
)

// Coarsen merges the clusters of n until about count are left, or ctx ends. It returns the new netlist and each old
// cluster's index in it. Anchors closer than mergeDistance are merged too. sites may be nil.
func Coarsen(ctx context.Context, n *netlist.Netlist, count int, mergeDistance float32, sites []Site, rng *rand.Rand) (*netlist.Netlist, []int32) {
	owner := make([]int32, len(n.Area))
	var total float64
	for c, area := range n.Area {
		owner[c] = int32(c)
		total += float64(area)
	}
	maxArea := maxOversize * float32(total) / float32(max(count, 1))
	for len(n.Area) > count+count/16 && ctx.Err() == nil {
		before := len(n.Area)
		parent, remaining := pass(n, max(count, int(shrink*float32(before))), maxArea, sites, rng)
		sites = mergeSites(sites, n.Area, parent, remaining)
		for c, o := range owner {
			owner[c] = parent[o]
		}
		n = n.Contract(parent, remaining, 0)
		// A pass that merges 5% or less shows that the rest cannot merge.
		if remaining > before-before/20-1 {
			break
		}
	}
	return MergeAnchors(n, mergeDistance), owner
}

// MergeAnchors leaves the clusters as they are, and merges the anchors that are closer than mergeDistance.
func MergeAnchors(n *netlist.Netlist, mergeDistance float32) *netlist.Netlist {
	same := make([]int32, len(n.Area))
	for c := range same {
		same[c] = int32(c)
	}
	return n.Contract(same, len(same), mergeDistance)
}

// incidence lists the nets of 2 to maxRatedPins pins on each cluster: cluster c has nets[start[c]:start[c+1]].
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
