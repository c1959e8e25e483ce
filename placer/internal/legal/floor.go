package legal

import (
	"slices"

	"dualplace/internal/equality"
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/tracks"
)

// Floor is a floorplan prepared for legalising. It never changes, so goroutines can share it.
// The placements that its methods take and return are indexed like the problem's macros.
type Floor struct {
	// core is the placeable area, and grid the manufacturing grid. channels is zero if the channel rule forbids no width.
	core     box
	grid     *diffcon.Lattice
	channels problem.Channels
	// fixedAt has the placement of each fixed macro.
	fixedAt []geom.Placement
	// movable lists the other macros. Inside the package a macro is known by its place in this list.
	movable []int
	// shapes has a shape for each allowed orientation of each movable macro.
	shapes [][]*shape
	// keepouts are blocked for the footprints of movable macros: hard obstacles, then the footprints of fixed macros.
	keepouts []box
	// fixedBodies are the fixed things that a strip of rows can end at: the core's left and right edges, and fixed
	// macros. Only the channel rule needs them.
	fixedBodies []body
	// hasLines reports that some macros must be aligned. hasSpecialShapes reports that some shape fails isSimple.
	hasLines, hasSpecialShapes bool
}

// builder holds what only NewFloor needs.
type builder struct {
	*Floor
	design *problem.Problem
	// obstacles is the number of keepouts that come from hard obstacles.
	obstacles  int
	fixed      []fixedMacro
	metals     map[master]*metal
	fixedMetal []fixedMetalGroup
	// equalities has the problem's Ties, solved for each axis. Both are nil if it has none.
	equalities     [2]*equality.System
	boundsByFences map[string]fenceBounds
}

// fixedMacro is the geometry of a fixed macro where it stands, and its index among the problem's macros.
type fixedMacro struct {
	geometry
	index int
}

// NewFloor prepares the rules of a valid problem in which each rigid group is already one macro (see package fuse).
func NewFloor(design *problem.Problem) *Floor {
	f := &Floor{
		core:    boxOf(design.Core),
		grid:    tracks.Grid(design),
		fixedAt: make([]geom.Placement, len(design.Macros)),
	}
	if design.Channels.MinWidth > design.Channels.MaxEmpty+1 {
		f.channels = design.Channels
		left := box{vec{-infinity, -infinity}, vec{f.core.lo[0], infinity}}
		right := box{vec{f.core.hi[0], -infinity}, vec{infinity, infinity}}
		f.fixedBodies = []body{{footprint: left, rowCut: left}, {footprint: right, rowCut: right}}
	}
	for _, obstacle := range design.Obstacles {
		if obstacle.Hard {
			f.keepouts = appendKeepout(f.keepouts, boxOf(obstacle.Box), f.core)
		}
	}
	b := &builder{
		Floor: f, design: design, obstacles: len(f.keepouts),
		metals: map[master]*metal{}, boundsByFences: map[string]fenceBounds{},
	}
	for i := range design.Macros {
		if design.Macros[i].Fixed {
			b.addFixed(i)
		} else {
			f.movable = append(f.movable, i)
		}
	}
	if len(design.Ties) > 0 {
		b.equalities, _ = problem.SolveTies(design)
	}
	b.groupFixedMetal()
	b.addShapes()
	return f
}

func (f *Floor) hasChannels() bool { return f.channels.MinWidth > 0 }

func (b *builder) addFixed(i int) {
	m := &b.design.Macros[i]
	fixed := fixedMacro{b.geometryOf(m, m.At), i}
	b.fixedAt[i] = m.At
	b.fixed = append(b.fixed, fixed)
	for _, footprint := range fixed.footprints {
		b.keepouts = appendKeepout(b.keepouts, footprint, b.core)
	}
	for _, fixedBody := range fixed.bodies {
		if fixedBody.rowCut.overlaps(&b.core) {
			b.fixedBodies = append(b.fixedBodies, fixedBody)
		}
	}
}

// keepoutsFor lists the keepouts that apply to m. It leaves out the fixed macros that m may overlap or touch.
func (b *builder) keepoutsFor(m *problem.Macro) []box {
	if !m.MayOverlap && len(touches(m)) == 0 {
		return b.keepouts
	}
	keepouts := slices.Clone(b.keepouts[:b.obstacles])
	for _, fixed := range b.fixed {
		for _, footprint := range fixed.footprints {
			if !m.MayOverlap && !slices.Contains(touches(m), fixed.index) {
				keepouts = appendKeepout(keepouts, footprint, b.core)
			}
		}
	}
	return keepouts
}

// touches lists the fixed macros that m is in a rigid group with. Their halos do not apply to it.
func touches(m *problem.Macro) []int {
	if fusion := problem.FusionOf(m); fusion != nil {
		return fusion.Touches
	}
	return nil
}

// appendKeepout adds a keepout if it overlaps the area. A side that reaches the area's edge is extended to infinity, so
// that no search tries to leave the keepout by that side.
func appendKeepout(keepouts []box, keepout, area box) []box {
	if size := keepout.intersect(area).size(); size[0] <= 0 || size[1] <= 0 {
		return keepouts
	}
	for axis := range 2 {
		if keepout.lo[axis] <= area.lo[axis] {
			keepout.lo[axis] = -infinity
		}
		if keepout.hi[axis] >= area.hi[axis] {
			keepout.hi[axis] = infinity
		}
	}
	return append(keepouts, keepout)
}

// Unplaceable returns a movable macro that has no legal position even when no other movable macro is placed.
func (f *Floor) Unplaceable() (macro int, found bool) {
	for i, shapes := range f.shapes {
		if !slices.ContainsFunc(shapes, func(s *shape) bool { return s.fits }) {
			return f.movable[i], true
		}
	}
	return 0, false
}

// HasRoom reports whether a movable macro has room, in some allowed orientation, when no other movable one is placed.
func (f *Floor) HasRoom(macro int) bool {
	return slices.ContainsFunc(f.shapes[slices.Index(f.movable, macro)], func(s *shape) bool { return s.fits })
}
