package sizing

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

func cannotResize(what, remedy string) error {
	return fmt.Errorf("cannot resize %s; %s", what, remedy)
}

const addLater = "remove that for sizing, and add it to the sized floorplan"

// refuseUndefined refuses a netlist with instances whose size is unknown.
func refuseUndefined(library *inputs.Library) error {
	if library.Undefined == nil {
		return nil
	}
	return fmt.Errorf("cannot size a netlist with %s that neither a LEF nor the Verilog defines: %s; add the missing files with --lef or --verilog",
		words.Count(len(library.Undefined), "module"), words.List(library.Undefined, 200))
}

// refuseFloorplan refuses a floorplan with objects at coordinates that would mean nothing on another die.
func refuseFloorplan(library *lefdef.Library, def *lefdef.Design, s *settings.Settings) error {
	refuseAt := func(what string, line int) error {
		return cannotResize(fmt.Sprintf("a floorplan with %s (%s:%d)", what, def.File, line), addLater)
	}
	verticalRow := slices.IndexFunc(def.Rows, func(row lefdef.Row) bool { return library.Sites[row.Site].Class != "PAD" && row.CountY > 1 })
	switch {
	case def.Die != nil && (len(def.Die) != 4 || def.Die[0].X != def.Die[1].X && def.Die[0].Y != def.Die[1].Y):
		return cannotResize("the die of "+def.File+", which is no rectangle", "give a rectangle, or only the netlist")
	case verticalRow >= 0:
		return refuseAt("the upright row "+def.Rows[verticalRow].Name, def.Rows[verticalRow].Line)
	case len(def.Wiring) > 0:
		return refuseAt("the wires of the special net "+def.Wiring[0].Net, def.Wiring[0].Line)
	case len(def.Regions) > 0:
		return refuseAt("the region "+def.Regions[0].Name, def.Regions[0].Line)
	case len(def.Blockages) > 0:
		return refuseAt("a placement blockage", def.Blockages[0].Line)
	case len(def.RoutingBlockages) > 0:
		return refuseAt("a routing blockage", def.RoutingBlockages[0].Line)
	}
	return refuseSettings(s)
}

// refuseSettings refuses the settings that give coordinates, which would mean nothing on another die.
func refuseSettings(s *settings.Settings) error {
	for _, setting := range []struct {
		name  string
		given bool
	}{
		{"fence", s.Fence != nil},
		{"regions", len(s.Regions) > 0},
		{"keep_outs", len(s.KeepOuts) > 0},
		{"pin_template", s.PinTemplate != ""},
		{"location", slices.ContainsFunc(s.Macros, func(rule settings.MacroRule) bool { return rule.Location != nil })},
		{"closed_edge", slices.ContainsFunc(s.ClosedEdges, func(edge settings.ClosedEdge) bool { return !edge.Whole })},
	} {
		if setting.given {
			return cannotResize("with the setting "+setting.name+", which gives coordinates", addLater)
		}
	}
	return nil
}

// refuseComponents refuses the fixed macros and cells outside the pad ring, which could not move with the core's edges.
func refuseComponents(d *design.Design) error {
	var macros, cells []string
	isMacroOrRing := map[int]bool{}
	for _, member := range d.Ring {
		isMacroOrRing[member.Component] = true
	}
	for i, m := range d.Problem.Macros {
		if m.Fixed && !isMacroOrRing[d.Macros[i].Component] {
			macros = append(macros, m.Name)
		}
		isMacroOrRing[d.Macros[i].Component] = true
	}
	for i, c := range d.DEF.Components {
		if c.Status >= lefdef.Fixed && !isMacroOrRing[i] {
			cells = append(cells, c.Name)
		}
	}
	switch {
	case macros != nil:
		return cannotResize("around the fixed macros "+words.List(macros, 5), "free them with --unfix '*'")
	case cells != nil:
		return cannotResize("around the fixed cells "+words.List(cells, 5), "give the floorplan from before taps and fill")
	}
	return nil
}

func sizeText(size geom.Point, units int64) string {
	return words.Microns(size.X, units) + " x " + words.Microns(size.Y, units) + " um"
}
