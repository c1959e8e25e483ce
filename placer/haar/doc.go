// Package haar is a step function on a grid that can be raised and integrated over any rectangle in O(log columns ·
// log rows) time.
//
// It is the data structure of "A macro placer algorithm for chip design" by Endre Csóka and Attila Deák: the
// function is kept as its coefficients in the two-dimensional Haar basis, and a rectangle is orthogonal to all but a
// few basis elements. It departs from the paper in two ways. An increase is divided by the squared norm of each
// element, since the basis is not orthonormal; and the edges of a rectangle may lie inside cells.
package haar
