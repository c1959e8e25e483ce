package lefdef

import "math"

// Library is what a set of LEF files defines. Keywords are held in upper case; names keep their spelling.
type Library struct {
	// UnitsPerMicron is the finest DATABASE MICRONS that a file states, or 0.
	UnitsPerMicron int64
	// Grid is the MANUFACTURINGGRID, or 0.
	Grid Microns
	// Layers are in the order of their definitions, which is from the bottom up.
	Layers   []Layer
	Sites    map[string]Site
	Masters  map[string]*Master
	Warnings []Diagnostic
}

// Microns is a length as LEF states it.
type Microns float64

// Units rounds m to the nearest of a design's database units.
func (m Microns) Units(perMicron int64) int64 {
	return int64(math.Round(float64(m) * float64(perMicron)))
}

// Vector is a position, an offset or a size in microns.
type Vector struct{ X, Y Microns }

// Units rounds v to a design's database units.
func (v Vector) Units(perMicron int64) Point {
	return Point{v.X.Units(perMicron), v.Y.Units(perMicron)}
}

// Box is a rectangle in microns, with X0 <= X1 and Y0 <= Y1.
type Box struct{ X0, Y0, X1, Y1 Microns }

// Units rounds b to a design's database units.
func (b Box) Units(perMicron int64) Rect {
	return Rect{b.X0.Units(perMicron), b.Y0.Units(perMicron), b.X1.Units(perMicron), b.Y1.Units(perMicron)}
}

// Layer is a LAYER definition.
type Layer struct {
	Name string
	// Type is ROUTING, CUT, MASTERSLICE, OVERLAP or IMPLANT.
	Type string
	// Direction is HORIZONTAL, VERTICAL, DIAG45, DIAG135 or empty.
	Direction string
	// Pitch and Offset have equal X and Y where the file gives one number. X belongs to the vertical tracks.
	Pitch, Offset Vector
	// HasOffset tells OFFSET 0 from no OFFSET.
	HasOffset bool
	Width     Microns
	// Spacing is the widest that SPACING or SPACINGTABLE asks for: what a wire keeps from a large shape.
	Spacing Microns
	// A routing layer has ohms per square, picofarads per square micron and picofarads per micron of edge, or 0 for what it does not state.
	Resistance, Capacitance, EdgeCapacitance float64
	// Backside marks a layer with the property LEF58_BACKSIDE. It lies on the wafer's back, and carries no signal.
	Backside bool
}

// Site is a SITE definition.
type Site struct {
	// Class is CORE, PAD or empty.
	Class string
	Size  Vector
}

// Master is a MACRO definition: a standard cell, a block, a pad or a cover.
//
// Its shapes are as the file draws them. Add Origin to measure them from the lower-left corner of the outline.
type Master struct {
	Name string
	// Class is CORE, BLOCK, PAD, COVER, RING, ENDCAP or empty. Subclass is the word after it, such as SPACER or BUMP.
	Class, Subclass string
	// Size is zero if the master states no SIZE.
	Size, Origin Vector
	Symmetry     Symmetry
	// Site is the first SITE that the master names.
	Site string
	Pins []MasterPin
	// Obstructions are the OBS shapes, those on OVERLAP layers included.
	Obstructions []Shape
	// File and Line say where the definition starts.
	File string
	Line int
}

// Symmetry is a master's SYMMETRY. It is all false where none is stated.
type Symmetry struct{ X, Y, R90 bool }

// MasterPin is a PIN of a master.
type MasterPin struct {
	Name string
	// Direction is INPUT, OUTPUT, INOUT, FEEDTHRU or empty.
	Direction string
	Use       Use
	// Shapes are those of all the pin's ports, in the file's order.
	Shapes []Shape
}

// Shape is a rectangle on a layer. A path or an ITERATE array is held as its bounding box, and a via as a point on no layer.
type Shape struct {
	Layer string
	Box   Box
	// Polygon has the corners of a POLYGON, of which Box is then the bounding box. It is nil for other shapes.
	Polygon []Vector
}
