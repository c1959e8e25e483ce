package problem

import (
	"fmt"

	"dualplace/internal/region"
	"dualplace/placer/geom"
)

// Piece is a macro where it stands: alone, or in a rigid group that was fused into one macro.
type Piece struct {
	Macro *Macro
	At    geom.Placement
	// Halo is the piece's halo in the orientation of At.
	Halo geom.Margin
	// Index is, for a piece of a fused macro, its index in Problem.Macros.
	Index int
}

// Fusion is what a fused macro is made of.
type Fusion struct {
	// Pieces are measured from the fused macro's corner.
	Pieces []Piece
	// Halo is the fused macro's halo at the time of fusing. If that grows later, each piece's halo grows equally.
	Halo geom.Margin
	// Touches lists the fixed macros that belong to the group. Its pieces may enter their halos.
	Touches []int
	// Regions are the problem's regions before fusing. They refer to each piece by its Index.
	Regions []Region
}

// FusionOf returns what m is made of, or nil if it was not fused.
func FusionOf(m *Macro) *Fusion { return m.fusion }

// SetFusion marks m as fused. It may then be mirrored, but not turned by a quarter.
func SetFusion(m *Macro, fusion *Fusion) { m.fusion = fusion }

// Pieces lists the macros that m stands for, with m at the given place. That is m alone unless it was fused.
func Pieces(m *Macro, at geom.Placement) []Piece {
	if m.fusion == nil {
		return []Piece{{Macro: m, At: at, Halo: at.Orient.Margin(m.Halo)}}
	}
	pieces := make([]Piece, len(m.fusion.Pieces))
	for k, piece := range m.fusion.Pieces {
		box := at.Locate(piece.Box(), m.Size)
		own, current, atFusing := piece.Halo, m.Halo, m.fusion.Halo
		piece.At = geom.Placement{X: box.X0, Y: box.Y0, Orient: piece.At.Orient ^ at.Orient}
		piece.Halo = at.Orient.Margin(geom.Margin{
			Left: own.Left + current.Left - atFusing.Left, Bottom: own.Bottom + current.Bottom - atFusing.Bottom,
			Right: own.Right + current.Right - atFusing.Right, Top: own.Top + current.Top - atFusing.Top,
		})
		pieces[k] = piece
	}
	return pieces
}

// Box is the bounding box of the piece's outline.
func (p Piece) Box() geom.Rect { return p.At.Outline(p.Macro.Size) }

// Outline is the true outline, as rectangles.
func (p Piece) Outline() []geom.Rect {
	if len(p.Macro.Parts) == 0 {
		return []geom.Rect{p.Box()}
	}
	parts := make([]geom.Rect, len(p.Macro.Parts))
	for k, part := range p.Macro.Parts {
		parts[k] = p.At.Locate(part, p.Macro.Size)
	}
	return parts
}

// Outline is the true outline of m at the given place, as rectangles.
func Outline(m *Macro, at geom.Placement) (parts []geom.Rect) {
	for _, piece := range Pieces(m, at) {
		parts = append(parts, piece.Outline()...)
	}
	return parts
}

// Footprint is the true outline with its halo, as rectangles that may overlap.
func Footprint(m *Macro, at geom.Placement) (parts []geom.Rect) {
	for _, piece := range Pieces(m, at) {
		for _, part := range piece.Outline() {
			parts = append(parts, part.Grow(piece.Halo))
		}
	}
	if m.fusion == nil {
		return parts
	}
	// An array whose pitch is rounded up to the tracks has thin gaps between its halos. Gaps up to 1/25 of the shortest
	// side are closed, so that the array is one rectangle.
	const sideToGapRatio = 25
	side := min(m.Size.X, m.Size.Y)
	for _, piece := range m.fusion.Pieces {
		side = min(side, piece.Macro.Size.X, piece.Macro.Size.Y)
	}
	return region.Closed(region.Bounds(parts), parts, side/sideToGapRatio)
}

func validateParts(m *Macro) error {
	return validateEach("part", m.Parts, func(part *geom.Rect) error {
		if part.Empty() || !(geom.Rect{X1: m.Size.X, Y1: m.Size.Y}).Contains(*part) {
			return fmt.Errorf("rectangle %v: want an area within the size of %q", *part, m.Name)
		}
		return nil
	})
}
