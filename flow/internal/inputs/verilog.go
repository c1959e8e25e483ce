package inputs

import (
	"context"
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// ReadDEF reads a DEF. If Verilog was read with the Library, the netlist comes from the Verilog, the DEF gives the
// floorplan, and the path may be empty.
func (l *Library) ReadDEF(ctx context.Context, path string) (*lefdef.Design, error) {
	switch {
	case l.Bookshelf != nil:
		return l.Bookshelf.ReadPL(ctx, path)
	case l.netlist == nil:
		return lefdef.ReadDEF(ctx, path)
	case path == "":
		def := *l.netlist
		def.Warnings, def.PinMetal = nil, make([][]lefdef.Metal, len(def.Pins))
		return &def, nil
	}
	def, err := lefdef.ReadFloorplan(ctx, path, l.netlist)
	if err != nil {
		return nil, err
	}
	// A macro that the two files name differently would be placed twice.
	var onlyInDEF, onlyInVerilog []string
	for _, c := range def.Components[len(l.netlist.Components):] {
		if m := l.Masters[def.MasterNames[c.Master]]; m != nil && m.Class == "BLOCK" {
			onlyInDEF = append(onlyInDEF, c.Name)
		}
	}
	warn := func(message string, names []string) {
		if names != nil {
			def.Warnings = append(def.Warnings, lefdef.Diagnostic{File: path, Message: message + ": " + words.List(names, 5)})
		}
	}
	warn("the Verilog has no instance of these macros, which stay, with no nets", onlyInDEF)
	// A pin with no line number comes from the Verilog alone.
	for _, pin := range def.Pins {
		if pin.Line == 0 {
			onlyInVerilog = append(onlyInVerilog, pin.Name)
		}
	}
	if slices.ContainsFunc(def.Pins, func(pin lefdef.IOPin) bool { return pin.Line > 0 && !pin.Use.Supply() }) {
		warn("these ports of the Verilog have no pin, and are taken as unplaced", onlyInVerilog)
	}
	return def, nil
}

// PlacementOf is the position and orientation of a component. Packages lefdef and geom number orientations alike.
func PlacementOf(c *lefdef.Component) geom.Placement {
	return geom.Placement{X: c.At.X, Y: c.At.Y, Orient: geom.Orient(c.Orient)}
}
