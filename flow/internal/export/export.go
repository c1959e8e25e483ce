package export

import "dualplace/placer/geom"

// Placement is every macro of a design.
type Placement struct {
	UnitsPerMicron int64
	Macros         []Macro
}

// Macro has its names as the DEF spells them. Its Halo is by the sides of the unrotated master. Lengths are database
// units.
type Macro struct {
	Name, Master string
	At           geom.Placement
	Halo         geom.Margin
	// Moved is false for a macro that was fixed already.
	Moved bool
}
