package cluster

import (
	"slices"
)

// Site is where a cluster stood in two independent placements, as x, y, x, y. Clusters that are close in both belong
// together even with no net between them, like the bits of a memory's data path. Clusters that are far apart do not,
// even if nets join them.
type Site [4]float32

const (
	// A cluster may join this many clusters before and after it on the Z-order curve, even without a common net.
	curveNeighbours = 3
	// Each of those counts as connected by this net weight.
	neighbourWeight = 2
)

func (s *Site) squaredDistance(t *Site) float32 {
	var sum float32
	for i := range s {
		sum += (s[i] - t[i]) * (s[i] - t[i])
	}
	return sum
}

// curveOrder sorts the sites along a Z-order curve. rank is each site's index in order.
func curveOrder(sites []Site) (order, rank []int32) {
	var extent float32
	for _, s := range sites {
		extent = max(extent, s[0], s[1], s[2], s[3])
	}
	// A key has the four coordinates, 8 bits each and interleaved, above the index of the site.
	keys := make([]uint64, len(sites))
	for c, s := range sites {
		for axis, v := range s {
			step := uint64(max(v, 0) / extent * 255)
			for bit := range 8 {
				keys[c] |= step >> bit & 1 << (32 + 4*bit + axis)
			}
		}
		keys[c] |= uint64(c)
	}
	slices.Sort(keys)
	order = make([]int32, len(sites))
	rank = make([]int32, len(sites))
	for i, key := range keys {
		order[i], rank[int32(key)] = int32(key), int32(i)
	}
	return order, rank
}

// mergeSites is the area-weighted mean site of each of the count new clusters. Cluster c goes into parent[c].
func mergeSites(sites []Site, area []float32, parent []int32, count int) []Site {
	if sites == nil {
		return nil
	}
	merged := make([]Site, count)
	total := make([]float32, count)
	for c, p := range parent {
		total[p] += area[c]
		for axis, v := range sites[c] {
			merged[p][axis] += (v - merged[p][axis]) * (area[c] / total[p])
		}
	}
	return merged
}
