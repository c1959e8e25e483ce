# The mock's power grid, router and timer, and its way of starting a second self.

namespace eval mock {
  variable stripes {}
  variable wiring {}
  variable liberty {}
  variable constraints ""
  variable wire_rc {0 0}
}

proc tcl::info::nameofexecutable {} {
  set program [file join $::env(TMPDIR) .. second]
  mock::spill $program "#!/bin/sh\nexec tclsh \"\$TESTDATA/mock_second.tcl\" \"\$@\"\n"
  file attributes $program -permissions 0755
  return $program
}

foreach command {
  cut_rows add_global_connection global_connect set_voltage_domain define_pdn_grid add_pdn_connect define_corners set_debug_level
} {
  proc $command {args} {}
}
unset command

proc ord::get_core_area {} {return {2.0 2.0 102.0 82.0}}

proc add_pdn_stripe {args} {
  if {"-followpins" ni $args} {
    lappend mock::stripes $args
  }
}

# Straps of two nets, evenly spaced, and nothing else.
proc pdngen {args} {
  foreach stripe $mock::stripes {
    set layer [dict get $mock::layers [dict get $stripe -layer]]
    lassign [lmap key {-width -pitch -offset} {expr {round(2000 * [dict get $stripe $key])}}] width pitch offset
    set vertical [expr {[$layer getDirection] eq "VERTICAL"}]
    foreach net {VSS VDD} shift [list 0 [expr {$pitch / 2}]] {
      for {set at [expr {4000 + $offset + $shift - $width / 2}]} {$at < ($vertical ? 204000 : 164000)} {incr at $pitch} {
        set to [expr {$at + $width}]
        lassign [expr {$vertical ? [list $at 4000 $to 164000] : [list 4000 $at 204000 $to]}] x0 y0 x1 y1
        dict lappend mock::wiring $net \
          [mock::record xMin $x0 yMin $y0 xMax $x1 yMax $y1 isVia 0 getWireShapeType STRIPE getTechLayer $layer]
      }
    }
  }
}

proc mock::supply_pin {name} {
  variable layers
  record getName $name getSigType POWER getMPins [record getGeometry [record getTechLayer [dict get $layers m2]]]
}

proc mock::supply_nets {} {
  variable wiring
  lmap net {VSS VDD} {
    record getName $net getSigType POWER isSpecial 1 \
      getSWires [expr {[dict exists $wiring $net] ? [record getWires [dict get $wiring $net]] : ""}]
  }
}

proc set_routing_layers {_ range} {
  set mock::routing [lmap name [split $range -] {[dict get $mock::layers $name] getRoutingLevel}]
}

proc set_global_routing_layer_adjustment {name share} {
  oo::objdefine [dict get $mock::layers $name] method getLayerAdjustment {} [list return $share]
}

namespace eval sta {
  proc cmd_scene {} {}
  proc find_scene {name} {}
  proc time_ui_sta {time} {expr {$time * 1e-9}}
  proc capacitance_ui_sta {load} {expr {$load * 1e-12}}
  proc resistance_ui_sta {resistance} {expr {$resistance * 1e3}}
  proc find_liberty_cell {name} {mock::record liberty_library [lindex $mock::liberty 0]}
}

namespace eval est {
  proc wire_signal_resistance {scene} {expr {[lindex $mock::wire_rc 0] * 1e9}}
  proc wire_signal_capacitance {scene} {expr {[lindex $mock::wire_rc 1] * 1e-6}}
}

proc read_liberty {args} {
  lappend mock::liberty [mock::record filename [lindex $args end] find_liberty_cells_matching [mock::record name BUF]]
}
proc get_libs {args} {return $mock::liberty}
proc get_property {object name} {$object $name}
proc read_sdc {path} {set mock::constraints [mock::slurp $path]}
proc write_sdc {args} {mock::spill [lindex $args end] $mock::constraints}
proc set_wire_rc {_ _ resistance _ capacitance} {set mock::wire_rc [list $resistance $capacitance]}
