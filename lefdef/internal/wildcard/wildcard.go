// Package wildcard finds names by DEF's patterns, where * is any run of characters and % is any one.
package wildcard

import (
	"slices"
	"strings"
)

// MaxSteps bounds the work of one Matcher, and so its time and the memory of its results.
const MaxSteps = 1_000_000_000

// stepsPerMatch is what a result costs on top of the characters compared.
const stepsPerMatch = 32

// Matcher searches a list of names.
type Matcher struct {
	count int
	name  func(int32) string
	// sorted is made for the first pattern. In it, the names that start as a pattern does stand together.
	sorted []int32
	steps  int
}

// NewMatcher searches name(0) to name(count-1).
func NewMatcher(count int, name func(int32) string) *Matcher {
	return &Matcher{count: count, name: name}
}

// Find returns the indices of the names that match a pattern with wildcards; one with none matches nothing.
func (m *Matcher) Find(pattern string) (matches []int32, withinLimit bool) {
	fixed := firstWildcard(pattern)
	if fixed < 0 {
		return nil, true
	}
	if m.sorted == nil {
		m.sorted = make([]int32, m.count)
		for i := range m.sorted {
			m.sorted[i] = int32(i)
		}
		slices.SortFunc(m.sorted, func(a, b int32) int { return strings.Compare(m.name(a), m.name(b)) })
	}
	first, _ := slices.BinarySearchFunc(m.sorted, pattern[:fixed], func(i int32, prefix string) int { return strings.Compare(m.name(i), prefix) })
	for _, i := range m.sorted[first:] {
		rest, hasPrefix := strings.CutPrefix(m.name(i), pattern[:fixed])
		if !hasPrefix || m.steps > MaxSteps {
			break
		}
		if m.match(pattern[fixed:], rest) {
			matches = append(matches, i)
			m.steps += stepsPerMatch
		}
	}
	return matches, m.steps <= MaxSteps
}

func firstWildcard(pattern string) int {
	for i := 0; i < len(pattern); i++ {
		switch pattern[i] {
		case '\\':
			i++
		case '*', '%':
			return i
		}
	}
	return -1
}

// match goes back only to the latest star, which is enough. An escaped character matches itself with its backslash.
func (m *Matcher) match(pattern, name string) bool {
	var afterStar, nameAtStar string
	starred := false
	for m.steps++; m.steps <= MaxSteps; m.steps++ {
		literal := pattern[:min(1, len(pattern))]
		if literal == `\` {
			literal = pattern[:min(2, len(pattern))]
		}
		switch {
		case pattern == "*":
			return true
		case literal == "*":
			pattern = pattern[1:]
			afterStar, nameAtStar, starred = pattern, name, true
		case name == "":
			return pattern == ""
		case literal == "%":
			pattern, name = pattern[1:], name[1:]
		case literal != "" && strings.HasPrefix(name, literal):
			pattern, name = pattern[len(literal):], name[len(literal):]
		case starred:
			nameAtStar = nameAtStar[1:]
			pattern, name = afterStar, nameAtStar
		default:
			return false
		}
	}
	return false
}
