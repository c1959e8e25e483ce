package flow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/output"
	"dualplace/flow/internal/report"
	"dualplace/flow/internal/words"
	"dualplace/placer"
)

// Kept tells what became of an earlier placement. It leaves out the macros that the floorplan or the settings fix.
type Kept struct {
	From   string `json:"from"`
	Stayed int    `json:"stayed"`
	Moved  []Move `json:"moved"`
	// New names the macros that had no earlier place.
	New []string `json:"new"`
	// FreshGain is the share of the score that a run without --keep would save, or 0 if that is under 5%.
	FreshGain float64 `json:"fresh_gain"`
}

// Move is a macro that could not stay, and where it was.
type Move struct {
	Name        string  `json:"name"`
	XMicrons    float64 `json:"from_x_um"`
	YMicrons    float64 `json:"from_y_um"`
	Orientation string  `json:"from_orientation"`
	// Distance is the Manhattan distance that its corner went.
	Distance float64 `json:"distance_um"`
}

// mostKeptNames bounds the macros that the summary names. The JSON has all.
const mostKeptNames = 6

// keepEarlier gives the macros the places that --keep has for them. It reads the whole file before anything is written,
// so that may be one of the outputs.
func (r *run) keepEarlier(ctx context.Context, o *outcome) error {
	if r.Keep == "" {
		return nil
	}
	if _, err := os.Stat(r.Keep); errors.Is(err, fs.ErrNotExist) && (output.Same(r.Keep, r.Out) || r.JSON != "" && output.Same(r.Keep, r.JSON)) {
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
	o.design.Keep(earlier)
	macros := o.design.Problem.Macros
	if slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed }) &&
		!slices.ContainsFunc(macros, func(m placer.Macro) bool { return !m.Fixed && m.Placed }) {
		r.warn(&o.Summary, fmt.Sprintf("--keep: %s has a place for none of the macros, so all are placed anew; macros are matched by name", path))
	}
	r.Search.Start, o.Kept = placer.StartKept, &Kept{From: path, Moved: []Move{}, New: []string{}}
	return nil
}

// describeStyle adds what the result says of banks and of the earlier placement.
func (r *run) describeStyle(o *outcome) {
	for i, bank := range o.result.Banks {
		o.Instances[i].Bank = bank
	}
	if k := o.Kept; k != nil {
		k.FreshGain = o.result.FreshGain
		for i, m := range o.design.Problem.Macros {
			switch at := o.positions[i].Placement; {
			case m.Fixed:
			case !m.Placed:
				k.New = append(k.New, m.Name)
			case at == m.At:
				k.Stayed++
			default:
				k.Moved = append(k.Moved, Move{
					Name: m.Name, XMicrons: o.microns(float64(m.At.X)), YMicrons: o.microns(float64(m.At.Y)), Orientation: m.At.Orient.String(),
					Distance: o.microns(float64(max(at.X-m.At.X, m.At.X-at.X) + max(at.Y-m.At.Y, m.At.Y-at.Y))),
				})
			}
		}
	}
	switch {
	case r.Search.Style != placer.StyleBanks || o.result.Banks != nil || o.Estimate == nil || o.Kept != nil && o.Kept.Stayed+len(o.Kept.Moved) > 0:
	case len(o.design.Problem.Cells) == 0:
		r.warn(&o.Summary, "--style banks clears an area for the cells, and this design has none; it is placed in the free style")
	case o.result.TimedOut:
		r.warn(&o.Summary, "--style banks found no arrays within the time limit, so the macros are placed in the free style")
	default:
		r.warn(&o.Summary, "--style banks found no arrays that fit, so the macros are placed in the free style")
	}
}

func (o *outcome) styleLines() (lines []string) {
	if o.result.Banks != nil {
		lines = append(lines, fmt.Sprintf("The macros form %s.", words.Count(slices.Max(o.result.Banks), "bank")))
	}
	k := o.Kept
	if k == nil {
		return lines
	}
	lines = append(lines, fmt.Sprintf("Kept %d of %s where %s has them.", k.Stayed, words.Count(k.Stayed+len(k.Moved), "macro"), k.From))
	var moves []string
	for _, m := range k.Moved {
		moves = append(moves, fmt.Sprintf("%s (by %.4g um)", m.Name, m.Distance))
	}
	if moves != nil {
		lines = append(lines, "  Moved: "+words.List(moves, mostKeptNames))
	}
	if len(k.New) > 0 {
		lines = append(lines, "  New: "+words.List(k.New, mostKeptNames))
	}
	if k.FreshGain > 0 {
		lines = append(lines, fmt.Sprintf("A run without --keep would score about %.0f%% better.", 100*k.FreshGain))
	}
	return lines
}

// changes are for the picture.
func (o *outcome) changes() (changes []report.Change) {
	for i, m := range o.design.Problem.Macros {
		switch {
		case o.Kept == nil || m.Fixed || m.Placed && m.At == o.positions[i].Placement:
		case m.Placed:
			changes = append(changes, report.Change{Macro: i, From: &m.At})
		default:
			changes = append(changes, report.Change{Macro: i})
		}
	}
	return changes
}
