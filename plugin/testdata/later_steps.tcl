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

proc rows {} {
  lsort [lmap row [[ord::get_db_block] getRows] {list [$row getName] [corners [$row getBBox]] [$row getOrient]}]
}

# Fixes a macro so near the ROM that the rows between them are two sites wide, which no strap fits in.
proc leave_a_narrow_strip {} {
  load_design
  set inst [[ord::get_db_block] findInst "open\{brace"]
  $inst setLocation 60800 16000
  $inst setPlacementStatus LOCKED
  spill taps.tcl {cut_rows -halo_width_x 1 -halo_width_y 1}
  list -halo 1 -pdn_tcl [data grid.tcl] -tapcell_tcl taps.tcl
}

proc build_grid {} {
  source taps.tcl
  source [data grid.tcl]
  pdngen
}

scenario narrow_strip_stops_pdngen_if_the_rule_is_off {
  dualplace {*}[leave_a_narrow_strip] -min_channel 0
  assert {[catch build_grid message] && $message eq "PDN-0179"}
}

scenario rows_that_cannot_be_powered_are_removed {
  dualplace {*}[leave_a_narrow_strip]
  build_grid
  place_pins -hor_layers m3 -ver_layers m2
  global_placement -density 0.6
  detailed_placement
  check_placement
}

scenario removed_rows_return_only_with_a_new_placement {
  set options [leave_a_narrow_strip]
  set whole [rows]
  dualplace {*}$options
  set cut [list [state] [rows]]
  assert {[rows] ne $whole}
  dualplace -halo 1
  dualplace {*}$options
  fails ILLEGAL * {dualplace -halo 20 -unfix *}
  same [list [state] [rows]] $cut
  dualplace -halo 3 -unfix *
  same [rows] $whole
}

scenario replay_removes_the_same_rows {
  dualplace {*}[leave_a_narrow_strip] -tcl replay.tcl
  set cut [rows]
  dualplace -halo 3 -unfix *
  namespace delete ::dualplace
  source replay.tcl
  same [rows] $cut
}

scenario rows_that_were_cut_since_are_not_restored {
  dualplace {*}[leave_a_narrow_strip]
  source taps.tcl
  set cut [rows]
  dualplace -halo 1
  same [rows] $cut
}

scenario grid_that_fails_for_another_reason_costs_no_rows {
  set options [leave_a_narrow_strip]
  set whole [rows]
  spill broken.tcl "[slurp [data grid.tcl]]\nadd_pdn_stripe -grid core -layer absent -width 1 -pitch 9"
  dualplace {*}$options -pdn_tcl broken.tcl
  same [rows] $whole
}

scenario rail_whose_strap_ends_below_the_top_is_floating {
  load_design
  plugin trial.tcl
  set tech [ord::get_db_tech]
  set net [odb::dbNet_create [ord::get_db_block] VDD]
  set wires [odb::dbSWire_create $net ROUTED]
  foreach {layer box type} {
    m1 {0 0 9000 200} FOLLOWPIN  m2 {1000 0 1400 9000} STRIPE  m3 {0 8000 9000 8400} STRIPE
    m1 {0 4000 9000 4200} FOLLOWPIN  m2 {5000 3000 5400 5000} STRIPE
  } {
    odb::dbSBox_create $wires [$tech findLayer $layer] {*}$box $type
  }
  foreach {lower upper x y} {m1 m2 1200 100  m2 m3 1200 8200  m1 m2 5200 4100} {
    set via [odb::dbVia_create [ord::get_db_block] via_${x}_$y]
    foreach layer [list $lower $upper] {
      odb::dbBox_create $via [$tech findLayer $layer] -100 -100 100 100
    }
    odb::dbSBox_create $wires $via $x $y STRIPE
  }
  same [::dualplace::trial::floating_rails $net 3] {{0 4000 9000 4200}}
  same [::dualplace::trial::floating_rails $net 2] {}
}

scenario help_lists_the_options {
  sta::redirect_string_begin
  help dualplace
  assert {[string match "*-halo widths*-quiet*" [sta::redirect_string_end]]}
}
