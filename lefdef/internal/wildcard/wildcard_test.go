package wildcard

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	m.Run()
}

func matcherOf(names []string) *Matcher {
	return NewMatcher(len(names), func(i int32) string { return names[i] })
}

func TestPatternsMatchAsRegularExpressionsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOf(rapid.StringMatching(`[ab/]{1,6}`)).Draw(t, "names")
		pattern := rapid.StringMatching(`[ab/]{0,2}[*%][ab/*%]{0,4}`).Draw(t, "pattern")
		expression := regexp.MustCompile("^" + strings.NewReplacer("*", ".*", "%", ".").Replace(pattern) + "$")
		got, _ := matcherOf(names).Find(pattern)
		for i, name := range names {
			if slices.Contains(got, int32(i)) != expression.MatchString(name) {
				t.Fatalf("%s on %s: got %v", pattern, name, got)
			}
		}
	})
}

func TestAnEscapedStarIsNoWildcard(t *testing.T) {
	if got, _ := matcherOf([]string{`a\*1`, "ab1", `a\b1`}).Find(`%\*%`); !slices.Equal(got, []int32{0}) {
		t.Errorf("got %v, want the first name alone", got)
	}
}

func TestWorkIsBounded(t *testing.T) {
	m := matcherOf([]string{strings.Repeat("a", 1000)})
	m.steps = MaxSteps - 1000
	if _, withinLimit := m.Find("*" + strings.Repeat("a", 500) + "b"); withinLimit || m.steps > MaxSteps+1 {
		t.Errorf("went on for %d steps", m.steps)
	}
}
