package tidy

import (
	"context"
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
)

const (
	// A slot's cost is its macro's squared displacement, plus these factors times the area that it shares with obstacles
	// and with macros outside the patch.
	obstacleCost, otherMacroCost = 20, 2
	// pseudoNetCost weights the squared distance of a slot from its macro's fence or guide.
	pseudoNetCost = 10
	// Assigning the slots and moving the lines alternate at most this many times.
	fittingRounds = 3
)

// fit finds the grid that moves a patch least. aisle is the space between its columns, as a share of a footprint's
// width; it is dropped if no grid has room for it. The columns may move closer together afterwards.
func (t *Tidier) fit(ctx context.Context, patch []int, poses []netlist.Pose, aisle float32) (best *grid) {
	floor := t.model.Floor
	half := floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient)
	var axes [2]gridAxis
	var choices [2][][]float32
	for axis := range 2 {
		halfSize := *along(&half, axis)
		points := make([]float32, len(patch))
		for k, i := range patch {
			points[k] = *along(&poses[i].Vec, axis)
		}
		lineRange := gridAxis{low: halfSize, high: *along(&floor.Size, axis) - halfSize, pitch: 2 * halfSize * (1 + netlist.TrackMargin + [2]float32{aisle, 0}[axis])}
		nearest := lineRange.nearest(points)
		axes[axis], choices[axis] = lineRange, [][]float32{lineRange.widened(nearest)}
		if densest := lineRange.densest(points); len(densest) > len(nearest) {
			choices[axis] = append(choices[axis], lineRange.widened(densest))
		}
	}
	least := float32(math.Inf(1))
	for _, columns := range choices[0] {
		for _, rows := range choices[1] {
			if len(columns)*len(rows) < len(patch) {
				continue
			}
			g := &grid{axes: axes, lines: [2][]float32{slices.Clone(columns), slices.Clone(rows)}}
			var cost float32
			for range fittingRounds {
				if ctx.Err() != nil {
					return nil
				}
				before := g.slots
				cost = t.assignSlots(g, patch, poses)
				if slices.Equal(before, g.slots) {
					break
				}
				g.moveLinesToMacros(poses)
			}
			if cost < least {
				best, least = g, cost
			}
		}
	}
	switch {
	case best != nil:
		best.dropEmptyLines()
		best.axes[0].pitch = 2 * half.X * (1 + netlist.TrackMargin)
		best.moveLinesToMacros(poses)
	case aisle > 0:
		return t.fit(ctx, patch, poses, 0)
	}
	return best
}

// blockage is an area that slots should avoid, with the cost of each unit of area that they cover.
type blockage struct {
	netlist.Box
	cost float32
}

// blockagesFor lists the hard obstacles, the fences that hold no macro of the patch, and the other macros.
func (t *Tidier) blockagesFor(patch []int, poses []netlist.Pose) (blockages []blockage) {
	floor := t.model.Floor
	for _, o := range floor.Obstacles {
		if o.Hard {
			blockages = append(blockages, blockage{o.Box, obstacleCost})
		}
	}
	for index, zone := range floor.Zones {
		holds := func(i int) bool {
			return slices.ContainsFunc(t.pseudoNets[i], func(t netlist.PseudoNet) bool { return int(t.Zone) == index })
		}
		for k := 0; zone.Fence && k < len(zone.Boxes) && !slices.ContainsFunc(patch, holds); k++ {
			blockages = append(blockages, blockage{zone.Boxes[k], obstacleCost})
		}
	}
	inPatch := make([]bool, len(poses))
	for _, i := range patch {
		inPatch[i] = true
	}
	for j, p := range poses {
		if !inPatch[j] {
			floor.Macros[j].EachPart(p, func(part netlist.Box) { blockages = append(blockages, blockage{part, otherMacroCost}) })
		}
	}
	return blockages
}
