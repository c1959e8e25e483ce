package main

import (
	"path/filepath"
	"testing"

	"dualplace/flow"
)

func TestTheNetlistIsTheSameEveryTime(t *testing.T) {
	if first, second := netlistVerilog(newChip()), netlistVerilog(newChip()); first != second {
		t.Error("two runs gave different netlists")
	}
}

func TestTheNetlistAloneIsSizedWithNoWarning(t *testing.T) {
	folder := t.TempDir()
	if err := write(folder); err != nil {
		t.Fatal(err)
	}
	sized, err := flow.Size(t.Context(), flow.Job{Settings: map[string]any{
		"lef": filepath.Join(folder, "*.lef"), "verilog": filepath.Join(folder, "netlist.v"),
		"out": filepath.Join(folder, "sized.def"), "halo": 5, "effort": 1, "width": 800, "height": 640,
	}})
	if err != nil || !sized.Legal || len(sized.Warnings) > 0 {
		t.Fatalf("error %v, legal %t, warnings %q", err, sized.Legal, sized.Warnings)
	}
	if c := newChip(); sized.Components != len(c.components) || sized.Nets != len(c.nets) || sized.IOPins != len(c.ports) {
		t.Errorf("%d components, %d nets and %d pins, want %d, %d and %d",
			sized.Components, sized.Nets, sized.IOPins, len(c.components), len(c.nets), len(c.ports))
	}
}
