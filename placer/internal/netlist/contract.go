package netlist

import (
	"math"
	"math/bits"
	"slices"
)

// insideSpan is the estimated length of a net that lies within one cluster, as a share of the cluster's side.
const insideSpan = 0.6

// Contract returns the netlist in which cluster c is merged into the new cluster parent[c]. There are count new
// clusters. Anchors of one macro, and fixed ones, become one if they share a square of side mergeDistance. Nets that
// then join the same points are merged.
func (n *Netlist) Contract(parent []int32, count int, mergeDistance float32) *Netlist {
	out := &Netlist{Floor: n.Floor, Area: make([]float32, count), Inside: make([]float32, count)}
	for c, p := range parent {
		out.Area[p] += n.Area[c]
		out.Inside[p] += n.Inside[c]
	}
	rename := append(make([]int32, 0, len(parent)+len(n.Anchors)), parent...)
	out.Anchors, rename = mergeAnchors(n.Anchors, mergeDistance, int32(count), rename)
	out.PseudoNets = mergePseudoNets(n.PseudoNets, parent)

	out.Start = append(make([]int32, 0, len(n.Start)), 0)
	out.Pins = make([]int32, 0, len(n.Pins))
	out.Nets = make([]Net, 0, len(n.Nets))
	// seenIn has the last net, from 1, that each new pin was added to. table is the hash table of finishNet.
	seenIn := make([]int32, count+len(out.Anchors))
	table := make([]int32, 2<<bits.Len(uint(len(n.Nets))))
	for index, net := range n.Nets {
		first := len(out.Pins)
		for _, pin := range n.PinsOf(index) {
			pin = rename[pin]
			if seenIn[pin] != int32(index+1) {
				seenIn[pin] = int32(index + 1)
				out.Pins = append(out.Pins, pin)
			}
		}
		// A net with one pin left, and no unplaced IO pin (Free), is dropped. If that pin is a cluster, the estimated
		// length of the Count design nets that it stands for is added to the wirelength inside the cluster.
		if len(out.Pins) == first+1 && !net.Free {
			if pin := out.Pins[first]; int(pin) < count {
				out.Inside[pin] += net.Count * insideSpan * float32(math.Sqrt(float64(out.Area[pin])))
			}
			out.Pins = out.Pins[:first]
			continue
		}
		out.finishNet(net, table)
	}
	return out
}

// finishNet makes a net of the pins added since the last net. If the hash table finds a net with the same pins, that
// one gets the weight instead.
func (n *Netlist) finishNet(net Net, table []int32) {
	first := n.Start[len(n.Nets)]
	pins := n.Pins[first:]
	slices.Sort(pins)
	var hash uint64
	for _, pin := range pins {
		hash = (hash + uint64(pin) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	slot := int(hash & uint64(len(table)-1))
	for ; table[slot] != 0; slot = (slot + 1) & (len(table) - 1) {
		if duplicate := int(table[slot] - 1); n.Nets[duplicate].Free == net.Free && slices.Equal(n.PinsOf(duplicate), pins) {
			n.Nets[duplicate].Weight += net.Weight
			n.Nets[duplicate].Count += net.Count
			n.Pins = n.Pins[:first]
			return
		}
	}
	n.Nets = append(n.Nets, net)
	n.Start = append(n.Start, int32(len(n.Pins)))
	table[slot] = int32(len(n.Nets))
}

// mergeAnchors replaces close anchors by their mean. It appends each anchor's new pin number, counted from base, to
// rename.
func mergeAnchors(anchors []Anchor, mergeDistance float32, base int32, rename []int32) ([]Anchor, []int32) {
	var merged []Anchor
	var members []float32
	index := map[Anchor]int32{}
	for _, a := range anchors {
		key := a
		if mergeDistance > 0 {
			key.Vec = Vec{float32(math.Round(float64(a.X / mergeDistance))), float32(math.Round(float64(a.Y / mergeDistance)))}
		}
		i, ok := index[key]
		if !ok {
			i = int32(len(merged))
			index[key] = i
			merged = append(merged, a)
			members = append(members, 0)
		}
		members[i]++
		merged[i].X += (a.X - merged[i].X) / members[i]
		merged[i].Y += (a.Y - merged[i].Y) / members[i]
		rename = append(rename, base+i)
	}
	return merged, rename
}

// mergePseudoNets adds up the pseudo-nets that join the same new cluster, or macro, to the same guide or fence.
func mergePseudoNets(pseudoNets []PseudoNet, parent []int32) []PseudoNet {
	var merged []PseudoNet
	index := map[PseudoNet]int{}
	for _, pseudoNet := range pseudoNets {
		key := PseudoNet{Index: pseudoNet.Index, Zone: pseudoNet.Zone, OnMacro: pseudoNet.OnMacro}
		if !pseudoNet.OnMacro {
			key.Index = parent[pseudoNet.Index]
		}
		i, ok := index[key]
		if !ok {
			i = len(merged)
			index[key] = i
			merged = append(merged, key)
		}
		merged[i].Weight += pseudoNet.Weight
	}
	return merged
}

// Sorted returns the netlist without its nets of more than maxPins pins, and the others in the order that is quickest to
// loop over: by the block of clusters that they start in, which then stays in the cache, and there by size.
func (n *Netlist) Sorted(maxPins int) *Netlist {
	const blockSize = 4096
	var order []uint64
	total := 0
	for net := range n.Nets {
		if size := len(n.PinsOf(net)); size <= maxPins {
			// The sort key packs the block, 12 bits of size, and 32 bits of net index.
			block := uint64(n.PinsOf(net)[0]) / blockSize
			order = append(order, block<<44|uint64(min(size, 1<<12-1))<<32|uint64(net))
			total += size
		}
	}
	slices.Sort(order)
	out := *n
	out.Start = make([]int32, 1, len(order)+1)
	out.Pins = make([]int32, 0, total)
	out.Nets = make([]Net, 0, len(order))
	for _, key := range order {
		net := int(uint32(key))
		out.Pins = append(out.Pins, n.PinsOf(net)...)
		out.Start = append(out.Start, int32(len(out.Pins)))
		out.Nets = append(out.Nets, n.Nets[net])
	}
	return &out
}
