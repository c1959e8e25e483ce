package fuse

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// Group is a set of movable macros that keep their places relative to each other. No macro is in two groups.
type Group struct {
	// Name is for messages.
	Name    string
	Members []Member
	// Mirrors lists those of N, FN, FS and S that the group may take as a whole. With none, only N is allowed.
	// It must be empty if a member has a problem.Tie to a macro outside the group.
	Mirrors []geom.Orient
	// Touches lists the fixed macros that belong to the group. The members may enter their halos.
	Touches []int
}

// Member is a macro and its place, from an origin that is the same for its group.
type Member struct {
	Macro int
	At    geom.Placement
}

// Fused is a problem whose groups are single macros.
type Fused struct {
	Problem *problem.Problem
	// leaders has the index of each fused macro, which is the index of its group's first member.
	leaders []int
}

// slot says which fused macro a member is in, and its place, measured from that macro's lower-left corner.
type slot struct {
	leader int
	at     geom.Placement
}

// New fuses the groups of a valid problem, which it does not change.
func New(p *problem.Problem, groups []Group) *Fused {
	if len(groups) == 0 {
		return &Fused{Problem: p}
	}
	fusedProblem := *p
	fusedProblem.Macros = slices.Clone(p.Macros)
	f := &Fused{Problem: &fusedProblem}
	slots := map[int]slot{}
	for _, group := range groups {
		leader := group.Members[0].Macro
		macro := macroOf(p, group)
		for _, piece := range problem.FusionOf(&macro).Pieces {
			slots[piece.Index] = slot{leader, piece.At}
			fusedProblem.Macros[piece.Index] = problem.Macro{
				Name: piece.Macro.Name, Fixed: true, MayOverlap: true, At: geom.Placement{X: p.Core.X0, Y: p.Core.Y0},
			}
			for _, shape := range piece.Macro.Metal {
				shape.Box = piece.At.Locate(shape.Box, piece.Macro.Size)
				macro.Metal = append(macro.Metal, shape)
			}
		}
		fusedProblem.Macros[leader] = macro
		f.leaders = append(f.leaders, leader)
	}
	fusedProblem.Nets = movePins(p.Nets, func(pin *problem.Pin) {
		if s, fused := slots[int(pin.Index)]; fused {
			at := s.at.Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, p.Macros[pin.Index].Size)
			pin.Index = int32(s.leader)
			pin.X, pin.Y = int32(s.at.X+at.X), int32(s.at.Y+at.Y)
		}
	})
	fusedProblem.Regions = moveMembers(p.Regions, slots)
	fusedProblem.Ties = moveRelations(p.Ties, slots)
	return f
}

// macroOf builds the fused macro of a group, without its Metal.
func macroOf(p *problem.Problem, group Group) problem.Macro {
	fusion := &problem.Fusion{Touches: group.Touches, Regions: p.Regions}
	var box, footprint geom.Rect
	for k, member := range group.Members {
		piece := problem.Pieces(&p.Macros[member.Macro], member.At)[0]
		piece.Index = member.Macro
		if k == 0 {
			box, footprint = piece.Box(), piece.Box()
		}
		box = box.Union(piece.Box())
		footprint = footprint.Union(piece.Box().Grow(piece.Halo))
		fusion.Pieces = append(fusion.Pieces, piece)
	}
	fusion.Halo = geom.Margin{
		Left: box.X0 - footprint.X0, Bottom: box.Y0 - footprint.Y0,
		Right: footprint.X1 - box.X1, Top: footprint.Y1 - box.Y1,
	}
	macro := problem.Macro{
		Name: group.Name, Size: geom.Point{X: box.Width(), Y: box.Height()}, Halo: fusion.Halo, Orients: group.Mirrors, MayOverlap: true,
	}
	for k := range fusion.Pieces {
		piece := &fusion.Pieces[k]
		piece.At.X, piece.At.Y = piece.At.X-box.X0, piece.At.Y-box.Y0
		own := piece.Macro
		macro.Parts = append(macro.Parts, piece.Outline()...)
		macro.AtEdge = macro.AtEdge || own.AtEdge
		macro.MayOverlap = macro.MayOverlap && own.MayOverlap
		if own.Placed && !macro.Placed {
			macro.Placed = true
			macro.At = geom.Placement{X: own.At.X - piece.At.X, Y: own.At.Y - piece.At.Y}
		}
		for _, pin := range own.TrackPins {
			pin.Box = piece.At.Locate(pin.Box, own.Size)
			macro.TrackPins = append(macro.TrackPins, pin)
		}
	}
	problem.SetFusion(&macro, fusion)
	return macro
}

// movePins lets move change each pin on a macro. It copies only the nets that change.
func movePins(nets []problem.Net, move func(*problem.Pin)) []problem.Net {
	moved := slices.Clone(nets)
	for n, net := range nets {
		copied := false
		for k, pin := range net.Pins {
			if pin.On == problem.OnMacro {
				move(&pin)
			}
			if pin != net.Pins[k] {
				if !copied {
					moved[n].Pins = slices.Clone(net.Pins)
					copied = true
				}
				moved[n].Pins[k] = pin
			}
		}
	}
	return moved
}

// moveMembers makes a fused macro a member of the regions of all its pieces. The legaliser still applies fences to each
// piece separately.
func moveMembers(regions []problem.Region, slots map[int]slot) []problem.Region {
	regions = slices.Clone(regions)
	for k := range regions {
		members := slices.Clone(regions[k].Macros)
		for n, i := range members {
			if s, fused := slots[i]; fused {
				members[n] = s.leader
			}
		}
		slices.Sort(members)
		regions[k].Macros = slices.Compact(members)
	}
	return regions
}

// moveRelations restates the relations for the corners of the fused macros, and drops those within a group.
func moveRelations(relations []problem.Tie, slots map[int]slot) (moved []problem.Tie) {
	for _, relation := range relations {
		other, otherOffset := leaderOf(relation.Other, relation.Vertical, slots)
		macro, macroOffset := leaderOf(relation.Macro, relation.Vertical, slots)
		relation.Macro, relation.Other = macro, other
		relation.Distance += otherOffset - macroOffset
		if macro != other {
			moved = append(moved, relation)
		}
	}
	return moved
}

// leaderOf gives the macro that stands for the given one after fusing, and the given one's offset in it along x or y.
func leaderOf(macro int, vertical bool, slots map[int]slot) (leader int, offset int64) {
	s, fused := slots[macro]
	switch {
	case !fused:
		return macro, 0
	case vertical:
		return s.leader, s.at.Y
	}
	return s.leader, s.at.X
}

// Split turns a placement of the fused problem into one of the original.
func (f *Fused) Split(at []geom.Placement) []geom.Placement {
	split := slices.Clone(at)
	for _, leader := range f.leaders {
		for _, piece := range problem.Pieces(&f.Problem.Macros[leader], at[leader]) {
			split[piece.Index] = piece.At
		}
	}
	return split
}
