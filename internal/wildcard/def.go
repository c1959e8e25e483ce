package wildcard

// MaxSteps bounds the work of one DEFMatcher, and so its time and the memory of its results.
const MaxSteps = 1_000_000_000

// stepsPerMatch is what a result costs on top of the characters compared.
const stepsPerMatch = 32

// DEFMatcher searches a list of names by the patterns of DEF, where * is any run of bytes and % is any one.
type DEFMatcher struct {
	count int
	name  func(int32) string
	// index is built for the first pattern that has a wildcard.
	index *Index
	// stepsLeft is negative once MaxSteps is passed.
	stepsLeft int
}

// NewDEFMatcher searches name(0) to name(count-1).
func NewDEFMatcher(count int, name func(int32) string) *DEFMatcher {
	return &DEFMatcher{count: count, name: name, stepsLeft: MaxSteps}
}

// Find returns the indices of the names that match a pattern with wildcards; one with none matches nothing.
func (m *DEFMatcher) Find(pattern string) (matches []int32, withinLimit bool) {
	prefixSize := firstWildcard(pattern)
	if prefixSize < 0 {
		return nil, true
	}
	if m.index == nil {
		m.index = NewIndex(m.count, m.name)
	}
	for _, i := range m.index.WithPrefix(pattern[:prefixSize]) {
		if m.stepsLeft < 0 {
			break
		}
		var matched bool
		matched, m.stepsLeft = defDialect.match(pattern[prefixSize:], m.name(i)[prefixSize:], m.stepsLeft, nil)
		if matched {
			matches = append(matches, i)
			m.stepsLeft -= stepsPerMatch
		}
	}
	return matches, m.stepsLeft >= 0
}

// firstWildcard is the position of the first * or % that is not escaped, or -1.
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

// compareDEF compares the first character of a pattern with that of a name, which must not be empty, and returns its
// size in bytes. An escaped character matches itself with its backslash.
func compareDEF(pattern, name string) (size int, equal bool) {
	switch {
	case pattern == "":
		return 0, false
	case pattern[0] == '\\' && len(pattern) > 1:
		return 2, len(name) > 1 && name[:2] == pattern[:2]
	}
	return 1, pattern[0] == '%' || pattern[0] == name[0]
}
