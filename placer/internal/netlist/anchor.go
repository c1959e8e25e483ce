package netlist

// At is where the anchor is, given the poses of the macros.
func (a Anchor) At(macros []Pose) Vec {
	if a.Macro == Fixed {
		return a.Vec
	}
	pose := macros[a.Macro]
	offset := a.Turn(pose.Orient)
	return Vec{pose.X + offset.X, pose.Y + offset.Y}
}
