package banks

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
)

const (
	// largestGroup is the most macros in a group. Higher: larger arrays; lower: macros stay nearer their free positions.
	largestGroup = 16
	// A group is split if its members lie more than twice as far from their centre as the members of a square array do.
	widestSpread = 2
	// The packer takes the 64 families with the most area. The others stay where the free placement has them.
	maxFamilies = 64
)

// family is a set of macros that are alike in every rule, and whose names differ only in their numbers.
type family struct {
	// kind is the same for families that can share a pitch.
	kind    int
	members []int
	// zones are the fences and guides of the members.
	zones []int32
	// pins is the mean offset of their pins from the macro's centre, in orientation N.
	pins netlist.Vec
	// symmetricHalo reports, for each axis as drawn, that a mirror leaves the outline where it is.
	symmetricHalo [2]bool
}

var numbers = regexp.MustCompile(`\d+`)

// findFamilies groups the movable macros by size, rules, and name without its numbers. Copies whose names match no
// other form one family, which appendGroups splits by position. Macros that are no rectangle, may overlap, or are
// aligned by the user are in no family.
func findFamilies(m *model.Model, nets *netlist.Netlist, kinds []int) (families []family) {
	zones := make([][]int32, len(m.Movable))
	pins := meanPins(nets)
	for _, pseudoNet := range nets.PseudoNets {
		if pseudoNet.OnMacro {
			zones[pseudoNet.Index] = append(zones[pseudoNet.Index], pseudoNet.Zone)
		}
	}
	type key struct{ rules, zones, name string }
	keys := make([]key, len(m.Movable))
	counts := map[key]int{}
	for k, i := range m.Movable {
		macro := &m.Problem.Macros[i]
		kind := cmp.Or(kinds[i], -1-i) // a macro without copies is a kind of its own
		keys[k] = key{
			rules: fmt.Sprint(kind, macro.Halo, string(macro.Orients)),
			zones: fmt.Sprint(zones[k]),
			name:  numbers.ReplaceAllString(macro.Name, "0"),
		}
		counts[keys[k]]++
	}
	familyOf, kindOf := map[key]int{}, map[string]int{}
	for k, own := range keys {
		macro := &m.Problem.Macros[m.Movable[k]]
		if len(macro.Parts) > 0 || macro.MayOverlap || nets.Macros[k].Lines != nil {
			continue
		}
		if counts[own] == 1 {
			own.name = ""
		}
		if _, known := kindOf[own.rules]; !known {
			kindOf[own.rules] = k
		}
		if _, known := familyOf[own]; !known {
			familyOf[own] = len(families)
			families = append(families, family{
				kind: kindOf[own.rules], zones: zones[k], pins: pins[k],
				symmetricHalo: [2]bool{macro.Halo.Left == macro.Halo.Right, macro.Halo.Bottom == macro.Halo.Top},
			})
		}
		families[familyOf[own]].members = append(families[familyOf[own]].members, k)
	}
	area := func(f family) float32 { return float32(len(f.members)) * nets.Macros[f.members[0]].Area() }
	slices.SortStableFunc(families, func(a, b family) int { return cmp.Compare(area(b), area(a)) })
	return families[:min(len(families), maxFamilies)]
}

// meanPins is the mean offset of each macro's connected pins from its centre, in orientation N.
func meanPins(nets *netlist.Netlist) []netlist.Vec {
	means := make([]netlist.Vec, len(nets.Macros))
	counts := make([]float32, len(nets.Macros))
	for index, net := range nets.Nets {
		for _, pin := range nets.PinsOf(index) {
			if i := nets.MacroOf(pin); i != netlist.Fixed {
				at := nets.Anchors[int(pin)-len(nets.Area)]
				counts[i] += net.Count
				means[i].X += (at.X - means[i].X) * net.Count / counts[i]
				means[i].Y += (at.Y - means[i].Y) * net.Count / counts[i]
			}
		}
	}
	return means
}

// group is a set of members of a family that are near each other in the free placement. target is their centre there.
type group struct {
	*slotShape
	members []int
	zones   []int32
	target  vec
}

// appendGroups halves a group along its longer axis until it is small and compact.
func appendGroups(groups []*group, g group, free []netlist.Pose) []*group {
	count := float32(len(g.members))
	var spread vec
	for axis := range 2 {
		g.target[axis] = 0
		for _, i := range g.members {
			g.target[axis] += vecOf(free[i].Vec)[axis] / count
		}
		for _, i := range g.members {
			offset := vecOf(free[i].Vec)[axis] - g.target[axis]
			spread[axis] += offset * offset / count
		}
	}
	// This is the mean squared distance from the centre in a square array of as many slots.
	squareSpread := count * g.pitch[0] * g.pitch[1] / 6
	if len(g.members) <= largestGroup && spread[0]+spread[1] <= widestSpread*widestSpread*squareSpread {
		return append(groups, &g)
	}
	axis := 0
	if spread[1] > spread[0] {
		axis = 1
	}
	members := slices.SortedStableFunc(slices.Values(g.members), func(i, j int) int {
		return cmp.Compare(vecOf(free[i].Vec)[axis], vecOf(free[j].Vec)[axis])
	})
	// The first half has an even number of members, so that they form whole pairs.
	half := max((len(members)+1)/4*2, 1)
	low, high := g, g
	low.members, high.members = members[:half], members[half:]
	return appendGroups(appendGroups(groups, low, free), high, free)
}
