package legal

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// body is the bounding box of a macro, with what surrounds it.
type body struct {
	// foot is the box with its halo, and cut is where the macro leaves no rows.
	foot, cut box
	// notched marks a macro that does not fill its box.
	notched bool
}

func (b *body) at(p vec) body { return body{b.foot.at(p), b.cut.at(p), b.notched} }

// figure is the room that a macro really takes. That of a macro that may overlap others is empty.
type figure struct {
	// outlines are the true outline, and feet that with its halo.
	outlines, feet []box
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
	return body{foot: boxOf(outline.Grow(halo)), cut: boxOf(outline).grow(f.channels.RowMargin.X, f.channels.RowMargin.Y)}
}

func (b *builder) figureOf(m *problem.Macro, at geom.Placement) figure {
	if m.MayOverlap {
		return figure{}
	}
	fig := figure{outlines: boxesOf(problem.Outline(m, at)), feet: boxesOf(problem.Footprint(m, at))}
	for _, piece := range problem.Pieces(m, at) {
		fig.overhang = appendLocated(fig.overhang, b.metalOf(piece.Macro).overhang, piece)
		own := b.bodyOf(piece.Box(), piece.Halo)
		// A frame around the core stands on no rows.
		if own.notched = len(piece.Macro.Parts) > 0; b.hasChannels() && (!own.notched || !piece.Box().Contains(b.design.Core)) {
			fig.bodies = append(fig.bodies, own)
		}
	}
	return fig
}

// appendLocated takes boxes of a macro as drawn to where it stands.
func appendLocated(located, drawn []box, piece problem.Piece) []box {
	for _, b := range drawn {
		r := geom.Rect{X0: b.lo[xAxis], Y0: b.lo[yAxis], X1: b.hi[xAxis], Y1: b.hi[yAxis]}
		located = append(located, boxOf(piece.At.Locate(r, piece.Macro.Size)))
	}
	return located
}

// spills reports whether some of the metal lies outside the halo too.
func (fig *figure) spills() bool {
	return slices.ContainsFunc(fig.overhang, func(b box) bool { return !anyContains(fig.feet, &b) })
}

// appendHits adds the zones in a window in which one of the parts meets one of the others, which stand at a point.
func appendHits(zones []zone, parts, others []box, at vec, window box, owner int) []zone {
	for _, part := range parts {
		swept := part.sweptOver(window).at(vec{}.minus(at))
		for k := range others {
			if others[k].overlaps(&swept) {
				zones = append(zones, zone{part.hitting(others[k].at(at)), owner})
			}
		}
	}
	return zones
}

// appendClashes adds the zones in a window in which the figure is too near another, which stands at a point.
func (fig *figure) appendClashes(zones []zone, other *figure, at vec, window box, owner int) []zone {
	return fig.appendShorts(appendHits(zones, fig.feet, other.feet, at, window, owner), other, at, window, owner)
}

// appendShorts is the part of appendClashes in which the overhang of one figure lies on the other.
func (fig *figure) appendShorts(zones []zone, other *figure, at vec, window box, owner int) []zone {
	zones = appendHits(zones, fig.overhang, other.outlines, at, window, owner)
	zones = appendHits(zones, fig.overhang, other.overhang, at, window, owner)
	return appendHits(zones, fig.outlines, other.overhang, at, window, owner)
}
