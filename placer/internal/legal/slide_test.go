package legal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

func netLength(nets []Net, at []geom.Placement) (sum float64) {
	for _, net := range nets {
		hull := net.Fixed
		for k, pin := range net.Pins {
			x, y := at[pin.Macro].X+pin.X, at[pin.Macro].Y+pin.Y
			if k == 0 && !net.HasFixed {
				hull = rect(x, y, x, y)
			}
			hull = hull.Union(rect(x, y, x, y))
		}
		sum += net.Weight * float64(hull.Width()+hull.Height())
	}
	return sum
}

// randomNets mostly join macros that are close in the list, which in a crowd are close on the floor.
func randomNets(spec problem.Problem, count int) []Net {
	random := rand.New(rand.NewPCG(5, 5))
	nets := make([]Net, count)
	for k := range nets {
		nets[k].Weight = 1 + random.Float64()
		first := random.IntN(len(spec.Macros))
		for range 2 + random.IntN(5)/3*random.IntN(4) {
			i := (first + random.IntN(12)) % len(spec.Macros)
			nets[k].Pins = append(nets[k].Pins, Pin{i, random.Int64N(spec.Macros[i].Size.X), random.Int64N(spec.Macros[i].Size.Y)})
		}
	}
	return nets
}

func TestSlidingARowIsAsShortAsBruteForce(t *testing.T) {
	const width = 16
	rapid.Check(t, func(t *rapid.T) {
		spec := problem.Problem{Core: rect(0, 0, width, 2)}
		var start []geom.Placement
		for i := range int64(4) {
			spec.Macros, start = append(spec.Macros, block(number(t, 1, 3), 2)), append(start, geom.Placement{X: 4 * i})
		}
		fixed := number(t, 0, 3)
		spec.Macros[fixed].Fixed, spec.Macros[fixed].At = true, start[fixed]
		nets := make([]Net, number(t, 1, 5))
		for k := range nets {
			x := number(t, -3, width+3)
			nets[k] = Net{Weight: float64(number(t, 0, 8)) / 4, Fixed: rect(x, 0, x+number(t, 0, 2), 0), HasFixed: number(t, 0, 1) == 1}
			for range number(t, 1, 4) {
				nets[k].Pins = append(nets[k].Pins, Pin{Macro: int(number(t, 0, 3)), X: number(t, 0, 3)})
			}
		}
		floor, least := NewFloor(&spec), netLength(nets, start)
		at := slices.Clone(start)
		eachTuple(3, width, func(xs []int64) {
			for k, i := range floor.movable {
				at[i].X = xs[k]
			}
			if slices.IsSortedFunc(at, func(a, b geom.Placement) int { return int(a.X - b.X) }) && floor.Legal(at) {
				least = min(least, netLength(nets, at))
			}
		})
		if got := floor.Slide(t.Context(), start, nets); !floor.Legal(got) || netLength(nets, got) != least {
			t.Fatalf("%v has length %v, want %v", got, netLength(nets, got), least)
		}
	})
}

func TestSlidingACrowdShortensItAndKeepsItLegal(t *testing.T) {
	for _, channels := range []problem.Channels{{}, {RowMargin: geom.Point{X: 500, Y: 500}, MaxEmpty: 300, MinWidth: 6000}} {
		spec, known, _ := crowd(150, 0.6, 0)
		spec.Channels = channels
		floor, nets, at := NewFloor(&spec), randomNets(spec, 600), mustLegalize(t, spec, known, 0)
		if got := floor.Slide(t.Context(), at, nets); !floor.Legal(got) || netLength(nets, got) > 0.97*netLength(nets, at) {
			t.Errorf("%+v: legal %v, length from %v to %v", channels, floor.Legal(got), netLength(nets, at), netLength(nets, got))
		}
	}
}

func TestSlideLeavesAnIllegalPlacementAlone(t *testing.T) {
	spec, _, target := crowd(20, 0.9, 0.5)
	if got := NewFloor(&spec).Slide(t.Context(), target, randomNets(spec, 40)); !slices.Equal(got, target) {
		t.Error("the placement changed")
	}
}

func BenchmarkSlide(b *testing.B) {
	for _, count := range []int{133, 500, 1330} {
		b.Run(fmt.Sprintf("%d/nets=%d", count, 5*count), func(b *testing.B) {
			spec, known, _ := crowd(count, 0.7, 0)
			floor, nets := NewFloor(&spec), randomNets(spec, 5*count)
			for b.Loop() {
				floor.Slide(b.Context(), known, nets)
			}
		})
	}
}
