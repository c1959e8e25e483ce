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

// Recipe holds the packing parameters that have no one best value. The search picks several recipes at random, and
// keeps the one whose placement scores best.
type Recipe struct {
	// channel is the room for cells in front of a macro's pins, as a share of its footprint.
	channel float32
	// stretch spreads the slots of an axis so that a whole number of them spans the core.
	stretch [2]bool
	// targetWeight pulls a group to its position in the free placement, and cellRepulsion drives it from the centre of
	// the cells. The pull to the core's edge has weight 1.
	targetWeight, cellRepulsion float32
}

const (
	// These are the ranges from which NewRecipe draws.
	widestChannel                    = 0.25
	minTargetWeight, maxTargetWeight = 0.4, 1.2
	maxCellRepulsion                 = 1
)

// NewRecipe draws a random Recipe. One in three has no channel.
func NewRecipe(rng *rand.Rand) Recipe {
	return Recipe{
		channel: widestChannel * max(1.5*rng.Float32()-0.5, 0), stretch: [2]bool{rng.IntN(2) == 0, rng.IntN(3) == 0},
		targetWeight: minTargetWeight + (maxTargetWeight-minTargetWeight)*rng.Float32(), cellRepulsion: maxCellRepulsion * rng.Float32(),
	}
}

// Varied is the recipe with one parameter changed at random.
func (r Recipe) Varied(rng *rand.Rand) Recipe {
	switch other := NewRecipe(rng); rng.IntN(4) {
	case 0:
		r.channel = (r.channel + other.channel) / 2
	case 1:
		r.stretch = other.stretch
	case 2:
		r.targetWeight = other.targetWeight
	default:
		r.cellRepulsion = other.cellRepulsion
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
	// Slots has a pose for each movable macro.
	Slots []netlist.Pose
	// Families lists the macros that may exchange their slots.
	Families []market.Family
	// arrayOf numbers the array of each slot from 1.
	arrayOf []int
}

// NewPlanner takes the model, its nets at any level, and the result of tidy.Kinds.
func NewPlanner(m *model.Model, nets *netlist.Netlist, kinds []int) *Planner {
	return &Planner{nets: nets, families: findFamilies(m, nets, kinds)}
}

// Plan returns nil if there is nothing to pack, if the arrays find no room, or if ctx ends before they have.
func (p *Planner) Plan(ctx context.Context, free *netlist.Layout, recipe Recipe, rng *rand.Rand) *Plan {
	plan := &Plan{Slots: append([]netlist.Pose(nil), free.Macros...), arrayOf: make([]int, len(free.Macros))}
	var groups []*group
	slotShapes := map[int]*slotShape{}
	for _, f := range p.families {
		if slotShapes[f.kind] == nil {
			slotShapes[f.kind] = newSlotShape(p.nets.Floor, f, free.Macros[f.members[0]].Orient, recipe)
		}
		groups = appendGroups(groups, group{slotShape: slotShapes[f.kind], members: f.members, zones: f.zones}, free.Macros)
		plan.Families = append(plan.Families, market.Family{Members: f.members, Flips: slotShapes[f.kind].flips})
	}
	arrays := newPacker(p.nets, free, groups, recipe, rng).pack(ctx)
	if len(arrays) == 0 {
		return nil
	}
	for _, g := range groups {
		plan.fillSlots(g, arrays, free.Macros)
	}
	return plan
}

// fillSlots assigns a group's members to the slots of its arrays, for the least sum of squared displacements.
func (p *Plan) fillSlots(g *group, arrays []array, free []netlist.Pose) {
	var slots []netlist.Pose
	var arrayOfSlot []int
	for index, a := range arrays {
		if a.group != g {
			continue
		}
		for k := range a.size() {
			slots = append(slots, a.slotPose(k))
			arrayOfSlot = append(arrayOfSlot, index+1)
		}
	}
	var costs []float32
	for _, i := range g.members {
		for _, slot := range slots {
			costs = append(costs, squaredDistance(vecOf(slot.Vec), vecOf(free[i].Vec)))
		}
	}
	for k, slot := range assign.Solve(costs, len(slots)) {
		p.Slots[g.members[k]] = slots[slot]
		p.arrayOf[g.members[k]] = arrayOfSlot[slot]
	}
}

// Numbers gives each macro the number, from 1, of an array: the one with the nearest of the slots of the macro's
// family. It is 0 for a macro in no array.
func (p *Plan) Numbers(poses []netlist.Pose) []int {
	numbers := make([]int, len(poses))
	for _, family := range p.Families {
		for _, i := range family.Members {
			nearest := i
			for _, slot := range family.Members {
				if p.Slots[slot].Distance(poses[i].Vec) < p.Slots[nearest].Distance(poses[i].Vec) {
					nearest = slot
				}
			}
			numbers[i] = p.arrayOf[nearest]
		}
	}
	return numbers
}

func squaredDistance(a, b vec) float32 { return (a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) }

// mirrors has, for each axis, the orientation that mirrors a macro along it by exclusive or.
var mirrors = [2]geom.Orient{geom.FN, geom.FS}
