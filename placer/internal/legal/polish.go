package legal

import "dualplace/placer/internal/diffcon"

// polish brings a legal layout nearer to the target, and as many of its pins on track as there is room for.
func (s *search) polish(l *layout) *layout {
	// Polishing ends after maxPasses, or when a pass gains no more than 1/minGainDivisor of the displacement.
	const maxPasses, minGainDivisor = 3, 20
	for pass := 0; pass < maxPasses && s.softDeadline.Err() == nil; pass++ {
		before := l
		l = s.better(l, s.rearranged(l))
		for axis := range 2 {
			l = s.better(l, l.optimizedAlong(s.softDeadline, axis, s.target.pos, func(*diffcon.Program) {}))
		}
		if old := before.displacement(s.target); old-l.displacement(s.target) <= old/minGainDivisor {
			break
		}
	}
	return l
}

// better picks from two legal layouts, of which the second may be nil: by orientations kept, then by pins on track,
// then by displacement.
func (s *search) better(a, b *layout) *layout {
	if b == nil {
		return a
	}
	for _, excess := range [...]int64{
		int64(s.turns(a) - s.turns(b)), int64(a.trackLoss() - b.trackLoss()),
		a.displacement(s.target) - b.displacement(s.target),
	} {
		if excess > 0 {
			return b
		}
		if excess < 0 {
			break
		}
	}
	return a
}

// turns counts the macros that have left the target's orientation.
func (s *search) turns(l *layout) (count int) {
	for i, sh := range l.shape {
		if sh != s.target.shape[i] {
			count++
		}
	}
	return count
}

// rearranged exchanges macros that are alike and moves macros into holes, wherever that is nearer to the target.
// It is nil if that uncovers a forbidden strip, or if time is up.
func (s *search) rearranged(from *layout) *layout {
	l := from.clone()
	displaced := s.displacedMacros(l)
	want := s.target.pos
	for _, i := range displaced {
		if s.softDeadline.Err() != nil {
			return nil
		}
		for j := range l.pos {
			if l.shapes[i][0] == l.shapes[j][0] && s.gainsByExchange(l, i, j) {
				l.pos[i], l.pos[j] = l.pos[j], l.pos[i]
				l.shape[i], l.shape[j] = l.shape[j], l.shape[i]
			}
		}
	}
	const maxHoleWork = fastWork * manyMacros / 4
	b := newBoard(l)
	for _, i := range displaced {
		if b.work > maxHoleWork || s.softDeadline.Err() != nil {
			break
		}
		limit := l.pos[i].distance(want[i]) - 1
		if l.shape[i] != s.target.shape[i] {
			limit = infinity
		}
		if p, found := b.nearestHole(i, s.target.shape[i], want[i], limit); found {
			b.put(i, s.target.shape[i], p)
		}
	}
	if l.hasChannels() && !l.legal() {
		return nil
	}
	return l
}

// displacedMacros lists the macros that have left the target's orientation, or are further from their targets than half
// their shorter side.
func (s *search) displacedMacros(l *layout) (macros []int) {
	for i, sh := range l.shape {
		size := sh.footprint.size()
		if sh != s.target.shape[i] || l.pos[i].distance(s.target.pos[i]) > min(size[0], size[1])/2 {
			macros = append(macros, i)
		}
	}
	return macros
}

// gainsByExchange reports whether macros i and j can exchange their places and then have less displacement.
func (s *search) gainsByExchange(l *layout, i, j int) bool {
	want := s.target.pos
	return (l.shape[i] == l.shape[j] || s.target.shape[i] == s.target.shape[j]) &&
		l.pos[j].distance(want[i])+l.pos[i].distance(want[j]) < l.pos[i].distance(want[i])+l.pos[j].distance(want[j])
}
