// Package market is the price loop of Csóka and Deák, "A macro placer algorithm for chip design".
//
// In each round one macro tries a few positions and takes the one where the price of the area, the net length and the
// overlap penalty add up to least. The price then rises under its overlaps, which drives macros apart.
// docs/algorithm.md lists where this departs from that paper, which is "the paper" in all files here.
//
//   - market.go has the schedule and the cost of a position, and moves.go the candidate positions and swaps;
//   - prices.go keeps the price that overlaps build up, and rent.go the price that standard cells put on area;
//   - wires.go keeps the bounding boxes of the nets, and netmodels.go has the paper's smooth net models;
//   - overlaps.go finds overlapping boxes, and parts.go handles macros that are no rectangles, or are aligned;
//   - slots.go and trade.go shorten wires by exchanging and mirroring macros, and create no new overlap.
//
// A footprint is a macro's outline with its halo, and a pose is its centre and orientation. The side of the mean macro
// is the square root of the mean footprint area. A macro is in focus when wires.focus has prepared its nets, which must
// happen before its moves are evaluated or made. A slot is the pose of a macro, seen as a place that another can take.
// A pseudo-net pulls a macro to a fence, a guide or the core's edge. Lengths are in the units of package netlist.
package market
