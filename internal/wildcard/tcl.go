package wildcard

import (
	"math"
	"strings"
	"unicode/utf8"
)

// tclWorkPerByte is the work of one comparison, and again of each byte of the pattern that it reads.
const tclWorkPerByte = 8

// MatchTcl is "string match" of Tcl. It passes its work to spend as it goes, so spend can end it with a panic.
func MatchTcl(pattern, text string, spend func(work int)) bool {
	matched, _ := tclDialect.match(pattern, text, math.MaxInt, spend)
	return matched
}

// isPlainASCII reports whether a byte of a pattern, other than a star, is a whole character that matches only itself.
func isPlainASCII(c byte) bool { return c < utf8.RuneSelf && c != '?' && c != '[' && c != '\\' }

// compareTcl compares a character with the first element of a pattern, and returns the size of that element in bytes.
func compareTcl(pattern string, character rune) (size int, equal bool) {
	switch {
	case pattern == "":
		return 0, false
	case pattern[0] == '?':
		return 1, true
	case pattern[0] == '[':
		class, rest, _ := strings.Cut(pattern[1:], "]")
		return len(pattern) - len(rest), inClass(class, character)
	case pattern[0] == '\\':
		escaped, size := utf8.DecodeRuneInString(pattern[1:])
		return 1 + size, size > 0 && escaped == character
	}
	wanted, size := utf8.DecodeRuneInString(pattern)
	return size, wanted == character
}

// inClass reports whether a class such as "a-z_" has the character. A range may be written in either order.
func inClass(class string, character rune) bool {
	for members := []rune(class); len(members) > 0; members = members[1:] {
		from, to := members[0], members[0]
		if len(members) > 2 && members[1] == '-' {
			to = members[2]
			members = members[2:]
		}
		if min(from, to) <= character && character <= max(from, to) {
			return true
		}
	}
	return false
}

// CompileSetting returns the matcher of a pattern from the settings, where * is any run of characters and ? is any
// one, except a line break. Everything else is literal, so that "ram[0]" is a name and no class.
func CompileSetting(pattern string) func(name string) bool {
	prefix := literalPrefix(pattern)
	if prefix == pattern {
		return func(name string) bool { return name == pattern }
	}
	tclPattern := strings.NewReplacer(`[`, `\[`, `\`, `\\`).Replace(strings.ToValidUTF8(pattern, "?"))
	lineBreaks := strings.Count(pattern, "\n")
	return func(name string) bool {
		return strings.HasPrefix(name, prefix) && MatchTcl(tclPattern, name, func(int) {}) && strings.Count(name, "\n") == lineBreaks
	}
}
