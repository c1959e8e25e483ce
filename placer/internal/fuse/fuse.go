// Package fuse makes one macro of each rigid group of macros, so that the search moves it as one, and splits it again.
//
// Macros keep their indices. The first member of a group becomes the fused macro, with the pins and the true outline
// of all; the others stay behind as fixed macros of no size.
package fuse

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// Group is movable macros that keep their places relative to each other. No macro is in two groups.
type Group struct {
	// Name is for messages.
	Name    string
	Members []Member
	// Mirrors lists those of N, FN, FS and S that the group may take as a whole. With none, only N is allowed.
	// A group whose members have ties to other macros must have none.
	Mirrors []geom.Orient
	// Touches lists fixed macros whose halos give way to the group.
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
	// leaders has the index of each fused macro.
	leaders []int
}

// seat is where a macro is in its fused macro.
type seat struct {
	leader int
	at     geom.Placement
}

// New fuses the groups of a valid problem, which it does not change.
func New(p *problem.Problem, groups []Group) *Fused {
	if len(groups) == 0 {
		return &Fused{Problem: p}
	}
	q := *p
	q.Macros = slices.Clone(p.Macros)
	f, seats := &Fused{Problem: &q}, map[int]seat{}
	for _, group := range groups {
		leader, macro := group.Members[0].Macro, macroOf(p, group)
		for _, piece := range problem.FusionOf(&macro).Pieces {
			seats[piece.Index] = seat{leader, piece.At}
			q.Macros[piece.Index] = problem.Macro{
				Name: piece.Macro.Name, Fixed: true, MayOverlap: true, At: geom.Placement{X: p.Core.X0, Y: p.Core.Y0},
			}
			for _, shape := range piece.Macro.Metal {
				shape.Box = piece.At.Locate(shape.Box, piece.Macro.Size)
				macro.Metal = append(macro.Metal, shape)
			}
		}
		q.Macros[leader], f.leaders = macro, append(f.leaders, leader)
	}
	q.Nets = movePins(p.Nets, func(pin *problem.Pin) {
		if s, fused := seats[int(pin.Index)]; fused {
			at := s.at.Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, p.Macros[pin.Index].Size)
			pin.Index, pin.X, pin.Y = int32(s.leader), int32(s.at.X+at.X), int32(s.at.Y+at.Y)
		}
	})
	q.Regions, q.Ties = moveMembers(p.Regions, seats), moveTies(p.Ties, seats)
	return f
}

// macroOf is the fused macro but for its Metal.
func macroOf(p *problem.Problem, group Group) problem.Macro {
	fusion := &problem.Fusion{Touches: group.Touches, Regions: p.Regions}
	var box, foot geom.Rect
	for k, member := range group.Members {
		piece := problem.Pieces(&p.Macros[member.Macro], member.At)[0]
		if piece.Index = member.Macro; k == 0 {
			box, foot = piece.Box(), piece.Box()
		}
		box, foot = box.Union(piece.Box()), foot.Union(piece.Box().Grow(piece.Halo))
		fusion.Pieces = append(fusion.Pieces, piece)
	}
	fusion.Halo = geom.Margin{Left: box.X0 - foot.X0, Bottom: box.Y0 - foot.Y0, Right: foot.X1 - box.X1, Top: foot.Y1 - box.Y1}
	macro := problem.Macro{
		Name: group.Name, Size: geom.Point{X: box.Width(), Y: box.Height()}, Halo: fusion.Halo, Orients: group.Mirrors, MayOverlap: true,
	}
	for k := range fusion.Pieces {
		piece := &fusion.Pieces[k]
		piece.At.X, piece.At.Y = piece.At.X-box.X0, piece.At.Y-box.Y0
		own := piece.Macro
		macro.Parts = append(macro.Parts, piece.Outline()...)
		macro.AtEdge, macro.MayOverlap = macro.AtEdge || own.AtEdge, macro.MayOverlap && own.MayOverlap
		if own.Placed && !macro.Placed {
			macro.Placed, macro.At = true, geom.Placement{X: own.At.X - piece.At.X, Y: own.At.Y - piece.At.Y}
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
					moved[n].Pins, copied = slices.Clone(net.Pins), true
				}
				moved[n].Pins[k] = pin
			}
		}
	}
	return moved
}

// moveMembers draws a fused macro to the regions of all its members. The legaliser still fences each of them alone.
func moveMembers(regions []problem.Region, seats map[int]seat) []problem.Region {
	regions = slices.Clone(regions)
	for k := range regions {
		members := slices.Clone(regions[k].Macros)
		for n, i := range members {
			if s, fused := seats[i]; fused {
				members[n] = s.leader
			}
		}
		slices.Sort(members)
		regions[k].Macros = slices.Compact(members)
	}
	return regions
}

// moveTies restates the ties for the corners of the fused macros, and drops those within a group.
func moveTies(ties []problem.Tie, seats map[int]seat) (moved []problem.Tie) {
	for _, tie := range ties {
		follow := func(macro *int) (offset int64) {
			s, fused := seats[*macro]
			if !fused {
				return 0
			}
			if *macro = s.leader; tie.Vertical {
				return s.at.Y
			}
			return s.at.X
		}
		if tie.Distance += follow(&tie.Other) - follow(&tie.Macro); tie.Macro != tie.Other {
			moved = append(moved, tie)
		}
	}
	return moved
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
