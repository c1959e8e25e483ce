package model

import (
	"cmp"

	"dualplace/internal/swell"
	"dualplace/internal/usual"
	"dualplace/placer/internal/problem"
)

// cellAreas is the area that each cell takes in the solvers' units: its own area, inflated for its pins and divided by
// the density, as far as the free area allows. It also sets m.Density, to no less than the cells need.
func (m *Model) cellAreas() []float32 {
	areas, inflatedArea, plainArea := swell.Areas(m.Problem.Cells, m.cellPins())
	unitArea := m.Unit * m.Unit
	free := unitArea * float64(max(m.Floor.OpenArea(), m.Floor.Core().Area()/100))
	m.Density = min(max(cmp.Or(m.Problem.Density, usual.Density), plainArea/free), 1)
	scale := min(1/m.Density, free/inflatedArea) / unitArea
	room := make([]float32, len(areas))
	for i, area := range areas {
		room[i] = max(float32(area*scale), 1e-6)
	}
	return room
}

// cellPins counts the connected pins of each cell, unless the problem states how many it has.
func (m *Model) cellPins() []int32 {
	if m.Problem.CellPins != nil {
		return m.Problem.CellPins
	}
	pins := make([]int32, len(m.Problem.Cells))
	for _, net := range m.Problem.Nets {
		for _, pin := range net.Pins {
			if pin.On == problem.OnCell {
				pins[pin.Index]++
			}
		}
	}
	return pins
}
