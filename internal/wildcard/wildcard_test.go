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

func matcherOf(names []string) *DEFMatcher {
	return NewDEFMatcher(len(names), func(i int32) string { return names[i] })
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
	m.stepsLeft = 1000
	if _, withinLimit := m.Find("*" + strings.Repeat("a", 500) + "b"); withinLimit || m.stepsLeft < -1 {
		t.Errorf("went on for %d steps too many", -m.stepsLeft)
	}
}

func TestSDCAndSettingsMatchAsRegularExpressionsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pattern := rapid.StringMatching(`[aé\[\n*?]{0,5}`).Draw(t, "pattern")
		expression := regexp.MustCompile("^" + strings.NewReplacer("*", ".*", "?", ".", "[", `\[`).Replace(pattern) + "$")
		// To SDC, a character is a byte and a line break is nothing special.
		plain := strings.NewReplacer("é", "e", "\n", "n").Replace
		sdc := CompileSDC(plain(pattern))
		plainExpression := regexp.MustCompile(plain(expression.String()))
		for _, name := range rapid.SliceOfN(rapid.StringMatching(`[aé\[\n]{0,5}`), 20, 20).Draw(t, "names") {
			if got := CompileSetting(pattern)(name); got != expression.MatchString(name) {
				t.Fatalf("setting %q on %q: got %v", pattern, name, got)
			}
			if got := sdc.Matches(plain(name)); got != plainExpression.MatchString(plain(name)) {
				t.Fatalf("SDC %q on %q: got %v", pattern, name, got)
			}
		}
	})
}

func TestTclMatchesAndCountsItsWork(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		matches       bool
		work          int
	}{
		{"a?", "aé", true, 32},
		{"[z-a]*", "bcd", true, 48},
		{`\*`, "a", false, 24},
		{"*b", "ébc", false, 56},
	} {
		work := 0
		matches := MatchTcl(c.pattern, c.text, func(more int) { work += more })
		if matches != c.matches || work != c.work {
			t.Errorf("%+v: got %v after work %d", c, matches, work)
		}
	}
}
