package banks

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

// memories is a core of 1000 by 1000 with copies of one macro, whose pin is on its right side.
func memories(count int) *problem.Problem {
	p := &problem.Problem{Core: geom.Rect{X1: 1000, Y1: 1000}, Terminals: []problem.Terminal{{}}}
	for i := range count {
		p.Macros = append(p.Macros, problem.Macro{
			Name: fmt.Sprint("ram", i), Size: geom.Point{X: 120, Y: 90}, Orients: []geom.Orient{geom.N, geom.FN, geom.FS, geom.S},
		})
		pins := []problem.Pin{{On: problem.OnMacro, Index: int32(i), X: 120, Y: 45}, {On: problem.OnTerminal}}
		p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: pins})
	}
	return p
}

// planFor packs the macros from a heap in the middle of the core.
func planFor(ctx context.Context, p *problem.Problem, seed uint64) (*Plan, *Planner) {
	m := model.New(p)
	rng := rand.New(rand.NewPCG(seed, 0))
	free := &netlist.Layout{}
	for range p.Macros {
		free.Macros = append(free.Macros, netlist.Pose{Vec: netlist.Vec{X: 400 + 200*rng.Float32(), Y: 400 + 200*rng.Float32()}})
	}
	planner := NewPlanner(m, model.NewLevels(m).Flat.Netlist, slices.Repeat([]int{1}, len(p.Macros)))
	return planner.Plan(ctx, free, NewRecipe(rng), rng), planner
}

func TestPlansAreLegalAndRepeatable(t *testing.T) {
	p := memories(20)
	p.Obstacles = []problem.Obstacle{{Box: geom.Rect{X1: 300, Y1: 1000}, Hard: true}}
	for seed := range uint64(5) {
		plan, planner := planFor(t.Context(), p, seed)
		if plan == nil {
			t.Fatalf("seed %d: no plan", seed)
		}
		floor := planner.nets.Floor
		if overlap := floor.Overlap(plan.Slots); overlap > 1e-4 {
			t.Errorf("seed %d: a share of %g overlaps", seed, overlap)
		}
		for i, slot := range plan.Slots {
			if floor.Core().Hold(slot.Vec, floor.Macros[i].Half).Distance(slot.Vec) > tolerance {
				t.Errorf("seed %d: macro %d leaves the core at %v", seed, i, slot)
			}
		}
		if numbers := plan.Numbers(plan.Slots); slices.Min(numbers) < 1 || slices.Max(numbers) > len(numbers)/2 {
			t.Errorf("seed %d: want all macros in a few arrays, got %v", seed, numbers)
		}
		if again, _ := planFor(t.Context(), p, seed); !slices.Equal(again.Slots, plan.Slots) {
			t.Errorf("seed %d gives two plans", seed)
		}
	}
}

func TestPinsFaceEachOtherInPairs(t *testing.T) {
	_, planner := planFor(t.Context(), memories(4), 0)
	shape := newSlotShape(planner.nets.Floor, planner.families[0], geom.N, Recipe{channel: 0.2})
	row := array{group: &group{slotShape: shape}, count: [2]int{4, 1}}
	first, second, third := row.slotPose(0), row.slotPose(1), row.slotPose(2)
	if first.Orient != geom.N || second.Orient != geom.FN || third.Orient != geom.N {
		t.Errorf("orientations %v, %v, %v", first.Orient, second.Orient, third.Orient)
	}
	if second.X-first.X <= third.X-second.X {
		t.Errorf("the channel is not between the pins: centres at %g, %g, %g", first.X, second.X, third.X)
	}
}

func TestNamesDecideFamilies(t *testing.T) {
	p := memories(6)
	p.Macros[3].Name, p.Macros[4].Name = "tag0", "tag1"
	p.Macros[5].MayOverlap = true
	_, planner := planFor(t.Context(), p, 0)
	if f := planner.families; len(f) != 2 || !slices.Equal(f[0].members, []int{0, 1, 2}) || !slices.Equal(f[1].members, []int{3, 4}) {
		t.Errorf("families %v", f)
	}
}

func TestNoPlanWithoutRoomOrTime(t *testing.T) {
	p := memories(8)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if plan, _ := planFor(ended, p, 0); plan != nil {
		t.Error("a plan after the context ended")
	}
	p.Obstacles = []problem.Obstacle{{Box: geom.Rect{X1: 900, Y1: 1000}, Hard: true}}
	if plan, _ := planFor(t.Context(), p, 0); plan != nil {
		t.Error("a plan in a strip narrower than a macro")
	}
}
