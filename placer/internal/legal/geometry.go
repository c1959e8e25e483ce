package legal

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// body is the bounding box of a macro, with what surrounds it.
type body struct {
	// footprint is the box with its halo. rowCut is the area in which the flow removes the rows around the macro.
	footprint, rowCut box
	// notched marks a macro that does not fill its box.
	notched bool
}

func (b *body) at(p vec) body { return body{b.footprint.at(p), b.rowCut.at(p), b.notched} }

// geometry is the exact space that a macro occupies. It is empty for a macro that may overlap others.
type geometry struct {
	// outlines are the rectangles of the true outline, and footprints the same with the halo.
	outlines, footprints []box
	// overhang holds the metal that lies outside the outlines.
	overhang []box
	// bodies has one for each macro of a rigid group. Only the channel rule needs them.
	bodies []body
}

func boxesOf(list []geom.Rect) []box {
	boxes := make([]box, len(list))
	for k, r := range list {
		boxes[k] = boxOf(r)
	}
	return boxes
}

func (f *Floor) bodyOf(outline geom.Rect, halo geom.Margin) body {
	return body{footprint: boxOf(outline.Grow(halo)), rowCut: boxOf(outline).grow(f.channels.RowMargin.X, f.channels.RowMargin.Y)}
}

func (b *builder) geometryOf(m *problem.Macro, at geom.Placement) geometry {
	if m.MayOverlap {
		return geometry{}
	}
	geo := geometry{outlines: boxesOf(problem.Outline(m, at)), footprints: boxesOf(problem.Footprint(m, at))}
	for _, piece := range problem.Pieces(m, at) {
		geo.overhang = appendLocated(geo.overhang, b.metalOf(piece.Macro).overhang, piece)
		own := b.bodyOf(piece.Box(), piece.Halo)
		own.notched = len(piece.Macro.Parts) > 0
		// A frame around the core, such as a seal ring, cuts no rows.
		isFrame := own.notched && piece.Box().Contains(b.design.Core)
		if b.hasChannels() && !isFrame {
			geo.bodies = append(geo.bodies, own)
		}
	}
	return geo
}

// appendLocated adds boxes of a macro as drawn (in orientation N), transformed to the piece's position and orientation.
func appendLocated(located, drawn []box, piece problem.Piece) []box {
	for _, b := range drawn {
		r := geom.Rect{X0: b.lo[xAxis], Y0: b.lo[yAxis], X1: b.hi[xAxis], Y1: b.hi[yAxis]}
		located = append(located, boxOf(piece.At.Locate(r, piece.Macro.Size)))
	}
	return located
}

// overhangsHalo reports whether some of the metal lies outside the halo too.
func (geo *geometry) overhangsHalo() bool {
	return slices.ContainsFunc(geo.overhang, func(b box) bool { return !anyContains(geo.footprints, &b) })
}

// appendOverlapZones adds the zones, in a window, in which one of parts overlaps one of others. The boxes of others are
// first shifted by at. owner becomes the zone.owner of each.
func appendOverlapZones(zones []zone, parts, others []box, at vec, window box, owner int) []zone {
	for _, part := range parts {
		swept := part.sweptOver(window).at(vec{}.minus(at))
		for k := range others {
			if others[k].overlaps(&swept) {
				zones = append(zones, zone{part.overlapShifts(others[k].at(at)), owner})
			}
		}
	}
	return zones
}

// appendPairZones adds the zones, in a window, in which this macro is too near another whose corner is the point at.
func (geo *geometry) appendPairZones(zones []zone, other *geometry, at vec, window box, owner int) []zone {
	zones = appendOverlapZones(zones, geo.footprints, other.footprints, at, window, owner)
	return geo.appendOverhangZones(zones, other, at, window, owner)
}

// appendOverhangZones is the part of appendPairZones in which the overhang of one geometry lies on the other.
func (geo *geometry) appendOverhangZones(zones []zone, other *geometry, at vec, window box, owner int) []zone {
	zones = appendOverlapZones(zones, geo.overhang, other.outlines, at, window, owner)
	zones = appendOverlapZones(zones, geo.overhang, other.overhang, at, window, owner)
	return appendOverlapZones(zones, geo.outlines, other.overhang, at, window, owner)
}
