// Package tidy lines up copies of a master.
//
// Copies that stand near each other form a patch, and each patch gets a grid: columns and rows at free distances, no
// closer than a footprint. Dynamic programming draws the lines, the Hungarian method assigns the macros to the slots
// where they cross, and isotonic regression moves each line to its macros. Bonds, which are wanted distances between
// macros, then tell the legaliser what to make exact.
//
//   - tidy.go finds the copies, and grid.go their patches;
//   - fit.go chooses a patch's grid, from the lines of gridaxis.go and the assignment of slots.go;
//   - bonds.go makes the bonds, and straighten.go those for a design without cells.
package tidy
