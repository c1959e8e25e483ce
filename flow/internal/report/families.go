package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// family is a branch of the hierarchy: the macros that share a hue and a line of the legend.
type family struct {
	name    string
	members []int
	shades  []colour
	// mixed marks the family that gathers the branches for which no hue was left.
	mixed bool
}

// findFamilies groups the macros by their hierarchy, at the deepest level that has no more branches than there are hues.
// The result does not depend on the order of the names, so placements that are compared get the same colours.
func findFamilies(paths [][]string) []family {
	deepest := 0
	for _, path := range paths {
		deepest = max(deepest, len(path))
	}
	branches := branchesAt(paths, 1)
	for depth := 2; depth < deepest && len(branches) <= len(familyHues); depth++ {
		finer := branchesAt(paths, depth)
		if len(finer) > len(familyHues) && len(branches) > 1 {
			break
		}
		branches = finer
	}
	families := make([]family, 0, len(branches))
	for _, name := range slices.Sorted(maps.Keys(branches)) {
		families = append(families, family{name: name, members: branches[name]})
	}
	slices.SortStableFunc(families, func(a, b family) int { return len(b.members) - len(a.members) })
	if len(families) <= len(familyHues) {
		return families
	}
	// Branches of one size are kept or merged together, since a hue for just some would suggest a difference.
	kept := len(familyHues) - 1
	if firstOfSize := slices.IndexFunc(families, func(f family) bool { return len(f.members) == len(families[kept].members) }); firstOfSize > 0 {
		kept = firstOfSize
	}
	others := family{name: "others", mixed: true}
	for _, f := range families[kept:] {
		others.members = append(others.members, f.members...)
	}
	return append(families[:kept], others)
}

// branchesAt groups macros by their first levels. A macro's own name counts only if it has no parent.
func branchesAt(paths [][]string, depth int) map[string][]int {
	members, names := map[string][]int{}, map[string][]string{}
	for i, path := range paths {
		if len(path) > 1 {
			path = path[:min(depth, len(path)-1)]
		}
		name := joinLevels(path)
		mask := masked(name)
		members[mask] = append(members[mask], i)
		names[mask] = append(names[mask], name)
	}
	branches := map[string][]int{}
	for mask := range members {
		branches[pattern(names[mask])] = members[mask]
	}
	return branches
}

// shadeFamily colours the members of families[index] by the first number in which their names differ: usually the index
// of a memory bank or a cache way. It returns their colours in the order of members, and fills in shades for the legend.
func shadeFamily(families []family, index int, paths [][]string) []colour {
	f := &families[index]
	numbers := make([][]string, len(f.members))
	for i, member := range f.members {
		numbers[i] = numberPattern.FindAllString(joinLevels(paths[member]), -1)
	}
	keys := make([]string, len(f.members))
	for i, varying := range varyingColumns(numbers) {
		if len(varying) > 0 && !f.mixed {
			keys[i] = varying[0]
		}
	}
	if len(f.members) == 1 {
		f.name = joinLevels(paths[f.members[0]])
	}
	byValue := func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }
	order := slices.Compact(slices.SortedFunc(slices.Values(keys), byValue))
	shade := func(rank, count int) colour {
		if f.mixed {
			return mixedFamily
		}
		return familyShade(index, len(families), (float64(rank)+0.5)/float64(count))
	}
	const legendShades = 6
	for rank := range min(len(order), legendShades) {
		f.shades = append(f.shades, shade(rank, min(len(order), legendShades)))
	}
	colours := make([]colour, len(keys))
	for i, key := range keys {
		rank, _ := slices.BinarySearchFunc(order, key, byValue)
		colours[i] = shade(rank, len(order))
	}
	return colours
}
