package sizing

import (
	"cmp"
	"math"

	"dualplace/internal/lex"
	"dualplace/placer/geom"
)

// Limit is what keeps a side of the die from being shorter.
type Limit string

// The limits.
const (
	ByCore     Limit = "core"
	ByRing     Limit = "pad ring"
	ByPins     Limit = "IO pins"
	BySettings Limit = "settings"
)

// endless is a side of a core that has room for anything.
const endless = lex.MaxCoordinate

// Limits says what sets the width and the height of the die around the chosen core. It is the ring, or the IO pins, if
// they would not fit on a die that is smaller by the precision of the search.
func (z *Sizer) Limits(size geom.Point) (width, height Limit) {
	f, s := z.floorplan, z.settings
	shorter := func(length, step int64) int64 {
		return max(min(int64(float64(length)/math.Sqrt(stopRatio)), length-step-f.ring.step), 0)
	}
	smaller := geom.Point{X: shorter(size.X, f.step.X), Y: shorter(size.Y, f.step.Y)}
	width, height = f.misfit(geom.Point{X: smaller.X, Y: endless}), f.misfit(geom.Point{X: endless, Y: smaller.Y})
	switch {
	case width == "" && height == "" || s.Aspect > 0:
		// Unplaced pads and pins may go to any side, so they set both. So does an aspect ratio.
		width = f.misfit(smaller)
		height = width
	case width == "":
		width = f.misfit(geom.Point{X: smaller.X, Y: size.Y})
	case height == "":
		height = f.misfit(geom.Point{X: size.X, Y: smaller.Y})
	}
	if s.Width > 0 || s.Aspect > 0 && s.Height > 0 {
		width = BySettings
	}
	if s.Height > 0 || s.Aspect > 0 && s.Width > 0 {
		height = BySettings
	}
	return cmp.Or(width, ByCore), cmp.Or(height, ByCore)
}

// misfit names what has no room on the die around a core. It is empty if all has.
func (f *floorplan) misfit(size geom.Point) Limit {
	switch die := f.dieAround(size); {
	case !f.ring.fit(die):
		return ByRing
	case !f.pins.fit(die):
		return ByPins
	}
	return ""
}
