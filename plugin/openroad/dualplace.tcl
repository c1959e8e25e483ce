# Defines the OpenROAD command `dualplace`, which places the macros of the loaded design. Try `dualplace -help`.

source [file join [file dirname [info script]] options.tcl]
source [file join [file dirname [info script]] binary.tcl]
source [file join [file dirname [info script]] apply.tcl]
source [file join [file dirname [info script]] channels.tcl]
source [file join [file dirname [info script]] rows.tcl]
source [file join [file dirname [info script]] power.tcl]

namespace eval ::dualplace {
  variable home [file dirname [file normalize [info script]]]

  proc fail {kind message} {
    throw [list DUALPLACE $kind] "dualplace: $message"
  }

  proc warn {message} {
    puts "\[WARNING\] dualplace: $message"
  }

  proc microns {length} {
    expr {double($length) / [[ord::get_db_block] getDbUnitsPerMicron]}
  }

  # The calls that the scripts of -pdn_tcl and -tapcell_tcl would make.
  proc later_calls {given} {
    if {[dict exists $given -tapcell_tcl] && ![dict exists $given -pdn_tcl] && ![dict exists $given -min_channel]} {
      fail INPUT "-tapcell_tcl needs -pdn_tcl or -min_channel"
    }
    concat {*}[lmap script [dict values [dict filter $given key -pdn_tcl -tapcell_tcl]] {channels::calls_in $script}]
  }

  proc command {words} {
    set given [parse $words]
    if {[[ord::get_db] getChip] eq "NULL" || [ord::get_db_block] eq "NULL"} {
      fail INPUT "no design is loaded; read an .odb, or LEF and DEF, first"
    }
    set calls [later_calls $given]
    set options [dict remove $given -pdn_tcl -tapcell_tcl]
    if {[dict size $options] < [dict size $given]} {
      set options [with_defaults $options [channels::rule $calls]]
    }
    place $options $calls
  }

  # Places with the binary's options. The calls are those that will cut the rows and build the power grid.
  proc place {given calls} {
    set binary [binary_path]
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
        set files [write_design $scratch]
      } finally {
        rows::leave_out $holes
      }
      run $binary [concat $files [flags $given]]
      apply_placement [file normalize [dict get $given -tcl]] $holes $given $calls $scratch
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
