package sizing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
)

// packer estimates the height that the macros need in a strip of a given width, by skyline packing. The legaliser packs
// at least as well, but tests only one core at a time, and is slow to find that one is too small.
type packer struct {
	// orders has the footprints sorted in three ways: by falling height, width and area. A footprint is the list of
	// sizes that one macro or group may take.
	orders [3][][]geom.Point
}

func newPacker(footprints [][]geom.Point) *packer {
	var p packer
	for i, rank := range []func(geom.Point) float64{
		func(size geom.Point) float64 { return float64(size.Y) }, func(size geom.Point) float64 { return float64(size.X) }, area,
	} {
		p.orders[i] = slices.SortedStableFunc(slices.Values(footprints), func(a, b []geom.Point) int {
			return cmp.Or(cmp.Compare(rank(b[0]), rank(a[0])), cmp.Compare(area(b[0]), area(a[0])))
		})
	}
	return &p
}

// transposed exchanges widths and heights.
func transposed(footprints [][]geom.Point) [][]geom.Point {
	result := make([][]geom.Point, len(footprints))
	for i, sizes := range footprints {
		for _, size := range sizes {
			result[i] = append(result[i], geom.Point{X: size.Y, Y: size.X})
		}
	}
	return result
}

// pack gives the size of the lowest packing that it finds, or false if some macro is wider than the strip.
func (p *packer) pack(width int64) (size geom.Point, fits bool) {
	size.Y = math.MaxInt64
	for _, order := range p.orders {
		found, ok := packSkyline(order, width)
		if !ok {
			return size, false
		}
		if found.Y < size.Y {
			size = found
		}
	}
	return size, true
}

// skylineSegment is a horizontal part of the upper contour of what is packed. It runs from x to the start of the next
// segment.
type skylineSegment struct{ x, y int64 }

// packSkyline puts each footprint in turn, in one of its sizes, where its top is lowest. It returns the bounding size.
func packSkyline(footprints [][]geom.Point, width int64) (used geom.Point, fits bool) {
	skyline := []skylineSegment{{0, 0}, {width, math.MaxInt64}}
	for _, sizes := range footprints {
		// The footprint will cover the segments from first up to end, and have its upper-right corner at corner.
		first, end := 0, 0
		corner := geom.Point{Y: math.MaxInt64}
		for _, size := range sizes {
			for i := 0; skyline[i].x+size.X <= width; i++ {
				top, k := int64(0), i
				for ; skyline[k].x < skyline[i].x+size.X; k++ {
					top = max(top, skyline[k].y+size.Y)
				}
				if top < corner.Y {
					first, end = i, k
					corner = geom.Point{X: skyline[i].x + size.X, Y: top}
				}
			}
		}
		if end == 0 {
			return used, false
		}
		laid := []skylineSegment{{skyline[first].x, corner.Y}}
		if corner.X < skyline[end].x {
			laid = append(laid, skylineSegment{corner.X, skyline[end-1].y})
		}
		skyline = slices.CompactFunc(slices.Replace(skyline, first, end, laid...), func(a, b skylineSegment) bool { return a.y == b.y })
		used = geom.Point{X: max(used.X, corner.X), Y: max(used.Y, corner.Y)}
	}
	return used, true
}
