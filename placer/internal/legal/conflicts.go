package legal

import (
	"cmp"
	"slices"

	"dualplace/placer/internal/diffcon"
)

// conflict is a broken rule: a macro's corner, measured from that of another macro or the ground, is inside a zone.
type conflict struct {
	macro, other int
	zone         box
}

// exit is a way out of a conflict: the constraint that keeps the corner beyond one side of the zone.
type exit struct {
	axis int
	diffcon.Arc
}

func (c *conflict) exits() [4]exit {
	return [4]exit{
		{xAxis, diffcon.Arc{From: c.other, To: c.macro, Gap: c.zone.hi[xAxis]}},
		{xAxis, diffcon.Arc{From: c.macro, To: c.other, Gap: -c.zone.lo[xAxis]}},
		{yAxis, diffcon.Arc{From: c.other, To: c.macro, Gap: c.zone.hi[yAxis]}},
		{yAxis, diffcon.Arc{From: c.macro, To: c.other, Gap: -c.zone.lo[yAxis]}},
	}
}

// maxConflicts is 6 for each macro and for the ground. With that many conflicts, the macros are piled up, and their
// positions say little about which should be on which side of which.
func (l *layout) maxConflicts() int { return 6 * (len(l.pos) + 1) }

// conflictFinder finds the conflicts of a layout, again and again as it changes.
type conflictFinder struct {
	*layout
	// order has the macros by the left edge of their reach, and reaches has those boxes in the same order.
	order   []int
	reaches []box
	zones   []zone
	found   []conflict
}

// conflicts sweeps from left to right, and stops once it has found at least enough. The next call reuses the list.
func (finder *conflictFinder) conflicts(enough int) []conflict {
	finder.found = finder.found[:0]
	finder.checkLines()
	finder.sortByLeftEdge()
	for k, i := range finder.order {
		finder.checkFixed(i)
		reach := &finder.reaches[k]
		for m := k + 1; m < len(finder.order) && finder.reaches[m].lo[xAxis] < reach.hi[xAxis]; m++ {
			if j := finder.order[m]; reach.overlapsOn(yAxis, &finder.reaches[m]) {
				finder.checkPair(min(i, j), max(i, j))
			}
		}
		if len(finder.found) >= enough {
			break
		}
	}
	return finder.found
}

func (finder *conflictFinder) sortByLeftEdge() {
	if len(finder.order) != len(finder.pos) {
		finder.order, finder.reaches = indices(len(finder.pos)), make([]box, len(finder.pos))
	}
	left := func(i int) int64 { return finder.pos[i][xAxis] + finder.shape[i].reach.lo[xAxis] }
	slices.SortFunc(finder.order, func(i, j int) int { return cmp.Or(cmp.Compare(left(i), left(j)), i-j) })
	for k, i := range finder.order {
		finder.reaches[k] = finder.shape[i].reach.at(finder.pos[i])
	}
}

// checkFixed records the conflicts of macro i with fixed things.
func (finder *conflictFinder) checkFixed(i int) {
	finder.zones = finder.appendFixedZones(finder.zones[:0], finder.shape[i], pointBox(finder.pos[i]), false)
	for _, z := range finder.zones {
		finder.found = append(finder.found, conflict{i, finder.ground(), z.box})
	}
	near := finder.shape[i].reach.at(finder.pos[i]).grow(finder.channels.MinWidth+1, 1)
	for k := range finder.fixedBodies {
		if near.overlaps(&finder.fixedBodies[k].rowCut) {
			finder.checkStrips(i, finder.ground(), &finder.fixedBodies[k], vec{})
		}
	}
}

// checkPair records the conflicts between the movable macros i and j.
func (finder *conflictFinder) checkPair(i, j int) {
	s, other := finder.shape[i], finder.shape[j]
	p := finder.pos[i].minus(finder.pos[j])
	if !s.rectangular || !other.rectangular {
		// Report only the deepest zone: leaving it usually leaves the others too.
		finder.zones = s.appendPairZones(finder.zones[:0], &other.geometry, vec{}, pointBox(p), j)
		if len(finder.zones) > 0 {
			deepest := slices.MaxFunc(finder.zones, func(a, b zone) int { return cmp.Compare(a.depth(p), b.depth(p)) })
			finder.found = append(finder.found, conflict{i, j, deepest.box})
			return
		}
	} else if hit := s.footprint.overlapShifts(other.footprint); hit.hasInside(p) {
		finder.found = append(finder.found, conflict{i, j, finder.withOpenStrips(i, j, &s.body, &other.body, hit, p)})
		return
	}
	for k := range other.bodies {
		finder.checkStrips(i, j, &other.bodies[k], finder.pos[j])
	}
}

// checkStrips checks the channel rule between macro i and one body (a bounding box with its row cut) of j, which is a
// macro or the ground. otherAt is the corner of j.
func (finder *conflictFinder) checkStrips(i, j int, other *body, otherAt vec) {
	p := finder.pos[i].minus(otherAt)
	for k := range finder.shape[i].bodies {
		own := &finder.shape[i].bodies[k]
		for _, strip := range finder.strips(own.rowCut, other.rowCut) {
			if !strip.hasInside(p) || finder.covered(between(own.rowCut.at(finder.pos[i]), other.rowCut.at(otherAt))) {
				continue
			}
			if hit := own.footprint.overlapShifts(other.footprint); hit.straddles(yAxis, p[yAxis]) && !own.notched && !other.notched {
				if wide := finder.withOpenStrips(i, j, own, other, hit, p); wide.hasInside(p) {
					strip.lo[xAxis], strip.hi[xAxis] = wide.lo[xAxis], wide.hi[xAxis]
				}
			}
			finder.found = append(finder.found, conflict{i, j, strip})
		}
	}
}

// withOpenStrips widens hit, the zone in which two footprints overlap. If macros whose halos touch would leave a strip
// of forbidden width, the zone extends on that side to where the strip is wide enough. p is the corner of macro i,
// measured from that of j.
func (finder *conflictFinder) withOpenStrips(i, j int, own, other *body, hit box, p vec) box {
	if !finder.hasChannels() {
		return hit
	}
	strips := finder.strips(own.rowCut, other.rowCut)
	mine, theirs := finder.latticeOf(i, xAxis), finder.latticeOf(j, xAxis)
	if strips[0].hasInside(vec{-diffcon.WidenGap(-hit.lo[xAxis], mine, theirs), p[yAxis]}) {
		hit.lo[xAxis] = strips[0].lo[xAxis]
	}
	if strips[1].hasInside(vec{diffcon.WidenGap(hit.hi[xAxis], theirs, mine), p[yAxis]}) {
		hit.hi[xAxis] = strips[1].hi[xAxis]
	}
	return hit
}

// between is the strip between two row cuts that face each other left to right.
func between(a, b box) box {
	strip := a.intersect(b)
	strip.lo[xAxis], strip.hi[xAxis] = strip.hi[xAxis], strip.lo[xAxis]
	return strip
}

// covered reports whether other row cuts reach into a strip at every height. Its two sides then do not face each other,
// and the channel rule does not apply.
func (l *layout) covered(strip box) bool {
	strip = strip.intersect(l.core)
	var cuts []box
	for i, s := range l.shape {
		for k := range s.bodies {
			if rowCut := s.bodies[k].rowCut.at(l.pos[i]); rowCut.overlaps(&strip) {
				cuts = append(cuts, rowCut)
			}
		}
	}
	for _, fixedBody := range l.fixedBodies {
		if fixedBody.rowCut.overlaps(&strip) {
			cuts = append(cuts, fixedBody.rowCut)
		}
	}
	slices.SortFunc(cuts, func(a, b box) int { return cmp.Compare(a.lo[yAxis], b.lo[yAxis]) })
	height := strip.lo[yAxis]
	for _, rowCut := range cuts {
		if rowCut.lo[yAxis] <= height {
			height = max(height, rowCut.hi[yAxis])
		}
	}
	return height >= strip.hi[yAxis]
}
