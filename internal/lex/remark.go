package lex

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Remark is an error or a warning about a place in the text.
type Remark struct { //nolint:errname // It is a warning as well.
	Offset  int
	Message string
}

func (r *Remark) Error() string { return r.Message }

// Err is the scanner's first error, or nil.
func (s *Scanner) Err() *Remark { return s.err }

// Fail records an error, unless there is one already.
func (s *Scanner) Fail(err *Remark) {
	if s.err == nil {
		s.err = err
		s.Token = Token{Offset: len(s.text)}
	}
}

// Failf is Fail with a formatted message.
func (s *Scanner) Failf(offset int, format string, args ...any) {
	s.Fail(&Remark{offset, fmt.Sprintf(format, args...)})
}

// Expected fails on the current token.
func (s *Scanner) Expected(what string) { s.ExpectedAt(s.Offset, what) }

// ExpectedAt fails on the token at offset.
func (s *Scanner) ExpectedAt(offset int, what string) {
	if s.err != nil {
		return
	}
	switch found := NewSplitting(s.text, offset, s.split).Token; {
	case found.Kind == EOF:
		s.Failf(len(strings.TrimRight(s.text, " \t\r\n")), "found the end of the file, expected %s; the file is cut off", what)
	case found.End() == len(s.text):
		s.Failf(offset, "found %s, expected %s; the file ends here, and may be cut off", Quote(found.Text), what)
	default:
		s.Failf(offset, "found %s, expected %s", Quote(found.Text), what)
	}
}

// Quote makes input fit for a message: short and printable, with its backslashes as they were.
func Quote(text string) string {
	const longest = 200
	if len(text) > longest {
		text = text[:longest] + "..."
	}
	return strings.ReplaceAll(strconv.Quote(text), `\\`, `\`)
}

// warningsShown is how many warnings of one kind are spelled out.
const warningsShown = 3

// Warnings keeps the first few warnings of each kind, and counts the others. The zero value is ready to use.
type Warnings struct{ kinds []*warningKind }

type warningKind struct {
	format string
	shown  []Remark
	count  int
}

// Addf adds a warning, whose kind is its format.
func (w *Warnings) Addf(offset int, format string, args ...any) {
	kind := w.kind(format)
	if kind.count++; kind.count <= warningsShown {
		kind.shown = append(kind.shown, Remark{offset, fmt.Sprintf(format, args...)})
	}
}

// Merge adds the warnings of a later part of the text.
func (w *Warnings) Merge(later Warnings) {
	for _, from := range later.kinds {
		kind := w.kind(from.format)
		kind.count += from.count
		kind.shown = append(kind.shown, from.shown[:min(len(from.shown), warningsShown-len(kind.shown))]...)
	}
}

func (w *Warnings) kind(format string) *warningKind {
	for _, kind := range w.kinds {
		if kind.format == format {
			return kind
		}
	}
	kind := &warningKind{format: format}
	w.kinds = append(w.kinds, kind)
	return kind
}

// List is in the order of the text.
func (w *Warnings) List() []Remark {
	var list []Remark
	for _, kind := range w.kinds {
		list = append(list, kind.shown...)
		if hidden := kind.count - len(kind.shown); hidden > 0 {
			list[len(list)-1].Message += fmt.Sprintf(" (and %d more like this)", hidden)
		}
	}
	slices.SortStableFunc(list, func(a, b Remark) int { return a.Offset - b.Offset })
	return list
}
