# The program of the second OpenROAD. It runs the flow's own scripts on a copy of the design, as far as their first
# pdngen, and hands that over to its task: the survey or a trial.

foreach ::dualplace_part {common session calls rows survey trial} {
  source [file join [file dirname [info script]] $::dualplace_part.tcl]
}
unset ::dualplace_part

namespace eval ::dualplace::rehearsal {
  namespace path ::dualplace

  variable scratch [pwd]
  variable task
  # The calls that cut the rows and define the grid, with the values that the scripts worked out.
  variable calls {}
  variable exit_status

  # Puts a handler in a command's place. The real one stays at hand through `real`.
  proc intercept {command args} {
    if {[namespace which ::$command] ne ""} {
      rename ::$command ::dualplace_real_$command
      interp alias {} ::$command {} [namespace which [lindex $args 0]] {*}[lrange $args 1 end]
    }
  }

  proc real {command args} {
    uplevel #0 [list ::dualplace_real_$command {*}$args]
  }

  proc record {args} {
    variable task
    variable calls
    lappend calls $args
    if {[${task}::wants $calls]} {
      real {*}$args
    }
  }

  proc ignore {args} {}

  # A script may end with exit, and the next one must still run.
  proc leave_script {{status 0}} {
    variable exit_status $status
    error exit
  }

  proc build {args} {
    variable task
    variable calls
    foreach mode {-reset -ripup -report_only -check_only} {
      if {$mode in $args} {
        if {$mode eq "-reset"} {
          set calls [calls::named $calls tapcell cut_rows]
        }
        return [real pdngen $mode]
      }
    }
    # This lets the first OpenROAD see a repair that never ends.
    set_debug_level PDN Channel 1
    puts BUILDING
    flush stdout
    set pdngen [list [namespace which real] pdngen {*}[lsearch -all -inline -regexp $args {^-(skip_trim|dont_add_pins)$}]]
    if {[catch {${task}::build $pdngen $calls} answer]} {
      set answer [list failure $answer]
    }
    finish $answer
  }

  proc finish {answer} {
    variable scratch
    variable calls
    spill [file join $scratch answer] [dict replace $answer calls $calls]
    flush stdout
    real exit 0
  }

  proc run_step {steps name} {
    variable exit_status ""
    if {[dict exists $steps $name] && [catch {uplevel #0 [dict get $steps $name]} message] == 1 && $exit_status ne "0"} {
      finish [list failure $message]
    }
  }

  proc main {} {
    variable scratch
    set job [slurp [file join $scratch job]]
    variable task ::dualplace::[dict get $job task]
    read_db [file join $scratch copy.odb]
    cd [dict get $job folder]
    # What the scripts would write of the copy must not replace the user's files.
    foreach command [info commands ::write_*] {
      intercept [namespace tail $command] ignore
    }
    foreach command {tapcell cut_rows define_pdn_grid add_pdn_stripe add_pdn_ring add_pdn_connect} {
      intercept $command record $command
    }
    intercept exit leave_script
    intercept pdngen build
    session::restore [dict get $job session]
    ${task}::prepare
    run_step [dict get $job steps] cut
    if {[dict exists $job steps grid]} {
      run_step [dict get $job steps] grid
      build
    }
    finish {}
  }
}
