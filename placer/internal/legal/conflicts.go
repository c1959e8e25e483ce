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

// exit is a way out of a conflict.
type exit struct {
	axis int
	diffcon.Arc
}

func (c *conflict) exits() [4]exit {
	return [4]exit{
		{xAxis, diffcon.Arc{From: c.other, To: c.macro, Gap: c.zone.hi[xAxis]}}, {xAxis, diffcon.Arc{From: c.macro, To: c.other, Gap: -c.zone.lo[xAxis]}},
		{yAxis, diffcon.Arc{From: c.other, To: c.macro, Gap: c.zone.hi[yAxis]}}, {yAxis, diffcon.Arc{From: c.macro, To: c.other, Gap: -c.zone.lo[yAxis]}},
	}
}

// heapSize is the count of conflicts that makes a layout a heap, which says little about who goes where.
func (l *layout) heapSize() int { return 6 * (len(l.pos) + 1) }

// inspector finds the conflicts of a layout, again and again as it changes.
type inspector struct {
	*layout
	order   []int
	reaches []box
	zones   []zone
	found   []conflict
}

// conflicts stops looking once it has found enough. The next call reuses the list.
func (in *inspector) conflicts(enough int) []conflict {
	in.found = in.found[:0]
	in.checkLines()
	in.sortByLeftEdge()
	for k, i := range in.order {
		in.checkFixed(i)
		reach := &in.reaches[k]
		for m := k + 1; m < len(in.order) && in.reaches[m].lo[xAxis] < reach.hi[xAxis]; m++ {
			if j := in.order[m]; reach.overlapsOn(yAxis, &in.reaches[m]) {
				in.checkPair(min(i, j), max(i, j))
			}
		}
		if len(in.found) >= enough {
			break
		}
	}
	return in.found
}

func (in *inspector) sortByLeftEdge() {
	if len(in.order) != len(in.pos) {
		in.order, in.reaches = indices(len(in.pos)), make([]box, len(in.pos))
	}
	left := func(i int) int64 { return in.pos[i][xAxis] + in.shape[i].reach.lo[xAxis] }
	slices.SortFunc(in.order, func(i, j int) int { return cmp.Or(cmp.Compare(left(i), left(j)), i-j) })
	for k, i := range in.order {
		in.reaches[k] = in.shape[i].reach.at(in.pos[i])
	}
}

func (in *inspector) checkFixed(i int) {
	in.zones = in.appendFixedZones(in.zones[:0], in.shape[i], pointBox(in.pos[i]), false)
	for _, z := range in.zones {
		in.found = append(in.found, conflict{i, in.ground(), z.box})
	}
	near := in.shape[i].reach.at(in.pos[i]).grow(in.channels.MinWidth+1, 1)
	for k := range in.banks {
		if near.overlaps(&in.banks[k].cut) {
			in.checkStrips(i, in.ground(), &in.banks[k], vec{})
		}
	}
}

func (in *inspector) checkPair(i, j int) {
	s, other, p := in.shape[i], in.shape[j], in.pos[i].minus(in.pos[j])
	if !s.plain || !other.plain {
		// Leaving the deepest zone mostly leaves the others too.
		if in.zones = s.appendClashes(in.zones[:0], &other.figure, vec{}, pointBox(p), j); len(in.zones) > 0 {
			deepest := slices.MaxFunc(in.zones, func(a, b zone) int { return cmp.Compare(a.depth(p), b.depth(p)) })
			in.found = append(in.found, conflict{i, j, deepest.box})
			return
		}
	} else if hit := s.foot.hitting(other.foot); hit.traps(p) {
		in.found = append(in.found, conflict{i, j, in.withOpenStrips(i, j, &s.body, &other.body, hit, p)})
		return
	}
	for k := range other.bodies {
		in.checkStrips(i, j, &other.bodies[k], in.pos[j])
	}
}

func (in *inspector) checkStrips(i, j int, other *body, otherAt vec) {
	p := in.pos[i].minus(otherAt)
	for k := range in.shape[i].bodies {
		own := &in.shape[i].bodies[k]
		for _, strip := range in.strips(own.cut, other.cut) {
			if !strip.traps(p) || in.covered(between(own.cut.at(in.pos[i]), other.cut.at(otherAt))) {
				continue
			}
			if hit := own.foot.hitting(other.foot); hit.straddles(yAxis, p[yAxis]) && !own.notched && !other.notched {
				if wide := in.withOpenStrips(i, j, own, other, hit, p); wide.traps(p) {
					strip.lo[xAxis], strip.hi[xAxis] = wide.lo[xAxis], wide.hi[xAxis]
				}
			}
			in.found = append(in.found, conflict{i, j, strip})
		}
	}
}

// withOpenStrips widens the zone where two footprints overlap by the strips that their halos keep from closing.
func (in *inspector) withOpenStrips(i, j int, own, other *body, hit box, p vec) box {
	if !in.hasChannels() {
		return hit
	}
	strips := in.strips(own.cut, other.cut)
	mine, theirs := in.latticeOf(i, xAxis), in.latticeOf(j, xAxis)
	if strips[0].traps(vec{-diffcon.WidenGap(-hit.lo[xAxis], mine, theirs), p[yAxis]}) {
		hit.lo[xAxis] = strips[0].lo[xAxis]
	}
	if strips[1].traps(vec{diffcon.WidenGap(hit.hi[xAxis], theirs, mine), p[yAxis]}) {
		hit.hi[xAxis] = strips[1].hi[xAxis]
	}
	return hit
}

// between is the strip between two cuts that face each other left to right.
func between(a, b box) box {
	strip := a.intersect(b)
	strip.lo[xAxis], strip.hi[xAxis] = strip.hi[xAxis], strip.lo[xAxis]
	return strip
}

// covered reports whether other cuts reach into a strip at every height, so that its two sides do not face each other.
func (l *layout) covered(strip box) bool {
	strip = strip.intersect(l.core)
	var cuts []box
	for i, s := range l.shape {
		for k := range s.bodies {
			if cut := s.bodies[k].cut.at(l.pos[i]); cut.overlaps(&strip) {
				cuts = append(cuts, cut)
			}
		}
	}
	for _, bank := range l.banks {
		if bank.cut.overlaps(&strip) {
			cuts = append(cuts, bank.cut)
		}
	}
	slices.SortFunc(cuts, func(a, b box) int { return cmp.Compare(a.lo[yAxis], b.lo[yAxis]) })
	height := strip.lo[yAxis]
	for _, cut := range cuts {
		if cut.lo[yAxis] <= height {
			height = max(height, cut.hi[yAxis])
		}
	}
	return height >= strip.hi[yAxis]
}
