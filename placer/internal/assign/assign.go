package assign

import "math"

// Solve returns the column of each row in a cheapest matching of all rows. cost is a matrix, row by row, of up to n
// rows and n columns. Its values must be finite.
func Solve(cost []float32, n int) []int {
	rows := len(cost) / max(n, 1)
	// Column n is the root of each search; it holds the row that is being added.
	rowOf := make([]int, n+1)
	previous := make([]int, n+1)
	rowPotential := make([]float64, rows)
	columnPotential := make([]float64, n+1)
	distance := make([]float64, n+1)
	reached := make([]bool, n+1)
	for j := range rowOf {
		rowOf[j] = -1
	}
	for row := range rows {
		for j := range distance {
			distance[j], reached[j] = math.Inf(1), false
		}
		column := n
		for rowOf[n] = row; rowOf[column] >= 0; {
			reached[column] = true
			i := rowOf[column]
			next := 0
			least := math.Inf(1)
			for j, c := range cost[i*n:][:n] {
				if reached[j] {
					continue
				}
				if reduced := float64(c) - rowPotential[i] - columnPotential[j]; reduced < distance[j] {
					distance[j], previous[j] = reduced, column
				}
				if distance[j] < least {
					next, least = j, distance[j]
				}
			}
			for j := range distance {
				if reached[j] {
					rowPotential[rowOf[j]] += least
					columnPotential[j] -= least
				} else {
					distance[j] -= least
				}
			}
			column = next
		}
		// The search has reached a free column. Each row on the path to it moves one column on.
		for ; column != n; column = previous[column] {
			rowOf[column] = rowOf[previous[column]]
		}
	}
	columnOf := make([]int, rows)
	for j, i := range rowOf[:n] {
		if i >= 0 {
			columnOf[i] = j
		}
	}
	return columnOf
}
