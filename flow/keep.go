package flow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"dualplace/flow/internal/earlier"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/message"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/output"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// keepEarlier gives the macros the places that the file of --keep has for them. It reads the whole file before anything
// is written, so that file may also be an output.
func (r *run) keepEarlier(ctx context.Context, o *outcome.Outcome) error {
	if r.Keep == "" {
		return nil
	}
	isAlsoOutput := slices.ContainsFunc(pathsOf(r.placedTargets()), func(path string) bool { return output.Same(r.Keep, path) })
	if _, err := os.Stat(r.Keep); errors.Is(err, fs.ErrNotExist) && isAlsoOutput {
		r.warn(&o.Summary, fmt.Sprintf("--keep: this run is the first to write %s, so all macros are placed anew", r.Keep))
		return nil
	}
	path, err := inputs.ExpandGlob(r.Keep)
	if err != nil {
		return fmt.Errorf("--keep: %w", err)
	}
	instances, err := r.readEarlier(ctx, path)
	if err != nil {
		return fmt.Errorf("--keep: %w", err)
	}
	o.Kept = &Kept{From: path, Moved: []Move{}, New: []string{}}
	r.matchEarlier(o, instances)
	macros := o.Design.Problem.Macros
	if slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed }) &&
		!slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed && m.Placed }) {
		r.warn(&o.Summary, fmt.Sprintf("--keep: %s has a place for none of the macros, so all are placed anew; macros are matched by name", path))
	}
	r.Search.Start = placer.StartKept
	return nil
}

// matchEarlier gives each movable macro its earlier place, if it has one, and records the names that have changed.
// Fixed macros are matched too, so that no movable macro is matched to the earlier name of a fixed one.
func (r *run) matchEarlier(o *outcome.Outcome, instances []earlier.Instance) {
	d := o.Design
	isCell := map[string]bool{}
	for _, name := range d.DEF.MasterNames {
		isCell[name] = true
	}
	var macros []earlier.Macro
	isMacroName := map[string]bool{}
	for i, m := range d.Macros {
		macros = append(macros, earlier.Macro{Name: d.Problem.Macros[i].Name, Master: m.Master.Name})
		isMacroName[inputs.Unescape(macros[i].Name)] = true
		isCell[m.Master.Name] = false
	}
	// The standard cells of a DEF are no candidates for a changed name.
	instances = slices.DeleteFunc(instances, func(in earlier.Instance) bool { return isCell[in.Master] && !isMacroName[inputs.Unescape(in.Name)] })
	for i, match := range earlier.Find(macros, instances) {
		m := &d.Problem.Macros[i]
		if m.Fixed {
			continue
		}
		m.At, m.Placed = geom.Placement{}, match.Instance != nil
		if m.Placed {
			m.At = match.Placement(d.Problem.UnitsPerMicron)
		}
		if match.Changed != "" {
			o.Kept.Renamed = append(o.Kept.Renamed, Rename{Name: m.Name, From: match.Name, Changed: match.Changed})
		}
		if match.Candidates != nil {
			o.Kept.Ambiguous = append(o.Kept.Ambiguous, Ambiguity{Name: m.Name, Candidates: match.Candidates})
		}
	}
	if o.Kept.Ambiguous != nil {
		r.warn(&o.Summary, message.AmbiguousNames(o.Kept))
	}
}
