// Package lex splits LEF and DEF text into tokens, without allocating. Other languages bring a Splitter.
package lex

import (
	"context"
	"fmt"
	"math/bits"
	"strings"
)

// The longest word and quoted string, in bytes.
const (
	MaxWord   = 64 << 10
	MaxString = 1 << 20
)

// Kind is the class of a token.
type Kind uint8

// The kinds. Keywords, names and numbers are all words: only their place tells them apart.
const (
	EOF Kind = iota
	Word
	String
	Semicolon
	Open
	Close
	Plus
	Minus
	// Only a Splitter gives these: other punctuation, a reserved word, and a number.
	Mark
	Reserved
	Numeral
)

// Token is a piece of the text. A String keeps its quotes.
type Token struct {
	Text   string
	Offset int
	Kind   Kind
}

// End is the offset after the token.
func (t Token) End() int { return t.Offset + len(t.Text) }

// Is reports whether t is the keyword, in any letter case.
func (t Token) Is(keyword string) bool {
	return t.Text == keyword || strings.EqualFold(t.Text, keyword)
}

// Keyword is t's text in upper case.
func (t Token) Keyword() string { return strings.ToUpper(t.Text) }

// Scanner stands on one token of a text. After its first error it stays on EOF, so loops end with no further checks.
type Scanner struct {
	Token
	// PreviousEnd is the offset after the token before this one.
	PreviousEnd int
	Warnings    Warnings

	text string
	err  *Remark
	// split is nil for LEF and DEF.
	split Splitter
	// ctx is nil unless the scanner watches one. It looks whenever moves wraps round.
	ctx   context.Context
	moves uint8
}

// Splitter finds the first token at or after offset in the source of s, for a language other than LEF and DEF.
// It reports a fault with s.Fail.
type Splitter func(s *Scanner, offset int) Token

// New returns a scanner on the first token at or after offset.
func New(text string, offset int) *Scanner { return NewSplitting(text, offset, nil) }

// NewSplitting is New for the language of split.
func NewSplitting(text string, offset int, split Splitter) *Scanner {
	s := &Scanner{text: text, split: split}
	s.MoveTo(offset)
	return s
}

// Watch makes the scanner fail soon after the context ends, and so ends every loop over its tokens. It returns s.
func (s *Scanner) Watch(ctx context.Context) *Scanner {
	s.ctx = ctx
	return s
}

// Source is the whole text.
func (s *Scanner) Source() string { return s.text }

// Next steps over the token and returns it.
func (s *Scanner) Next() Token {
	token := s.Token
	s.Advance()
	return token
}

// Advance steps over the token.
func (s *Scanner) Advance() { s.MoveTo(s.End()) }

// MoveTo goes to the first token at or after offset.
func (s *Scanner) MoveTo(offset int) {
	if s.moves++; s.moves == 0 && s.ctx != nil && s.ctx.Err() != nil {
		s.Failf(offset, "interrupted")
	}
	if s.err != nil {
		return
	}
	s.PreviousEnd = offset
	if s.split != nil {
		if token := s.split(s, offset); s.err == nil {
			s.Token = token
		}
		return
	}
	text := s.text
	start := skipBlanks(text, offset)
	if start == len(text) {
		s.Token = Token{Offset: start}
		return
	}
	kind, end := Word, start+1
	switch first := text[start]; first {
	case ';':
		kind = Semicolon
	case '(':
		kind = Open
	case ')':
		kind = Close
	case '"':
		s.scanString(start)
		return
	default:
		end = wordEnd(text, start)
		switch length := end - start; {
		case length == 1 && first == '+':
			kind = Plus
		case length == 1 && first == '-':
			kind = Minus
		case length == 0:
			s.Failf(start, "found the control character %q, expected text; the file may be damaged", first)
			return
		case length > MaxWord:
			s.Failf(start, "found a word of more than %d bytes, expected one within that limit", MaxWord)
			return
		}
	}
	s.Token = Token{text[start:end], start, kind}
}

// skipBlanks also skips comments, and byte-order marks, which joined files have in the middle.
func skipBlanks(text string, i int) int {
	const byteOrderMark, endOfDOSFile = "\ufeff", 0x1a
	for i < len(text) {
		switch c := text[i]; {
		case c == ' ' || '\t' <= c && c <= '\r' || c == endOfDOSFile:
			i++
		case c == '#':
			for i < len(text) && text[i] != '\n' && text[i] != '\r' {
				i++
			}
		case c == byteOrderMark[0] && strings.HasPrefix(text[i:], byteOrderMark):
			i += len(byteOrderMark)
		default:
			return i
		}
	}
	return i
}

// wordEnd stops at a blank, a semicolon, or a parenthesis that closes nothing in the word: "a(0)" is one name.
func wordEnd(text string, i int) int {
	start, depth := i, 0
	for ; ; i++ {
		if i = skipLetters(text, i); i == len(text) || text[i] <= ' ' {
			return i
		}
		if escaped := (i-start-len(strings.TrimRight(text[start:i], `\`)))%2 == 1; escaped {
			continue
		}
		switch text[i] {
		case ';':
			return i
		case '(':
			depth++
		case ')':
			if depth--; depth < 0 {
				return i
			}
		}
	}
}

// skipLetters finds the next byte that is ';' or at most ')', eight bytes at a time: most of a DEF is long names.
func skipLetters(text string, i int) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(text); i += 8 {
		b := text[i : i+8]
		word := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		semicolons := word ^ ones*';'
		if found := ((word-ones*(')'+1))&^word | (semicolons-ones)&^semicolons) & highBits; found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for i < len(text) && text[i] > ')' && text[i] != ';' {
		i++
	}
	return i
}

func (s *Scanner) scanString(start int) {
	rest := s.text[start:min(len(s.text), start+MaxString)]
	// In DIVIDERCHAR "\" the backslash escapes nothing.
	if strings.HasPrefix(rest, `"\" `) || strings.HasPrefix(rest, `"\";`) {
		s.Token = Token{rest[:3], start, String}
		return
	}
	for i := 1; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case '"':
			s.Token = Token{rest[:i+1], start, String}
			return
		}
	}
	where := "before the end of the file, which may be cut off"
	if len(rest) == MaxString {
		where = fmt.Sprintf("within the limit of %d bytes", MaxString)
	}
	s.Failf(start, "found an open string, expected its closing quote %s", where)
}

// StartsLine reports whether the token is the first on its line.
func (s *Scanner) StartsLine() bool {
	return strings.ContainsAny(s.text[s.PreviousEnd:s.Offset], "\n\r")
}
