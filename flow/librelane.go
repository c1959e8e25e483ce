package flow

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/export"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/internal/num"
	"dualplace/placer"
)

func (r *run) exportsToLibreLane() bool { return r.LibreLaneCfg != "" || r.LibreLaneMacros != "" }

// checkLibreLaneNames refuses a placement file that LibreLane could not use. The file of --librelane-macros only gets a
// warning: our LibreLane step, Dualplace.MacroPlacement, always writes that file, and passes on a database that has
// every macro in place.
func (r *run) checkLibreLaneNames(o *outcome.Outcome) error {
	var notFound []string
	for _, macro := range o.Design.Problem.Macros {
		if !export.LibreLaneFinds(macro.Name) {
			notFound = append(notFound, macro.Name)
		}
	}
	if len(notFound) == 0 {
		return nil
	}
	cause := message.LibreLaneCannotLocate(notFound)
	if r.LibreLaneCfg != "" {
		return fmt.Errorf("--librelane-cfg: %s; rename, or place with the step Dualplace.MacroPlacement", cause)
	}
	if r.LibreLaneMacros != "" {
		r.warn(&o.Summary, cause+"; rename before you paste "+r.LibreLaneMacros+" into MACROS")
	}
	return nil
}

// onLibreLaneGrid coarsens the grid to multiples of LibreLane's grid, if LibreLane is to read the placement, so that
// its rounding moves no macro.
func (r *run) onLibreLaneGrid(problem placer.Problem) placer.Problem {
	grid := problem.Grid * export.LibreLaneGrid
	// The grid stays as it is if a distance between macros that the user stated cannot be met on the coarser one. A Tie
	// is such a distance, and its Slack is the tolerance.
	offGrid := func(tie placer.Tie) bool { return num.Mod(-tie.Distance, grid) > tie.Slack }
	if r.exportsToLibreLane() && problem.Grid%export.LibreLaneGrid != 0 && !slices.ContainsFunc(problem.Ties, offGrid) {
		problem.Grid = grid
	}
	return problem
}
