# Defines the OpenROAD command `dualplace`, which places the macros of the loaded design. Try `dualplace -help`.

namespace eval ::dualplace {
  variable home [file dirname [file normalize [info script]]]

  apply {{home} {
    foreach part {common options design routing hierarchy timing binary apply session second calls channels rows power} {
      uplevel #0 [list source [file join $home $part.tcl]]
    }
  }} $home

  # The Tcl that runs the scripts, as a step for the second OpenROAD.
  proc sourcing {scripts} {
    join [lmap script $scripts {
      if {![file isfile $script] || ![file readable $script]} {
        fail INPUT "cannot read the script \"$script\""
      }
      list source $script
    }] \n
  }

  # Adds the user's time limit to the steps.
  proc limited {steps given} {
    if {[set seconds [setting $given -pdn_time_limit]] eq ""} {
      return $steps
    }
    if {![string is double -strict $seconds] || !($seconds > 0)} {
      fail INPUT "-pdn_time_limit: found \"$seconds\", expected a number of seconds above 0"
    }
    dict replace $steps seconds $seconds
  }

  proc command {words} {
    set given [parse $words]
    if {[[ord::get_db] getChip] eq "NULL" || [ord::get_db_block] eq "NULL"} {
      fail INPUT "no design is loaded; read an .odb, or LEF and DEF, first"
    }
    if {[dict exists $given -tapcell_tcl] && ![dict exists $given -pdn_tcl] && ![dict exists $given -min_channel]} {
      fail INPUT "-tapcell_tcl needs -pdn_tcl or -min_channel"
    }
    set steps {}
    foreach {option step} {-tapcell_tcl cut -pdn_tcl grid} {
      if {[dict exists $given $option]} {
        dict set steps $step [sourcing [list [dict get $given $option]]]
      }
    }
    binary_path
    set grid [channels::survey [limited $steps $given]]
    if {[dict size $steps]} {
      set given [with_defaults $given [channels::rule $grid]]
    }
    place $given [list grid $grid]
  }

  # Places with the given options. The flow is a dictionary of what else is known: the survey of the "grid", and
  # what write_floorplan, routing::options and timing::options take.
  proc place {given flow} {
    set binary [binary_path]
    check_version $binary
    if {[llength [set excluded [excluded_edges]]]} {
      # The flag would hide the variable.
      set given [dict merge [list -closed_edge [items [from_env -closed_edge]]] $given]
      dict lappend given -closed_edge {*}$excluded
    }
    set scratch [make_scratch]
    set keep_scratch false
    try {
      foreach {option name} {-out placed.def -tcl placement.tcl} {
        if {![dict exists $given $option]} {
          set path [from_env $option]
          dict set given $option [expr {$path ne "" ? $path : [file join $scratch $name]}]
        }
      }
      # The binary sees whole rows, and the design keeps its holes until there is a new placement.
      set holes [rows::restore]
      try {
        set files [write_design $scratch $flow]
      } finally {
        rows::leave_out $holes
      }
      set given [with_defaults $given [routing::options $given $flow]]
      run_with_timing $binary $files $given [timing::options $given $flow $scratch] $scratch
      apply_placement [file normalize [dict get $given -tcl]] $holes $given [dict get $flow grid steps] $scratch
    } trap {DUALPLACE INPUT} {message details} {
      # A message that points into a file is of no use without it.
      set keep_scratch [expr {[string first $scratch $message] >= 0}]
      return -options $details $message
    } finally {
      if {!$keep_scratch} {
        file delete -force $scratch
      }
    }
    return
  }
}

proc ::dualplace {args} {
  if {"-help" in $args} {
    return [::dualplace::print_help]
  }
  try {
    ::dualplace::command $args
  } trap DUALPLACE {message details} {
    return -code error -errorcode [dict get $details -errorcode] $message
  }
}

if {[llength [info commands ::sta::define_cmd_args]]} {
  ::sta::define_cmd_args dualplace "[::dualplace::synopsis] \[-help\]"
}
