package message

import (
	"fmt"

	"dualplace/flow/internal/export"
	"dualplace/flow/internal/giveway"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/scene"
	"dualplace/flow/internal/words"
)

// CrowdingWarnings warns if the cells lack room. The fill is the share of the free area that they need, and the density
// is the one that the user gave, or 0.
func CrowdingWarnings(fill, density float64) []string {
	const cure = "enlarge the core, reduce the halos, or remove blockages or put macros on the soft ones"
	switch {
	case fill > giveway.FillTolerance:
		return []string{fmt.Sprintf("the cells do not fit at any density: they need %.0f%% of the room that macros, halos and blockages leave; %s",
			100*fill, cure)}
	case !giveway.Crowded(fill, density):
		return nil
	case density > 0:
		return []string{fmt.Sprintf("the density %g cannot be met: the cells need %.3f, which is used instead; raise --density here and in the flow, or %s",
			density, fill, cure)}
	}
	return []string{fmt.Sprintf("the cells need a density of %.2f, which leaves little room for buffers and wires; %s", fill, cure)}
}

// BanksWarnings says why a placement that was asked for in the style "banks" (arrays of macros) has no banks.
func BanksWarnings(o *outcome.Outcome) []string {
	keptEarlier := o.Kept != nil && o.Kept.Stayed+len(o.Kept.Moved) > 0
	switch {
	case o.Result.Banks != nil || o.Estimate == nil || keptEarlier:
		return nil
	case len(o.Design.Problem.Cells) == 0:
		return []string{"--style banks clears an area for the cells, and this design has none; it is placed in the free style"}
	case o.Result.TimedOut:
		return []string{"--style banks found no arrays within the time limit, so the macros are placed in the free style"}
	}
	return []string{"--style banks found no arrays that fit, so the macros are placed in the free style"}
}

// TooManyToDraw warns that only some of the placements are in the pictures.
func TooManyToDraw(placements int) string {
	return fmt.Sprintf("only the best %d of the %d placements are drawn; to see others, evaluate them apart", scene.Max, placements)
}

// maxLibreLaneNames bounds the macros that a message about LibreLane names.
const maxLibreLaneNames = 5

// LibreLaneCannotLocate explains why LibreLane would not find these macros by their names.
func LibreLaneCannotLocate(macros []string) string {
	return fmt.Sprintf("LibreLane cannot locate %s: it ends a name at a # or a space, and expects its brackets to be escaped in the DEF",
		words.List(macros, maxLibreLaneNames))
}

// LibreLaneRoundingWarnings names the macros whose corners LibreLane would move by rounding them.
func LibreLaneRoundingWarnings(o *outcome.Outcome) []string {
	var rounded []string
	for i, at := range o.Positions {
		if at.X%export.LibreLaneGrid != 0 || at.Y%export.LibreLaneGrid != 0 {
			rounded = append(rounded, o.Instances[i].Name)
		}
	}
	if rounded == nil {
		return nil
	}
	return []string{fmt.Sprintf("LibreLane rounds locations to %s um, and so will move %s; fix macros at multiples of that",
		words.Microns(export.LibreLaneGrid, o.UnitsPerMicron), words.List(rounded, maxLibreLaneNames))}
}
