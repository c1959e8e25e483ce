package main

import (
	"path/filepath"
	"strings"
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

func TestTheExampleIsTimedWithNoWarning(t *testing.T) {
	folder := t.TempDir()
	if err := write(folder); err != nil {
		t.Fatal(err)
	}
	var printed strings.Builder
	settings := map[string]any{
		"lef": filepath.Join(folder, "*.lef"), "def": filepath.Join(folder, "floorplan.def"), "out": filepath.Join(folder, "placed.def"),
		"lib": filepath.Join(folder, "*.lib"), "sdc": filepath.Join(folder, "constraint.sdc"), "halo": 5, "effort": 1,
	}
	summary, err := flow.Place(t.Context(), flow.Job{Settings: settings, Stdout: &printed})
	if err != nil || len(summary.Warnings) > 0 || summary.Estimate.Timing == nil {
		t.Fatalf("error %v, warnings %q", err, summary.Warnings)
	}
	wired := *summary.Estimate.Timing
	if wired.Clock != 1500 || wired.Period < 1000 || wired.Period > 2500 || wired.Endpoints < 2000 || wired.WireOhms != 0.75 || wired.WireFemtofarads != 0.16 {
		t.Errorf("%+v", wired)
	}

	settings["def"], settings["wire_rc"] = settings["out"], "0,0"
	ranked, err := flow.Eval(t.Context(), flow.Job{Settings: settings, Stdout: &printed})
	if err != nil {
		t.Fatal(err)
	}
	if bare := ranked[0].Estimate.Timing; bare.Period >= wired.Period || bare.TNS < wired.TNS || bare.Endpoints != wired.Endpoints {
		t.Errorf("without wires %+v, with them %+v", bare, wired)
	}
	for _, want := range []string{"0.75 ohm and 0.16 fF, derived from the technology LEF", "Estimated period", "period ps  WNS ps  TNS ps"} {
		if !strings.Contains(printed.String(), want) {
			t.Errorf("the summaries lack %q:\n%s", want, &printed)
		}
	}
}
