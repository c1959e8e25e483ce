package cluster

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"dualplace/placer/internal/netlist"
)

// merger is the state of one pass. A group is named by its leader, the cluster that the others joined.
type merger struct {
	// start and nets are the result of incidence. leader has each cluster's leader, and area each group's area.
	n           *netlist.Netlist
	start, nets []int32
	maxArea     float32
	leader      []int32
	area        []float32
	// connectivity is the net weight between the cluster being rated and each group. neighbours lists the groups where
	// it is not 0.
	connectivity []float32
	neighbours   []int32
	// With sites, order lists the clusters along a curve through them, and rank is each one's place in it.
	sites       []Site
	order, rank []int32
}

// pass merges clusters, the best rated first, until only target are left or each has had its turn. parent has each
// cluster's new index, and count is the number of new clusters.
func pass(n *netlist.Netlist, target int, maxArea float32, sites []Site, rng *rand.Rand) (parent []int32, count int) {
	count = len(n.Area)
	m := merger{n: n, maxArea: maxArea, leader: make([]int32, count), area: slices.Clone(n.Area), connectivity: make([]float32, count)}
	m.sites = sites
	m.order, m.rank = curveOrder(sites)
	m.start, m.nets = incidence(n)
	for c := range m.leader {
		m.leader[c] = int32(c)
	}
	type turn struct {
		cluster int32
		rating  float32
	}
	turns := make([]turn, count)
	for c := range turns {
		_, rating := m.partner(int32(c))
		// The noise breaks ties, which the order of the input would otherwise decide.
		turns[c] = turn{int32(c), rating * (1 + rng.Float32()/16)}
	}
	slices.SortFunc(turns, func(a, b turn) int { return cmp.Compare(b.rating, a.rating) })

	joined := make([]bool, count)
	unconnected := int32(-1)
	for _, t := range turns {
		c := t.cluster
		if count <= target {
			break
		}
		if joined[c] {
			continue
		}
		to, _ := m.partner(c)
		if len(m.neighbours) == 0 {
			// Clusters with no neighbour at all only take up room, so they are merged with each other.
			if unconnected < 0 || m.area[unconnected]+m.area[c] > maxArea {
				unconnected = c
				continue
			}
			to = unconnected
		}
		if to >= 0 {
			m.leader[c], joined[to] = to, true
			m.area[to] += m.area[c]
			count--
		}
	}
	return m.number(), count
}

// partner is the group with the best rating for cluster c, or -1. The rating is connectivity per joint area, and
// with sites it falls with the fourth power of their distance.
func (m *merger) partner(c int32) (best int32, rating float32) {
	m.neighbours = m.neighbours[:0]
	for _, net := range m.nets[m.start[c]:m.start[c+1]] {
		pins := m.n.PinsOf(int(net))
		share := m.n.Nets[net].Weight / float32(len(pins)-1)
		for _, pin := range pins {
			if pin != c && int(pin) < len(m.leader) {
				m.connect(pin, share)
			}
		}
	}
	if m.sites != nil {
		for _, near := range m.order[max(m.rank[c]-curveNeighbours, 0):min(int(m.rank[c])+curveNeighbours+1, len(m.order))] {
			if near != c {
				m.connect(near, neighbourWeight)
			}
		}
	}
	best = -1
	for _, group := range m.neighbours {
		area := m.area[c] + m.area[group]
		r := m.connectivity[group] / area
		if m.sites != nil {
			d := area + m.sites[c].squaredDistance(&m.sites[group])
			r *= area / (d * d)
		}
		if r > rating && area <= m.maxArea {
			best, rating = group, r
		}
		m.connectivity[group] = 0
	}
	return best, rating
}

// connect adds net weight between the cluster being rated and a neighbour's group.
func (m *merger) connect(neighbour int32, share float32) {
	group := m.leader[neighbour]
	if m.connectivity[group] == 0 {
		m.neighbours = append(m.neighbours, group)
	}
	m.connectivity[group] += share
}

// number gives the groups consecutive numbers.
func (m *merger) number() []int32 {
	parent := make([]int32, len(m.leader))
	next := int32(0)
	for c, leader := range m.leader {
		if int(leader) == c {
			parent[c] = next
			next++
		}
	}
	for c, leader := range m.leader {
		parent[c] = parent[leader]
	}
	return parent
}
