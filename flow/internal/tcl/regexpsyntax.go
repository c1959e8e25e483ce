package tcl

import (
	"cmp"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

// regexpPieces matches the parts of a pattern that Tcl and Go may read differently: an escape, a bracket expression, a
// group of plain alternatives, and a caret.
var regexpPieces = regexp.MustCompile(`(?s)\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\([\w/|]+\)|\^`)

var goEscapes = map[string]string{`\y`: `\b`, `\m`: `\b`, `\M`: `\b`, `\Y`: `\B`, `\Z`: `\z`, `\b`: `\x08`, `\B`: `\\`}

// neverMatches stands for a caret in a search that starts inside the text.
const neverMatches = `[^\x00-\x{10FFFF}]`

// translateRegexp writes a pattern in Go's syntax, with caret for each "^" that is an anchor.
func translateRegexp(pattern, caret string) string {
	return regexpPieces.ReplaceAllStringFunc(pattern, func(piece string) string {
		switch piece[0] {
		case '^':
			return caret
		case '(':
			// A group takes the longest alternative that it can in Tcl, and the first in Go.
			choices := strings.Split(piece[1:len(piece)-1], "|")
			slices.SortStableFunc(choices, func(a, b string) int { return len(b) - len(a) })
			return "(" + strings.Join(choices, "|") + ")"
		}
		return cmp.Or(goEscapes[piece], piece)
	})
}

// greediness lists, from the left, whether each quantifier or choice of a pattern prefers a long match.
func greediness(tree *syntax.Regexp) (all []bool) {
	switch tree.Op {
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpAlternate:
		all = []bool{tree.Op == syntax.OpAlternate || tree.Flags&syntax.NonGreedy == 0}
	case syntax.OpRepeat:
		if tree.Min != tree.Max {
			all = []bool{tree.Flags&syntax.NonGreedy == 0}
		}
	}
	for _, sub := range tree.Sub {
		all = append(all, greediness(sub)...)
	}
	return all
}

// preference says which match Tcl takes of those that start at one place. The first quantifier or choice decides for the
// whole pattern. Go can find the longest, but the shortest only if every quantifier is lazy or the end is fixed.
func preference(tree *syntax.Regexp) (longest, differs bool) {
	all := greediness(tree)
	if len(all) == 0 || all[0] {
		return true, false
	}
	endIsFixed := tree.Op == syntax.OpConcat && tree.Sub[len(tree.Sub)-1].Op == syntax.OpEndText
	return false, slices.Contains(all, true) && !endIsFixed
}
