package model

import (
	"cmp"

	"dualplace/placer/internal/problem"
)

const (
	// The density where none is asked for, unless the cells need more.
	usualDensity = 0.6
	// OpenROAD's global placer gives a cell of more than two pins the mean area for each, within these shares of its own.
	leastSwell, mostSwell = 0.9, 1.44
)

// cellRoom is the room that each cell takes. It also settles the density.
func (m *Model) cellRoom() []float32 {
	area := func(c problem.Cell) float64 { return float64(c.Width) * float64(c.Height) / (m.Unit * m.Unit) }
	var total, swollen float64
	for _, c := range m.Problem.Cells {
		total += area(c)
	}
	pins, allPins := m.cellPins()
	room := make([]float32, len(m.Problem.Cells))
	for i, c := range m.Problem.Cells {
		a := area(c)
		if pins[i] > 2 {
			a = min(max(total*float64(pins[i])/float64(allPins), leastSwell*a), mostSwell*a)
		}
		room[i] = float32(a)
		swollen += a
	}
	free := float64(max(m.Floor.OpenArea(), m.Floor.Core().Area()/100))
	m.Density = min(max(cmp.Or(m.Problem.Density, usualDensity), total/free), 1)
	scale := float32(min(1/m.Density, free/swollen))
	for i := range room {
		room[i] = max(room[i]*scale, 1e-6)
	}
	return room
}

// cellPins counts the connected pins of each cell, and of all.
func (m *Model) cellPins() (pins []int32, all int) {
	pins = make([]int32, len(m.Problem.Cells))
	for _, net := range m.Problem.Nets {
		for _, pin := range net.Pins {
			if pin.On == problem.OnCell {
				pins[pin.Index]++
				all++
			}
		}
	}
	return pins, all
}
