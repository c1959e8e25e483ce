// Package problem has the types of a placement problem, and their validation.
//
// Package placer exports these types by alias, so each exported field and method here is a promise to users.
//
//   - problem.go has Problem and most of its parts; metal.go, rows.go and ties.go have the rest;
//   - outline.go gives the true outline and footprint of a macro, also of a fused one;
//   - validate.go checks a Problem, and errors.go has the errors that users can test for;
//   - derive.go makes a Problem without standard cells.
//
// A footprint is a macro's outline with its halo. The true outline is the exact one, which need not be a rectangle. A
// fused macro stands for a rigid group of macros (see Tie) during the search. A macro's corner is its lower-left one.
package problem
