package placer

import (
	"errors"
	"slices"
	"testing"

	"dualplace/placer/geom"
)

// crossedMemories has two memories that block every layer, and a bus that is shortest with no gap between them, though
// it needs one: its bits leave one memory's side in the order opposite to that in which they enter the other.
func crossedMemories(bits int32) Problem {
	const side, height, pitch = 60_000, 20_000, 40
	p := Problem{UnitsPerMicron: 1000, Core: geom.Rect{X1: side, Y1: side}}
	memory := Macro{Size: geom.Point{X: 15_000, Y: height}, Halo: geom.Margin{Left: 100, Bottom: 100, Right: 100, Top: 100}}
	for layer := range 2 {
		p.Layers = append(p.Layers, Layer{Horizontal: layer == 0, Pitch: pitch})
		memory.Metal = append(memory.Metal, Shape{Box: geom.Placement{}.Outline(memory.Size), Layer: layer})
	}
	p.Macros = []Macro{memory, memory}
	for bit := range bits {
		y := height * (2*bit + 1) / (2 * bits)
		p.Nets = append(p.Nets, Net{Weight: 1, Pins: []Pin{macroPin(0, 15_000, y), macroPin(1, 0, height-y)}})
	}
	return p
}

func gapBetween(p Problem, at []geom.Placement) int64 {
	return at[1].X - at[0].X - p.Macros[0].Size.X
}

func TestMemoriesOpenTheChannelThatTheirBusNeeds(t *testing.T) {
	p := crossedMemories(100)
	blind := mustPlace(t, p, Options{Effort: 1, Algorithm: Algorithm{Skip: []string{"congestion"}}})
	if e := blind.Estimate; e.Overflow == 0 || e.Bottlenecks[0].Horizontal || e.Bottlenecks[0].Box.Width() != gapBetween(p, blind.Macros) {
		t.Fatalf("halo to halo: overflow %v at %+v", e.Overflow, e.Bottlenecks)
	}
	r := mustPlace(t, p, Options{Effort: 1, Threads: 1})
	if gap := gapBetween(p, r.Macros); r.Estimate.Overflow != 0 || r.Estimate.Bottlenecks != nil || gap > 3*100*40 {
		t.Errorf("overflow %v with a gap of %d for 100 wires, 40 apart", r.Estimate.Overflow, gap)
	}
	if good, bad := mustEvaluate(t, p, r.Macros), mustEvaluate(t, p, blind.Macros); good.Score >= bad.Score || good.Wirelength <= bad.Wirelength {
		t.Errorf("scores %.0f and %.0f, wirelengths %.0f and %.0f", good.Score, bad.Score, good.Wirelength, bad.Wirelength)
	}
	if again := mustPlace(t, p, Options{Effort: 1, Threads: 3}); !slices.Equal(again.Macros, r.Macros) {
		t.Errorf("one thread gives %v, and three %v", r.Macros, again.Macros)
	}
}

func TestMemoriesOpenTheirChannelAmongCellsToo(t *testing.T) {
	p := crossedMemories(100)
	for cell := range int32(50) {
		p.Cells = append(p.Cells, Cell{Width: 400, Height: 400})
		p.Nets = append(p.Nets, Net{Weight: 1, Pins: []Pin{{Index: cell}, {Index: (cell + 1) % 50}}})
	}
	blind := mustPlace(t, p, Options{Effort: 1, Algorithm: Algorithm{Skip: []string{"congestion"}}})
	if seeing := mustPlace(t, p, Options{Effort: 1}); blind.Estimate.Overflow == 0 || seeing.Estimate.Overflow != 0 {
		t.Errorf("overflow %v blind, and %v seeing", blind.Estimate.Overflow, seeing.Estimate.Overflow)
	}
}

func TestMemoriesWithNoRoomForTheirBusAreStillPlacedAndSayWhere(t *testing.T) {
	p := crossedMemories(200)
	p.Core.X1, p.Core.Y1 = 31_000, 20_500
	if e := mustPlace(t, p, Options{Effort: 1}).Estimate; e.Overflow == 0 || e.Bottlenecks[0].Wires <= e.Bottlenecks[0].Tracks {
		t.Errorf("overflow %v at %+v", e.Overflow, e.Bottlenecks)
	}
}

func TestLayerMapsShowBlockedAndUsedTracks(t *testing.T) {
	p := crossedMemories(20)
	p.Layers = append(p.Layers, Layer{Horizontal: true, Pitch: 40, Adjustment: 1})
	maps := mustEvaluate(t, p, []geom.Placement{{}, {X: 20_000}}).LayerMaps
	at := func(m Map, x, y int) float32 { return m.Values[y*m.Rows/60_000*m.Columns+x*m.Columns/60_000] }
	if m := maps[1]; at(m, 7000, 10_000) != -1 || at(m, 50_000, 50_000) != 0 || slices.Max(m.Values) <= 0 || maps[2].Values != nil {
		t.Errorf("on a memory %v, in the open %v, at most %v", at(m, 7000, 10_000), at(m, 50_000, 50_000), slices.Max(m.Values))
	}
}

func TestMetalOnALayerThatIsNotGivenIsRefused(t *testing.T) {
	p := crossedMemories(1)
	p.Layers = p.Layers[:1]
	if _, err := Place(t.Context(), p, Options{}); !errors.Is(err, ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
func TestCopiesStayInLineWhenTheirChannelIsWidened(t *testing.T) {
	p := crossedMemories(100)
	const rows = 8
	p.Core.X1, p.Core.Y1, p.Macros = 45_000, rows*21_500, slices.Repeat(p.Macros, rows)
	for below := range 2 * (rows - 1) {
		for bit := range int32(20) {
			p.Nets = append(p.Nets, wire(macroPin(below, 700*bit, 20_000), macroPin(below+2, 700*bit, 0)))
		}
	}
	for cell := range 50 {
		p.Cells = append(p.Cells, Cell{Width: 400, Height: 400})
		p.Nets = append(p.Nets, wire(cellPin(cell), cellPin((cell+1)%50)))
	}
	r := mustPlace(t, p, Options{Effort: 1})
	if pairs, ragged := outOfLine(p, r.Macros, 0); r.Estimate.Overflow != 0 || pairs < rows || ragged > 0 {
		t.Errorf("overflow %v, and %d of %d neighbours out of line at %v", r.Estimate.Overflow, ragged, pairs, r.Macros)
	}
}
