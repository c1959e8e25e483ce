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

scenario script_finds_the_objects_that_the_session_holds {
  set options [leave_a_narrow_strip]
  intercept
  set ::held [list [ord::get_db_block] [[ord::get_db_block] findInst rom] [[ord::get_db_tech] findLayer m3]]
  spill grid.tcl "lassign \$held block rom layer\n[string map {
    {-layer m3} {-layer [$layer getName]} {-pitch 12} {-pitch [expr {[$rom getName] eq "rom" ? [$block getDbUnitsPerMicron] / 200 : 0}]}
  } [slurp [data grid.tcl]]]"
  dualplace {*}$options -pdn_tcl grid.tcl
  same [passed strap] {m3:5.0:10.0:0.8:VSS m3:10.0:10.0:0.8:VDD}
}

scenario straps_are_where_pdngen_snaps_them_though_rows_are_cut {
  set options [leave_a_narrow_strip]
  intercept
  source taps.tcl
  spill grid.tcl [string map {{-pitch 12 -offset 3} {-pitch 12 -offset 3.1 -snap_to_grid}} [slurp [data grid.tcl]]]
  dualplace {*}$options -pdn_tcl grid.tcl
  same [passed strap] {m3:5.0:12.0:0.8:VSS m3:11.0:12.0:0.8:VDD}
}

scenario strap_does_not_name_a_signal_pin_that_is_tied_to_its_net {
  spill tied.lef [string map {{LAYER m1 ; RECT 0 10.05} {LAYER m2 ; RECT 0 10.05}} [slurp [data small.lef]]]
  read_lef tied.lef
  read_def [data small.def]
  intercept
  spill grid.tcl [string map {"global_connect\n" "global_connect
    \[\[\[ord::get_db_block\] findInst rom\] findITerm D\] connect \[\[ord::get_db_block\] findNet VSS\]
  "} [slurp [data grid.tcl]]]
  dualplace -halo 2 -pdn_tcl grid.tcl -min_channel 0
  same [passed strap] {m3:5.0:12.0:0.8:VSS m3:11.0:12.0:0.8:VDD}
}

scenario def_may_have_coarser_units_than_the_database {
  read_lef [data small.lef]
  spill coarse.def {VERSION 5.8 ; DESIGN coarse ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 6000 6000 ) ;
    COMPONENTS 1 ; - ram RAM ; END COMPONENTS END DESIGN}
  read_def coarse.def
  exec $::env(DUALPLACE_BIN) place --lef [data small.lef] --def coarse.def --out out.def --halo 1 --tcl replay.tcl 2>@1
  source replay.tcl
  regexp {FIXED \( (\d+) (\d+)} [slurp out.def] -> x y
  same [[lindex [macros] 0] getLocation] [list [expr {20 * $x}] [expr {20 * $y}]]
  dualplace -halo 1 -unfix * -out placed.def
  agrees_with placed.def
  same [[ord::get_db_block] getDefUnits] 100
}

scenario master_with_an_origin_reaches_the_binary_as_its_lef_has_it {
  spill shifted.lef [string map {
    {CLASS BLOCK ;} {CLASS BLOCK ; ORIGIN 3 5.1 ;}
    {RECT 0 10.05 0.2 10.15} {RECT -3 4.95 -2.8 5.05}
    {RECT 0 20.05 0.2 20.15} {POLYGON -3 14.95 -2.8 14.95 -2.8 15.05 -3 15.05}
    {RECT 5 1 6 29} {RECT 2 -4.1 3 23.9} {RECT 14 1 15 29} {RECT 11 -4.1 12 23.9}
    {RECT 0.4 0 20 30} {RECT -2.6 -5.1 17 24.9} {RECT 0 0 20 30} {RECT -3 -5.1 17 24.9}
  } [slurp [data small.lef]]]
  read_lef shifted.lef
  read_def [data small.def]
  dualplace -halo 1 -unfix * -out placed.def
  agrees_with placed.def
  foreach inst [macros] {
    foreach pin {D Q} {
      same [expr {[[[$inst findITerm $pin] getBBox] yCenter] % 400}] 200
    }
  }
  same [[[ord::get_db] findMaster RAM] getOrigin] {6000 10200}
}

scenario hard_halo_only_widens_that_of_the_flow {
  load_design
  lassign [macros] hard soft
  $hard setHalo 1000 1000 12000 1000 0
  $soft setHalo 1000 1000 1000 1000 1
  array set ::env {MACRO_PLACE_HALO {4 2} REPORTS_DIR reports DUALPLACE_HALO_SIDES all}
  proc ::place_density_with_lb_addon {} {return 0.6}
  plugin orfs.tcl
  same [lsort -integer [blocked_around $hard]] {4000 4000 8000 12000}
  same [blocked_around $soft] {1000 1000 1000 1000}
  same [corners [$hard getHalo]] {1000 1000 12000 1000}
}

scenario hard_blockages_follow_their_macro_as_in_the_def {
  load_design
  set block [ord::get_db_block]
  set rom [$block findInst rom]
  odb::dbBlockage_create $block 56000 20000 58000 30000 $rom
  [odb::dbObstruction_create $block [[ord::get_db_tech] findLayer m3] 20000 20000 24000 22000 $rom] setMinSpacing 600
  foreach {seed orient} {1 FS 2 W 3 FE 4 N} {
    spill rules.yaml "macros: \[{instance: rom, location: \[[expr {4 * $seed + 4}], 10\], orientation: $orient}\]"
    dualplace -halo 0 -unfix * -config rules.yaml -out placed.def
    set hard [lmap blockage [$block getBlockages] {expr {[$blockage isSoft] ? [continue] : $blockage}}]
    same [llength [concat $hard [$block getObstructions]]] 2
    foreach blockage [concat $hard [$block getObstructions]] {
      assert {[string first [format "RECT ( %d %d ) ( %d %d )" {*}[corners [$blockage getBBox]]] [slurp placed.def]] > 0}
    }
  }
  same [[$block getObstructions] getMinSpacing] 600
}

scenario repair_that_never_ends_is_ended_and_its_rows_removed {
  load_design
  listen
  foreach inst [lrange [macros] 0 2] place {{R0 138210 11600} {R0 131200 83600} {R180 68000 62800}} {
    $inst setOrient [lindex $place 0]
    $inst setLocation {*}[lrange $place 1 2]
    $inst setPlacementStatus LOCKED
  }
  spill taps.tcl {cut_rows -halo_width_x 3}
  dualplace -halo 0 -pdn_tcl [data grid.tcl] -tapcell_tcl taps.tcl -pdn_time_limit 30
  never_warned "*power grid*"
  build_grid
}

scenario hook_places_a_block_of_class_core {
  spill core.lef [string map {{CLASS BLOCK} {CLASS CORE}} [slurp [data small.lef]]]
  read_lef core.lef
  read_def [data small.def]
  plugin hook.tcl
  assert {[::dualplace::hook::has_unfixed_macros]}
  dualplace -halo 1
  assert {![::dualplace::hook::has_unfixed_macros]}
}

scenario help_lists_the_options {
  sta::redirect_string_begin
  help dualplace
  assert {[string match "*-halo widths*-quiet*" [sta::redirect_string_end]]}
}

scenario constraints_state_the_unit_of_resistance_that_they_use {
  read_liberty [data small.lib]
  load_design
  set_cmd_units -resistance ohm
  set_drive 250 [get_ports in]
  dualplace::timing::write_constraints seen.sdc ""
  assert {[string match "*-resistance 1ohm\n*set_drive -rise 250.0*" [slurp seen.sdc]]}
}

scenario constraints_on_modules_are_passed_on_as_leaf_pins {
  spill nested.v {
    module store(d, q); input d; output q; wire n; BUF b(.A(d), .Y(n)); RAM r(.D(n), .Q(q)); endmodule
    module top(i, o, p, z); input i; output o, p, z; store \u[0] (.d(i), .q(o)); store v(.d(i), .q(p)); BUF side(.A(i), .Y(z)); endmodule
  }
  read_liberty [data small.lib]
  read_lef [data small.lef]
  read_verilog nested.v
  link_design -hier top
  listen
  spill nested.sdc {
    create_clock -name inner -period 1 [get_pins v/d]
    set_multicycle_path 2 -through [get_cells {u[0]}]
    set_max_delay 1 -through [get_nets v/d]
    set_output_delay 0.1 -clock inner [get_pins v/q]
    set_disable_timing [get_pins {u[0]/d}]
    set_false_path -from [get_cells v]
  }
  read_sdc nested.sdc
  dualplace::timing::write_constraints seen.sdc ""
  set seen [string map {"\\\n   " "" \[ < \] > \{ "" \} ""} [slurp seen.sdc]]
  foreach wanted {
    {*create_clock -name inner * <list <get_pins v/b/A>>\n*} {*set_max_delay -through <list <get_pins v/b/A>> 1.0*}
    {*set_multicycle_path*<get_pins u<0>/b/A>*} {*set_multicycle_path*<get_ports o>*}
    {*set_output_delay* <list <get_pins v/r/Q>>*} {*set_disable_timing <list <get_pins u<0>/b/A>>*}
  } {
    if {![string match [subst -nocommands $wanted] $seen]} {
      error "no $wanted in\n$seen"
    }
  }
  warned {*-from has no effect on "v"*}
}
