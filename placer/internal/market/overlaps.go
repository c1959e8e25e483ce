package market

import (
	"math/bits"

	"dualplace/placer/internal/netlist"
)

// slabs is the number of strips on each axis. Higher: fewer false neighbours; lower: cheaper moves.
const slabs = 128

// overlapIndex finds the footprints and obstacles near a box. Each axis is cut into slabs, and each slab has two bit
// sets: the boxes that start in or before it, and those that end in or after it. A query is then four ANDs for every
// 64 boxes.
type overlapIndex struct {
	// boxes has the macros' footprints, then all that they must keep out of.
	boxes []box
	// words is the length of one bit set, in 64-bit words.
	words int
	// scale converts a position to slabs.
	scale                 vec
	startedBy, endingFrom [2][]uint64
	// spans is the first and last slab of each box on each axis.
	spans [][2][2]int32
	// ignored is, for each macro, the set of itself and its own fences.
	ignored []uint64
	// found is the reused result of near.
	found []int32
}

func newOverlapIndex(n *netlist.Netlist) overlapIndex {
	index := overlapIndex{boxes: make([]box, len(n.Macros)), scale: vec{X: slabs / n.Size.X, Y: slabs / n.Size.Y}}
	for _, o := range n.Obstacles {
		if o.Hard {
			index.boxes = append(index.boxes, o.Box)
		}
	}
	firstOfZone := make([]int, len(n.Zones)+1)
	for z, zone := range n.Zones {
		firstOfZone[z] = len(index.boxes)
		if zone.Fence {
			index.boxes = append(index.boxes, zone.Boxes...)
		}
	}
	firstOfZone[len(n.Zones)] = len(index.boxes)

	index.words = (len(index.boxes) + 63) / 64
	for axis := range 2 {
		index.startedBy[axis] = make([]uint64, slabs*index.words)
		index.endingFrom[axis] = make([]uint64, slabs*index.words)
	}
	index.spans = make([][2][2]int32, len(index.boxes))
	for i, b := range index.boxes {
		index.spans[i] = [2][2]int32{{slabs, -1}, {slabs, -1}}
		index.move(i, b)
	}
	index.ignored = make([]uint64, len(n.Macros)*index.words)
	ignore := func(macro, i int) { index.ignored[macro*index.words+i/64] |= 1 << (i % 64) }
	for macro := range n.Macros {
		ignore(macro, macro)
	}
	for _, pseudoNet := range n.PseudoNets {
		for i := firstOfZone[pseudoNet.Zone]; pseudoNet.OnMacro && i < firstOfZone[pseudoNet.Zone+1]; i++ {
			ignore(int(pseudoNet.Index), i)
		}
	}
	return index
}

func slabOf(v float32) int32 { return min(max(int32(v), 0), slabs-1) }

// move sets box i to b.
func (index *overlapIndex) move(i int, b box) {
	index.boxes[i] = b
	spans := [2][2]int32{
		{slabOf(b.X0 * index.scale.X), slabOf(b.X1 * index.scale.X)},
		{slabOf(b.Y0 * index.scale.Y), slabOf(b.Y1 * index.scale.Y)},
	}
	for axis, now := range spans {
		before := index.spans[i][axis]
		index.toggle(index.startedBy[axis], i, before[0], now[0])
		index.toggle(index.endingFrom[axis], i, before[1]+1, now[1]+1)
	}
	index.spans[i] = spans
}

// toggle flips box i's bit in the slabs from the lesser of a and b up to the greater.
func (index *overlapIndex) toggle(sets []uint64, i int, a, b int32) {
	for slab := min(a, b); slab < max(a, b); slab++ {
		sets[int(slab)*index.words+i>>6] ^= 1 << (i & 63)
	}
}

// near lists the boxes that share a slab with b on both axes and matter to the macro, until the next call.
func (index *overlapIndex) near(macro int, b box) []int32 {
	ignored := index.ignored[macro*index.words:][:index.words]
	left := index.startedBy[0][int(slabOf(b.X1*index.scale.X))*index.words:][:len(ignored)]
	right := index.endingFrom[0][int(slabOf(b.X0*index.scale.X))*index.words:][:len(ignored)]
	below := index.startedBy[1][int(slabOf(b.Y1*index.scale.Y))*index.words:][:len(ignored)]
	above := index.endingFrom[1][int(slabOf(b.Y0*index.scale.Y))*index.words:][:len(ignored)]
	found := index.found[:0]
	for w, skip := range ignored {
		for set := left[w] & right[w] & below[w] & above[w] &^ skip; set != 0; set &= set - 1 {
			found = append(found, int32(w<<6+bits.TrailingZeros64(set)))
		}
	}
	index.found = found
	return found
}

// overlap sums the area and the half perimeter of the macro's overlaps, if its footprint were b.
func (index *overlapIndex) overlap(macro int, b box) (area, halfPerimeter float32) {
	for _, j := range index.near(macro, b) {
		common := b.Intersect(index.boxes[j])
		if w, h := common.X1-common.X0, common.Y1-common.Y0; w > 0 && h > 0 {
			area += w * h
			halfPerimeter += w + h
		}
	}
	return area, halfPerimeter
}
