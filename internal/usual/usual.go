// Package usual has what we assume of a flow where the user says nothing.
package usual

const (
	// RowMargin is the distance in microns within which OpenROAD cuts the rows around a macro.
	RowMargin = 2
	// KeptRows is how many rows a macro leaves above and below itself for buffers.
	KeptRows = 2
	// Density is the share of the free area that cells fill.
	Density = 0.6
)
