package netlist

import "dualplace/internal/num"

// Line is a set of aligned macros: their centres keep fixed offsets from a common coordinate, which stays from Low
// to High. That coordinate is y if Vertical is set, and x otherwise.
type Line struct {
	Vertical  bool
	Low, High float32
	Members   []LineMember
}

// LineMember puts a macro's centre at an Offset from its line.
type LineMember struct {
	Macro  int
	Offset float32
}

// Along is the coordinate of v that the line constrains.
func (l *Line) Along(v *Vec) *float32 {
	if l.Vertical {
		return &v.Y
	}
	return &v.X
}

// Settle aligns the line's macros: it puts the line at their weighted mean, within its range.
func (l *Line) Settle(poses []Pose, weight func(macro int) float32) {
	var sum, total float32
	for _, member := range l.Members {
		sum += weight(member.Macro) * (*l.Along(&poses[member.Macro].Vec) - member.Offset)
		total += weight(member.Macro)
	}
	for _, member := range l.Members {
		*l.Along(&poses[member.Macro].Vec) = clamp(sum/total, l.Low, l.High) + member.Offset
	}
}

// OffLine is the distance of a macro at p from alignment with the other macros of its lines, within the lines'
// ranges.
func (f *Floor) OffLine(macro int, p Vec, poses []Pose) (distance float32) {
	for _, index := range f.Macros[macro].Lines {
		line := &f.Lines[index]
		at := p.X
		if line.Vertical {
			at = p.Y
		}
		var others float32
		for _, member := range line.Members {
			if member.Macro == macro {
				at -= member.Offset
			} else {
				others += *line.Along(&poses[member.Macro].Vec) - member.Offset
			}
		}
		want := at
		if len(line.Members) > 1 {
			want = others / float32(len(line.Members)-1)
		}
		want = clamp(want, line.Low, line.High)
		distance += num.Abs32(at - want)
	}
	return distance
}
