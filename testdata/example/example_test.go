package main

import (
	"path/filepath"
	"testing"

	"dualplace/flow"
)

func TestTheExampleIsTheSameEveryTime(t *testing.T) {
	first, second := floorplanDEF(newChip()), floorplanDEF(newChip())
	if first != second {
		t.Error("two runs gave different floorplans")
	}
}

func TestTheExampleIsPlacedLegallyWithNoWarning(t *testing.T) {
	folder := t.TempDir()
	if err := write(folder); err != nil {
		t.Fatal(err)
	}
	summary, err := flow.Place(t.Context(), flow.Job{Settings: map[string]any{
		"lef": filepath.Join(folder, "*.lef"), "def": filepath.Join(folder, "floorplan.def"),
		"out": filepath.Join(folder, "placed.def"), "halo": 5, "effort": 1,
	}})
	if err != nil || !summary.Legal || len(summary.Warnings) > 0 {
		t.Fatalf("error %v, legal %t, warnings %q", err, summary.Legal, summary.Warnings)
	}
	if summary.Macros < 24 || summary.Components < 2000 {
		t.Errorf("only %d macros among %d components", summary.Macros, summary.Components)
	}
}
