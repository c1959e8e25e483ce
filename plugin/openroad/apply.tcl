# Applies the binary's placement to the loaded design.

namespace eval ::dualplace {
  proc macro_places {} {
    lmap inst [[ord::get_db_block] getInsts] {
      expr {[$inst isBlock] ? [list [$inst getLocation] [$inst getOrient]] : [continue]}
    }
  }

  # A min_channel of 0 turns off all our care for the power grid.
  proc wants_trial {given calls} {
    set width [dict get [dict merge [list -min_channel [from_env -min_channel]] $given] -min_channel]
    expr {$width != 0 && [llength [channels::named $calls add_pdn_stripe]] && [llength [info commands ::pdngen]]}
  }

  # Makes the script that replays the placement leave out the same rows.
  proc append_holes {script holes} {
    variable home
    set from [open [file join $home rows.tcl]]
    set to [open $script a]
    puts $to "\n[read $from]\n# The rows that pdngen cannot power."
    puts $to "::dualplace::rows::leave_out {\n  [join [lmap hole $holes {list $hole}] "\n  "]\n}"
    close $from
    close $to
  }

  # The script tests every macro before it moves one, verifies each location, and undoes its work on an error.
  proc apply_placement {script holes given calls scratch} {
    set before [macro_places]
    source $script
    if {[macro_places] ne $before} {
      rows::restore
      set holes {}
    }
    if {[wants_trial $given $calls]} {
      set quiet [expr {[dict exists $given -quiet] || [string is true -strict [from_env -quiet]]}]
      set holes [power::remove_unpowered_rows $calls $holes $scratch $quiet]
    }
    if {[llength $holes]} {
      append_holes $script $holes
    }
  }
}
