package liberty

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync/atomic"

	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
	"dualplace/internal/lex"
	"dualplace/internal/parallel"
	"dualplace/internal/source"
	"dualplace/lefdef"
)

// Library is a set of Liberty files. It holds their text; the cells that it returns do not.
type Library struct {
	// Units and SlewSpan are those of the first library. SlewSpan is the fraction of the voltage swing that a slew
	// covers. The slews of all cells are converted to it.
	Units    Units
	SlewSpan float64

	files   []*file
	entries map[string]cellEntry
	cells   map[string]*circuit.Cell
	remarks []string
	// workLeft is the budget of work for all cells together. A limit for each cell alone would not bound the total
	// time.
	workLeft atomic.Int64
}

type file struct {
	path, text string
	headers    []*header
	cells      []cellEntry
	warnings   lex.Warnings
	// included are the files of its include_file statements. Only they have an info.
	included []*file
	info     os.FileInfo
}

// Open indexes one or more files, in parallel. If a cell is defined twice, the first definition is used. An error in a
// file is returned as a lefdef.Diagnostic.
func Open(ctx context.Context, paths ...string) (*Library, error) {
	files := make([]*file, len(paths))
	failures := make([]error, len(paths))
	parallel.While(ctx, len(paths), func(i int) bool {
		loaded, err := source.Load(ctx, paths[i])
		if err != nil {
			failures[i] = fmt.Errorf("%s: %w", paths[i], err)
			return false
		}
		files[i] = &file{path: paths[i], text: loaded.Text}
		failures[i] = files[i].index(ctx)
		return failures[i] == nil
	})
	if err := firstFailure(ctx, failures); err != nil {
		return nil, err
	}
	return merge(files), nil
}

func firstFailure(ctx context.Context, failures []error) error {
	for _, err := range append([]error{ctx.Err()}, failures...) {
		if err != nil {
			return err
		}
	}
	return nil
}

func merge(files []*file) *Library {
	first := files[0].headers[0]
	l := &Library{
		Units: first.Units, SlewSpan: first.slewSpan(), entries: map[string]cellEntry{}, cells: map[string]*circuit.Cell{},
	}
	l.workLeft.Store(baseWork)
	for _, f := range files {
		l.files = append(append(l.files, f), f.included...)
		var repeated []string
		for _, e := range f.cells {
			if _, known := l.entries[e.name]; known {
				repeated = append(repeated, e.name)
			} else {
				l.entries[e.name] = e
			}
		}
		if repeated != nil {
			l.remarks = append(l.remarks, fmt.Sprintf("%s defines %s again, and the first definition holds: %s; give the files of one corner",
				f.path, words.Count(len(repeated), "cell"), words.List(repeated, 3)))
		}
	}
	return l
}

// Names lists all cells.
func (l *Library) Names() []string { return slices.Sorted(maps.Keys(l.entries)) }

// UnitsOf returns the units of the library that defines a cell, and its file. The path is "" if there is no such cell.
func (l *Library) UnitsOf(cell string) (units Units, path string) {
	if e, exists := l.entries[cell]; exists {
		return e.header.Units, e.file.path
	}
	return Units{}, ""
}

// Cells returns the cell of each name, or nil where the library has none. It reads each cell once.
func (l *Library) Cells(ctx context.Context, names ...string) ([]*circuit.Cell, error) {
	var unread []cellEntry
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		if e, exists := l.entries[name]; exists && l.cells[name] == nil {
			unread = append(unread, e)
			l.workLeft.Add(workPerByte * int64(e.size))
		}
	}
	read := make([]*circuit.Cell, len(unread))
	warnings := make([]lex.Warnings, len(unread))
	failures := make([]error, len(unread))
	parallel.While(ctx, len(unread), func(i int) bool {
		cell, r := l.readCell(ctx, unread[i])
		read[i], warnings[i], failures[i] = cell, r.Warnings, unread[i].file.failure(r)
		return failures[i] == nil && ctx.Err() == nil
	})
	if err := firstFailure(ctx, failures); err != nil {
		return nil, err
	}
	for i, e := range unread {
		l.cells[e.name] = read[i]
		e.file.warnings.Merge(warnings[i])
	}
	cells := make([]*circuit.Cell, len(names))
	for i, name := range names {
		cells[i] = l.cells[name]
	}
	return cells, nil
}

// Buffers returns the plain buffers, by name.
func (l *Library) Buffers(ctx context.Context) ([]*circuit.Cell, error) {
	cells, err := l.Cells(ctx, slices.DeleteFunc(l.Names(), func(name string) bool { return !l.entries[name].hasOneArc })...)
	return slices.DeleteFunc(cells, func(c *circuit.Cell) bool {
		_, _, isBuffer := c.BufferPins()
		return !isBuffer
	}), err
}

// Warnings returns the warnings about the files and about the cells that have been read so far.
func (l *Library) Warnings() []string {
	warnings := slices.Clone(l.remarks)
	for _, f := range l.files {
		for _, remark := range f.warnings.List() {
			warnings = append(warnings, f.diagnostic(remark).Error())
		}
	}
	return warnings
}

func (f *file) failure(r *reader) error {
	if r.Err() == nil {
		return nil
	}
	return f.diagnostic(*r.Err())
}

func (f *file) diagnostic(remark lex.Remark) lefdef.Diagnostic {
	lines := source.NewLines(f.text)
	return lefdef.Diagnostic{File: f.path, Line: lines.Line(remark.Offset), Column: lines.Column(remark.Offset), Message: remark.Message}
}
