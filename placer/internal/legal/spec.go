package legal

import "dualplace/placer/geom"

// Spec is a floorplan. Its rules are those of placer.Problem, whose checks it is assumed to have passed.
type Spec struct {
	Core geom.Rect
	// Grid is the manufacturing grid; 0 means 1.
	Grid   int64
	Macros []Macro
	// Obstacles keep macros and their halos out.
	Obstacles []geom.Rect
	Fences    []Fence
	Layers    []Layer
	Channels  Channels
	Straps    []Strap
}

// Macro is a block as drawn, in orientation N.
type Macro struct {
	Size geom.Point
	Halo geom.Margin
	// Orients lists the allowed orientations. With none, only N is allowed.
	Orients []geom.Orient
	// A Fixed macro stands at At.
	Fixed     bool
	At        geom.Placement
	TrackPins []TrackPin
	Supply    geom.Rect
}

// TrackPin is a pin whose centre should lie on a track of Spec.Layers[Layer].
type TrackPin struct {
	Box   geom.Rect
	Layer int
}

// Layer is a routing layer. Its tracks are y coordinates if it is Horizontal, and x coordinates if not.
type Layer struct {
	Horizontal bool
	Tracks     []Tracks
}

// Tracks are Count coordinates, Step apart, from Start upward.
type Tracks struct{ Start, Step, Count int64 }

// Strap is a band that starts at Start, repeats every Step, and should cross the Supply of each macro.
type Strap struct {
	Horizontal         bool
	Start, Step, Width int64
}

// Fence holds the outlines of its Macros inside the union of its Boxes, and keeps all other outlines out.
type Fence struct {
	Boxes  []geom.Rect
	Macros []int
}

// Channels forbids strips of rows wider than MaxEmpty and narrower than MinWidth. Rows are cut within RowMargin of a
// macro's outline, and a strip lies between two cuts that face each other left to right, or a cut and the core's edge.
type Channels struct {
	RowMargin          geom.Point
	MaxEmpty, MinWidth int64
}

// Net is a net for Slide.
type Net struct {
	Weight float64
	Pins   []Pin
	// Fixed is the bounding box of the net's other pins, if it HasFixed ones.
	Fixed    geom.Rect
	HasFixed bool
}

// Pin is a point on a macro, measured from the lower-left corner of its oriented outline.
type Pin struct {
	Macro int
	X, Y  int64
}
