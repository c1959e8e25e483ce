package cluster

import (
	"slices"
)

// Site is where a cluster stood in two independent placements, as x, y, x, y. Clusters that are close in both belong
// together even with no net between them, as the bits of a memory's data path do; those far apart do not, whatever
// joins them.
type Site [4]float32

const (
	curveReach = 3 // neighbours each way along the curve that a cluster may join
	nearBond   = 2 // the bond of such neighbours, in nets
)

func (s *Site) squaredDistance(t *Site) float32 {
	var sum float32
	for i := range s {
		sum += (s[i] - t[i]) * (s[i] - t[i])
	}
	return sum
}

// curveOrder sorts the sites along a Z-order curve.
func curveOrder(sites []Site) (order, rank []int32) {
	var extent float32
	for _, s := range sites {
		extent = max(extent, s[0], s[1], s[2], s[3])
	}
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
	order, rank = make([]int32, len(sites)), make([]int32, len(sites))
	for i, key := range keys {
		order[i], rank[int32(key)] = int32(key), int32(i)
	}
	return order, rank
}

// mergeSites is the centre of area of each group.
func mergeSites(sites []Site, area []float32, parent []int32, count int) []Site {
	if sites == nil {
		return nil
	}
	merged, total := make([]Site, count), make([]float32, count)
	for c, p := range parent {
		total[p] += area[c]
		for axis, v := range sites[c] {
			merged[p][axis] += (v - merged[p][axis]) * (area[c] / total[p])
		}
	}
	return merged
}
