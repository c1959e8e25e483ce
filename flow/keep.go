package flow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/output"
	"dualplace/placer"
)

// keepEarlier gives the macros the places that the file of --keep has for them. It reads the whole file before anything
// is written, so that file may also be an output.
func (r *run) keepEarlier(ctx context.Context, o *outcome.Outcome) error {
	if r.Keep == "" {
		return nil
	}
	isAlsoOutput := output.Same(r.Keep, r.Out) || r.JSON != "" && output.Same(r.Keep, r.JSON)
	if _, err := os.Stat(r.Keep); errors.Is(err, fs.ErrNotExist) && isAlsoOutput {
		r.warn(&o.Summary, fmt.Sprintf("--keep: this run is the first to write %s, so all macros are placed anew", r.Keep))
		return nil
	}
	path, err := inputs.ExpandGlob(r.Keep)
	if err != nil {
		return fmt.Errorf("--keep: %w", err)
	}
	earlier, err := inputs.ReadEarlier(ctx, path)
	if err != nil {
		return fmt.Errorf("--keep: %w", err)
	}
	o.Design.Keep(earlier)
	macros := o.Design.Problem.Macros
	if slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed }) &&
		!slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed && m.Placed }) {
		r.warn(&o.Summary, fmt.Sprintf("--keep: %s has a place for none of the macros, so all are placed anew; macros are matched by name", path))
	}
	r.Search.Start = placer.StartKept
	o.Kept = &Kept{From: path, Moved: []Move{}, New: []string{}}
	return nil
}
