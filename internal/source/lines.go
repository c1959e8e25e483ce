package source

import (
	"strings"
	"unicode/utf8"
)

// Lines turns offsets into line numbers. A call costs the distance from the call before it.
type Lines struct {
	text, lineEnd string
	offset, line  int
}

// NewLines counts line feeds, or carriage returns in a text that has none.
func NewLines(text string) *Lines {
	lines := &Lines{text: text, lineEnd: "\n", line: 1}
	if !strings.Contains(text, "\n") {
		lines.lineEnd = "\r"
	}
	return lines
}

// Line counts from 1.
func (l *Lines) Line(offset int) int {
	if offset >= l.offset {
		l.line += strings.Count(l.text[l.offset:offset], l.lineEnd)
	} else {
		l.line -= strings.Count(l.text[offset:l.offset], l.lineEnd)
	}
	l.offset = offset
	return l.line
}

// Column counts characters from 1.
func (l *Lines) Column(offset int) int {
	start := strings.LastIndex(l.text[:offset], l.lineEnd) + 1
	return utf8.RuneCountInString(strings.TrimPrefix(l.text[start:offset], "\ufeff")) + 1
}
