package legal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
)

// puzzle is a small floor of notched macros, overhanging metal, fixed metal and alignments, built around a legal placement.
type puzzle struct {
	problem.Problem
	*rand.Rand
	known []geom.Placement
}

func (p *puzzle) boxIn(area geom.Rect, longest int64) geom.Rect {
	x, y := area.X0+p.Int64N(area.Width()), area.Y0+p.Int64N(area.Height())
	return rect(x, y, x+1+p.Int64N(longest), y+1+p.Int64N(longest)).Intersect(area)
}

func (p *puzzle) anyMacro() problem.Macro {
	m := problem.Macro{Size: geom.Point{X: 8 + p.Int64N(25), Y: 8 + p.Int64N(25)}, Orients: allOrients[:1<<p.IntN(4)]}
	m.Halo = geom.Margin{Left: p.Int64N(3), Top: p.Int64N(3)}
	if p.IntN(2) == 0 {
		m.Parts = []geom.Rect{rect(0, 0, m.Size.X, 3), rect(0, 0, 3, m.Size.Y), rect(m.Size.X-3, 0, m.Size.X, m.Size.Y)}[:2+p.IntN(2)]
	}
	for range p.IntN(3) {
		box := p.boxIn(rect(-3, -3, m.Size.X+3, m.Size.Y+3), 8)
		m.Metal = append(m.Metal, problem.Shape{Box: box, Layer: p.IntN(2), Kind: problem.ShapeKind(p.IntN(3))})
	}
	m.Fixed, m.MayOverlap = len(p.Macros) > 0 && p.IntN(6) == 0, p.IntN(12) == 0
	return m
}

func newPuzzle(seed uint64) *puzzle {
	p := &puzzle{Rand: rand.New(rand.NewPCG(seed, 5))}
	p.Core, p.Die, p.Layers = rect(0, 0, 100, 100), rect(-1, -1, 101, 101), make([]problem.Layer, 2)
	if p.IntN(4) == 0 {
		p.Channels = problem.Channels{RowMargin: geom.Point{X: 1, Y: 1}, MaxEmpty: 1, MinWidth: 4}
	}
	for count, tries := 2+p.IntN(10), 0; len(p.Macros) < count && tries < 200; tries++ {
		m, ties := p.anyMacro(), len(p.Ties)
		m.At = geom.Placement{X: p.Int64N(90), Y: p.Int64N(90), Orient: m.Orients[p.IntN(len(m.Orients))]}
		if i := len(p.Macros); i > 0 && p.IntN(3) == 0 {
			other := p.IntN(i)
			tie := problem.Tie{Macro: i, Other: other, Distance: m.At.X - p.known[other].X}
			if p.IntN(2) == 0 {
				tie.Vertical, tie.Distance = true, m.At.Y-p.known[other].Y
			}
			p.Ties = append(p.Ties, tie)
		}
		if p.Macros, p.known = append(p.Macros, m), append(p.known, m.At); p.fault(p.known, true) != "" {
			p.Macros, p.known, p.Ties = p.Macros[:len(p.Macros)-1], p.known[:len(p.known)-1], p.Ties[:ties]
		}
	}
	for range p.IntN(12) {
		shape := problem.Shape{Box: p.boxIn(p.Die, 40), Layer: p.IntN(2), Kind: problem.ShapeKind(p.IntN(4))}
		if p.Metal = append(p.Metal, shape); p.fault(p.known, true) != "" {
			p.Metal = p.Metal[:len(p.Metal)-1]
		}
	}
	return p
}

// squares is a set of unit squares.
type squares map[geom.Point]bool

func (s squares) add(r geom.Rect, except squares) {
	for x := r.X0; x < r.X1; x++ {
		for y := r.Y0; y < r.Y1; y++ {
			if at := (geom.Point{X: x, Y: y}); !except[at] {
				s[at] = true
			}
		}
	}
}

func (s squares) meets(other squares) bool {
	for at := range s {
		if other[at] {
			return true
		}
	}
	return false
}

// fault tests the rules square by square. For channels it only asks the legaliser, and only if told to.
func (p *puzzle) fault(at []geom.Placement, withChannels bool) string {
	var footprints, skins, overhangs []squares
	for i, m := range p.Macros {
		parts, halo := m.Parts, at[i].Orient.Margin(m.Halo)
		if parts == nil {
			parts = []geom.Rect{rect(0, 0, m.Size.X, m.Size.Y)}
		}
		if !p.Core.Contains(at[i].Outline(m.Size).Grow(halo)) {
			return "core"
		}
		if m.MayOverlap {
			continue
		}
		footprint, skin, overhang := squares{}, squares{}, squares{}
		for _, part := range parts {
			skin.add(at[i].Locate(part, m.Size), nil)
			footprint.add(at[i].Locate(part, m.Size).Grow(halo), nil)
		}
		for _, shape := range m.Metal {
			shape.Box = at[i].Locate(shape.Box, m.Size)
			overhang.add(shape.Box, skin)
			skin.add(shape.Box, nil)
			if !p.Die.Contains(shape.Box) || slices.ContainsFunc(p.Metal, func(fixed problem.Shape) bool {
				return fixed.Layer == shape.Layer && fixed.Box.Overlaps(shape.Box) && fixed.Kind != problem.Planned &&
					(fixed.Kind != problem.Obstruction || shape.Kind == problem.SignalPin)
			}) {
				return "metal"
			}
		}
		if slices.ContainsFunc(footprints, footprint.meets) || slices.ContainsFunc(skins, overhang.meets) || slices.ContainsFunc(overhangs, skin.meets) {
			return "overlap"
		}
		footprints, skins, overhangs = append(footprints, footprint), append(skins, skin), append(overhangs, overhang)
	}
	for _, tie := range p.Ties {
		if a, b := at[tie.Macro], at[tie.Other]; tie.Vertical && a.Y-b.Y != tie.Distance || !tie.Vertical && a.X-b.X != tie.Distance {
			return "tie"
		}
	}
	if withChannels && p.Channels.MinWidth > 0 && !NewFloor(&p.Problem).Legal(at) {
		return "channel"
	}
	return ""
}

func eachPuzzle(t *testing.T, test func(t *testing.T, p *puzzle, floor *Floor)) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := newPuzzle(seed)
			test(t, p, NewFloor(&p.Problem))
		})
	}
}

func TestLegalAgreesWithTheSquaresOnTrueShapesMetalAndLines(t *testing.T) {
	eachPuzzle(t, func(t *testing.T, p *puzzle, floor *Floor) {
		for try := 0; try < 15 && p.Channels.MinWidth == 0; try++ {
			at := slices.Clone(p.known)
			if i := p.IntN(len(at)); try > 0 && !p.Macros[i].Fixed {
				at[i].X += p.Int64N(2) * (p.Int64N(21) - 10)
				at[i].Y += p.Int64N(2) * (p.Int64N(21) - 10)
			}
			if fault := p.fault(at, false); floor.Legal(at) != (fault == "") {
				t.Fatalf("Legal is %v, but the fault is %q", floor.Legal(at), fault)
			}
		}
	})
}

func TestTrueShapesMetalAndLinesAreLegalisedFromAnyTargetAndSurviveSliding(t *testing.T) {
	eachPuzzle(t, func(t *testing.T, p *puzzle, floor *Floor) {
		at, err := floor.Legalize(t.Context(), scattered(p.Problem, 3), 1, 1)
		if err != nil {
			t.Fatal(err)
		}
		var toCorner []Net
		for i := range at {
			toCorner = append(toCorner, Net{Weight: 1, Pins: []Pin{{Macro: i}}, HasFixed: true})
		}
		start, _ := floor.layoutOf(at)
		for axis := range 2 {
			// Slide itself would hide an illegal move by taking it back.
			moved := start.optimizedAlong(t.Context(), axis, start.pos, func(lp *diffcon.Program) { floor.newWiring(toCorner, nil).addTo(lp, axis) })
			if fault := p.fault(at, false) + p.fault(moved.placements(), false); fault != "" {
				t.Fatal(fault)
			}
		}
	})
}

func TestTwoLsInterlockWhereTheirBoxesCannotBothFit(t *testing.T) {
	ell := problem.Macro{Size: geom.Point{X: 80, Y: 80}, Parts: []geom.Rect{rect(0, 0, 80, 20), rect(0, 0, 20, 80)}, Orients: allOrients[:4]}
	p := &puzzle{Problem: problem.Problem{Core: rect(0, 0, 100, 100), Macros: []problem.Macro{ell, ell, block(60, 60)}}}
	at, err := NewFloor(&p.Problem).Legalize(t.Context(), make([]geom.Placement, 3), 1, 1)
	if err != nil || p.fault(at, false) != "" {
		t.Fatalf("%v: %v", at, err)
	}
}

func TestACoverHoldsEveryShapeInFewBoxesAndLeavesTheMiddleOfARingFree(t *testing.T) {
	var pins []box
	for k := range int64(200) {
		pins = append(pins, boxOf(rect(0, 5*k, 3, 5*k+1)), boxOf(rect(997, 5*k, 1000, 5*k+1)), boxOf(rect(5*k, 0, 5*k+1, 3)))
	}
	kept, middle := cover(slices.Clone(pins)), boxOf(rect(100, 100, 900, 900))
	if len(kept) > maxCoverBoxes || slices.ContainsFunc(pins, func(b box) bool { return !anyContains(kept, &b) }) ||
		slices.ContainsFunc(kept, func(b box) bool { return b.overlaps(&middle) }) {
		t.Errorf("the cover is %v", kept)
	}
}
