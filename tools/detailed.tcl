# Takes a placed design one step further towards detailed routing. detailed.py sets the environment.

proc read_placed_def {} {
  foreach lef $::env(LEFS) { read_lef $lef }
  read_def $::env(DEF)
}

proc has_cells {} {
  expr {$::env(DENSITY) ne ""}
}

proc step_taps {} {
  if {[has_cells]} {
    set_macro_base_halo {*}$::env(HALO)
    block_macro_channels
  }
  uplevel #0 [list source $::env(TAPS_TCL)]
}

# A platform's script knows only the supply pins of its own libraries, and pdngen passes over a macro that has none connected.
proc connect_macro_supplies {} {
  set masters [lsort -unique [lmap inst [[ord::get_db_block] getInsts] {$inst getMaster}]]
  foreach master $masters {
    foreach pin [expr {[$master isBlock] ? [$master getMTerms] : {}}] {
      switch [$pin getSigType] {
        POWER {add_global_connection -net VDD -pin_pattern "^[$pin getName]$" -power}
        GROUND {add_global_connection -net VSS -pin_pattern "^[$pin getName]$" -ground}
      }
    }
  }
}

proc step_grid {} {
  connect_macro_supplies
  uplevel #0 [list source $::env(GRID_TCL)]
  pdngen
}

proc step_cells {} {
  if {[llength $::env(PIN_LAYERS)]} {
    lassign $::env(PIN_LAYERS) horizontal vertical
    global_placement -density $::env(DENSITY) -skip_io
    place_pins -hor_layers $horizontal -ver_layers $vertical
  }
  global_placement -density $::env(DENSITY)
  detailed_placement
}

proc step_clock {} {
  foreach lib $::env(LIBS) { read_liberty $lib }
  read_sdc $::env(SDC)
  set_cmd_units -resistance ohm -capacitance fF -distance um
  lassign $::env(WIRE_RC) ohms femtofarads
  set_wire_rc -resistance $ohms -capacitance $femtofarads
  set_dont_use $::env(DONT_USE)
  repair_clock_inverters
  clock_tree_synthesis -sink_clustering_enable
  detailed_placement
  check_placement
  global_connect
}

proc step_global {} {
  uplevel #0 [list source $::env(LAYERS_TCL)]
  global_route -allow_congestion -congestion_iterations 50 -verbose
}

# A step of its own, since it takes minutes and serves any number of iterations.
proc step_access {} {
  pin_access -verbose 1
}

proc step_detailed {} {
  detailed_route -no_pin_access -droute_end_iter $::env(END_ITERATION) -output_drc $::env(VIOLATIONS) -verbose 1
}

set_thread_count 1
if {$env(FROM_DB) eq ""} {
  read_placed_def
} else {
  read_db $env(FROM_DB)
}
step_$env(STEP)
write_db $env(TO_DB)
