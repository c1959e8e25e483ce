package liberty

import (
	"strings"

	"dualplace/internal/lex"
)

func byteSet(members string) (set [256]bool) {
	for _, c := range []byte(members) {
		set[c] = true
	}
	return set
}

var (
	punctuation = byteSet("(){}:;,=")
	// structural are the bytes that matter in a group that is skipped.
	structural = byteSet(`{}"/`)
)

// split is Liberty's lex.Splitter. Its tokens are words, strings and marks.
func split(s *lex.Scanner, offset int) lex.Token {
	text := s.Source()
	start := skipBlanks(s, offset)
	if start == len(text) {
		return lex.Token{Offset: start}
	}
	kind, end := lex.Mark, start+1
	switch first := text[start]; {
	case punctuation[first]:
	case first == '"':
		kind, end = lex.String, stringEnd(s, start)
	case first < ' ':
		s.Failf(start, "found the control character %q, expected text; the file may be damaged", first)
	default:
		kind, end = lex.Word, wordEnd(text, start)
		if end-start > lex.MaxWord {
			s.Failf(start, "found a word of more than %d bytes, expected one within that limit", lex.MaxWord)
		}
	}
	return lex.Token{Text: text[start:end], Offset: start, Kind: kind}
}

// skipBlanks also skips comments, byte-order marks, and the backslashes that join lines.
func skipBlanks(s *lex.Scanner, i int) int {
	const byteOrderMark = "\ufeff"
	text := s.Source()
	for ; i < len(text); i++ {
		switch c := text[i]; {
		case c == ' ', '\t' <= c && c <= '\r', c == '\\' && (i+1 == len(text) || text[i+1] <= ' '):
		case c == '/' && startsComment(text[i:]):
			i = commentEnd(s, i) - 1
		case c == byteOrderMark[0] && strings.HasPrefix(text[i:], byteOrderMark):
			i += len(byteOrderMark) - 1
		default:
			return i
		}
	}
	return len(text)
}

// startsLine reports whether a line end that no backslash joins comes before the token.
func startsLine(s *lex.Scanner) bool {
	return s.StartsLine() && !strings.HasPrefix(strings.TrimLeft(s.Source()[s.PreviousEnd:s.Offset], " \t"), `\`)
}

func startsComment(text string) bool {
	return strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "//")
}

func commentEnd(s *lex.Scanner, start int) int {
	rest := s.Source()[start+2:]
	if s.Source()[start+1] == '/' {
		if n := strings.IndexAny(rest, "\r\n"); n >= 0 {
			return start + 2 + n
		}
	} else if n := strings.Index(rest, "*/"); n >= 0 {
		return start + n + 4
	} else {
		s.Failf(start, `found an open comment, expected "*/" before the end of the file, which may be cut off`)
	}
	return len(s.Source())
}

// wordEnd keeps the colon of a range, as in A[3:0], in the word.
func wordEnd(text string, start int) int {
	inBrackets := false
	for i := start; i < len(text); i++ {
		switch c := text[i]; {
		case c == '[' || c == ']':
			inBrackets = c == '['
		case i == start, c == ':' && inBrackets:
		case c <= ' ', punctuation[c], c == '"', c == '/' && startsComment(text[i:]), c == '\\' && (i+1 == len(text) || text[i+1] <= ' '):
			return i
		}
	}
	return len(text)
}

func stringEnd(s *lex.Scanner, start int) int {
	text := s.Source()[:min(len(s.Source()), start+lex.MaxString)]
	for i := start + 1; ; {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			break
		}
		i += n + 1
		if backslashes := i - 1 - len(strings.TrimRight(text[:i-1], `\`)); backslashes%2 == 0 {
			return i
		}
	}
	if len(text) < len(s.Source()) {
		s.Failf(start, "found an open string, expected its closing quote within the limit of %d bytes", lex.MaxString)
	} else {
		s.Failf(start, "found an open string, expected its closing quote before the end of the file, which may be cut off")
	}
	return len(s.Source())
}

// skipGroup moves past the brace that closes the current group. Most of a library is skipped here, so it makes no tokens.
func skipGroup(s *lex.Scanner) {
	text := s.Source()
	depth := 1
	for i := s.Offset; i < len(text); i++ {
		if !structural[text[i]] {
			continue
		}
		switch text[i] {
		case '"':
			i = stringEnd(s, i) - 1
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				s.MoveTo(i + 1)
				return
			}
		default:
			if startsComment(text[i:]) {
				i = commentEnd(s, i) - 1
			}
		}
	}
	s.ExpectedAt(len(text), `"}"`)
}
