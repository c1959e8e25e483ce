package check

import (
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/placer/geom"
)

// onCarriedBlockages names the macros that stand on a hard blockage which belongs to another macro and moves with it.
func (c *checker) onCarriedBlockages() []string {
	var pairs []string
	for _, owner := range c.placed {
		if c.Macros[owner].Blockages == nil {
			continue
		}
		for _, i := range c.placed {
			if i != owner && slices.ContainsFunc(c.Macros[owner].Blockages, func(box geom.Rect) bool {
				return c.at[owner].Locate(box, c.Problem.Macros[owner].Size).Overlaps(c.outlines[i])
			}) {
				pairs = append(pairs, c.name(i)+" on that of "+c.name(owner))
			}
		}
	}
	if pairs == nil {
		return nil
	}
	return []string{"macros stand on blockages that are tied to other macros: " + words.List(pairs, 5) + "; shrink or remove the blockages"}
}
