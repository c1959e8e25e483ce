// Package swell says how much room cells take in OpenROAD's global placer, where those with many pins take more.
package swell

// A cell of more than two pins gets the mean area for each, within these shares of its own.
const least, most = 0.95 * 0.95, 1.2 * 1.2

// Cell has the fields of a placer.Cell, which converts to it.
type Cell struct{ Width, Height int32 }

// Areas has the swollen area of each cell, the sum of those, and the sum of the cells' own areas. pins goes with cells.
func Areas[C ~struct{ Width, Height int32 }](cells []C, pins []int32) (each []float64, swollen, own float64) {
	each = make([]float64, len(cells))
	var allPins float64
	for i := range cells {
		c := Cell(cells[i])
		each[i] = float64(c.Width) * float64(c.Height)
		own += each[i]
		allPins += float64(max(pins[i], 0))
	}
	for i, area := range each {
		if pins[i] > 2 {
			each[i] = min(max(own*float64(pins[i])/allPins, least*area), most*area)
		}
		swollen += each[i]
	}
	return each, swollen, own
}
