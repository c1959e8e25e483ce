package liberty

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"dualplace/internal/lex"
	"dualplace/internal/source"
)

// include reads the file of an include_file as part of the library group. It looks in the working directory, as OpenSTA
// does, and then beside the including file.
func (f *file) include(ctx context.Context, r *reader, h *header) error {
	path := r.value()
	info, err := os.Stat(path)
	if err != nil {
		path = filepath.Join(filepath.Dir(f.path), path)
		info, err = os.Stat(path)
	}
	if slices.ContainsFunc(f.included, func(other *file) bool { return os.SameFile(other.info, info) }) {
		return nil
	}
	var loaded *source.File
	if err == nil && info.Mode().IsRegular() {
		loaded, _ = source.Load(ctx, path) // The warning covers every cause.
	}
	if loaded == nil {
		r.Warnings.Addf(r.statementOffset(), "skipped include_file, since %s cannot be read; its cells go untimed", lex.Quote(r.value()))
		return nil
	}
	// The brace ends the file's statements as it would those of a group.
	part := &file{path: path, text: loaded.Text + "\n}", info: info}
	inner := newReader(ctx, part.text, 0)
	inner.bodyPending = true
	for name := range inner.body() {
		part.readLibraryStatement(inner, h, name)
	}
	if inner.Kind != lex.EOF {
		inner.Failf(inner.PreviousEnd-1, `found "}", expected an attribute or a group`)
	}
	part.warnings = inner.Warnings
	f.included = append(f.included, part)
	f.cells = append(f.cells, part.cells...)
	return part.failure(inner)
}
