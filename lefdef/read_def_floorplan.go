package lefdef

import (
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/def"
)

func (r *defReader) readUnits() {
	units := r.Next()
	if !r.Is("DISTANCE") {
		if slices.ContainsFunc([]string{"DATABASE", "TIME", "CAPACITANCE", "RESISTANCE", "POWER", "CURRENT", "VOLTAGE", "FREQUENCY"}, r.Is) {
			r.failAsLEF(r.Token)
		}
		r.Expected(`"DISTANCE"`)
	}
	r.design.UnitsPerMicron = r.checkUnits(units.Offset, float64(def.UnitsRule.Parse(r.Scanner).PerMicron))
}

func (r *defReader) readDie() {
	offset := r.Offset
	corners := slices.Compact(polygonOf(def.DieAreaRule.Parse(r.Scanner).Corners))
	if last := len(corners) - 1; last > 0 && corners[0] == corners[last] {
		corners = corners[:last]
	}
	box := corners.Bounds()
	switch {
	case box.X0 == box.X1 || box.Y0 == box.Y1:
		// OpenROAD writes ( 0 0 ) ( 0 0 ) before there is a floorplan.
		r.Warnings.Addf(offset, "ignored a DIEAREA that has no area")
	case len(corners) < 4:
		r.design.Die = Polygon{{box.X0, box.Y0}, {box.X1, box.Y0}, {box.X1, box.Y1}, {box.X0, box.Y1}}
	default:
		r.design.Die = corners
	}
}

func (r *defReader) readRow() {
	offset := r.Offset
	parsed := def.RowRule.Parse(r.Scanner)
	row := Row{
		Name: parsed.Name, Site: parsed.Site, At: Point{int64(parsed.X), int64(parsed.Y)}, Orient: Orient(parsed.Orient),
		CountX: 1, CountY: 1, Step: Point{int64(parsed.StepX), int64(parsed.StepY)}, Line: r.lines.Line(offset),
	}
	if parsed.Repeat {
		row.CountX, row.CountY = int64(parsed.CountX), int64(parsed.CountY)
	}
	if row.CountX == 0 || row.CountY == 0 {
		r.Warnings.Addf(offset, "ignored the row %s, which has no sites", lex.Quote(row.Name))
		return
	}
	r.checkReach(offset, row.At.X, row.Step.X, row.CountX)
	r.checkReach(offset, row.At.Y, row.Step.Y, row.CountY)
	r.design.Rows = append(r.design.Rows, row)
}

func (r *defReader) readTracks() {
	offset := r.Offset
	parsed := def.TracksRule.Parse(r.Scanner)
	tracks := Tracks{parsed.Axis == "Y", int64(parsed.Start), int64(parsed.Step), int64(parsed.Count), parsed.Layers}
	if tracks.Count == 1 {
		tracks.Step = max(tracks.Step, 1)
	}
	if tracks.Count == 0 || tracks.Step <= 0 {
		r.Warnings.Addf(offset, "ignored TRACKS whose count or step is not positive")
		return
	}
	r.checkReach(offset, tracks.Start, tracks.Step, tracks.Count)
	r.design.Tracks = append(r.design.Tracks, tracks)
}

// checkReach keeps the last of a run of sites or tracks within the range of coordinates.
func (r *defReader) checkReach(offset int, start, step, count int64) {
	if last := start + step*(count-1); max(last, -last) > lex.MaxCoordinate {
		r.Failf(offset, "found a statement that reaches %d, expected coordinates within the limit of ±%d", last, lex.MaxCoordinate)
	}
}

// anyBlockage has one of its parts set.
type anyBlockage struct {
	placement *def.Blockage
	routing   *def.RoutingBlockage
}

func readBlockage(s *lex.Scanner) (b anyBlockage) {
	switch {
	case s.Is("PLACEMENT"):
		b.placement = def.BlockageRule.Parse(s)
	case s.Is("LAYER"):
		b.routing = def.RoutingBlockageRule.Parse(s)
	default:
		s.Expected(`"PLACEMENT" or "LAYER"`)
	}
	return b
}

func (r *defReader) resolveBlockages() {
	for _, entry := range r.blockages {
		parsed := entry.placement
		if parsed == nil {
			r.addRoutingBlockage(entry.routing)
			continue
		}
		offset := parsed.Pos.Offset
		blockage := Blockage{Soft: parsed.Soft, Rects: rectsOf(parsed.Corners), Line: r.lines.Line(offset)}
		if parsed.MaxDensity != nil {
			blockage.Partial, blockage.MaxDensity = true, float64(*parsed.MaxDensity)
			if blockage.MaxDensity < 0 || blockage.MaxDensity > 100 {
				r.Failf(offset, "found PARTIAL %g, expected a percentage from 0 to 100", blockage.MaxDensity)
			}
		}
		for _, corners := range parsed.Polygons {
			if len(corners.List) < 3 {
				r.Failf(offset, "found a POLYGON of two points, expected three or more")
			}
			blockage.Polygons = append(blockage.Polygons, polygonOf(corners))
		}
		blockage.Component = r.blockageOwner(offset, parsed.Component)
		r.design.Blockages = append(r.design.Blockages, blockage)
	}
}

func (r *defReader) blockageOwner(offset int, name string) int32 {
	if index, known := r.components[name]; known {
		r.design.tied = append(r.design.tied, tiedBlockage{int(index), offset})
		return index
	}
	if name != "" {
		r.Warnings.Addf(offset, "the blockage belongs to %s, which is not in COMPONENTS", lex.Quote(name))
	}
	return None
}

func polygonOf(corners def.Points) Polygon {
	polygon := make(Polygon, len(corners.List))
	for i, corner := range corners.List {
		polygon[i] = Point(corner)
	}
	return polygon
}

// rectsOf takes the corners in pairs.
func rectsOf(corners []def.Point) []Rect {
	var rects []Rect
	for pair := range slices.Chunk(corners, 2) {
		rects = append(rects, polygonOf(def.Points{List: pair}).Bounds())
	}
	return rects
}
