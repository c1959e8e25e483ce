package sdc

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/tcl"
)

const (
	// warningsShown is the number of warnings of one kind that are listed; the rest are only counted. Each is a lost
	// constraint, so the number is generous.
	warningsShown = 20
	warningCost   = 2000
)

// warnings are of the same kind if they have the same format. The zero value is ready to use.
type warnings struct {
	shown []string
	kinds map[string]*warningKind
}

// warningKind counts the warnings of one format. last is the index in shown of the last one that is listed.
type warningKind struct{ count, last int }

// addf adds a warning, unless the same text is already listed, as happens in a loop.
func (w *warnings) addf(at tcl.Place, format string, args ...any) {
	text := at.String() + ": " + fmt.Sprintf(format, args...)
	if slices.Contains(w.shown, text) {
		return
	}
	if w.kinds == nil {
		w.kinds = map[string]*warningKind{}
	}
	if w.kinds[format] == nil {
		w.kinds[format] = &warningKind{}
	}
	kind := w.kinds[format]
	kind.count++
	if kind.count <= warningsShown {
		kind.last = len(w.shown)
		w.shown = append(w.shown, text)
	}
}

func (w *warnings) list() []string {
	list := slices.Clone(w.shown)
	for _, kind := range w.kinds {
		if hidden := kind.count - warningsShown; hidden > 0 {
			list[kind.last] += fmt.Sprintf(" (and %d more like this)", hidden)
		}
	}
	return list
}
