package reach

import (
	"math/rand/v2"
	"testing"

	"dualplace/placer"
	"dualplace/placer/geom"
)

var layers = []placer.Layer{{Horizontal: true, Pitch: 2}, {Pitch: 2}, {Horizontal: true, Pitch: 2}}

// flood marks the unit squares that wires reach from one, as (x, y, layer).
func flood(side int, walls []placer.Shape, from [3]int) map[[3]int]bool {
	reached := map[[3]int]bool{}
	var visit func(at [3]int)
	visit = func(at [3]int) {
		if reached[at] || min(at[0], at[1], at[2]) < 0 || max(at[0], at[1]) >= side || at[2] >= len(layers) {
			return
		}
		for _, wall := range walls {
			if wall.Layer == at[2] && wall.Box.Overlaps(square(at)) {
				return
			}
		}
		reached[at] = true
		for _, axis := range []int{at[2] % 2, 2} {
			for _, step := range []int{-1, 1} {
				next := at
				next[axis] += step
				visit(next)
			}
		}
	}
	visit(from)
	return reached
}

func square(at [3]int) geom.Rect {
	return geom.Rect{X0: int64(at[0]), Y0: int64(at[1]), X1: int64(at[0] + 1), Y1: int64(at[1] + 1)}
}

func TestPinsThatAMazeRouterJoinsAreNeverSealedAndMostOthersAre(t *testing.T) {
	const side = 24
	random := rand.New(rand.NewPCG(1, 1))
	apart, found := 0, 0
	for range 400 {
		var walls []placer.Shape
		for range 14 {
			x, y := random.Int64N(side)-4, random.Int64N(side)-4
			box := geom.Rect{X0: x, Y0: y, X1: x + 2 + random.Int64N(14), Y1: y + 2 + random.Int64N(14)}
			for layer := range layers {
				if random.IntN(6) > 0 {
					walls = append(walls, placer.Shape{Box: box, Layer: layer})
				}
			}
		}
		var ends [2][3]int
		var net Net
		for k := range ends {
			ends[k] = [3]int{random.IntN(side), random.IntN(side), random.IntN(len(layers))}
			net.Pins = append(net.Pins, []placer.Shape{{Box: square(ends[k]), Layer: ends[k][2]}})
		}
		sealed := NewStack(layers).Space(geom.Rect{X1: side, Y1: side}, walls).Sealed(net) != nil
		if !flood(side, walls, ends[0])[ends[1]] {
			apart++
		} else if sealed {
			t.Fatalf("a wire joins %v among %v", ends, walls)
		}
		if sealed {
			found++
		}
	}
	// The others are in a wall, but within a clearance or a via of free space.
	if found < apart/3 {
		t.Errorf("found %d of %d nets that no wire joins", found, apart)
	}
}

// BenchmarkThousandsOfMacros has 3,025 macros that close every layer, with 64 pins each.
func BenchmarkThousandsOfMacros(b *testing.B) {
	const across, pitch, size, pins = 55, 1000, 900, 64
	random := rand.New(rand.NewPCG(1, 1))
	var walls []placer.Shape
	var nets []Net
	for k := range int64(across * across) {
		x, y := k%across*pitch+10+random.Int64N(80), k/across*pitch+10+random.Int64N(80)
		for layer := range layers {
			walls = append(walls, placer.Shape{Box: geom.Rect{X0: x, Y0: y, X1: x + size, Y1: y + size}, Layer: layer})
		}
		for n := range int64(pins) {
			pin := placer.Shape{Box: geom.Rect{X0: x, Y0: y + 4*n, X1: x + 2, Y1: y + 4*n + 1}, Layer: 2}
			nets = append(nets, Net{Pins: [][]placer.Shape{{pin}}, ToCells: true})
		}
	}
	for b.Loop() {
		space := NewStack(layers).Space(geom.Rect{X1: across * pitch, Y1: across * pitch}, walls)
		for _, net := range nets {
			if space.Sealed(net) != nil {
				b.Fatalf("%v is sealed", net)
			}
		}
	}
}
