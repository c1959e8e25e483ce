// Package banks packs macros as a designer does: related copies in arrays, mirrored in pairs, from the core's edges and
// corners inward.
//
// A free placement shows which macros belong together and on which side. Each group is then carved into arrays at the
// corners that the core and the other arrays leave, greedily, and ruin and recreate improves on that.
package banks

import (
	"context"
	"math/rand/v2"

	"dualplace/placer/geom"
	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
)

// vec is a netlist.Vec indexed by axis, and box a netlist.Box, so that one piece of code serves both axes.
type (
	vec [2]float32
	box struct{ low, high vec }
)

func vecOf(v netlist.Vec) vec { return vec{v.X, v.Y} }

func boxOf(b netlist.Box) box { return box{vec{b.X0, b.Y0}, vec{b.X1, b.Y1}} }

// Recipe is the choices that only the score can judge.
type Recipe struct {
	// channel is the room for cells in front of a macro's pins, as a share of its footprint.
	channel float32
	// stretch spreads the seats of an axis so that a whole number of them spans the core.
	stretch [2]bool
	// pull draws a group to its free place, and push drives it from the cells, against 1 for its draw to the edge.
	pull, push float32
}

const (
	widestChannel       = 0.25
	leastPull, mostPull = 0.4, 1.2
	mostPush            = 1
)

// NewRecipe draws one at random.
func NewRecipe(rng *rand.Rand) Recipe {
	return Recipe{
		channel: widestChannel * max(1.5*rng.Float32()-0.5, 0), stretch: [2]bool{rng.IntN(2) == 0, rng.IntN(3) == 0},
		pull: leastPull + (mostPull-leastPull)*rng.Float32(), push: mostPush * rng.Float32(),
	}
}

// Varied has one of its choices drawn anew.
func (r Recipe) Varied(rng *rand.Rand) Recipe {
	switch other := NewRecipe(rng); rng.IntN(4) {
	case 0:
		r.channel = (r.channel + other.channel) / 2
	case 1:
		r.stretch = other.stretch
	case 2:
		r.pull = other.pull
	default:
		r.push = other.push
	}
	return r
}

// Planner knows the families of a design. Goroutines can share it.
type Planner struct {
	nets     *netlist.Netlist
	families []family
}

// Plan is a placement in arrays. Macros that are in none stand as in the free placement.
type Plan struct {
	Slots    []netlist.Pose
	Families []market.Family
	// arrayOf numbers the array of each seat from 1.
	arrayOf []int
}

// NewPlanner takes the model, its nets at any level, and the number of each problem macro's set of copies, or 0.
func NewPlanner(m *model.Model, nets *netlist.Netlist, kinds []int) *Planner {
	return &Planner{nets: nets, families: findFamilies(m, nets, kinds)}
}

// Plan returns nil if there is nothing to pack, if the arrays find no room, or if ctx ends before they have.
func (p *Planner) Plan(ctx context.Context, free *netlist.Layout, recipe Recipe, rng *rand.Rand) *Plan {
	plan := &Plan{Slots: append([]netlist.Pose(nil), free.Macros...), arrayOf: make([]int, len(free.Macros))}
	var groups []*group
	tiles := map[int]*tile{}
	for _, f := range p.families {
		if tiles[f.kind] == nil {
			tiles[f.kind] = newTile(p.nets.Floor, f, free.Macros[f.members[0]].Orient, recipe)
		}
		groups = appendGroups(groups, group{tile: tiles[f.kind], members: f.members, zones: f.zones}, free.Macros)
		plan.Families = append(plan.Families, market.Family{Members: f.members, Flips: tiles[f.kind].flips})
	}
	arrays := newPacker(p.nets, free, groups, recipe, rng).pack(ctx)
	if len(arrays) == 0 {
		return nil
	}
	for _, g := range groups {
		var seats []netlist.Pose
		var numbers []int
		for number, a := range arrays {
			for k := 0; a.group == g && k < a.size(); k++ {
				seats, numbers = append(seats, a.seat(k)), append(numbers, number+1)
			}
		}
		var costs []float32
		for _, i := range g.members {
			for _, seat := range seats {
				costs = append(costs, squared(vecOf(seat.Vec), vecOf(free.Macros[i].Vec)))
			}
		}
		for k, slot := range assign.Solve(costs, len(seats)) {
			plan.Slots[g.members[k]], plan.arrayOf[g.members[k]] = seats[slot], numbers[slot]
		}
	}
	return plan
}

// Numbers gives the array of the seat that each macro has come to have, from 1, or 0 for a macro in none.
func (p *Plan) Numbers(poses []netlist.Pose) []int {
	numbers := make([]int, len(poses))
	for _, family := range p.Families {
		for _, i := range family.Members {
			nearest := i
			for _, seat := range family.Members {
				if p.Slots[seat].Distance(poses[i].Vec) < p.Slots[nearest].Distance(poses[i].Vec) {
					nearest = seat
				}
			}
			numbers[i] = p.arrayOf[nearest]
		}
	}
	return numbers
}

func squared(a, b vec) float32 { return (a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) }

// mirrors turn a macro over along each axis.
var mirrors = [2]geom.Orient{geom.FN, geom.FS}
