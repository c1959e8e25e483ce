package design

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// setCore sets the core to the bounding box of the rows, or of the die if there are no rows.
func (b *builder) setCore() error {
	b.Die = points(b.DEF.Die)
	core := geom.Rect(b.DEF.Die.Bounds())
	if len(b.rows) > 0 {
		core = b.rows[0]
		for _, row := range b.rows {
			core = core.Union(row)
		}
	}
	if core.Empty() && b.purpose == ToPlace && slices.ContainsFunc(b.masters, (*Master).isBlock) {
		return fmt.Errorf("%s: found neither rows nor a DIEAREA, expected a floorplan", b.DEF.File)
	}
	b.Problem.Core = core
	return nil
}

// findRows collects the outlines of the standard-cell rows, and sets rowHeight.
func (b *builder) findRows() {
	guessedHeights := map[string]int64{}
	for _, row := range b.DEF.Rows {
		site, known := b.library.Sites[row.Site]
		if site.Class == "PAD" {
			continue
		}
		size := geom.Orient(row.Orient).Size(geom.Point(site.Size.Units(b.units)))
		if !known {
			size = b.guessSite(row, guessedHeights)
		}
		last := geom.Point{
			X: row.At.X + (row.CountX-1)*cmp.Or(row.Step.X, size.X), Y: row.At.Y + (row.CountY-1)*cmp.Or(row.Step.Y, size.Y),
		}
		box := region.RectBetween(geom.Point(row.At), last).Grow(geom.Margin{Right: size.X, Top: size.Y})
		if row.CountX > 0 && row.CountY > 0 && !box.Empty() {
			b.rows = append(b.rows, box)
			b.rowHeight = max(b.rowHeight, size.Y)
		}
	}
	if len(guessedHeights) > 0 {
		b.warn("no LEF defines the site %s; its size is taken from the spacing of the rows",
			words.List(slices.Sorted(maps.Keys(guessedHeights)), 5))
	}
	if len(b.rows) == 0 {
		for _, site := range b.library.Sites {
			if site.Class != "PAD" {
				b.rowHeight = max(b.rowHeight, site.Size.Y.Units(b.units))
			}
		}
	}
}

// commonRowHeight is the height of most rows, or 0 if there are none.
func (b *builder) commonRowHeight() (height int64) {
	counts := map[int64]int{}
	for _, row := range b.DEF.Rows {
		if site, known := b.library.Sites[row.Site]; known && site.Class != "PAD" {
			siteHeight := site.Size.Y.Units(b.units)
			counts[siteHeight]++
			if counts[siteHeight] > counts[height] {
				height = siteHeight
			}
		}
	}
	return height
}

// guessSite gives the size of a site that no LEF defines: the row's step as its width, and the least distance between
// its rows as its height. heights caches the result by site.
func (b *builder) guessSite(row lefdef.Row, heights map[string]int64) geom.Point {
	if _, known := heights[row.Site]; !known {
		var ys []int64
		for _, other := range b.DEF.Rows {
			if other.Site == row.Site {
				ys = append(ys, other.At.Y)
			}
		}
		slices.Sort(ys)
		least := int64(0)
		for i := 1; i < len(ys); i++ {
			if gap := ys[i] - ys[i-1]; gap > 0 && (least == 0 || gap < least) {
				least = gap
			}
		}
		heights[row.Site] = least
	}
	return geom.Point{X: row.Step.X, Y: heights[row.Site]}
}

// addCoreObstacles adds obstacles on the parts of the core's bounding box that are not core.
//
// A DEF does not state its core, so an area without rows is either a notch of a rectilinear core, or was cut out for
// macros. It is taken for a notch if it reaches the boundary and was not cut for macros.
func (b *builder) addCoreObstacles() {
	core := b.Problem.Core
	var offDie []geom.Rect
	if b.Die != nil {
		offDie = region.Subtract(core, region.FromPolygon(b.Die, region.Inward))
	}
	b.addOutside(offDie, nil, "is outside the die")

	// A cut is the area in which a flow may have removed the rows for a macro: its outline and halo, plus a row height.
	var fixedCuts, movableCuts, rowlessMacroCuts []geom.Rect
	for i, macro := range b.Problem.Macros {
		c := &b.DEF.Components[b.Macros[i].Component]
		if c.Status == lefdef.Unplaced || b.Macros[i].Frame {
			continue
		}
		at := inputs.PlacementOf(c)
		cut := region.Grow(at.Outline(macro.Size).Grow(at.Orient.Margin(macro.Halo)), b.rowHeight)
		if b.Moves(i) {
			movableCuts = append(movableCuts, cut)
		} else {
			fixedCuts = append(fixedCuts, cut)
		}
		if len(offDie) > 0 && !slices.ContainsFunc(b.rows, at.Outline(macro.Size).Overlaps) {
			rowlessMacroCuts = append(rowlessMacroCuts, cut)
		}
	}
	unexplainedCuts := 0
	for _, gap := range b.rowGaps() {
		atBoundary := slices.ContainsFunc(gap, func(r geom.Rect) bool { return !region.Grow(core, -1).Contains(r) })
		underFixed, underMovable := region.SharedArea(gap, fixedCuts), region.SharedArea(gap, movableCuts)
		// Macros explain a gap if their cuts cover half of it. In a finished placement they may have moved since the rows
		// were cut, so any overlap is enough.
		explained := 2*(underFixed+underMovable) >= region.SharedArea(gap, gap) || b.purpose == ToJudge && underMovable > 0
		switch {
		case region.SharedArea(gap, offDie) > 0:
			b.addOutside(gap, slices.Concat(offDie, rowlessMacroCuts), "has no rows")
		case atBoundary && !explained:
			b.addOutside(gap, nil, "has no rows")
		case underFixed > 0 && underMovable == 0:
			for _, box := range gap {
				b.addObstacle(placer.Obstacle{Box: box}, Obstacle{Name: "rows cut for a fixed macro"})
			}
		default:
			unexplainedCuts++
		}
	}
	if unexplainedCuts > 0 && b.purpose == ToPlace && len(b.Macros) > 0 {
		b.warn("the rows are already cut in %s with no fixed macro; make the rows anew and cut them after placing",
			words.Count(unexplainedCuts, "area"))
	}
}

// addOutside adds hard obstacles on area minus except. Their name in messages is "an area that ", followed by why.
func (b *builder) addOutside(area, except []geom.Rect, why string) {
	for _, whole := range area {
		for _, box := range region.Subtract(whole, except) {
			b.addObstacle(placer.Obstacle{Box: box, Hard: true}, Obstacle{Name: "an area that " + why, Outside: true})
		}
	}
}

// rowGaps lists the connected areas of the core that have no rows. Gaps of up to two row heights, such as those at
// uneven row ends, are ignored.
func (b *builder) rowGaps() [][]geom.Rect {
	if len(b.rows) == 0 {
		return nil
	}
	core := b.Problem.Core
	grownRows := make([]geom.Rect, len(b.rows))
	for i, row := range b.rows {
		grownRows[i] = region.Grow(row, b.rowHeight)
	}
	// What is left after growing the rows are the wide gaps. Growing those gives them their size back.
	wide := region.Subtract(core, grownRows)
	for i := range wide {
		wide[i] = region.Grow(wide[i], b.rowHeight)
	}
	// Subtracting twice removes the overlaps that growing made.
	return region.Connected(region.Subtract(core, region.Subtract(core, wide)))
}
