package sizing

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// floorplan generates the die, the rows and the tracks around a core of any size. The die's lower-left corner stays.
type floorplan struct {
	def *lefdef.Design
	// units is the number of database units per micron.
	units int64
	// die is the die of def, and empty if it has none. margin is the space between the core and the die.
	die    geom.Rect
	margin geom.Margin
	// givenArea is the area of def's core.
	givenArea float64
	// The core's width and height are multiples of step: the smallest site, or the manufacturing grid if there are no
	// rows.
	step   geom.Point
	rows   []rowPattern
	tracks []trackPattern
	pins   *pins
	ring   *ring
	// movable has the outlines in def of the macros that the search places, by their index in its Components.
	movable map[int]geom.Rect
}

// rowPattern repeats rows of one site up the core.
type rowPattern struct {
	site string
	size geom.Point
	// first is the height of the lowest row above the core's corner, and pitch that of each above the one before.
	first, pitch int64
	// orients are the orientations of the even and the odd rows.
	orients [2]lefdef.Orient
}

type trackPattern struct {
	lefdef.Tracks
	// endGap is the least distance from the last track to the die's edge.
	endGap int64
}

// marginRows is the margin of a new floorplan, in heights of a row. IO pins need room to fan out.
const marginRows = 4

// newFloorplan takes the result of design.Survey: a design that has only its core, its macros and its pad ring.
func newFloorplan(library *lefdef.Library, survey *design.Design, s *settings.Settings) (_ *floorplan, err error) {
	const unitsIfNone = 1000
	def := survey.DEF
	f := &floorplan{def: def, units: cmp.Or(def.UnitsPerMicron, library.UnitsPerMicron, unitsIfNone), die: geom.Rect(def.Die.Bounds())}
	grid := max(library.Grid.Units(f.units), 1)
	f.step = geom.Point{X: grid, Y: grid}
	site, hasCells := commonSite(library, def)
	isNew := len(def.Rows) == 0 && (hasCells || def.Die == nil || survey.Ring != nil)
	switch {
	case len(def.Rows) > 0:
		if err := f.continueRows(library); err != nil {
			return nil, err
		}
	case isNew && site != "":
		f.step = geom.Point(library.Sites[site].Size.Units(f.units))
		f.rows = []rowPattern{{site, f.step, 0, f.step.Y, [2]lefdef.Orient{lefdef.N, lefdef.FS}}}
	case hasCells:
		return nil, fmt.Errorf("%s has no rows, and no LEF has a SITE to make them of; add the technology LEF with --lef", def.File)
	}
	f.givenArea = f.die.Grow(geom.Margin{Left: -f.margin.Left, Bottom: -f.margin.Bottom, Right: -f.margin.Right, Top: -f.margin.Top}).Area()
	if min(f.step.X, f.step.Y) <= 0 {
		return nil, fmt.Errorf("the site %s has no size; add the technology LEF with --lef", f.rows[0].site)
	}
	f.movable = map[int]geom.Rect{}
	for i, m := range survey.Problem.Macros {
		if !m.Fixed {
			f.movable[survey.Macros[i].Component] = m.At.Outline(m.Size)
		}
	}
	if f.ring, err = newRing(survey, library, s); err != nil {
		return nil, err
	}
	if err := f.setMargin(s.CoreMargin, f.rows != nil && (isNew || def.Die == nil)); err != nil {
		return nil, err
	}
	f.continueTracks()
	if f.tracks == nil && isNew {
		f.makeTracks(library)
	}
	f.pins, err = newPins(f, library, s)
	return f, err
}

// commonSite is the site that most cells stand on. Among equals it is the site of least height. Pad sites do not count,
// and the name is empty if the LEFs have no other site.
func commonSite(library *lefdef.Library, def *lefdef.Design) (name string, hasCells bool) {
	counts := make([]int, len(def.MasterNames))
	for i := range def.Components {
		counts[def.Components[i].Master]++
	}
	cells := map[string]int{}
	for i, master := range def.MasterNames {
		if m := library.Masters[master]; m != nil && !slices.Contains([]string{"BLOCK", "PAD", "COVER", "RING"}, m.Class) {
			cells[m.Site] += counts[i]
		}
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(library.Sites)), func(name string) bool { return library.Sites[name].Class == "PAD" })
	if len(names) > 0 {
		name = slices.MinFunc(names, func(a, b string) int {
			return cmp.Or(cells[b]-cells[a], cmp.Compare(library.Sites[a].Size.Y, library.Sites[b].Size.Y))
		})
	}
	return name, len(cells) > 0
}

// continueRows takes the pattern of each site's rows from the DEF, to repeat it in a core of another size. It ignores
// cuts in the rows.
func (f *floorplan) continueRows(library *lefdef.Library) error {
	rows := slices.SortedStableFunc(slices.Values(f.def.Rows), func(a, b lefdef.Row) int { return cmp.Compare(a.At.Y, b.At.Y) })
	var core geom.Rect
	for i, row := range rows {
		site, known := library.Sites[row.Site]
		if !known {
			return fmt.Errorf("%s:%d: no LEF defines the site %s of the rows; add the technology LEF with --lef", f.def.File, row.Line, row.Site)
		}
		size := geom.Point(site.Size.Units(f.units))
		box := geom.Rect{X0: row.At.X, Y0: row.At.Y, X1: row.At.X + (row.CountX-1)*cmp.Or(row.Step.X, size.X) + size.X, Y1: row.At.Y + size.Y}
		if i == 0 {
			core = box
			f.step = size
		}
		core = core.Union(box)
		f.step = geom.Point{X: min(f.step.X, size.X), Y: min(f.step.Y, size.Y)}
		k := slices.IndexFunc(f.rows, func(p rowPattern) bool { return p.site == row.Site })
		switch above := row.At.Y - core.Y0; {
		case k < 0:
			f.rows = append(f.rows, rowPattern{row.Site, size, above, 0, [2]lefdef.Orient{row.Orient, row.Orient ^ lefdef.FS}})
		case f.rows[k].pitch == 0 && above > f.rows[k].first:
			f.rows[k].pitch = above - f.rows[k].first
			f.rows[k].orients[1] = row.Orient
		}
	}
	for i, p := range f.rows {
		f.rows[i].pitch = max(p.pitch, p.size.Y)
	}
	if f.die.Empty() {
		f.die = core
	}
	f.margin = geom.Margin{Left: core.X0 - f.die.X0, Bottom: core.Y0 - f.die.Y0, Right: f.die.X1 - core.X1, Top: f.die.Y1 - core.Y1}
	return nil
}

// setMargin sets the margins that are given, or else the default margins of a new floorplan, or else widens the DEF's
// margins where the pad ring needs more. It moves the core's corner by whole sites, so that the rows keep their place
// on the tracks.
func (f *floorplan) setMargin(given *settings.Sides, isNew bool) error {
	margin := [4]int64{f.margin.Left, f.margin.Bottom, f.margin.Right, f.margin.Top}
	origins, steps := [2]int64{f.margin.Left, f.margin.Bottom}, [2]int64{f.step.X, f.step.Y}
	for side, depth := range f.ring.depth {
		wanted := depth + marginRows*f.step.Y
		switch {
		case given != nil:
			wanted = lefdef.Microns(given[side]).Units(f.units)
			if wanted < depth {
				return fmt.Errorf("core_margin: found %g um at the %s, expected at least the pad ring's depth of %s um",
					given[side], [4]string{"left", "bottom", "right", "top"}[side], words.Microns(depth, f.units))
			}
		case !isNew && (margin[side] >= depth || depth == 0):
			continue
		}
		margin[side] = alignUp(wanted, origins[side%2], steps[side%2])
	}
	f.margin = geom.Margin{Left: margin[0], Bottom: margin[1], Right: margin[2], Top: margin[3]}
	return nil
}

// alignUp is the least number from v on that is a whole number of steps from origin.
func alignUp(v, origin, step int64) int64 { return origin + num.CeilTo(v-origin, step) }

// continueTracks takes the patterns of the tracks from the DEF, to repeat them on a die of another size.
func (f *floorplan) continueTracks() {
	for _, t := range f.def.Tracks {
		edge := f.die.X1
		if t.Horizontal {
			edge = f.die.Y1
		}
		gap := edge - (t.Start + (t.Count-1)*t.Step)
		// A single track has no step by which to repeat it.
		if t.Count > 1 {
			f.tracks = append(f.tracks, trackPattern{t, min(max(gap, 0), t.Step/2)})
		}
	}
}

// makeTracks gives each routing layer tracks both ways, as OpenROAD's make_tracks does: with no offset, or one of 0,
// they start a whole pitch from the die's corner.
func (f *floorplan) makeTracks(library *lefdef.Library) {
	for _, layer := range library.Layers {
		pitch, offset := layer.Pitch.Units(f.units), layer.Offset.Units(f.units)
		if layer.Type != "ROUTING" || min(pitch.X, pitch.Y) <= 0 {
			continue
		}
		names := []string{layer.Name}
		gap := layer.Width.Units(f.units) / 2
		f.tracks = append(f.tracks,
			trackPattern{lefdef.Tracks{Start: f.die.X0 + cmp.Or(offset.X, pitch.X), Step: pitch.X, Layers: names}, gap},
			trackPattern{lefdef.Tracks{Horizontal: true, Start: f.die.Y0 + cmp.Or(offset.Y, pitch.Y), Step: pitch.Y, Layers: names}, gap})
	}
}

// corner is the lower-left corner of the core.
func (f *floorplan) corner() geom.Point {
	return geom.Point{X: f.die.X0 + f.margin.Left, Y: f.die.Y0 + f.margin.Bottom}
}

func (f *floorplan) core(size geom.Point) geom.Rect {
	corner := f.corner()
	return geom.Rect{X0: corner.X, Y0: corner.Y, X1: corner.X + size.X, Y1: corner.Y + size.Y}
}

func (f *floorplan) dieAround(size geom.Point) geom.Rect {
	return f.ring.roundUp(f.core(size).Grow(f.margin))
}

func (f *floorplan) roundUp(width, height float64) geom.Point { return roundUp(width, height, f.step) }

// roundUp gives a size in whole steps. It ignores an excess under 0.001 units, which comes from rounding in floats.
func roundUp(width, height float64, step geom.Point) geom.Point {
	up := func(length float64, step int64) int64 { return alignUp(max(int64(math.Ceil(length-1e-3)), 1), 0, step) }
	return geom.Point{X: up(width, step.X), Y: up(height, step.Y)}
}

// at is the DEF with a core of the given size. The result fits reports whether the pads and the IO pins fit on its die.
func (f *floorplan) at(size geom.Point) (def *lefdef.Design, fits bool) {
	if f.misfit(size) != "" {
		return nil, false
	}
	def = f.withFloor(size)
	def.Pins, def.PinMetal = slices.Clone(def.Pins), slices.Clone(def.PinMetal)
	for i := range def.Pins {
		def.Pins[i].Ports, def.PinMetal[i] = slices.Clone(def.Pins[i].Ports), slices.Clone(def.PinMetal[i])
	}
	f.ring.move(def)
	f.pins.move(def)
	return def, true
}

// withFloor is the DEF with the die, rows and tracks for a size, and its pads and IO pins where they were.
func (f *floorplan) withFloor(size geom.Point) *lefdef.Design {
	def := *f.def
	corner, die := f.corner(), f.dieAround(size)
	def.UnitsPerMicron = f.units
	def.Rows, def.Tracks = nil, nil
	def.Components = slices.Clone(def.Components)
	for i, outline := range f.movable {
		// A macro that is left outside the new core would be taken for a block of the pad ring.
		if !f.core(size).Contains(outline) {
			def.Components[i].Status = lefdef.Unplaced
		}
	}
	def.Die = lefdef.Polygon{{X: die.X0, Y: die.Y0}, {X: die.X1, Y: die.Y0}, {X: die.X1, Y: die.Y1}, {X: die.X0, Y: die.Y1}}
	for _, p := range f.rows {
		for n := int64(0); p.first+n*p.pitch+p.size.Y <= size.Y && p.size.X <= size.X; n++ {
			def.Rows = append(def.Rows, lefdef.Row{
				Name: "ROW_" + strconv.Itoa(len(def.Rows)), Site: p.site, At: lefdef.Point{X: corner.X, Y: corner.Y + p.first + n*p.pitch},
				Orient: p.orients[n%2], CountX: size.X / p.size.X, CountY: 1, Step: lefdef.Point{X: p.size.X},
			})
		}
	}
	for _, p := range f.tracks {
		length := die.X1 - p.endGap - p.Start
		if p.Horizontal {
			length = die.Y1 - p.endGap - p.Start
		}
		p.Count = length/p.Step + 1
		if length >= 0 {
			def.Tracks = append(def.Tracks, p.Tracks)
		}
	}
	return &def
}
