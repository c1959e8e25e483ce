// Package assign solves the assignment problem by the Hungarian method with shortest augmenting paths.
package assign

import "math"

// Solve returns the column of each row in a cheapest matching of all rows. cost has up to n rows of n finite values.
func Solve(cost []float32, n int) []int {
	rows := len(cost) / max(n, 1)
	// Column n is the root of each search; it holds the row that is being added.
	rowOf, came := make([]int, n+1), make([]int, n+1)
	rowPrice, columnPrice, slack := make([]float64, rows), make([]float64, n+1), make([]float64, n+1)
	reached := make([]bool, n+1)
	for j := range rowOf {
		rowOf[j] = -1
	}
	for row := range rows {
		for j := range slack {
			slack[j], reached[j] = math.Inf(1), false
		}
		column := n
		for rowOf[n] = row; rowOf[column] >= 0; {
			reached[column] = true
			i, next, least := rowOf[column], 0, math.Inf(1)
			for j, c := range cost[i*n:][:n] {
				if reached[j] {
					continue
				}
				if reduced := float64(c) - rowPrice[i] - columnPrice[j]; reduced < slack[j] {
					slack[j], came[j] = reduced, column
				}
				if slack[j] < least {
					next, least = j, slack[j]
				}
			}
			for j := range slack {
				if reached[j] {
					rowPrice[rowOf[j]] += least
					columnPrice[j] -= least
				} else {
					slack[j] -= least
				}
			}
			column = next
		}
		for ; column != n; column = came[column] {
			rowOf[column] = rowOf[came[column]]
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
