package model

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

// pinSlots is roughly the number of slots on the boundary. Higher: finer pin positions; lower: a faster assignment.
const pinSlots = 64

// addPinSlots cuts the boundary that is open to IO pins into slots. A slot is a short stretch of boundary that takes
// several pins. Pin placers leave a free track between pins, on a middle layer, so pins are two median pitches apart,
// or closer if they would not all fit.
func (m *Model) addPinSlots() {
	edges := m.Problem.PinEdges
	var length, freePins float64
	for _, e := range edges {
		length += float64(e.Width() + e.Height())
	}
	if length == 0 {
		edges = sidesOf(m.Problem.Core)
		length = float64(2 * (m.Problem.Core.Width() + m.Problem.Core.Height()))
	}
	for _, t := range m.Problem.Terminals {
		if t.Free {
			freePins++
		}
	}
	spacing := length / (freePins + 1)
	var pitches []float64
	for _, layer := range m.Problem.Layers {
		if pitch := pitchOf(layer); pitch > 0 {
			pitches = append(pitches, pitch)
		}
	}
	slices.Sort(pitches)
	if len(pitches) > 0 {
		spacing = min(spacing, 2*pitches[len(pitches)/2])
	} else {
		spacing /= 4
	}
	for _, e := range edges {
		parts := int64(float64(e.Width()+e.Height())/length*pinSlots) + 1
		for i := range parts {
			slot := geom.Rect{
				X0: e.X0 + e.Width()*i/parts, X1: e.X0 + e.Width()*(i+1)/parts,
				Y0: e.Y0 + e.Height()*i/parts, Y1: e.Y0 + e.Height()*(i+1)/parts,
			}
			room := float32(float64(slot.Width()+slot.Height()) / spacing)
			m.Floor.PinSlots = append(m.Floor.PinSlots, netlist.PinSlot{Box: m.Box(slot), Room: room})
		}
	}
}
