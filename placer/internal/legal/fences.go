package legal

import (
	"fmt"
	"slices"

	"dualplace/placer/internal/problem"
)

// fenceBounds is where the fences allow a macro's outline: inside area and outside the keepouts.
type fenceBounds struct {
	area     box
	keepouts []box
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

// fenceBoundsOf gives the bounds of a macro that is a member of the given fences, and of no others.
func (b *builder) fenceBoundsOf(memberOf []int) fenceBounds {
	key := fmt.Sprint(memberOf)
	if known, found := b.boundsByFences[key]; found {
		return known
	}
	allowed := fenceBounds{area: b.core}
	var keepouts []box
	for k, fence := range b.design.Regions {
		member := slices.Contains(memberOf, k)
		hull := box{vec{infinity, infinity}, vec{-infinity, -infinity}}
		outside := freeSpace{boxes: []box{b.core}}
		for _, r := range fence.Boxes {
			switch {
			case r.Empty() || fence.Guide:
			case member:
				hull = hull.union(boxOf(r))
				outside.take(boxOf(r))
			default:
				keepouts = append(keepouts, boxOf(r))
			}
		}
		if member {
			allowed.area = allowed.area.intersect(hull)
			keepouts = append(keepouts, outside.boxes...)
		}
	}
	for _, keepout := range keepouts {
		allowed.keepouts = appendKeepout(allowed.keepouts, keepout, allowed.area)
	}
	b.boundsByFences[key] = allowed
	return allowed
}

// applyFences narrows a shape's bounds to its fences. For a macro that is a single rectangle, it also sets
// s.fenceKeepouts. For a rigid group or a rectilinear macro, whose parts are fenced one by one, it returns zones
// instead.
func (b *builder) applyFences(s *shape, macro int, pieces []problem.Piece) (zones []zone) {
	m := &b.design.Macros[macro]
	fusion := problem.FusionOf(m)
	if fusion == nil && len(m.Parts) == 0 {
		allowed := b.fenceBoundsOf(fencesOf(b.design.Regions, macro))
		s.bounds = s.bounds.intersect(s.outline.insideShifts(allowed.area))
		s.fenceKeepouts = allowed.keepouts
		return nil
	}
	for _, piece := range pieces {
		memberOf := fencesOf(b.design.Regions, macro)
		if fusion != nil {
			memberOf = fencesOf(fusion.Regions, piece.Index)
		}
		allowed := b.fenceBoundsOf(memberOf)
		outline := boxesOf(piece.Outline())
		for _, part := range outline {
			s.bounds = s.bounds.intersect(part.insideShifts(allowed.area))
		}
		zones = appendOverlapZones(zones, outline, allowed.keepouts, vec{}, s.bounds, 0)
	}
	return zones
}
