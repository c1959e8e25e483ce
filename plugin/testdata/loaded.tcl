# Scenarios for what the command passes on unasked: the router's layers, and timing.

plugin dualplace.tcl

proc load_timed_design {} {
  read_liberty [data small.lib]
  load_design
  intercept
  listen
  read_sdc [data small.sdc]
  set_wire_rc -signal -resistance 0.003 -capacitance 0.0002
}

scenario nothing_is_passed_that_was_not_loaded_or_given {
  load_design
  intercept
  listen
  dualplace -halo 1
  same [concat {*}[lmap flag {route-layers layer-adjustment lib sdc wire-rc style keep} {passed $flag}]] {}
  never_warned *timing*
}

scenario router_setup_is_passed_on_and_straps_take_their_share {
  load_design
  intercept
  set_routing_layers -signal m2-m3
  set_global_routing_layer_adjustment m2 0.5
  set_global_routing_layer_adjustment m3 0.3
  dualplace -halo 2
  same [list [passed route-layers] [passed layer-adjustment]] {m2-m3 {m2:0.5 m3:0.3}}
  # Two straps of 0.8, with 0.2 on either side, take 6% of m2. The binary knows those on m3.
  dualplace -halo 2 -pdn_tcl [data grid.tcl]
  same [passed layer-adjustment] {m2:0.53 m3:0.3}
  dualplace -halo 2 -route_layers m1-m3 -layer_adjustment 0.1
  same [list [passed route-layers] [passed layer-adjustment]] {m1-m3 0.1}
}

scenario loaded_timing_is_passed_on {
  load_timed_design
  intercept {for flag; do case $flag in --sdc=*) cp "${flag#*=}" seen.sdc;; esac; done; exec "$REAL" "$@"}
  dualplace -halo 1
  same [list [passed lib] [passed wire-rc]] [list [list [data small.lib]] 3,0.2]
  assert {[string match "set_cmd_units * -resistance 1000ohm\n*create_clock -name clock -period 0.9*" [slurp seen.sdc]]}
  never_warned "*without timing*"
}

scenario second_corner_of_the_same_cells_is_left_out {
  load_timed_design
  spill fast.lib [string map {{library (small)} {library (fast)}} [slurp [data small.lib]]]
  read_liberty fast.lib
  dualplace -halo 1
  same [passed lib] [list [data small.lib]]
}

scenario own_timing_options_win {
  load_timed_design
  file copy [data small.sdc] {my own.sdc}
  dualplace -halo 1 -sdc {my own.sdc} -wire_rc 1,0.1
  same [list [passed sdc] [passed wire-rc] [llength [passed lib]]] {{{my own.sdc}} 1,0.1 1}
  dualplace -halo 1 -no_timing
  same [concat [passed lib] [passed sdc] [passed wire-rc]] {}
}

scenario timing_that_the_binary_refuses_is_dropped_with_a_warning {
  load_timed_design
  intercept {case "$*" in *--lib*) echo "error: small.lib:3: odd"; exit 2;; esac; exec "$REAL" "$@"}
  dualplace -halo 1 -out placed.def
  agrees_with placed.def
  warned "*without timing*small.lib:3: odd"
  fails INPUT "*odd" {dualplace -lib [data small.lib]}
}

scenario internal_error_is_not_blamed_on_the_timing {
  load_timed_design
  intercept {case "$*" in *--lib*) echo "error: internal error: odd"; exit 70;; esac; exec "$REAL" "$@"}
  fails INTERNAL "dualplace: internal error: odd" {dualplace -halo 1}
  never_warned "*without timing*"
}

scenario liberty_with_no_clock_gets_a_warning {
  read_liberty [data small.lib]
  load_design
  intercept
  listen
  dualplace -halo 1
  same [passed lib] {}
  warned "*without timing*no clock*"
}

scenario style_and_keep_are_passed_when_given {
  load_design
  intercept {exit 2}
  catch {dualplace -style banks -keep {an earlier.def}}
  same [list [passed style] [passed keep]] {banks {{an earlier.def}}}
}
