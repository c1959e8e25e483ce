package placer

import (
	"dualplace/internal/circuit"
	"dualplace/placer/internal/problem"
)

// The parts of a problem. Their fields are described by: go doc -all dualplace/placer/internal/problem
type (
	// Problem is a floorplan and its netlist. Lengths are database units. Place and Evaluate do not change it.
	Problem = problem.Problem
	// Circuit is what timing needs: cells, nets and constraints. It is opaque; package flow makes it.
	Circuit = circuit.Sealed
	// Macro is a large block.
	Macro = problem.Macro
	// TrackPin is a macro's signal pin, whose centre should lie on a track.
	TrackPin = problem.TrackPin
	// Layer is a routing layer with the tracks of its preferred direction.
	Layer = problem.Layer
	// Tracks are evenly spaced coordinates.
	Tracks = problem.Tracks
	// Cell is a movable standard cell.
	Cell = problem.Cell
	// Terminal is a pin that belongs to no macro or movable cell.
	Terminal = problem.Terminal
	// Net joins pins.
	Net = problem.Net
	// Pin is one end of a net.
	Pin = problem.Pin
	// Owner is the kind of object that a Pin belongs to.
	Owner = problem.Owner
	// Obstacle is an area with no room for macros, less room for cells, or both.
	Obstacle = problem.Obstacle
	// Region is a fence, which its macros must stay inside, or a guide, which only attracts them.
	Region = problem.Region
	// Rows describes the rows of standard cells.
	Rows = problem.Rows
	// Channels forbids strips of rows too narrow for a power strap.
	Channels = problem.Channels
	// Strap is a power strap that repeats across the core.
	Strap = problem.Strap
	// Tie holds a macro at a distance from another, or from the origin, on one axis. It is not a tie cell.
	Tie = problem.Tie
	// Shape is a rectangle of metal on a layer.
	Shape = problem.Shape
	// ShapeKind says what a Shape is for.
	ShapeKind = problem.ShapeKind
)

// Origin is the Other of a Tie to the origin of the coordinates.
const Origin = problem.Origin

// The owners of pins.
const (
	OnCell     = problem.OnCell
	OnMacro    = problem.OnMacro
	OnTerminal = problem.OnTerminal
)

// The kinds of shapes. Planned metal, such as a power strap or a row's rail, is drawn after the macros are placed: it
// uses routing tracks, but does not restrict where macros go.
const (
	Obstruction = problem.Obstruction
	SignalPin   = problem.SignalPin
	Wiring      = problem.Wiring
	Planned     = problem.Planned
)
