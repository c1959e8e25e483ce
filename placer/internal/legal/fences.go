package legal

import (
	"fmt"
	"slices"

	"dualplace/placer/internal/problem"
)

// pen is where the fences let an outline be: inside area and clear of walls.
type pen struct {
	area  box
	walls []box
}

// fencesOf lists the regions that are fences and have the macro as a member.
func fencesOf(regions []problem.Region, macro int) (fences []int) {
	for k, region := range regions {
		if !region.Guide && slices.Contains(region.Macros, macro) {
			fences = append(fences, k)
		}
	}
	return fences
}

func (b *builder) penOf(memberOf []int) pen {
	key := fmt.Sprint(memberOf)
	if known, found := b.pens[key]; found {
		return known
	}
	p := pen{area: b.core}
	var walls []box
	for k, fence := range b.design.Regions {
		member := slices.Contains(memberOf, k)
		hull, outside := box{vec{far, far}, vec{-far, -far}}, freeSpace{boxes: []box{b.core}}
		for _, r := range fence.Boxes {
			switch {
			case r.Empty() || fence.Guide:
			case member:
				hull = hull.union(boxOf(r))
				outside.take(boxOf(r))
			default:
				walls = append(walls, boxOf(r))
			}
		}
		if member {
			p.area, walls = p.area.intersect(hull), append(walls, outside.boxes...)
		}
	}
	for _, wall := range walls {
		p.walls = appendWall(p.walls, wall, p.area)
	}
	b.pens[key] = p
	return p
}

// fence keeps each piece of a shape in its pen. It returns the zones that the shape's fenceWalls cannot stand for.
func (b *builder) fence(s *shape, macro int, pieces []problem.Piece) (zones []zone) {
	m := &b.design.Macros[macro]
	fusion := problem.FusionOf(m)
	if fusion == nil && len(m.Parts) == 0 {
		p := b.penOf(fencesOf(b.design.Regions, macro))
		s.bounds, s.fenceWalls = s.bounds.intersect(s.outline.within(p.area)), p.walls
		return nil
	}
	for _, piece := range pieces {
		memberOf := fencesOf(b.design.Regions, macro)
		if fusion != nil {
			memberOf = fencesOf(fusion.Regions, piece.Index)
		}
		p, outline := b.penOf(memberOf), boxesOf(piece.Outline())
		for _, part := range outline {
			s.bounds = s.bounds.intersect(part.within(p.area))
		}
		zones = appendHits(zones, outline, p.walls, vec{}, s.bounds, 0)
	}
	return zones
}
