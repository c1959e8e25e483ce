package flow

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/export"
	"dualplace/flow/internal/words"
	"dualplace/placer"
)

const mostLibreLaneNames = 5

func (r *run) exportsToLibreLane() bool { return r.LibreLaneCfg != "" || r.LibreLaneMacros != "" }

// checkLibreLaneNames refuses a placement file that LibreLane could not use. Its MACROS only get a warning, since the
// LibreLane step always writes them, and hands on a database that has every macro in place.
func (r *run) checkLibreLaneNames(o *outcome) error {
	var lost []string
	for _, macro := range o.design.Problem.Macros {
		if !export.LibreLaneFinds(macro.Name) {
			lost = append(lost, macro.Name)
		}
	}
	if len(lost) == 0 {
		return nil
	}
	cause := fmt.Sprintf("LibreLane cannot locate %s: it ends a name at a # or a space, and expects its brackets to be escaped in the DEF",
		words.List(lost, mostLibreLaneNames))
	if r.LibreLaneCfg != "" {
		return fmt.Errorf("--librelane-cfg: %s; rename, or place with the step Dualplace.MacroPlacement", cause)
	}
	if r.LibreLaneMacros != "" {
		r.warn(&o.Summary, cause+"; rename before you paste "+r.LibreLaneMacros+" into MACROS")
	}
	return nil
}

// onLibreLaneGrid keeps the macros to corners that LibreLane's rounding leaves alone, if it is to read their places.
func (r *run) onLibreLaneGrid(problem placer.Problem) placer.Problem {
	grid := problem.Grid * export.LibreLaneGrid
	// A distance that the user stated comes first.
	offGrid := func(tie placer.Tie) bool { return (-tie.Distance%grid+grid)%grid > tie.Slack }
	if r.exportsToLibreLane() && problem.Grid%export.LibreLaneGrid != 0 && !slices.ContainsFunc(problem.Ties, offGrid) {
		problem.Grid = grid
	}
	return problem
}

// warnOfLibreLaneRounding names the macros that were fixed or located between those corners.
func (r *run) warnOfLibreLaneRounding(o *outcome) {
	var rounded []string
	for i, at := range o.positions {
		if at.X%export.LibreLaneGrid != 0 || at.Y%export.LibreLaneGrid != 0 {
			rounded = append(rounded, o.Instances[i].Name)
		}
	}
	if r.exportsToLibreLane() && len(rounded) > 0 {
		r.warn(&o.Summary, fmt.Sprintf("LibreLane rounds locations to %s um, and so will move %s; fix macros at multiples of that",
			words.Microns(export.LibreLaneGrid, o.UnitsPerMicron), words.List(rounded, mostLibreLaneNames)))
	}
}
