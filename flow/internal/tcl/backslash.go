package tcl

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	controlLetters    = "abfnrtv"
	controlCharacters = "\a\b\f\n\r\t\v"
)

// backslash decodes the sequence that text starts with.
func backslash(text string) (decoded string, length int) {
	if len(text) == 1 {
		return text, 1
	}
	if i := strings.IndexByte(controlLetters, text[1]); i >= 0 {
		return controlCharacters[i : i+1], 2
	}
	switch c := text[1]; {
	case c == '\n':
		return " ", len(text) - len(strings.TrimLeft(text[2:], " \t"))
	case c == 'x':
		return characterCode(text, 2, 2, 16)
	case c == 'u':
		return characterCode(text, 2, 4, 16)
	case '0' <= c && c <= '7':
		return characterCode(text, 1, 3, 8)
	}
	_, size := utf8.DecodeRuneInString(text[1:])
	return text[1 : 1+size], 1 + size
}

func characterCode(text string, start, digits, base int) (decoded string, length int) {
	for end := min(start+digits, len(text)); end > start; end-- {
		if code, err := strconv.ParseUint(text[start:end], base, 16); err == nil {
			return string(rune(code)), end
		}
	}
	return text[1:2], 2
}

// decodeBackslashes replaces the sequences whose second byte is wanted.
func decodeBackslashes(text string, wanted func(byte) bool) string {
	var out strings.Builder
	for {
		i := strings.IndexByte(text, '\\')
		if i < 0 || i == len(text)-1 {
			return out.String() + text
		}
		decoded, length := text[i:i+2], 2
		if wanted(text[i+1]) {
			decoded, length = backslash(text[i:])
		}
		out.WriteString(text[:i])
		out.WriteString(decoded)
		text = text[i+length:]
	}
}

func unescape(text string) string { return decodeBackslashes(text, func(byte) bool { return true }) }

// joinLines does the one substitution that braces allow.
func joinLines(text string) string {
	return decodeBackslashes(text, func(c byte) bool { return c == '\n' })
}
