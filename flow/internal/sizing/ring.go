package sizing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// ring moves the placed parts of a pad ring with the die's edges, and knows what room its unplaced pads need. Its arrays
// of four are indexed by settings.Side.
type ring struct {
	// die is the DEF's own die.
	die geom.Rect
	// depth is how far the ring reaches in from each edge.
	depth [4]int64
	// corners has the groups that keep their distance from two edges, and sides those along one edge, in their order.
	corners []group
	sides   [4][]group
	// step is the width of the narrowest filler. The die and the gaps between pads change by multiples of it, so that
	// fillers can close them again. sideSteps are its multiples that also keep a side's IO pins on their tracks.
	step      int64
	sideSteps [4]int64
	// freeWidths are the widths of the unplaced pads, the widest first. They may go to the sides that the setting
	// "closed_edge" does not close.
	freeWidths []int64
	closed     [4]bool
	// pads counts all pads, placed or not.
	pads int
}

// group is what moves as one, such as a pad with its bond pad and its IO pin.
type group struct {
	box        geom.Rect
	components []int
	ports      []port
}

// newRing takes a design.Survey that has no placed pad fillers, and no frames such as a seal ring.
func newRing(d *design.Design, library *lefdef.Library, s *settings.Settings) (*ring, error) {
	r := &ring{die: geom.Rect(d.DEF.Die.Bounds()), step: fillerStep(library, d), closed: closedSides(s)}
	r.sideSteps = [4]int64{r.step, r.step, r.step, r.step}
	var placed []group
	var inCore []string
	for _, member := range d.Ring {
		c := &d.DEF.Components[member.Component]
		if member.Kind == design.Pad {
			r.pads++
		}
		if c.Status == lefdef.Unplaced {
			r.addUnplaced(member)
			continue
		}
		box := inputs.PlacementOf(c).Outline(member.Size)
		side, reach := r.nearestSide(box), r.reach(box)
		// Without rows the core is unknown, and only the middle of the die is surely core.
		if r.die.Empty() || len(d.DEF.Rows) > 0 && box.Overlaps(d.Problem.Core) || len(d.DEF.Rows) == 0 && reach[side] > reach[(side+2)%4]/2 {
			inCore = append(inCore, c.Name)
		}
		r.depth[side] = max(r.depth[side], reach[side])
		if member.Kind == design.Corner {
			for _, side := range r.nearestCorner(box) {
				r.depth[side] = max(r.depth[side], reach[side])
			}
		}
		placed = append(placed, group{box: box, components: []int{member.Component}})
	}
	if inCore != nil {
		return nil, cannotResize("around the pads, bumps or blocks "+words.List(inCore, 5)+", which do not lie between the core and the die's edge", addLater)
	}
	for _, g := range placed {
		r.add(g)
	}
	slices.SortFunc(r.freeWidths, func(a, b int64) int { return cmp.Compare(b, a) })
	return r, nil
}

// fillerStep is the least width of a pad filler or a pad site, or else the manufacturing grid.
func fillerStep(library *lefdef.Library, d *design.Design) int64 {
	var widths []lefdef.Microns
	for _, m := range library.Masters {
		if m.Class == "PAD" && m.Subclass == "SPACER" && m.Size.X < m.Size.Y {
			widths = append(widths, m.Size.X)
		}
	}
	for _, site := range library.Sites {
		if site.Class == "PAD" && site.Size.X < site.Size.Y {
			widths = append(widths, site.Size.X)
		}
	}
	grid := max(d.Problem.Grid, 1)
	if widths == nil {
		return grid
	}
	return num.CeilTo(max(slices.Min(widths).Units(d.Problem.UnitsPerMicron), 1), grid)
}

func closedSides(s *settings.Settings) (closed [4]bool) {
	for _, edge := range s.ClosedEdges {
		closed[edge.Side] = true
	}
	return closed
}

// addUnplaced leaves room for a pad or a corner on any side. A pad's master is drawn for the bottom or the top, so its
// height is its depth.
func (r *ring) addUnplaced(member design.RingCell) {
	if member.Kind == design.Pad {
		r.freeWidths = append(r.freeWidths, member.Size.X)
	}
	for side := range r.depth {
		if member.Kind == design.Corner || member.Kind == design.Pad && !r.closed[side] {
			r.depth[side] = max(r.depth[side], member.Size.Y)
		}
	}
}

// reach is the distance from each edge of the die to the far side of a box.
func (r *ring) reach(box geom.Rect) [4]int64 {
	return [4]int64{box.X1 - r.die.X0, box.Y1 - r.die.Y0, r.die.X1 - box.X0, r.die.Y1 - box.Y0}
}

func (r *ring) nearestSide(box geom.Rect) settings.Side { return nearestSide(r.die, box) }

// nearestCorner is Left or Right, and Bottom or Top.
func (r *ring) nearestCorner(box geom.Rect) [2]settings.Side {
	corner, reach := [2]settings.Side{settings.Left, settings.Bottom}, r.reach(box)
	for axis, side := range corner {
		if reach[side+2] < reach[side] {
			corner[axis] = side + 2
		}
	}
	return corner
}

// add puts a group in its corner or on its side. There it joins the groups whose range along that side overlaps its
// own.
func (r *ring) add(g group) {
	corner, reach := r.nearestCorner(g.box), r.reach(g.box)
	if reach[corner[0]] <= r.depth[corner[0]] && reach[corner[1]] <= r.depth[corner[1]] {
		r.corners = append(r.corners, g)
		return
	}
	side := r.nearestSide(g.box)
	low, high := alongSide(side, g.box)
	before, _ := slices.BinarySearchFunc(r.sides[side], low, func(other group, low int64) int {
		_, end := alongSide(side, other.box)
		return cmp.Compare(end, low+1)
	})
	after := before
	for _, other := range r.sides[side][before:] {
		if start, _ := alongSide(side, other.box); start >= high {
			break
		}
		g = group{g.box.Union(other.box), append(g.components, other.components...), append(g.ports, other.ports...)}
		after++
	}
	r.sides[side] = slices.Replace(r.sides[side], before, after, g)
}

// adopt takes over a port that lies on a part of the ring, or at the edge between pads. It reports whether it did.
func (r *ring) adopt(p port, box geom.Rect, onEdge bool) bool {
	for _, groups := range append(r.sides[:], r.corners) {
		if i := slices.IndexFunc(groups, func(g group) bool { return g.box.Contains(centreOf(box)) }); i >= 0 {
			groups[i].ports = append(groups[i].ports, p)
			return true
		}
	}
	side := r.nearestSide(box)
	if !onEdge || r.sides[side] == nil {
		return false
	}
	r.sideSteps[side] *= p.step / num.GCD(r.sideSteps[side], p.step)
	reach := p.gap / 2
	r.add(group{box: centreOf(box).Grow(geom.Margin{Left: reach, Bottom: reach, Right: reach, Top: reach}), ports: []port{p}})
	return true
}

// centreOf is the centre of a box, as a rectangle of no size.
func centreOf(box geom.Rect) geom.Rect {
	x, y := (box.X0+box.X1)/2, (box.Y0+box.Y1)/2
	return geom.Rect{X0: x, Y0: y, X1: x, Y1: y}
}

func (r *ring) hasPlaced() bool {
	return r.corners != nil || slices.ContainsFunc(r.sides[:], func(groups []group) bool { return groups != nil })
}

// roundUp enlarges a die until it differs from the DEF's die by multiples of r.step.
func (r *ring) roundUp(die geom.Rect) geom.Rect {
	if r.hasPlaced() {
		die.X1, die.Y1 = alignUp(die.X1, r.die.X1, r.step), alignUp(die.Y1, r.die.Y1, r.step)
	}
	return die
}

// span is the stretch of a die's side between the ring's corners.
func (r *ring) span(side settings.Side, die geom.Rect) (start, end int64) {
	return alongSide(side, die.Grow(geom.Margin{Left: -r.depth[0], Bottom: -r.depth[1], Right: -r.depth[2], Top: -r.depth[3]}))
}

// gaps are the free lengths before each group of a side, and after the last, on the DEF's die.
func (r *ring) gaps(side settings.Side) (gaps []int64) {
	at, end := r.span(side, r.die)
	for _, g := range r.sides[side] {
		low, high := alongSide(side, g.box)
		gaps = append(gaps, max(low-at, 0))
		at = high
	}
	return append(gaps, max(end-at, 0))
}

// spread gives the distance that each group of a side moves along it, on a new die. The gaps grow or shrink in
// proportion, so pads that abut stay so. It also gives the new gaps, which are nil if the groups do not fit.
func (r *ring) spread(side settings.Side, die geom.Rect) (shifts, gaps []int64) {
	start, end := r.span(side, die)
	if r.sides[side] == nil {
		return nil, []int64{max(end-start, 0)}
	}
	_, oldEnd := r.span(side, r.die)
	step, gaps := r.sideSteps[side], r.gaps(side)
	var oldSteps int64
	for _, gap := range gaps {
		oldSteps += gap / step
	}
	newSteps := oldSteps + num.FloorTo(end-oldEnd, step)/step
	if newSteps < 0 {
		return nil, nil
	}
	var oldStepsBefore, shift int64
	for i, gap := range gaps {
		oldStepsBefore += gap / step
		// A side that was full stays in one piece, in the middle.
		newStepsBefore := newSteps / 2
		if oldSteps > 0 {
			newStepsBefore = oldStepsBefore * newSteps / oldSteps
		} else if i == len(gaps)-1 {
			newStepsBefore = newSteps
		}
		gaps[i] += (newStepsBefore-oldStepsBefore)*step - shift
		shift = (newStepsBefore - oldStepsBefore) * step
		shifts = append(shifts, shift)
	}
	return shifts, gaps
}

// fit reports whether all pads have room on a die. Each unplaced pad takes the first side that is long enough, once the
// placed pads are pushed together.
func (r *ring) fit(die geom.Rect) bool {
	var room [4]int64
	for side := range r.sides {
		_, gaps := r.spread(settings.Side(side), die)
		if gaps == nil {
			return false
		}
		for i := 0; i < len(gaps) && !r.closed[side]; i++ {
			room[side] += gaps[i]
		}
	}
	for _, width := range r.freeWidths {
		side := slices.IndexFunc(room[:], func(length int64) bool { return length >= width })
		if side < 0 {
			return false
		}
		room[side] -= width
	}
	return true
}

// move puts the groups at the edges of def's die, on which they must fit. It writes to def's components and pins.
func (r *ring) move(def *lefdef.Design) {
	die := geom.Rect(def.Die.Bounds())
	outward := outwardShifts(r.die, die)
	moveGroup := func(g group, by lefdef.Point) {
		for _, i := range g.components {
			def.Components[i].At.X += by.X
			def.Components[i].At.Y += by.Y
		}
		for _, p := range g.ports {
			p.move(def, by)
		}
	}
	for _, g := range r.corners {
		corner := r.nearestCorner(g.box)
		moveGroup(g, lefdef.Point{X: outward[corner[0]], Y: outward[corner[1]]})
	}
	for side, groups := range r.sides {
		shifts, _ := r.spread(settings.Side(side), die)
		for i, g := range groups {
			moveGroup(g, shiftOn(settings.Side(side), shifts[i], outward[side]))
		}
	}
}

// withoutFillersAndFrames takes out of a DEF what fits only its own die: placed pad fillers and frames, and the pads'
// rows. The remarks say so. It renumbers the library's Hierarchy to match.
func withoutFillersAndFrames(library *inputs.Library, def *lefdef.Design, s *settings.Settings) (_ *lefdef.Design, remarks []string, _ error) {
	d, err := design.Survey(library, def, s)
	if err != nil {
		return nil, nil, err
	}
	var removed []int
	var frames []string
	for _, member := range d.Ring {
		switch c := &def.Components[member.Component]; {
		case c.Status == lefdef.Unplaced:
		case member.Kind == design.Frame && member.HasSignals:
			return nil, nil, cannotResize("inside the frame "+c.Name+", which has signal pins and one size", "give the netlist without it")
		case member.Kind == design.Frame:
			frames = append(frames, c.Name)
			removed = append(removed, member.Component)
		case member.Kind == design.PadFiller:
			removed = append(removed, member.Component)
		}
	}
	rest := *def
	if removed != nil {
		rest, library.Hierarchy = *def.Without(removed), library.Hierarchy.Without(removed)
	}
	rest.Rows = slices.DeleteFunc(slices.Clone(def.Rows), func(row lefdef.Row) bool { return library.Sites[row.Site].Class == "PAD" })
	var lacks []string
	if fillers := len(removed) - len(frames); fillers > 0 {
		lacks = append(lacks, words.Count(fillers, "pad filler"))
	}
	if rows := len(def.Rows) - len(rest.Rows); rows > 0 {
		lacks = append(lacks, words.Count(rows, "pad row"))
	}
	for _, name := range frames {
		lacks = append(lacks, "the frame "+name)
	}
	if lacks != nil {
		remarks = []string{fmt.Sprintf("the sized DEF leaves out what fits only the old die: %s; make that anew", words.List(lacks, 5))}
	}
	return &rest, remarks, nil
}
