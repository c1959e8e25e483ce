// Command example writes the example design into a folder: a made-up four-core chip in a made-up technology.
// It writes the same bytes every time.
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: example FOLDER")
		os.Exit(2)
	}
	if err := write(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func write(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	chip := newChip()
	files := map[string]string{
		"tech.lef": techLEF(), "cells.lef": cellsLEF(), "memories.lef": memoriesLEF(), "floorplan.def": floorplanDEF(chip),
		"netlist.v": netlistVerilog(chip), "cells.lib": cellsLiberty(), "memories.lib": memoriesLiberty(), "constraint.sdc": constraints,
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}
