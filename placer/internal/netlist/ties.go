package netlist

// Line is macros whose centres keep their distances on one axis, while the line as a whole stays from Low to High.
type Line struct {
	Vertical  bool
	Low, High float32
	Slots     []Seat
}

// Seat puts a macro's centre at an Offset from its line.
type Seat struct {
	Macro  int
	Offset float32
}

// Along is the coordinate of v that the line holds.
func (l *Line) Along(v *Vec) *float32 {
	if l.Vertical {
		return &v.Y
	}
	return &v.X
}

// Settle brings the line's macros to their mean, by the given weights, within its range.
func (l *Line) Settle(poses []Pose, weight func(macro int) float32) {
	var sum, total float32
	for _, seat := range l.Slots {
		sum += weight(seat.Macro) * (*l.Along(&poses[seat.Macro].Vec) - seat.Offset)
		total += weight(seat.Macro)
	}
	for _, seat := range l.Slots {
		*l.Along(&poses[seat.Macro].Vec) = hold(sum/total, l.Low, l.High) + seat.Offset
	}
}

// OffLine is how far a macro at p is from where the other macros of its lines, and their ranges, would have it.
func (f *Floor) OffLine(macro int, p Vec, poses []Pose) (distance float32) {
	for _, index := range f.Macros[macro].Lines {
		line := &f.Lines[index]
		at := p.X
		if line.Vertical {
			at = p.Y
		}
		var others float32
		for _, seat := range line.Slots {
			if seat.Macro == macro {
				at -= seat.Offset
			} else {
				others += *line.Along(&poses[seat.Macro].Vec) - seat.Offset
			}
		}
		want := at
		if len(line.Slots) > 1 {
			want = others / float32(len(line.Slots)-1)
		}
		want = hold(want, line.Low, line.High)
		distance += max(at-want, want-at)
	}
	return distance
}
