// Package design turns LEF, DEF and settings into a placer.Problem. A Design also keeps what the Problem has no field for,
// such as names for messages.
//
// A Problem has hard rules, which the user or the files state, and wishes: soft constraints that we add. An example is
// a derived halo, which we compute from a macro's pins where no halo is stated. Package giveway drops wishes when there
// is no room for them. The meaning of each statement follows the LEF/DEF Language Reference, and OpenROAD where that
// leaves a choice. Lengths are in database units; those of the settings are microns. A terminal is a net's pin that is
// on neither a macro nor a movable cell, such as an IO pin. A fixture is a pad, a bump or a fixed cell. A frame is a
// hollow component around the core, such as a seal ring. Relations are the user's arrays, abutments, offsets,
// alignments and places at the core's edge or middle.
//
//   - design.go has the result, builder.go the list of steps, and convert.go the units;
//   - layers.go and core.go read the routing layers, the rows and the shape of the core;
//   - master.go, master_pins.go, tall_masters.go and outline.go describe the masters;
//   - components.go sorts the components into macros, cells and fixed instances, and padring.go and ring_cells.go find the pad ring;
//   - halo.go, macro_rules.go, regions.go, blockages.go and relations.go add the rules, for the components that
//     select.go and pattern.go find by name;
//   - join_nets.go, nets.go and iopins.go make the netlist;
//   - metal.go, loose_metal.go and straps.go collect the fixed metal, and sealed_pins.go finds pins that it encloses;
//   - warnings.go and unconnected.go report input that is valid but probably not intended.
package design
