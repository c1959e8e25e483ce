// Package tidy lines up copies: macros that are instances of one master.
//
// Copies that stand near each other form a patch, and each patch gets a grid: columns and rows at free distances, no
// closer than a footprint. Dynamic programming draws the lines, the Hungarian method assigns the macros to the slots
// where they cross, and isotonic regression moves each line to its macros. Bonds, which are wanted distances between
// macros, then tell the legaliser what to make exact.
//
//   - tidy.go finds the copies, and grid.go their patches;
//   - fit.go chooses a patch's grid, from the lines of gridaxis.go and the assignment of slots.go;
//   - bonds.go makes the bonds, and straighten.go those for a design without cells.
//
// A line is a column or a row of a grid. A footprint is a macro's outline with its halo. A kind is a number that the
// macros of one size share, if they count as copies (see Kinds). Poses and grids are in the solvers' units (see package
// model); placements, spans and bonds are in database units.
package tidy
