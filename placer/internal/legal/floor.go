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
	core     box
	grid     *diffcon.Lattice
	channels problem.Channels
	// fixedAt has the placement of each fixed macro.
	fixedAt []geom.Placement
	// movable lists the other macros. Inside the package a macro is known by its place in this list.
	movable []int
	// shapes has a shape for each allowed orientation of each movable macro.
	shapes [][]*shape
	// walls keep footprints out.
	walls []box
	// banks are the fixed things that a strip of rows can end at: fixed macros and the core's left and right edges.
	banks []body
	// hasLines reports that some macros are aligned, and intricate that some shape is not ordinary.
	hasLines, intricate bool
}

// builder holds what only NewFloor needs.
type builder struct {
	*Floor
	design *problem.Problem
	// obstacles counts the first walls, which belong to no macro.
	obstacles  int
	fixed      []fixedMacro
	metals     map[master]*metal
	fixedMetal []fixedSheet
	// ties has no systems if the problem has no ties.
	ties [2]*equality.System
	pens map[string]pen
}

type fixedMacro struct {
	figure
	index int
}

// NewFloor prepares the rules of a valid problem whose rigid groups are fused.
func NewFloor(design *problem.Problem) *Floor {
	f := &Floor{
		core:    boxOf(design.Core),
		grid:    tracks.Grid(design),
		fixedAt: make([]geom.Placement, len(design.Macros)),
	}
	if design.Channels.MinWidth > design.Channels.MaxEmpty+1 {
		f.channels = design.Channels
		left, right := box{vec{-far, -far}, vec{f.core.lo[0], far}}, box{vec{f.core.hi[0], -far}, vec{far, far}}
		f.banks = []body{{foot: left, cut: left}, {foot: right, cut: right}}
	}
	for _, obstacle := range design.Obstacles {
		if obstacle.Hard {
			f.walls = appendWall(f.walls, boxOf(obstacle.Box), f.core)
		}
	}
	b := &builder{Floor: f, design: design, obstacles: len(f.walls), metals: map[master]*metal{}, pens: map[string]pen{}}
	for i := range design.Macros {
		if design.Macros[i].Fixed {
			b.addFixed(i)
		} else {
			f.movable = append(f.movable, i)
		}
	}
	if len(design.Ties) > 0 {
		b.ties, _ = problem.SolveTies(design)
	}
	b.sortFixedMetal()
	b.addShapes()
	return f
}

func (f *Floor) hasChannels() bool { return f.channels.MinWidth > 0 }

func (b *builder) addFixed(i int) {
	m := &b.design.Macros[i]
	fixed := fixedMacro{b.figureOf(m, m.At), i}
	b.fixedAt[i], b.fixed = m.At, append(b.fixed, fixed)
	for _, foot := range fixed.feet {
		b.walls = appendWall(b.walls, foot, b.core)
	}
	for _, bank := range fixed.bodies {
		if bank.cut.overlaps(&b.core) {
			b.banks = append(b.banks, bank)
		}
	}
}

// wallsFor leaves out the fixed macros that m may overlap or is tied to.
func (b *builder) wallsFor(m *problem.Macro) []box {
	if !m.MayOverlap && len(touches(m)) == 0 {
		return b.walls
	}
	walls := slices.Clone(b.walls[:b.obstacles])
	for _, fixed := range b.fixed {
		for _, foot := range fixed.feet {
			if !m.MayOverlap && !slices.Contains(touches(m), fixed.index) {
				walls = appendWall(walls, foot, b.core)
			}
		}
	}
	return walls
}

func touches(m *problem.Macro) []int {
	if fusion := problem.FusionOf(m); fusion != nil {
		return fusion.Touches
	}
	return nil
}

// appendWall adds a wall if it takes room from the area. Where it meets the area's edge it is drawn out to infinity,
// so that no search takes that side for a way out.
func appendWall(walls []box, wall, area box) []box {
	if size := wall.intersect(area).size(); size[0] <= 0 || size[1] <= 0 {
		return walls
	}
	for axis := range 2 {
		if wall.lo[axis] <= area.lo[axis] {
			wall.lo[axis] = -far
		}
		if wall.hi[axis] >= area.hi[axis] {
			wall.hi[axis] = far
		}
	}
	return append(walls, wall)
}

// Unplaceable returns a movable macro that has no room.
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
