package flow

import "dualplace/flow/internal/outcome"

// The results of the commands, which are also their JSON. docs/commands.md explains each key.
type (
	// Summary describes one placement: the design, whether it is legal, its estimate, and each macro.
	Summary = outcome.Summary
	// Estimate has the figures of a placer.Estimate, with lengths in microns.
	Estimate = outcome.Estimate
	// Timing is the forecast of setup timing, once a flow has placed and buffered the cells.
	Timing = outcome.Timing
	// Violation is a broken rule. docs/rules.md lists the rules by name.
	Violation = outcome.Violation
	// Instance is a macro and its position. Its names are spelt as in the DEF.
	Instance = outcome.Instance
	// Halo is the clear space on each side of a macro, in database units.
	Halo = outcome.Halo
	// Kept tells which macros stayed where an earlier placement had them.
	Kept = outcome.Kept
	// Move is a macro that could not stay, and where it was.
	Move = outcome.Move
	// Rename is a macro that the earlier placement has under another name.
	Rename = outcome.Rename
	// Ambiguity is a macro whose name in the earlier placement is not certain.
	Ambiguity = outcome.Ambiguity
	// Sizing is the result of Size: the Summary of the placement that it wrote, and the cores that it tried.
	Sizing = outcome.Sizing
	// CoreSize is a core that Size has tried. Lengths are microns.
	CoreSize = outcome.CoreSize
)
