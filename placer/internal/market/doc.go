// Package market is the price loop of Csóka and Deák, "A macro placer algorithm for chip design".
//
// In each round one macro tries a few positions and takes the one where the price of the area, the net length and
// the overlap penalty add up to least. The price then rises under its overlaps, which drives macros apart.
// docs/algorithm.md lists where this departs from the paper.
//
//   - market.go has the schedule and the cost of a position, and moves.go the candidate positions and swaps;
//   - prices.go keeps the price that overlaps build up, and rent.go the price that standard cells put on area;
//   - wires.go keeps the bounding boxes of the nets, and netmodels.go has the paper's smooth net models;
//   - overlaps.go finds overlapping boxes, and parts.go handles macros that are no rectangles, or are aligned;
//   - slots.go and trade.go shorten wires by exchanging and mirroring macros, and create no new overlap.
package market
