// Package placer decides where the macros of a chip go. It knows no file format.
//
// [Place] returns a legal placement with short wires, leaving the standard cells room near the macros that they are
// connected to. [Evaluate] estimates the wirelength and congestion of any placement of the same [Problem].
//
// At its core is the price loop of Csóka and Deák, "A macro placer algorithm for chip design": macros bid for area, and
// overlaps raise its price. An electrostatic placement of macros and cell clusters gives the loop its initial
// placements, called starts, and a legaliser ends it. docs/algorithm.md describes the stages.
//
// A rigid group is a set of macros whose relative positions are fixed on both axes by [Tie] relations. Copies are
// instances of one master. The flow is the tool chain, such as OpenROAD, that places and routes the cells afterwards.
package placer
