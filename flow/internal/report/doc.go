// Package report shows placements: as a PNG or SVG image, or as one interactive HTML file.
//
// Each writer takes one Scene, or several placements of one design, best first, which it sets side by side.
// The same scenes always give the same bytes.
//
// A Scene first becomes a plan: what is to be shown, in database units.
//
//	scene.go, plan.go        the input, and its plan
//	families.go, colours.go  the colours of macros, by their hierarchy
//	names.go, labels.go      short forms of their names, and how those fit in the outlines
//	pins.go, rectilinear.go  marks for their pins, and outlines that are not rectangles
//	ring.go                  the pad ring
//	changes.go, legend.go    what moved since an earlier placement, and the legend
//
// For an image, the plans become a drawing in pixels.
//
//	picture.go, panel.go  the page, and one placement on it
//	drawing.go, font.go   shapes and text
//	png.go, svg.go        the two formats
//
// For HTML, the plans become JSON for the scripts in web/.
//
//	html.go, pagedata.go            the file, and its data
//	walk.go, connections.go         what each macro is wired to
//	timing.go, tracks.go, trade.go  slacks and paths, the use of tracks, and the plot of `dualplace size`
package report
