package design

import (
	"math"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// sides has a number for each settings.Side.
type sides [4]int64

func (s sides) margin() geom.Margin {
	return geom.Margin{Left: s[settings.Left], Bottom: s[settings.Bottom], Right: s[settings.Right], Top: s[settings.Top]}
}

// sides converts four lengths from microns to database units.
func (b *builder) sides(microns settings.Sides) (s sides) {
	for side, width := range microns {
		s[side] = b.length(width)
	}
	return s
}

func (b *builder) margin(microns settings.Sides) geom.Margin { return b.sides(microns).margin() }

// setDefaultHalos gives each macro its DEF HALO, or else the halo of the settings, or else a derived one.
func (b *builder) setDefaultHalos() {
	pinCounts := map[*Master]sides{}
	derived := map[*Master]sides{}
	// With HaloOnPinSides, a side without pins keeps at most the width of one wire.
	pinlessHalo := int64(0)
	if b.settings.HaloOnPinSides {
		for layer := range b.macroLayers() {
			pinlessHalo = max(pinlessHalo, b.layer(layer).Width.Units(b.units))
		}
	}
	for i := range b.Macros {
		info := &b.Macros[i]
		pins, counted := pinCounts[info.Master]
		if !counted {
			pins = b.pinsOnSides(info.Master)
			pinCounts[info.Master] = pins
			derived[info.Master] = b.deriveHalo(info.Master, pins)
		}
		var halo, pinHalo sides
		switch defHalo := b.DEF.Components[info.Component].Halo; {
		case defHalo != nil:
			halo = sides{defHalo.Left, defHalo.Bottom, defHalo.Right, defHalo.Top}
		case b.settings.Halo != nil:
			halo = b.sides(*b.settings.Halo)
		case b.purpose == ToPlace:
			halo = derived[info.Master]
			info.DerivedHalo = true
		}
		for side := range halo {
			if pins[side] > 0 {
				pinHalo[side] = derived[info.Master][side]
			} else if b.settings.HaloOnPinSides {
				halo[side] = min(halo[side], pinlessHalo)
			}
		}
		b.Problem.Macros[i].Halo = halo.margin()
		info.pinHalo = pinHalo.margin()
	}
}

// pinsOnSides counts the pins of USE SIGNAL that have a shape nearest to each side.
func (b *builder) pinsOnSides(m *Master) (counts sides) {
	for _, pin := range m.lef.Pins {
		if pin.Use != lefdef.Signal {
			continue
		}
		var seen [4]bool
		for _, shape := range pin.Shapes {
			if side := b.nearestSide(m, shape); !seen[side] {
				seen[side] = true
				counts[side]++
			}
		}
	}
	return counts
}

// nearestSide is the side of the master that is nearest to a shape. In a corner, it is the side through which wires
// leave in the preferred direction of the shape's layer.
func (b *builder) nearestSide(m *Master, shape lefdef.Shape) settings.Side {
	box := b.shapeBox(m, shape)
	distance := sides{box.X0, box.Y0, m.size.X - box.X1, m.size.Y - box.Y1}
	order := []settings.Side{settings.Left, settings.Right, settings.Bottom, settings.Top}
	if b.layer(shape.Layer).Direction == "VERTICAL" {
		order = []settings.Side{settings.Bottom, settings.Top, settings.Left, settings.Right}
	}
	return slices.MinFunc(order, func(p, q settings.Side) int { return int(distance[p] - distance[q]) })
}

// minHaloTracks is the least width of a derived halo, in tracks of the finest pitch. Higher: more room for wires beside
// a macro. Lower: macros pack more tightly.
const minHaloTracks = 10

// minDepthPerHalo is the least ratio of a macro's size to its derived halo, both measured in the same direction.
const minDepthPerHalo = 4

// deriveHalo makes the halo of each side wide enough for one track per pin of that side. The tracks run along the side,
// and those of all layers in that direction count.
func (b *builder) deriveHalo(m *Master, pins sides) (halo sides) {
	for side := range halo {
		vertical := settings.Side(side) == settings.Left || settings.Side(side) == settings.Right
		pitches := b.pitches(!vertical)
		if len(pitches) == 0 {
			continue
		}
		tracksPerUnit := 0.0
		for _, pitch := range pitches {
			tracksPerUnit += 1 / float64(pitch)
		}
		depth := m.size.Y
		if vertical {
			depth = m.size.X
		}
		width := max(minHaloTracks*slices.Min(pitches), int64(math.Ceil(float64(pins[side])/tracksPerUnit)))
		halo[side] = min(width, depth/minDepthPerHalo) / b.Problem.Grid * b.Problem.Grid
	}
	return halo
}

// pitches lists the track pitch of each routing layer of one direction, from the DEF's TRACKS or else from the LEF.
func (b *builder) pitches(horizontal bool) []int64 {
	var pitches []int64
	for _, layer := range b.library.Layers {
		if layer.Type != "ROUTING" || layer.Backside || (layer.Direction == "HORIZONTAL") != horizontal {
			continue
		}
		pitch := layer.Pitch.X.Units(b.units)
		if horizontal {
			pitch = layer.Pitch.Y.Units(b.units)
		}
		if tracks := b.tracksOf(layer.Name); tracks != nil {
			// Several TRACKS statements of one layer are taken to interleave evenly.
			pitch = tracks[0].Step / int64(len(tracks))
		}
		if pitch > 0 {
			pitches = append(pitches, pitch)
		}
	}
	return pitches
}
