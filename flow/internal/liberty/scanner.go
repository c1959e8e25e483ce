package liberty

import (
	"fmt"
	"strings"

	"dualplace/internal/lex"
)

// tokenKind is the class of a token. A punctuation mark is its own class.
type tokenKind byte

const (
	endOfFile tokenKind = 0
	word      tokenKind = 'w'
	quoted    tokenKind = '"'
)

// token is a piece of the text. A quoted one keeps its quotes.
type token struct {
	text   string
	offset int
	kind   tokenKind
	// startsLine is set where a line end that no backslash joins comes before the token.
	startsLine bool
}

func (t token) end() int { return t.offset + len(t.text) }

// scanner stands on one token. After its first error it stays on the end of the file, so loops end with no further checks.
type scanner struct {
	token
	source string
	err    *lex.Remark
}

func byteSet(members string) (set [256]bool) {
	for _, c := range []byte(members) {
		set[c] = true
	}
	return set
}

var (
	punctuation = byteSet("(){}:;,")
	// structural are the bytes that matter in a group that is skipped.
	structural = byteSet(`{}"/`)
)

func (s *scanner) failf(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = &lex.Remark{Offset: offset, Message: fmt.Sprintf(format, args...)}
		s.token = token{offset: len(s.source)}
	}
}

// expected fails on a token.
func (s *scanner) expected(found token, what string) {
	if found.kind == endOfFile {
		s.failf(len(strings.TrimRight(s.source, " \t\r\n")), "found the end of the file, expected %s; the file is cut off", what)
		return
	}
	s.failf(found.offset, "found %s, expected %s", lex.Quote(found.text), what)
}

func (s *scanner) advance() { s.moveTo(s.end()) }

// moveTo goes to the first token at or after offset.
func (s *scanner) moveTo(offset int) {
	start, newLine := s.skipBlanks(offset)
	if s.err != nil {
		return
	}
	if start == len(s.source) {
		s.token = token{offset: start}
		return
	}
	first := s.source[start]
	kind, end := tokenKind(first), start+1
	switch {
	case punctuation[first]:
	case first == '"':
		end = s.stringEnd(start)
	case first < ' ':
		s.failf(start, "found the control character %q, expected text; the file may be damaged", first)
	default:
		if kind, end = word, wordEnd(s.source, start); end-start > lex.MaxWord {
			s.failf(start, "found a word of more than %d bytes, expected one within that limit", lex.MaxWord)
		}
	}
	if s.err == nil {
		s.token = token{s.source[start:end], start, kind, newLine}
	}
}

// skipBlanks also skips comments, joined line ends and byte-order marks.
func (s *scanner) skipBlanks(i int) (next int, newLine bool) {
	const byteOrderMark = "\ufeff"
	text, joined := s.source, false
	for ; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\n' || c == '\r' && !strings.HasPrefix(text[i+1:], "\n"):
			newLine, joined = newLine || !joined, false
		case c == ' ' || '\t' <= c && c <= '\r':
		case c == '\\' && (i+1 == len(text) || text[i+1] <= ' '):
			joined = true
		case c == '/' && startsComment(text[i:]):
			i = s.commentEnd(i) - 1
		case c == byteOrderMark[0] && strings.HasPrefix(text[i:], byteOrderMark):
			i += len(byteOrderMark) - 1
		default:
			return i, newLine
		}
	}
	return len(text), newLine
}

func startsComment(text string) bool {
	return strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "//")
}

func (s *scanner) commentEnd(start int) int {
	rest := s.source[start+2:]
	if s.source[start+1] == '/' {
		if n := strings.IndexAny(rest, "\r\n"); n >= 0 {
			return start + 2 + n
		}
	} else if n := strings.Index(rest, "*/"); n >= 0 {
		return start + n + 4
	} else {
		s.failf(start, `found an open comment, expected "*/" before the end of the file, which may be cut off`)
	}
	return len(s.source)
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

func (s *scanner) stringEnd(start int) int {
	text := s.source[:min(len(s.source), start+lex.MaxString)]
	for i := start + 1; ; {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			break
		}
		if i += n + 1; text[i-2] != '\\' {
			return i
		}
	}
	if len(text) < len(s.source) {
		s.failf(start, "found an open string, expected its closing quote within the limit of %d bytes", lex.MaxString)
	} else {
		s.failf(start, "found an open string, expected its closing quote before the end of the file, which may be cut off")
	}
	return len(s.source)
}

// skipGroup steps past the brace that closes the group which the scanner is in. Most of a library goes by here.
func (s *scanner) skipGroup() {
	text, depth := s.source, 1
	for i := s.offset; i < len(text); i++ {
		if !structural[text[i]] {
			continue
		}
		switch text[i] {
		case '"':
			i = s.stringEnd(i) - 1
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				s.moveTo(i + 1)
				return
			}
		default:
			if startsComment(text[i:]) {
				i = s.commentEnd(i) - 1
			}
		}
	}
	s.expected(token{}, `"}"`)
}
