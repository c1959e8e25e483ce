package legal

// zone is an open box of corners that are forbidden to a macro.
type zone struct {
	box
	// owner identifies the cause. The movable macros are numbered first, then the fixed bodies, the keepouts, the fence
	// keepouts and the shape's forbidden boxes.
	owner int
}

// strips are the zones of the channel rule: the shifts of a row cut that leave a strip of forbidden width between it
// and another row cut. In the first it is to the left of the other, in the second to the right.
func (f *Floor) strips(rowCut, other box) [2]box {
	hit := rowCut.overlapShifts(other)
	left, right := hit, hit
	left.lo[xAxis], left.hi[xAxis] = hit.lo[xAxis]-f.channels.MinWidth, hit.lo[xAxis]-f.channels.MaxEmpty
	right.lo[xAxis], right.hi[xAxis] = hit.hi[xAxis]+f.channels.MaxEmpty, hit.hi[xAxis]+f.channels.MinWidth
	return [2]box{left, right}
}

// isKeepout reports whether a zone comes from a keepout, a fence or a forbidden box.
func (f *Floor) isKeepout(z *zone) bool { return z.owner >= len(f.movable)+len(f.fixedBodies) }

// appendStrips adds the channel rule's zones between a shape and another body, where they reach into a window.
func (f *Floor) appendStrips(zones []zone, s *shape, window box, other body, owner int) []zone {
	for k := range s.bodies {
		own := &s.bodies[k]
		hit := own.footprint.overlapShifts(other.footprint)
		solid := !own.notched && !other.notched
		for _, strip := range f.strips(own.rowCut, other.rowCut) {
			// If the halos meet before the strip is closed, closing it is no way out, so the strip's zone is extended over
			// the zone in which the halos overlap.
			if solid && strip.overlaps(&hit) && hit.lo[yAxis] <= strip.lo[yAxis] && strip.hi[yAxis] <= hit.hi[yAxis] {
				strip.lo[xAxis], strip.hi[xAxis] = min(strip.lo[xAxis], hit.lo[xAxis]), max(strip.hi[xAxis], hit.hi[xAxis])
			}
			if strip.overlaps(&window) {
				zones = append(zones, zone{strip, owner})
			}
		}
	}
	return zones
}

// appendKeepoutZones adds the zones, in a window, in which a part of a macro overlaps a keepout. Their owners are
// numbered from firstOwner.
func appendKeepoutZones(zones []zone, part, window box, keepouts []box, firstOwner int) []zone {
	swept := part.sweptOver(window)
	for k := range keepouts {
		if keepouts[k].overlaps(&swept) {
			zones = append(zones, zone{part.overlapShifts(keepouts[k]), firstOwner + k})
		}
	}
	return zones
}

// appendFixedZones adds the zones of fixed things that reach into a window of corners.
func (f *Floor) appendFixedZones(zones []zone, s *shape, window box, withStrips bool) []zone {
	owner := len(f.movable)
	if withStrips {
		for k := range f.fixedBodies {
			zones = f.appendStrips(zones, s, window, f.fixedBodies[k], owner+k)
		}
	}
	if len(s.keepouts)+len(s.fenceKeepouts)+len(s.forbidden) == 0 {
		return zones
	}
	owner += len(f.fixedBodies)
	// A macro that may overlap others has no footprints, but blockages still hold for it.
	if len(s.footprints) == 0 {
		zones = appendKeepoutZones(zones, s.footprint, window, s.keepouts, owner)
	}
	for _, footprint := range s.footprints {
		zones = appendKeepoutZones(zones, footprint, window, s.keepouts, owner)
	}
	owner += len(f.keepouts)
	zones = appendKeepoutZones(zones, s.outline, window, s.fenceKeepouts, owner)
	if len(s.forbidden) == 0 || s.unrestricted.contains(&window) {
		return zones
	}
	return appendKeepoutZones(zones, box{}, window, s.forbidden, owner+len(s.fenceKeepouts))
}

// board is a layout whose macros are lifted and put down one at a time. Its zones ignore that a third macro may cover a
// strip of rows, so they forbid a little more than the rules do.
type board struct {
	*layout
	// reaches has each macro's reach where it stands, or nowhere while it is lifted.
	reaches []box
	// withStrips includes the channel rule.
	withStrips bool
	zones      []zone
	// work counts the steps of the searches on this board, in units of one or two nanoseconds. Limits are on work and
	// not on time, so that results are reproducible.
	work int
}

// nowhere overlaps no other box.
var nowhere = box{vec{infinity, infinity}, vec{infinity, infinity}}

func newBoard(l *layout) *board {
	b := &board{layout: l, reaches: make([]box, len(l.pos)), withStrips: l.hasChannels()}
	for i, p := range l.pos {
		b.put(i, l.shape[i], p)
	}
	return b
}

func (b *board) lift(i int) { b.reaches[i] = nowhere }

func (b *board) lifted(i int) bool { return b.reaches[i] == nowhere }

func (b *board) put(i int, s *shape, p vec) {
	b.shape[i], b.pos[i] = s, p
	b.reaches[i] = s.reach.at(p)
}

// zonesIn lists the zones that macro i would meet in a window of corners if it had shape s. The next call reuses the list.
func (b *board) zonesIn(i int, s *shape, window box) []zone {
	zones := b.appendFixedZones(b.zones[:0], s, window, b.withStrips)
	swept := s.reach.sweptOver(window)
	for j := range b.reaches {
		// The boxes overlap if all four differences are negative. Testing the sign of their AND takes one branch in place
		// of four: most macros are far away, but on no predictable side.
		r := &b.reaches[j]
		if (r.lo[0]-swept.hi[0])&(swept.lo[0]-r.hi[0])&(r.lo[1]-swept.hi[1])&(swept.lo[1]-r.hi[1]) >= 0 || j == i {
			continue
		}
		other := b.shape[j]
		if !s.rectangular || !other.rectangular {
			zones = s.appendPairZones(zones, &other.geometry, b.pos[j], window, j)
		} else if hit := s.footprint.overlapShifts(other.footprint.at(b.pos[j])); hit.overlaps(&window) {
			zones = append(zones, zone{hit, j})
		}
		for k := 0; b.withStrips && k < len(other.bodies); k++ {
			zones = b.appendStrips(zones, s, window, other.bodies[k].at(b.pos[j]), j)
		}
	}
	if b.hasLines {
		zones = b.appendLineZones(zones, i, s, window)
	}
	b.zones = zones
	b.work += queryWork(len(b.pos)+len(b.keepouts)+len(s.fenceKeepouts)+len(s.forbidden), len(zones))
	return zones
}

// queryWork is the work of one call of zonesIn: a fixed part, 1 for each box tested, and a part for each zone found.
func queryWork(boxes, zones int) int {
	const perCall, perZone = 50, 60
	return perCall + boxes + perZone*zones
}
