package placer

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/room"
)

var floorplanCount = flag.Int("floorplans", 200, "the number of random floorplans in each property test")

// plot is a random floorplan that is being built around a known legal placement. The core is divided into lots, and
// each lot gets one macro or blockage.
type plot struct {
	Problem
	*rand.Rand
	known []geom.Placement
	lots  []geom.Rect
}

func randomFloorplan(seed uint64) *plot {
	p := &plot{Rand: rand.New(rand.NewPCG(seed, 4))}
	p.UnitsPerMicron, p.Grid = 1000, []int64{1, 5, 10, 50}[p.IntN(4)]
	x, y := p.between(-20000, 20000), p.between(-20000, 20000)
	p.Core = geom.Rect{X0: x, Y0: y, X1: x + p.between(100000, 400000), Y1: y + p.between(100000, 400000)}
	p.divide(p.Core, 1+int(70*math.Pow(p.Float64(), 1.5)))
	if p.IntN(2) == 0 {
		p.addLayers()
	}
	fill := min(0.85, 0.3+0.9*p.Float64())
	blocked, fixed, fenced := p.share(0.2), p.share(0.2), p.share(0.5)
	if fenced > 0 {
		p.Regions = make([]Region, 1+p.IntN(3))
	}
	var fence *Region
	for k, lot := range p.lots {
		// Neighbours in the list are neighbours on the floor, so a run of lots makes a rectilinear fence.
		if p.IntN(3) == 0 {
			if fence = nil; p.Float64() < fenced {
				fence = &p.Regions[p.IntN(len(p.Regions))]
			}
		}
		if k > 0 && p.Float64() < blocked {
			p.Obstacles = append(p.Obstacles, Obstacle{Box: p.partOf(lot, 0.2+0.8*p.Float64()), Hard: p.IntN(8) > 0})
			continue
		}
		if fence != nil {
			fence.Boxes, fence.Macros = append(fence.Boxes, lot), append(fence.Macros, len(p.Macros))
		}
		p.addMacro(p.partOf(lot, fill), k > 0 && p.Float64() < fixed)
	}
	p.Regions = slices.DeleteFunc(p.Regions, func(r Region) bool { return len(r.Boxes) == 0 })
	if p.IntN(4) == 0 {
		p.addChannels()
	}
	p.addNets()
	return p
}

func (p *plot) between(low, high int64) int64 { return low + p.Int64N(high-low+1) }

// share is 0 for half of the floorplans, and up to most for the rest.
func (p *plot) share(most float64) float64 { return float64(p.IntN(2)) * most * p.Float64() }

// divide cuts an area into lots: in two, or into a pinwheel, which no straight cut takes apart.
func (p *plot) divide(r geom.Rect, lots int) {
	cut := func(low, length int64, from, to float64) int64 {
		return low + int64(float64(length)*(from+(to-from)*p.Float64()))
	}
	var parts []geom.Rect
	switch {
	case lots == 1 || max(r.Width(), r.Height()) < 8000:
		p.lots = append(p.lots, r)
		return
	case lots >= 5 && min(r.Width(), r.Height()) > 20000 && p.IntN(4) == 0:
		left, right := cut(r.X0, r.Width(), 0.2, 0.4), cut(r.X0, r.Width(), 0.6, 0.8)
		low, high := cut(r.Y0, r.Height(), 0.2, 0.4), cut(r.Y0, r.Height(), 0.6, 0.8)
		parts = []geom.Rect{
			{X0: r.X0, Y0: r.Y0, X1: right, Y1: low}, {X0: right, Y0: r.Y0, X1: r.X1, Y1: high},
			{X0: left, Y0: high, X1: r.X1, Y1: r.Y1}, {X0: r.X0, Y0: low, X1: left, Y1: r.Y1},
			{X0: left, Y0: low, X1: right, Y1: high},
		}
	case float64(r.Width())*(0.5+p.Float64()) > float64(r.Height()):
		parts = []geom.Rect{r, r}
		parts[0].X1 = cut(r.X0, r.Width(), 0.25, 0.75)
		parts[1].X0 = parts[0].X1
	default:
		parts = []geom.Rect{r, r}
		parts[0].Y1 = cut(r.Y0, r.Height(), 0.25, 0.75)
		parts[1].Y0 = parts[0].Y1
	}
	for k, part := range parts {
		own := lots
		if rest := len(parts) - 1 - k; rest > 0 {
			own = 1 + p.IntN(min(lots-rest, 2*lots/(rest+1)))
		}
		p.divide(part, own)
		lots -= own
	}
}

// partOf is a rectangle with the given share of a lot's area.
func (p *plot) partOf(lot geom.Rect, share float64) geom.Rect {
	across := math.Pow(share, p.Float64())
	width, height := int64(float64(lot.Width())*across), int64(float64(lot.Height())*share/across)
	x, y := p.between(lot.X0, lot.X1-width), p.between(lot.Y0, lot.Y1-height)
	return geom.Rect{X0: x, Y0: y, X1: x + width, Y1: y + height}
}

func (p *plot) addLayers() {
	for k := range 4 {
		step := p.Grid * p.between(100/p.Grid, 600/p.Grid)
		tracks := Tracks{Start: p.Grid*p.Int64N(9) - 30000, Step: step, Count: 500000 / step}
		p.Layers = append(p.Layers, Layer{Horizontal: k%2 == 0, Tracks: []Tracks{tracks}})
	}
}

// addMacro adds a macro whose footprint, in the known placement, lies in the given rectangle and all but fills it.
func (p *plot) addMacro(foot geom.Rect, fixed bool) {
	m := Macro{Name: fmt.Sprint("m", len(p.Macros)), Fixed: fixed}
	m.Orients = [][]geom.Orient{
		{geom.N}, {geom.N, geom.FN}, {geom.N, geom.FN, geom.FS, geom.S},
		{geom.N, geom.FN, geom.FS, geom.S, geom.W, geom.FW, geom.FE, geom.E},
	}[p.IntN(4)]
	side := func() int64 { return int64(p.share(0.15) * float64(min(foot.Width(), foot.Height()))) }
	m.Halo = geom.Margin{Left: side(), Bottom: side(), Right: side(), Top: side()}
	orient := m.Orients[p.IntN(len(m.Orients))]
	halo := orient.Margin(m.Halo)
	toGrid := func(v int64) int64 { return int64(math.Ceil(float64(v)/float64(p.Grid))) * p.Grid }
	at := geom.Placement{X: toGrid(foot.X0 + halo.Left), Y: toGrid(foot.Y0 + halo.Bottom), Orient: orient}
	m.Size = orient.Size(geom.Point{X: foot.X1 - halo.Right - at.X, Y: foot.Y1 - halo.Top - at.Y})
	if fixed {
		m.At = at
	}
	for layer := range p.Layers {
		if x, y := p.Grid*p.Int64N(8), p.Grid*p.Int64N(8); p.IntN(2) == 0 {
			m.TrackPins = append(m.TrackPins, TrackPin{Box: geom.Rect{X0: x, Y0: y, X1: x + 100, Y1: y + 100}, Layer: layer})
		}
	}
	p.Macros, p.known = append(p.Macros, m), append(p.known, at)
}

// addChannels sets a channel rule that the known placement obeys, if a few tries find one.
func (p *plot) addChannels() {
	for range 20 {
		empty := p.between(0, 3000)
		margin := geom.Point{X: p.between(0, 2000), Y: p.between(0, 2000)}
		p.Channels = Channels{RowMargin: margin, MaxEmpty: empty, MinWidth: empty + p.between(100, 8000)}
		if brokenRule(&p.Problem, p.known) == "" {
			return
		}
	}
	p.Channels = Channels{}
}

func (p *plot) addNets() {
	for range p.IntN(2*len(p.Macros) + 1) {
		net := Net{Weight: 1}
		for range 2 + p.IntN(3) {
			i := p.IntN(len(p.Macros))
			size := p.Macros[i].Size
			net.Pins = append(net.Pins, Pin{On: OnMacro, Index: int32(i), X: int32(p.Int64N(size.X)), Y: int32(p.Int64N(size.Y))})
		}
		if p.IntN(4) == 0 {
			net.Pins[0] = Pin{On: OnTerminal, Index: int32(len(p.Terminals))}
			p.Terminals = append(p.Terminals, Terminal{At: geom.Point{X: p.Core.X0, Y: p.between(p.Core.Y0, p.Core.Y1)}})
		}
		p.Nets = append(p.Nets, net)
	}
}

// target has the macros anywhere in any allowed orientation, or all on one point.
func (p *plot) target() []geom.Placement {
	at := make([]geom.Placement, len(p.Macros))
	heap := p.IntN(2) == 0
	for i, m := range p.Macros {
		at[i] = geom.Placement{X: p.between(p.Core.X0, p.Core.X1), Y: p.between(p.Core.Y0, p.Core.Y1)}
		if heap {
			at[i] = at[0]
		}
		at[i].Orient = m.Orients[p.IntN(len(m.Orients))]
	}
	return at
}

func (p *plot) slideNets(at []geom.Placement) (nets []legal.Net) {
	for _, net := range p.Nets {
		converted := legal.Net{Weight: net.Weight}
		for _, pin := range net.Pins {
			if pin.On == OnMacro {
				offset := at[pin.Index].Orient.Offset(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, p.Macros[pin.Index].Size)
				converted.Pins = append(converted.Pins, legal.Pin{Macro: int(pin.Index), X: offset.X, Y: offset.Y})
			}
		}
		nets = append(nets, converted)
	}
	return nets
}

func eachFloorplan(t *testing.T, test func(t *testing.T, seed uint64, p *plot)) {
	for seed := range uint64(*floorplanCount) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed, randomFloorplan(seed)) })
	}
}

func (p *plot) mustBeLegal(t *testing.T, what string, at []geom.Placement, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s of %d macros: %v", what, len(p.Macros), err)
	}
	if rule := brokenRule(&p.Problem, at); rule != "" {
		t.Fatalf("%s: %s", what, rule)
	}
}

func TestFloorplansThatHaveALegalPlacementAreNeverRefused(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, _ uint64, p *plot) {
		p.mustBeLegal(t, "the known placement", p.known, problem.Validate(&p.Problem))
		if err := room.Check(&p.Problem); err != nil {
			t.Fatal(err)
		}
	})
}

func TestLegalAgreesWithThePlainCheck(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, _ uint64, p *plot) {
		floor := legal.NewFloor(&p.Problem)
		for range 20 {
			at := slices.Clone(p.known)
			if i := p.IntN(len(at)); !p.Macros[i].Fixed {
				at[i].X += p.Grid*p.between(-3000/p.Grid, 3000/p.Grid) + p.Int64N(10)/9
				at[i].Y += p.Grid * p.between(-3000/p.Grid, 3000/p.Grid)
				at[i].Orient ^= geom.Orient(p.IntN(4) / 3)
			}
			if rule := brokenRule(&p.Problem, at); floor.Legal(at) != (rule == "") {
				t.Fatalf("Legal is %v, but the broken rule is %q", floor.Legal(at), rule)
			}
		}
	})
}

func TestRandomFloorplansAreLegalisedFromAnyTarget(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, seed uint64, p *plot) {
		floor := legal.NewFloor(&p.Problem)
		at, err := floor.Legalize(t.Context(), p.target(), seed, 1)
		p.mustBeLegal(t, "Legalize", at, err)
		p.mustBeLegal(t, "Slide", floor.Slide(t.Context(), at, p.slideNets(at)), nil)
	})
}

func TestRandomFloorplansArePlacedLegally(t *testing.T) {
	eachFloorplan(t, func(t *testing.T, seed uint64, p *plot) {
		result, err := Place(t.Context(), p.Problem, Options{Effort: 1, Seed: seed, Threads: 1})
		p.mustBeLegal(t, "Place", result.Macros, err)
	})
}
