package lefdef

import (
	"strings"
	"unicode/utf8"

	"dualplace/internal/lex"
)

// oddSpaces come with text that is pasted from a web page or a PDF. They look like blanks, but join words.
var oddSpaces = map[rune]string{
	'\u00a0': "a no-break space", '\u2007': "a no-break space", '\u202f': "a narrow no-break space", '\u2002': "an en space",
	'\u2003': "an em space", '\u2009': "a thin space", '\u200b': "a zero-width space", '\u3000': "an ideographic space",
}

// blankOddSpaces returns the text with blanks in their place, and a warning. Offsets, comments and strings stay as they are.
func blankOddSpaces(text string) (string, lex.Warnings) {
	var warnings lex.Warnings
	// Each has one of these bytes, and most files none.
	if strings.IndexByte(text, 0xa0) < 0 && strings.IndexByte(text, 0x80) < 0 {
		return text, warnings
	}
	var blanked []byte
	inComment, inString := false, false
	for i, r := range text {
		switch {
		case r == '\n' || r == '\r':
			inComment, inString = false, false
		case r == '"':
			inString = !inString
		case r == '#' && !inString:
			inComment = inComment || i == 0 || text[i-1] <= ' ' || text[i-1] >= utf8.RuneSelf || text[i-1] == ';'
		case r >= utf8.RuneSelf && !inComment && !inString:
			name, size := oddSpaceAt(text, i)
			if name == "" {
				continue
			}
			if blanked == nil {
				blanked = []byte(text)
			}
			copy(blanked[i:i+size], "   ")
			warnings.Addf(i, "took %s for a blank; replace it, since other tools will not", name)
		}
	}
	if blanked == nil {
		return text, warnings
	}
	return string(blanked), warnings
}

func oddSpaceAt(text string, i int) (name string, size int) {
	r, size := utf8.DecodeRuneInString(text[i:])
	// In the 8-bit code pages it is one byte. After a letter of such a page, that byte may be half of the letter.
	if text[i] == 0xa0 && (i == 0 || text[i-1] < utf8.RuneSelf || text[i-1] == 0xa0) {
		r = '\u00a0'
	}
	return oddSpaces[r], size
}
