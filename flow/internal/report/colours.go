package report

import (
	"fmt"
	"image/color"
	"math"
)

// colour is written as CSS writes it. The zero value paints nothing.
type colour color.NRGBA

func rgb(hex uint32) colour { return colour{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255} }

func (c colour) faded(opacity float64) colour {
	c.A = uint8(255 * opacity)
	return c
}

// darker takes a share, from 0 to 1, off each channel.
func (c colour) darker(share float64) colour {
	scale := func(v uint8) uint8 { return uint8(float64(v) * (1 - share)) }
	return colour{scale(c.R), scale(c.G), scale(c.B), c.A}
}

func (c colour) opaqueHex() string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (c colour) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%s%02x", c.opaqueHex(), c.A), nil
}

// style is how an area is painted, in the image and in the HTML report alike.
type style struct {
	Fill   colour  `json:"fill"`
	Stroke colour  `json:"stroke"`
	Width  float64 `json:"width"`
	Hatch  colour  `json:"hatch"`
	Dashed bool    `json:"dashed"`
}

var (
	background   = rgb(0xffffff)
	ink          = rgb(0x1c2430)
	mutedInk     = rgb(0x5d6878)
	cellInk      = rgb(0x46607f)
	pinInk       = rgb(0x1c2430)
	ioInk        = rgb(0x0b7a75)
	violationInk = rgb(0xd7191c)
	mixedFamily  = rgb(0xd3cdc0)

	dieStyle       = style{Fill: rgb(0xeceff3), Stroke: rgb(0x4a5565), Width: 1.5}
	coreStyle      = style{Fill: rgb(0xfcfcfd), Stroke: rgb(0xb9c1cc), Width: 0.75}
	haloStyle      = style{Fill: rgb(0xf8efd9), Stroke: rgb(0xe0cd9a), Width: 0.5}
	hardStyle      = style{Fill: rgb(0xb9c1cc).faded(0.5), Stroke: rgb(0x7d8794), Width: 0.75, Hatch: rgb(0x7d8794)}
	softStyle      = style{Fill: rgb(0xb9c1cc).faded(0.25), Stroke: rgb(0x9aa4b1), Width: 0.75, Dashed: true}
	fenceStyle     = style{Fill: rgb(0x7b4fc9).faded(0.07), Stroke: rgb(0x7b4fc9), Width: 1.5}
	guideStyle     = style{Fill: rgb(0x7b4fc9).faded(0.04), Stroke: rgb(0x7b4fc9), Width: 1.5, Dashed: true}
	violationStyle = style{Fill: violationInk.faded(0.2), Stroke: violationInk, Width: 1.5}
)

func macroStyle(fill colour, fixed, unplaced bool) style {
	s := style{Fill: fill, Stroke: fill.darker(0.42), Width: 0.75, Dashed: unplaced}
	if fixed {
		s.Hatch = fill.darker(0.16)
	}
	return s
}

// familyHues are in degrees. They leave out red, which is for violations. Neighbours in the list are far apart on the
// colour wheel.
var familyHues = [...]float64{208, 32, 135, 272, 54, 178, 322, 88, 238}

// familyShade is the colour at a position from 0 to 1 in a family. Along a family the hue turns by 16 degrees and the
// shade darkens. If there is only one family, its hues run from violet to orange.
func familyShade(family, families int, position float64) colour {
	if families == 1 {
		return fromHSL(290-position*265, 0.58, 0.76)
	}
	return fromHSL(familyHues[family]+(position-0.5)*16, 0.62, 0.86-position*0.22)
}

// fromHSL converts a hue in degrees, and a saturation and lightness from 0 to 1, by the formula of CSS.
func fromHSL(hue, saturation, lightness float64) colour {
	channel := func(n float64) uint8 {
		k := math.Mod(n+hue/30, 12)
		return uint8(255 * (lightness - saturation*min(lightness, 1-lightness)*max(-1, min(k-3, 9-k, 1))))
	}
	return colour{channel(0), channel(8), channel(4), 255}
}
