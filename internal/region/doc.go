// Package region does plane geometry on regions, each given as a list of rectangles in database units.
//
// The set operations sweep a line over the rectangles. Between two neighbouring edges lies a slab, in which the problem
// has only one dimension.
//
//   - region.go subtracts regions, closes their gaps and finds their connected parts;
//   - area.go measures unions and intersections;
//   - polygon.go cuts a polygon into rectangles;
//   - rect.go and orient.go have small functions on one rectangle or orientation.
package region
