// Package placer decides where the macros of a chip go. It knows no file format.
//
// [Place] returns a legal placement with short wires, leaving the standard cells room near the macros that they
// talk to. [Evaluate] estimates the wirelength and congestion of any placement of the same [Problem].
//
// At its core is the price loop of Csóka and Deák, "A macro placer algorithm for chip design": macros bid for area,
// and overlaps raise its price. An electrostatic placement of macros and cell clusters gives the loop its starts, and
// a legaliser ends it. docs/algorithm.md describes the stages.
package placer
