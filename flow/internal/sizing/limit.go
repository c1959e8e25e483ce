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

// endless is a length so large that a side of that length has room for all pads and IO pins.
const endless = lex.MaxCoordinate

// Limits says what sets the width and the height of the die around the chosen core. It is the ring, or the IO pins, if
// they would not fit on a die that is smaller by the precision of the search, and by the share within which the
// better placement wins over the smaller core.
func (z *Sizer) Limits(size geom.Point) (width, height Limit) {
	plan, s := z.floorplan, z.settings
	shorter := func(length, step int64) int64 {
		return max(min(int64(float64(length)/math.Sqrt(stopRatio*equalAreaRatio)), length-step-plan.ring.step), 0)
	}
	smaller := geom.Point{X: shorter(size.X, plan.step.X), Y: shorter(size.Y, plan.step.Y)}
	width, height = plan.misfit(geom.Point{X: smaller.X, Y: endless}), plan.misfit(geom.Point{X: endless, Y: smaller.Y})
	switch {
	case width == "" && height == "" || s.Aspect > 0:
		// Unplaced pads and pins may go to any side, so they set both. So does an aspect ratio.
		width = plan.misfit(smaller)
		height = width
	case width == "":
		width = plan.misfit(geom.Point{X: smaller.X, Y: size.Y})
	case height == "":
		height = plan.misfit(geom.Point{X: size.X, Y: smaller.Y})
	}
	if s.Width > 0 || s.Aspect > 0 && s.Height > 0 {
		width = BySettings
	}
	if s.Height > 0 || s.Aspect > 0 && s.Width > 0 {
		height = BySettings
	}
	return cmp.Or(width, ByCore), cmp.Or(height, ByCore)
}

// misfit names what has no room on the die around a core: the pad ring or the IO pins. It is empty if both fit.
func (f *floorplan) misfit(size geom.Point) Limit {
	switch die := f.dieAround(size); {
	case !f.ring.fit(die):
		return ByRing
	case !f.pins.fit(die):
		return ByPins
	}
	return ""
}
