// Package placer decides where the macros of a chip go. It knows no file format.
//
// [Place] returns a legal placement with short wires, leaving the standard cells room near the macros that they are
// connected to. [Evaluate] estimates the wirelength, congestion, routing overflow and, if the [Problem] has a
// [Circuit], the timing of any placement. To keep an earlier placement, give the macros At and Placed, and use [StartKept].
//
// An electrostatic placement of macros and cell clusters makes several initial placements, called starts. The price loop
// of Csóka and Deák, "A macro placer algorithm for chip design", continues each: macros bid for area, and overlaps raise
// its price. A legaliser removes the last overlaps, and the best results are refined and compared. With cells the
// electrostatic placement does most of the work, and without them the price loop. docs/algorithm.md describes the stages.
//
// A rigid group is a set of macros whose relative positions are fixed on both axes by [Tie] relations. Copies are
// instances of one master. The flow is the tool chain, such as OpenROAD, that places and routes the cells afterwards.
package placer
