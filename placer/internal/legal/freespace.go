package legal

// freeSpace is a region kept as the list of its maximal rectangles.
type freeSpace struct {
	boxes []box
	// Rectangles narrower or lower than least are dropped.
	least vec
	// pieces and touching are scratch space.
	pieces, touching []box
}

// take removes a box from the region.
func (fs *freeSpace) take(taken box) {
	kept, pieces, touching := fs.boxes[:0], fs.pieces[:0], fs.touching[:0]
	around := taken.grow(1, 1)
	for _, free := range fs.boxes {
		if !free.overlaps(&taken) {
			kept = append(kept, free)
			if free.overlaps(&around) {
				touching = append(touching, free)
			}
			continue
		}
		for axis := range 2 {
			below, above := free, free
			below.hi[axis], above.lo[axis] = taken.lo[axis], taken.hi[axis]
			for _, piece := range [...]box{below, above} {
				if piece.size()[axis] >= max(fs.least[axis], 1) {
					pieces = append(pieces, piece)
				}
			}
		}
	}
	// Each piece touches what was taken, so only rectangles that do so too can contain it.
	for k := range pieces {
		if !anyContains(touching, &pieces[k]) && !anyContains(pieces[k+1:], &pieces[k]) {
			kept = append(kept, pieces[k])
			touching = append(touching, pieces[k])
		}
	}
	fs.boxes, fs.pieces, fs.touching = kept, pieces, touching
}

func anyContains(boxes []box, b *box) bool {
	for k := range boxes {
		if boxes[k].contains(b) {
			return true
		}
	}
	return false
}
