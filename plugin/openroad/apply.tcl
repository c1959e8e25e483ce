# Applies the binary's placement to the loaded design.

namespace eval ::dualplace {
  proc macro_places {} {
    lmap inst [macros] {list [$inst getLocation] [$inst getOrient]}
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
  proc apply_placement {script holes given steps scratch} {
    set before [macro_places]
    source $script
    if {[macro_places] ne $before} {
      rows::restore
      set holes {}
    }
    # A min_channel of 0 turns off the trials too.
    if {[dict exists $steps grid] && [setting $given -min_channel] != 0} {
      set holes [power::remove_unpowered_rows $steps $holes $scratch [is_on $given -quiet]]
    }
    if {[llength $holes]} {
      append_holes $script $holes
    }
  }
}
