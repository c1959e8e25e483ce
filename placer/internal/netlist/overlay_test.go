package netlist

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnOverlayAddsItsPricedWiresAndNoPorts(t *testing.T) {
	area := []float32{1, 1, 1}
	base := &Netlist{
		Area: area, Anchors: []Anchor{{Vec{X: -5}, 0}, {Vec{X: 5}, 0}},
		Start: []int32{0, 3, 4}, Pins: []int32{0, 3, 4, 2}, Nets: []Net{{Weight: 1, Count: 1}, {Weight: 1, Count: 1, Free: true}},
	}
	wires := &Netlist{
		Area: area, Anchors: []Anchor{{Vec{X: 4}, 0}},
		Start: []int32{0, 2, 3, 5}, Pins: []int32{1, 3, 2, 0, 1}, Nets: []Net{{}, {Free: true}, {}},
	}
	var out Netlist
	overlay := NewOverlay(base, wires)
	overlay.Apply(&out, []float32{9, 9, 9}, 1)
	overlay.Apply(&out, []float32{1.5, 2, 0}, 2)
	want := []Net{{Weight: 1, Count: 1}, {Weight: 5, Count: 1, Free: true}, {Weight: 3}}
	if !slices.Equal(out.Nets, want) || !slices.Equal(out.PinsOf(2), []int32{1, 4}) || base.Nets[1].Weight != 1 {
		t.Errorf("nets %v with pins %v, on the base's %v", out.Nets, out.Pins, base.Nets)
	}
}

func TestTheNearestAnchorIsThatOfASearchOfAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	anchors := make([]Anchor, 400)
	for i := range anchors {
		anchors[i] = Anchor{Vec{float32(rng.IntN(50)), float32(rng.IntN(50))}, rng.Int32N(4) - 1}
	}
	wanted, known := anchors[:100], anchors[100:]
	for w, k := range nearestAnchors(wanted, known) {
		nearer := func(a Anchor) bool {
			return a.Macro == wanted[w].Macro && a.Distance(wanted[w].Vec) < known[k].Distance(wanted[w].Vec)
		}
		if known[k].Macro != wanted[w].Macro || slices.ContainsFunc(known, nearer) {
			t.Errorf("%v became %v", wanted[w], known[k])
		}
	}
}
