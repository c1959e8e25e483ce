package legal

import (
	"fmt"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// Floor is a floorplan prepared for legalising. It never changes, so goroutines can share it.
// The placements that its methods take and return are indexed like the problem's macros.
type Floor struct {
	core     box
	grid     *lattice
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
}

// body is the room that a macro takes.
type body struct {
	// foot is the outline with its halo, and cut is where the macro leaves no rows.
	foot, cut box
}

func (b *body) at(p vec) body { return body{b.foot.at(p), b.cut.at(p)} }

// shape is a movable macro in one orientation. Its boxes are relative to its corner.
type shape struct {
	body
	orient  geom.Orient
	outline box
	// reach holds the foot and the cut, and half of the widest forbidden strip to each side. Macros whose reaches are
	// apart cannot break a rule together.
	reach box
	// bounds are the corners that keep the macro inside the core and the bounding boxes of its fences.
	bounds box
	// fenceWalls keep the outline out: other macros' fences, and the notches of its own.
	fenceWalls []box
	// tiers are those of strapTiers, for each axis.
	tiers [2][]*lattice
	// onTrack is the first tier of each axis, or the grid where that tier has no room even with no other macro about.
	onTrack mesh
	// fits reports that the shape has room on the floor when it is alone.
	fits bool
}

// NewFloor prepares the rules of a valid problem.
func NewFloor(design *problem.Problem) *Floor {
	f := &Floor{
		core:    boxOf(design.Core),
		grid:    newLattice(max(design.Grid, 1), []int64{0}),
		fixedAt: make([]geom.Placement, len(design.Macros)),
	}
	if design.Channels.MinWidth > design.Channels.MaxEmpty+1 {
		f.channels = design.Channels
		left, right := box{vec{-far, -far}, vec{f.core.lo[0], far}}, box{vec{f.core.hi[0], -far}, vec{far, far}}
		f.banks = []body{{left, left}, {right, right}}
	}
	for _, obstacle := range design.Obstacles {
		if obstacle.Hard {
			f.walls = appendWall(f.walls, boxOf(obstacle.Box), f.core)
		}
	}
	for i := range design.Macros {
		m := &design.Macros[i]
		if !m.Fixed {
			f.movable = append(f.movable, i)
			continue
		}
		f.fixedAt[i] = m.At
		fixed := f.bodyOf(m, m.At)
		f.walls = appendWall(f.walls, fixed.foot, f.core)
		if f.hasChannels() && fixed.cut.overlaps(&f.core) {
			f.banks = append(f.banks, fixed)
		}
	}
	f.addShapes(design)
	return f
}

func (f *Floor) hasChannels() bool { return f.channels.MinWidth > 0 }

func (f *Floor) bodyOf(m *problem.Macro, at geom.Placement) body {
	outline := at.Outline(m.Size)
	return body{
		foot: boxOf(outline.Grow(at.Orient.Margin(m.Halo))),
		cut:  boxOf(outline).grow(f.channels.RowMargin.X, f.channels.RowMargin.Y),
	}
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

// addShapes gives macros that are alike in every rule the same shapes, which marks them as exchangeable.
func (f *Floor) addShapes(design *problem.Problem) {
	type kind struct {
		size            geom.Point
		halo            geom.Margin
		supply          geom.Rect
		firstPin        *problem.TrackPin
		pins            int
		orients, fences string
	}
	fences := slices.DeleteFunc(slices.Clone(design.Regions), func(r problem.Region) bool { return r.Guide })
	fencesOf := make([][]int, len(design.Macros))
	for k, fence := range fences {
		for _, i := range fence.Macros {
			fencesOf[i] = append(fencesOf[i], k)
		}
	}
	known, pens := map[kind][]*shape{}, map[string]pen{}
	for _, i := range f.movable {
		m := &design.Macros[i]
		key := kind{m.Size, m.Halo, m.Supply, nil, len(m.TrackPins), string(m.Orients), fmt.Sprint(fencesOf[i])}
		if key.pins > 0 {
			key.firstPin = &m.TrackPins[0]
		}
		if _, ok := pens[key.fences]; !ok {
			pens[key.fences] = f.newPen(fences, fencesOf[i])
		}
		if known[key] == nil {
			orients := m.Orients
			if len(orients) == 0 {
				orients = []geom.Orient{geom.N}
			}
			for _, orient := range orients {
				known[key] = append(known[key], f.newShape(m, orient, pens[key.fences], design))
			}
		}
		f.shapes = append(f.shapes, known[key])
	}
}

// pen is where the fences let an outline be: inside area and clear of walls.
type pen struct {
	area  box
	walls []box
}

func (f *Floor) newPen(fences []problem.Region, memberOf []int) pen {
	p := pen{area: f.core}
	var walls []box
	for k, fence := range fences {
		member := slices.Contains(memberOf, k)
		hull, outside := box{vec{far, far}, vec{-far, -far}}, freeSpace{boxes: []box{f.core}}
		for _, r := range fence.Boxes {
			switch {
			case r.Empty():
			case member:
				hull = hull.union(boxOf(r))
				outside.take(boxOf(r))
			default:
				walls = append(walls, boxOf(r))
			}
		}
		if member {
			p.area, walls = p.area.intersect(hull), append(walls, outside.boxes...)
		}
	}
	for _, wall := range walls {
		p.walls = appendWall(p.walls, wall, p.area)
	}
	return p
}

func (f *Floor) newShape(m *problem.Macro, orient geom.Orient, p pen, design *problem.Problem) *shape {
	at := geom.Placement{Orient: orient}
	s := &shape{body: f.bodyOf(m, at), orient: orient, outline: boxOf(at.Outline(m.Size)), fenceWalls: p.walls}
	s.reach = s.foot.union(s.cut.grow((f.channels.MinWidth+1)/2, 0))
	s.bounds = s.foot.within(f.core).intersect(s.outline.within(p.area))
	for axis := range s.tiers {
		s.tiers[axis] = f.strapTiers(m, orient, axis, design, f.trackTiers(m, orient, axis, design.Layers))
	}
	zones := f.appendFixedZones(nil, s, s.bounds, false)
	x, y := s.tiers[xAxis][0], s.tiers[yAxis][0]
	for _, s.onTrack = range []mesh{{x, y}, {f.grid, y}, {x, f.grid}, {f.grid, f.grid}} {
		if _, s.fits = nearestFree(s.onTrack, s.bounds, zones, goalAt(s.bounds.lo)); s.fits {
			break
		}
	}
	return s
}

// Homeless returns a macro that has no room in any allowed orientation even when no other movable macro is placed.
func (f *Floor) Homeless() (macro int, found bool) {
	for i, shapes := range f.shapes {
		if !slices.ContainsFunc(shapes, func(s *shape) bool { return s.fits }) {
			return f.movable[i], true
		}
	}
	return 0, false
}
