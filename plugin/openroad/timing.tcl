# Passes on the Liberty, the constraints and the wire's RC that OpenROAD has loaded.

namespace eval ::dualplace::timing {
  namespace path ::dualplace

  # Whether some cell is timed by this library. Of several corners, that is the one which was read first.
  proc is_in_use {library} {
    foreach cell [$library find_liberty_cells_matching * 0 0] {
      if {[[sta::find_liberty_cell [$cell name]] liberty_library] eq $library} {
        return true
      }
    }
    return false
  }

  proc liberty_files {} {
    lmap library [get_libs -quiet *] {expr {[is_in_use $library] ? [get_property $library filename] : [continue]}}
  }

  # OpenSTA 3 has scenes where its forerunner had corners.
  proc scene {name} {
    set kind [expr {[namespace which ::sta::cmd_scene] ne "" ? "scene" : "corner"}]
    expr {$name eq "" ? [sta::cmd_$kind] : [sta::find_$kind $name]}
  }

  # Ohms and femtofarads for a micron of signal wire, or "" if set_wire_rc was not called.
  proc wire_rc {scene} {
    foreach tool {est rsz} {
      if {[namespace which ::${tool}::wire_signal_resistance] ne ""} {
        set ohms [expr {[${tool}::wire_signal_resistance $scene] * 1e-6}]
        set femtofarads [expr {[${tool}::wire_signal_capacitance $scene] * 1e9}]
        return [expr {$ohms > 0 && $femtofarads > 0 ? [format %.6g,%.6g $ohms $femtofarads] : ""}]
      }
    }
  }

  # write_sdc states no units, and uses those of the session, which need not be the first Liberty file's.
  proc write_constraints {path mode} {
    write_sdc -no_timestamp -digits 6 {*}[expr {$mode eq "" ? {} : [list -mode $mode]}] $path
    set units [format "set_cmd_units -time %.6gps -capacitance %.6gfF -resistance %.6gohm" \
      [expr {[sta::time_ui_sta 1] * 1e12}] [expr {[sta::capacitance_ui_sta 1] * 1e15}] [sta::resistance_ui_sta 1]]
    spill $path "$units\n[hierarchy::flattened [slurp $path [encoding system]]]" [encoding system]
  }

  proc loaded {given flow scratch} {
    set files [expr {[dict exists $flow liberty] ? [dict get $flow liberty] : [liberty_files]}]
    if {![llength $files] && [setting $given -lib] eq ""} {
      return {}
    }
    set options [list -lib $files]
    if {[setting $given -sdc] eq ""} {
      set path [file join $scratch constraints.sdc]
      write_constraints $path [value_or $flow mode ""]
      if {![regexp -line {^create_clock } [slurp $path [encoding system]]]} {
        error "no clock is defined"
      }
      dict set options -sdc [list $path]
    }
    if {[set rc [wire_rc [scene [value_or $flow scene ""]]]] ne ""} {
      dict set options -wire_rc $rc
    }
    return $options
  }

  # A flow with several corners or modes names the "liberty", the "scene" and the "mode" of its setup check.
  proc options {given flow scratch} {
    if {[is_on $given -no_timing] || [namespace which ::get_libs] eq ""} {
      return {}
    }
    try {
      loaded $given $flow $scratch
    } on error message {
      warn "placing without timing: $message"
      return {}
    }
  }
}
