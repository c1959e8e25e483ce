package legal

import "dualplace/placer/internal/diffcon"

// line is an alignment on one axis: the macro's corner lies at an offset from a coordinate that it shares with other
// macros.
type line struct {
	// number identifies the shared coordinate. It is 0 for a macro that is not aligned.
	number int
	offset int64
}

// linesAndWindow gives a movable macro's alignments, and the window of corners that its relations (problem.Tie) to
// fixed things allow.
func (b *builder) linesAndWindow(macro int) (lines [2]line, window box) {
	window = everywhere
	for axis, system := range b.equalities {
		if system == nil {
			continue
		}
		low, high := system.Range(macro)
		window.lo[axis], window.hi[axis] = max(low, -infinity), min(high, infinity)
		if root, offset := system.Find(macro); low < high && len(system.Class(macro)) > 1 {
			lines[axis] = line{root + 1, offset}
			b.hasLines = true
		}
	}
	return lines, window
}

// offLine is the two zones on either side of coordinate v, which leave only v itself free.
func offLine(axis int, v int64) [2]box {
	below, above := everywhere, everywhere
	below.hi[axis], above.lo[axis] = v, v
	return [2]box{below, above}
}

// eachAlignment pairs each aligned macro i with the first macro j of its line. The rule is pos[i] - pos[j] = distance.
func (l *layout) eachAlignment(axis int, visit func(i, j int, distance int64)) {
	if !l.hasLines {
		return
	}
	firstOn := map[int]int{}
	for i, s := range l.shape {
		on := s.lines[axis]
		if j, found := firstOn[on.number]; found {
			visit(i, j, on.offset-l.shape[j].lines[axis].offset)
		} else if on.number != 0 {
			firstOn[on.number] = i
		}
	}
}

// checkLines records a conflict for each aligned macro that is off its line.
func (finder *conflictFinder) checkLines() {
	for axis := range 2 {
		finder.eachAlignment(axis, func(i, j int, distance int64) {
			for _, side := range offLine(axis, distance) {
				if side.hasInside(finder.pos[i].minus(finder.pos[j])) {
					finder.found = append(finder.found, conflict{i, j, side})
				}
			}
		})
	}
}

// appendLineZones adds the corners in a window at which macro i, in shape s, is out of line with a macro on the board.
func (b *board) appendLineZones(zones []zone, i int, s *shape, window box) []zone {
	for axis, on := range s.lines {
		for j := 0; on.number != 0 && j < len(b.reaches); j++ {
			other := b.shape[j].lines[axis]
			if j == i || other.number != on.number || b.lifted(j) {
				continue
			}
			for _, side := range offLine(axis, b.pos[j][axis]+on.offset-other.offset) {
				if side.overlaps(&window) {
					zones = append(zones, zone{side, j})
				}
			}
		}
	}
	return zones
}

// addLineConstraints adds the equalities of all alignments. They come first, so that no conflict takes an exit that
// contradicts them.
func (sep *separator) addLineConstraints() (ok bool) {
	ok = true
	for axis := range sep.axes {
		sep.eachAlignment(axis, func(i, j int, distance int64) {
			sides := offLine(axis, distance)
			ok = ok && sep.addExit(exit{axis, diffcon.Arc{From: j, To: i, Gap: distance}}, conflict{i, j, sides[0]}) &&
				sep.addExit(exit{axis, diffcon.Arc{From: i, To: j, Gap: -distance}}, conflict{i, j, sides[1]})
		})
	}
	return ok
}
