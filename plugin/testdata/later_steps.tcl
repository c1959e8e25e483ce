# Scenarios that need the real OpenROAD.

plugin dualplace.tcl

scenario power_grid_and_cell_placement_pass {
  load_design
  set ::env(ROW_MARGIN) 1
  # Facing halos of 1.7 would leave a strip of rows that no strap fits in.
  dualplace -halo 1.7 -unfix * -pdn_tcl [data grid.tcl] -tapcell_tcl [data taps.tcl] -out placed.def
  source [data taps.tcl]
  source [data grid.tcl]
  pdngen
  place_pins -hor_layers m3 -ver_layers m2
  global_placement -density 0.6
  detailed_placement
  check_placement
  agrees_with placed.def
}

scenario help_lists_the_options {
  sta::redirect_string_begin
  help dualplace
  assert {[string match "*-halo widths*-quiet*" [sta::redirect_string_end]]}
}
