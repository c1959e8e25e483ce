package route

import (
	"math"
	"math/bits"
)

// A key's bucket is the leading bits of its float, so keys from 1 to 2^24 are sorted with a relative precision of
// 1/256. A float32 has 23 bits of mantissa, of which 8 are kept.
const (
	droppedBits = 23 - 8
	buckets     = 24 << 8
)

// queue is a bucket queue of tiles by rising key. It takes constant time, unlike a heap, and of equal keys gives the
// newest first.
type queue struct {
	// filled has a bit for each bucket that holds a tile. The words before index first are all 0.
	filled [buckets / 64]uint64
	first  int
	// newest is the head of each filled bucket's list of entries.
	newest  [buckets]int32
	entries []entry
}

// entry is a tile in a bucket. older is the index of the next entry of that bucket, or -1.
type entry struct{ tile, older int32 }

func (q *queue) reset() {
	clear(q.filled[:])
	q.first, q.entries = len(q.filled), q.entries[:0]
}

func (q *queue) push(key float32, tile int32) {
	bucket := min((math.Float32bits(key+1)-math.Float32bits(1))>>droppedBits, buckets-1)
	word := int(bucket / 64)
	bit := uint64(1) << (bucket % 64)
	older := int32(-1)
	if q.filled[word]&bit != 0 {
		older = q.newest[bucket]
	}
	q.filled[word] |= bit
	q.first, q.newest[bucket] = min(q.first, word), int32(len(q.entries))
	q.entries = append(q.entries, entry{tile, older})
}

// pop needs a queue that is not empty.
func (q *queue) pop() int32 {
	for q.filled[q.first] == 0 {
		q.first++
	}
	word := &q.filled[q.first]
	bucket := q.first*64 + bits.TrailingZeros64(*word)
	e := q.entries[q.newest[bucket]]
	q.newest[bucket] = e.older
	if e.older < 0 {
		*word &= *word - 1
	}
	return e.tile
}
