package message

import (
	"fmt"
	"strings"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
)

// renamedLines has a line, with an example, for each way in which --keep found names changed.
func renamedLines(renamed []outcome.Rename) (lines []string) {
	counts := map[string]int{}
	var examples []outcome.Rename
	for _, r := range renamed {
		counts[r.Changed]++
		if counts[r.Changed] == 1 {
			examples = append(examples, r)
		}
	}
	notShown := len(renamed)
	for _, r := range examples[:min(len(examples), maxKeptNames)] {
		lines = append(lines, fmt.Sprintf("  Matched %s across a change of %s: %s was %s", words.Count(counts[r.Changed], "macro"), r.Changed, r.Name, r.From))
		notShown -= counts[r.Changed]
	}
	if notShown > 0 {
		lines = append(lines, fmt.Sprintf("  Matched %s across other changes, which --json lists", words.Count(notShown, "macro")))
	}
	return lines
}

// AmbiguousNames is the warning about macros that --keep has not matched, because their earlier names are not certain.
func AmbiguousNames(k *outcome.Kept) string {
	var doubts []string
	for _, a := range k.Ambiguous {
		doubts = append(doubts, fmt.Sprintf("%s (may be %s)", a.Name, strings.Join(a.Candidates, " or ")))
	}
	return fmt.Sprintf("--keep does not guess at ambiguous names, and places %s anew: %s; to keep a place, write the macro's present name in %s",
		words.Count(len(doubts), "macro"), words.List(doubts, 3), k.From)
}
