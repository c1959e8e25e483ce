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
	// Halo is already turned by At.
	Halo geom.Margin
	// Index is the place of a fused piece among the problem's macros.
	Index int
}

// Fusion is what a fused macro is made of.
type Fusion struct {
	// Pieces are measured from the fused macro's corner.
	Pieces []Piece
	// Halo is the fused macro's own at the time of fusing. What is added to that later is added to each piece's.
	Halo geom.Margin
	// Touches lists the fixed macros that the group is tied to, whose halos give way to it.
	Touches []int
	// Regions are the problem's before fusing, which know each piece by its Index.
	Regions []Region
}

// FusionOf is nil for a macro that was not fused.
func FusionOf(m *Macro) *Fusion { return m.fusion }

// SetFusion marks m as fused. It may then be mirrored, but not turned by a quarter.
func SetFusion(m *Macro, fusion *Fusion) { m.fusion = fusion }

// Pieces lists the macros that m stands for, were it at the given place.
func Pieces(m *Macro, at geom.Placement) []Piece {
	if m.fusion == nil {
		return []Piece{{Macro: m, At: at, Halo: at.Orient.Margin(m.Halo)}}
	}
	pieces := make([]Piece, len(m.fusion.Pieces))
	for k, piece := range m.fusion.Pieces {
		box, own, now, then := at.Locate(piece.Box(), m.Size), piece.Halo, m.Halo, m.fusion.Halo
		piece.At = geom.Placement{X: box.X0, Y: box.Y0, Orient: piece.At.Orient ^ at.Orient}
		piece.Halo = at.Orient.Margin(geom.Margin{
			Left: own.Left + now.Left - then.Left, Bottom: own.Bottom + now.Bottom - then.Bottom,
			Right: own.Right + now.Right - then.Right, Top: own.Top + now.Top - then.Top,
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
	// A pitch that suits the tracks leaves slits between halos. Without them an array is one rectangle.
	const slitsPerSide = 25
	side := min(m.Size.X, m.Size.Y)
	for _, piece := range m.fusion.Pieces {
		side = min(side, piece.Macro.Size.X, piece.Macro.Size.Y)
	}
	return region.Closed(region.Bounds(parts), parts, side/slitsPerSide)
}

func validateParts(m *Macro) error {
	return validateEach("part", m.Parts, func(part *geom.Rect) error {
		if part.Empty() || !(geom.Rect{X1: m.Size.X, Y1: m.Size.Y}).Contains(*part) {
			return fmt.Errorf("rectangle %v: want an area within the size of %q", *part, m.Name)
		}
		return nil
	})
}
