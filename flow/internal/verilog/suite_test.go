package verilog

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"dualplace/lefdef"
)

// suite is a folder of public designs that stands beside the checkout.
const suite = "../../../../shared/bench"

func suiteLEFs(t testing.TB, name string) []string {
	text, err := os.ReadFile(filepath.Join(suite, name, "design.json"))
	if err != nil {
		t.Skip("no public designs:", err)
	}
	var design struct{ LEFs []string }
	if err := json.Unmarshal(text, &design); err != nil {
		t.Fatal(err)
	}
	for i, path := range design.LEFs {
		design.LEFs[i] = filepath.Join(suite, name, path)
	}
	return design.LEFs
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func read(t testing.TB, library *lefdef.Library, path string) *lefdef.Design {
	return must(must(Parse(t.Context(), path))(t).Link(t.Context(), "", library))(t)
}

// openROAD runs a script after reading the LEFs.
func openROAD(t testing.TB, lefs []string, script string) {
	if _, err := exec.LookPath("openroad"); err != nil {
		t.Skip("no openroad on PATH")
	}
	path := write(t, "script.tcl", "read_lef "+strings.Join(lefs, "\nread_lef ")+"\n"+script+"\n")
	printed, err := exec.CommandContext(t.Context(), "openroad", "-no_splash", "-no_init", "-exit", path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
}

func write(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// wantSameNetlist leaves out the nets of constants, which the suite's floorplans lack, and write_verilog's for open bits of a bus.
func wantSameNetlist(t *testing.T, got, want *lefdef.Design) {
	instances := func(d *lefdef.Design) (lines []string) {
		for _, c := range d.Components {
			lines = append(lines, c.Name+" "+d.MasterNames[c.Master])
		}
		return lines
	}
	isSignal := func(net lefdef.Net) bool {
		return !net.Use.Supply() && (!strings.HasPrefix(net.Name, "_NC") || len(net.Connections) > 1)
	}
	wantSame(t, "instances", instances(got), instances(want))
	wantSame(t, "nets", netLines(got, isSignal), netLines(want, isSignal))
	if len(got.Warnings) > 0 {
		t.Error(got.Warnings)
	}
}

func TestPublishedNetlistsAreThoseOfTheirFloorplans(t *testing.T) {
	for _, name := range []string{"tinyrocket_ng45", "mempool_tile_sky130"} {
		t.Run(name, func(t *testing.T) {
			library := must(lefdef.ReadLEF(t.Context(), suiteLEFs(t, name)...))(t)
			want := must(lefdef.ReadDEF(t.Context(), filepath.Join(suite, name, "floorplan.def.gz")))(t)
			wantSameNetlist(t, read(t, library, filepath.Join(suite, name, "netlist.v.gz")), want)
		})
	}
}

// withPlainDividers undoes what flat Verilog does to a name: a/b comes back from link_design as a\/b.
func withPlainDividers(d *lefdef.Design) *lefdef.Design {
	for i, c := range d.Components {
		d.Components[i].Name = strings.ReplaceAll(c.Name, `\/`, "/")
	}
	for i, net := range d.Nets {
		d.Nets[i].Name = strings.ReplaceAll(net.Name, `\/`, "/")
	}
	return d
}

// DESIGNS may name others of the suite, with spaces between them.
func TestWhatOpenROADWritesIsReadBack(t *testing.T) {
	names := strings.Fields(os.Getenv("DESIGNS"))
	if len(names) == 0 {
		names = []string{"riscv32i_asap7"}
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			lefs, def, netlist := suiteLEFs(t, name), filepath.Join(suite, name, "floorplan.def.gz"), write(t, "netlist.v", "")
			// Of the ports that differ in name from their net, write_verilog connects only the outputs.
			const asOutputs = `foreach port [[ord::get_db_block] getBTerms] {
				if {[$port getName] ne [[$port getNet] getName]} {$port setIoType OUTPUT}
			}`
			openROAD(t, lefs, fmt.Sprintf("read_def %s\n%s\nwrite_verilog %s", def, asOutputs, netlist))
			got := read(t, must(lefdef.ReadLEF(t.Context(), lefs...))(t), netlist)
			wantSameNetlist(t, withPlainDividers(got), withPlainDividers(must(lefdef.ReadDEF(t.Context(), def))(t)))
		})
	}
}

func TestOpenROADGivesTheSameNames(t *testing.T) {
	lef := "VERSION 5.8 ;\nUNITS DATABASE MICRONS 1000 ; END UNITS\nLAYER m1 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 ; WIDTH 0.5 ; END m1\n"
	for name, m := range testLibrary().Masters {
		lef += fmt.Sprintf("MACRO %s CLASS CORE ; SIZE 1 BY 1 ;\n", name)
		for _, pin := range m.Pins {
			lef += fmt.Sprintf("PIN %s DIRECTION INPUT ; END %[1]s\n", pin.Name)
		}
		lef += "END " + name + "\n"
	}
	lefs := []string{write(t, "cells.lef", lef+"END LIBRARY\n")}
	for name, style := range styles {
		if strings.HasPrefix(name, "plain") {
			t.Run(name, func(t *testing.T) {
				def := write(t, "linked.def", "")
				openROAD(t, lefs, fmt.Sprintf("read_verilog %s\nlink_design t\nwrite_def %s", write(t, "t.v", style.verilog+"\n"), def))
				want := must(lefdef.ReadDEF(t.Context(), def))(t)
				wantSame(t, "nets", netLines(mustLink(t, style.verilog), nil), netLines(want, nil))
			})
		}
	}
}
