package wildcard

import "unicode/utf8"

type dialect uint8

const (
	defDialect dialect = iota
	tclDialect
)

// match reports whether the pattern matches the whole name, and how many of stepsLeft remain. When they run out, it
// returns false and a negative number. The Tcl dialect also passes the work of each comparison to spend.
func (d dialect) match(pattern, name string, stepsLeft int, spend func(work int)) (bool, int) {
	// Where to go on after a mismatch. afterStar is empty until a star has been seen.
	var afterStar, nameAtStar string
	for stepsLeft--; stepsLeft >= 0; stepsLeft-- {
		if pattern != "" && pattern[0] == '*' {
			pattern = pattern[1:]
			if pattern == "" {
				return true, stepsLeft
			}
			afterStar, nameAtStar = pattern, name
			continue
		}
		if name == "" {
			return pattern == "", stepsLeft
		}

		var patternBytes, nameBytes int
		var equal bool
		switch {
		case d == defDialect:
			patternBytes, equal = compareDEF(pattern, name)
			nameBytes = patternBytes
		case pattern != "" && isPlainASCII(pattern[0]):
			// The common case of Tcl needs no decoding.
			patternBytes, nameBytes = 1, 1
			equal = pattern[0] == name[0]
			spend(2 * tclWorkPerByte)
		default:
			var character rune
			character, nameBytes = utf8.DecodeRuneInString(name)
			patternBytes, equal = compareTcl(pattern, character)
			spend(tclWorkPerByte * (1 + patternBytes))
		}

		switch {
		case equal:
			pattern, name = pattern[patternBytes:], name[nameBytes:]
		case afterStar == "":
			return false, stepsLeft
		default:
			nameAtStar = nameAtStar[d.characterSize(nameAtStar):]
			pattern, name = afterStar, nameAtStar
		}
	}
	return false, stepsLeft
}

// characterSize is the length in bytes of the first character of a text.
func (d dialect) characterSize(text string) int {
	if d == defDialect || text[0] < utf8.RuneSelf {
		return 1
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}
