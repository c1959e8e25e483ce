package lex

import (
	"slices"
	"strings"
)

var punctuation = [...]string{Semicolon: `";"`, Open: `"("`, Close: `")"`, Plus: `"+"`, Minus: `"-"`}

// Accept steps over the token if it is of the kind.
func (s *Scanner) Accept(kind Kind) bool {
	found := s.Kind == kind
	if found {
		s.Advance()
	}
	return found
}

// Expect steps over a punctuation mark.
func (s *Scanner) Expect(kind Kind) {
	if !s.Accept(kind) {
		s.Expected(punctuation[kind])
	}
}

// AcceptKeyword steps over the token if it is the keyword.
func (s *Scanner) AcceptKeyword(keyword string) bool { return s.Is(keyword) && s.Accept(Word) }

// ExpectKeyword steps over the keyword.
func (s *Scanner) ExpectKeyword(keyword string) {
	if !s.AcceptKeyword(keyword) {
		s.Expected(Quote(keyword))
	}
}

// Name steps over a name and returns it. What describes it in the error.
func (s *Scanner) Name(what string) string {
	name := s.Text
	if s.Kind != Word && s.Kind != String {
		s.Expected(what)
		return ""
	}
	s.Advance()
	return name
}

// ExpectEnd steps over END and the name of what it closes.
func (s *Scanner) ExpectEnd(name string) {
	if !s.AcceptKeyword("END") {
		s.Expected(Quote("END " + name))
	}
	if !s.Is(name) {
		s.Expected(Quote(name) + " after END")
	}
	s.Advance()
}

// SkipStatement steps past the next semicolon. A line that starts with one of the keywords shows that the semicolon
// is missing, and that a statement which matters would be lost.
func (s *Scanner) SkipStatement(keywords ...string) {
	for s.Advance(); !s.Accept(Semicolon); s.Advance() {
		if s.Kind == EOF || s.Kind == Word && s.StartsLine() && slices.ContainsFunc(keywords, s.Is) {
			s.Expected(punctuation[Semicolon])
			return
		}
	}
}

// SkipBlock steps past END and the name, wherever they next stand together.
func (s *Scanner) SkipBlock(name string) {
	for s.Kind != EOF {
		if s.Next().Is("END") && s.Is(name) {
			s.Advance()
			return
		}
	}
	s.ExpectEnd(name)
}

// SkipFreeText steps over the token and past the next end, in any letter case. Quotes and comments mean nothing on the way.
func (s *Scanner) SkipFreeText(end string) {
	for i := s.End(); i+len(end) <= len(s.text); i++ {
		if s.text[i]|0x20 == end[0]|0x20 && strings.EqualFold(s.text[i:i+len(end)], end) {
			s.MoveTo(i + len(end))
			return
		}
	}
	s.ExpectedAt(len(s.text), Quote(end))
}
