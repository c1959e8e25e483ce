package legal

// zone is an open box of corners that are forbidden to a macro.
type zone struct {
	box
	// owner numbers what forbids them: the movable macros, then the banks, the walls, the fence walls and the barred corners.
	owner int
}

// strips are the corners that leave a forbidden strip of rows between a cut and another to its right, or its left.
func (f *Floor) strips(cut, other box) [2]box {
	hit := cut.hitting(other)
	left, right := hit, hit
	left.lo[xAxis], left.hi[xAxis] = hit.lo[xAxis]-f.channels.MinWidth, hit.lo[xAxis]-f.channels.MaxEmpty
	right.lo[xAxis], right.hi[xAxis] = hit.hi[xAxis]+f.channels.MaxEmpty, hit.hi[xAxis]+f.channels.MinWidth
	return [2]box{left, right}
}

func (f *Floor) isWall(z *zone) bool { return z.owner >= len(f.movable)+len(f.banks) }

func (f *Floor) appendStrips(zones []zone, s *shape, window box, other body, owner int) []zone {
	for k := range s.bodies {
		own := &s.bodies[k]
		hit, solid := own.foot.hitting(other.foot), !own.notched && !other.notched
		for _, strip := range f.strips(own.cut, other.cut) {
			// Where halos keep a strip from closing, its near side must not look like a way out.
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

func appendWallZones(zones []zone, part, window box, walls []box, firstOwner int) []zone {
	swept := part.sweptOver(window)
	for k := range walls {
		if walls[k].overlaps(&swept) {
			zones = append(zones, zone{part.hitting(walls[k]), firstOwner + k})
		}
	}
	return zones
}

// appendFixedZones adds the zones of fixed things that reach into a window of corners.
func (f *Floor) appendFixedZones(zones []zone, s *shape, window box, withStrips bool) []zone {
	owner := len(f.movable)
	if withStrips {
		for k := range f.banks {
			zones = f.appendStrips(zones, s, window, f.banks[k], owner+k)
		}
	}
	if len(s.walls)+len(s.fenceWalls)+len(s.barred) == 0 {
		return zones
	}
	owner += len(f.banks)
	// A macro that may overlap others has no feet, but blockages still hold for it.
	if len(s.feet) == 0 {
		zones = appendWallZones(zones, s.foot, window, s.walls, owner)
	}
	for _, foot := range s.feet {
		zones = appendWallZones(zones, foot, window, s.walls, owner)
	}
	owner += len(f.walls)
	zones = appendWallZones(zones, s.outline, window, s.fenceWalls, owner)
	if len(s.barred) == 0 || s.unbarred.contains(&window) {
		return zones
	}
	return appendWallZones(zones, box{}, window, s.barred, owner+len(s.fenceWalls))
}

// board is a layout whose macros are lifted and put down one at a time.
//
// Its zones take no notice of a third macro that covers a strip of rows, so they forbid a little more than the rules.
type board struct {
	*layout
	// reaches has each macro's reach where it stands, or nowhere while it is lifted.
	reaches []box
	// withStrips includes the channel rule.
	withStrips bool
	zones      []zone
	// work counts what searches on the board have done, in units of a nanosecond or two.
	work int
}

var nowhere = box{vec{far, far}, vec{far, far}}

func newBoard(l *layout) *board {
	b := &board{layout: l, reaches: make([]box, len(l.pos)), withStrips: l.hasChannels()}
	for i, p := range l.pos {
		b.put(i, l.shape[i], p)
	}
	return b
}

func (b *board) lift(i int) { b.reaches[i] = nowhere }

func (b *board) lifted(i int) bool { return b.reaches[i] == nowhere }

func (b *board) put(i int, s *shape, p vec) { b.shape[i], b.pos[i], b.reaches[i] = s, p, s.reach.at(p) }

// zonesIn lists the zones that macro i would meet in a window of corners if it had shape s. The next call reuses the list.
func (b *board) zonesIn(i int, s *shape, window box) []zone {
	zones := b.appendFixedZones(b.zones[:0], s, window, b.withStrips)
	swept := s.reach.sweptOver(window)
	for j := range b.reaches {
		// One branch for four comparisons: most macros are far away, but on no predictable side.
		r := &b.reaches[j]
		if (r.lo[0]-swept.hi[0])&(swept.lo[0]-r.hi[0])&(r.lo[1]-swept.hi[1])&(swept.lo[1]-r.hi[1]) >= 0 || j == i {
			continue
		}
		other := b.shape[j]
		if !s.plain || !other.plain {
			zones = s.appendClashes(zones, &other.figure, b.pos[j], window, j)
		} else if hit := s.foot.hitting(other.foot.at(b.pos[j])); hit.overlaps(&window) {
			zones = append(zones, zone{hit, j})
		}
		for k := 0; b.withStrips && k < len(other.bodies); k++ {
			zones = b.appendStrips(zones, s, window, other.bodies[k].at(b.pos[j]), j)
		}
	}
	if b.hasLines {
		zones = b.appendLineZones(zones, i, s, window)
	}
	b.zones, b.work = zones, b.work+50+len(b.pos)+len(b.walls)+len(s.fenceWalls)+len(s.barred)+60*len(zones)
	return zones
}
