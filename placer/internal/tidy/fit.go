package tidy

import (
	"context"
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
)

const (
	// A pitch exceeds the footprint by this share, which leaves the legaliser room to reach the tracks.
	trackRoom = 0.004
	// A seat that is all under an obstacle, or under another macro, costs as much as a move of so many squared sides.
	obstacleCost, intruderCost = 20, 2
	// A move out of a fence or a guide counts so many times.
	tetherCost = 10
	// Seating and moving the lines alternate so many times.
	fittingRounds = 3
)

// fit finds the grid that moves a patch least, with aisles of a share of a footprint between its columns. The columns
// are free to close up afterwards.
func (t *Tidier) fit(ctx context.Context, patch []int, poses []netlist.Pose, aisle float32) (best *grid) {
	floor := t.model.Floor
	half := floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient)
	var rulers [2]ruler
	var choices [2][][]float32
	for axis := range 2 {
		h, points := *along(&half, axis), make([]float32, len(patch))
		for k, i := range patch {
			points[k] = *along(&poses[i].Vec, axis)
		}
		r := ruler{low: h, high: *along(&floor.Size, axis) - h, pitch: 2 * h * (1 + trackRoom + [2]float32{aisle, 0}[axis])}
		nearest := r.nearest(points)
		rulers[axis], choices[axis] = r, [][]float32{r.widened(nearest)}
		if densest := r.densest(points); len(densest) > len(nearest) {
			choices[axis] = append(choices[axis], r.widened(densest))
		}
	}
	least := float32(math.Inf(1))
	for _, columns := range choices[0] {
		for _, rows := range choices[1] {
			if len(columns)*len(rows) < len(patch) {
				continue
			}
			g := &grid{rulers: rulers, lines: [2][]float32{slices.Clone(columns), slices.Clone(rows)}}
			var cost float32
			for range fittingRounds {
				if ctx.Err() != nil {
					return nil
				}
				before := g.seats
				if cost = t.seat(g, patch, poses); slices.Equal(before, g.seats) {
					break
				}
				g.follow(poses)
			}
			if cost < least {
				best, least = g, cost
			}
		}
	}
	switch {
	case best != nil:
		best.dropEmptyLines()
		best.rulers[0].pitch = 2 * half.X * (1 + trackRoom)
		best.follow(poses)
	case aisle > 0:
		return t.fit(ctx, patch, poses, 0)
	}
	return best
}

// block is an area that costs a patch so much for each unit that its seats cover.
type block struct {
	netlist.Box
	cost float32
}

func (t *Tidier) blocksFor(patch []int, poses []netlist.Pose) (blocks []block) {
	floor := t.model.Floor
	for _, o := range floor.Obstacles {
		if o.Hard {
			blocks = append(blocks, block{o.Box, obstacleCost})
		}
	}
	for index, zone := range floor.Zones {
		holds := func(i int) bool {
			return slices.ContainsFunc(t.tethers[i], func(t netlist.PseudoNet) bool { return int(t.Zone) == index })
		}
		for k := 0; zone.Fence && k < len(zone.Boxes) && !slices.ContainsFunc(patch, holds); k++ {
			blocks = append(blocks, block{zone.Boxes[k], obstacleCost})
		}
	}
	inPatch := make([]bool, len(poses))
	for _, i := range patch {
		inPatch[i] = true
	}
	for j, p := range poses {
		if !inPatch[j] {
			floor.Macros[j].EachPart(p, func(part netlist.Box) { blocks = append(blocks, block{part, intruderCost}) })
		}
	}
	return blocks
}
