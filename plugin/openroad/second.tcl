# Starts a second OpenROAD, which runs the flow's later steps on a copy of the design, and ends it if it takes too long.
#
# The steps are a dictionary. "cut" is the Tcl that cuts the rows, "grid" the Tcl that defines the power grid, and
# "seconds" the user's time limit. Any may be missing.

namespace eval ::dualplace::second {
  namespace path ::dualplace

  # pdngen can repair one channel again and again, without end. It takes a few repairs to narrow a strap.
  variable most_repairs 30

  # The seconds for the scripts, and those for pdngen after them. A script that never ends is found out early.
  proc limits {steps} {
    if {[dict exists $steps seconds]} {
      return [list [dict get $steps seconds] 0]
    }
    set seconds [expr {60 + [llength [[ord::get_db_block] getInsts]] / 2000}]
    list $seconds [expr {10 * $seconds}]
  }

  proc start {task steps scratch} {
    write_db [file join $scratch copy.odb]
    file delete [file join $scratch answer]
    spill [file join $scratch job] [list task $task steps $steps folder [pwd] session [session::save]]
    spill [file join $scratch start.tcl] \
      "[list source [file join $::dualplace::home rehearsal.tcl]]\n::dualplace::rehearsal::main" [encoding system]
    set folder [pwd]
    # OpenROAD cannot start a script whose path has brackets or spaces.
    cd $scratch
    try {
      open |[list [info nameofexecutable] -no_init -no_splash -exit start.tcl << "" 2>@1] r
    } finally {
      cd $folder
    }
  }

  proc stop {pipe} {
    catch {exec sh -c "kill -KILL [pid $pipe]"}
    close $pipe
  }

  # Returns the "log" of the process. If it had to be ended, that is a "failure".
  proc watch {pipe seconds more} {
    variable most_repairs
    fconfigure $pipe -blocking 0
    set began [clock milliseconds]
    set log ""
    while {![eof $pipe]} {
      if {[gets $pipe line] < 0} {
        after 10
      } elseif {![string match {?DEBUG PDN-Channel?*} $line]} {
        append log $line \n
        if {$line eq "BUILDING"} {
          lassign [list [expr {$seconds + $more}] 0] seconds more
        }
      } elseif {[regexp {Continue repair at (.*?\) - .*?\))} $line -> channel] && [incr repairs($channel)] > $most_repairs} {
        stop $pipe
        return [list log "${log}Remaining channel $channel\n" failure "pdngen repairs the channel $channel without end"]
      }
      if {[clock milliseconds] - $began > 1000 * $seconds} {
        stop $pipe
        return [list log $log hopeless 1 \
          failure "it was stopped after $seconds s; -pdn_time_limit or DUALPLACE_PDN_TIME_LIMIT gives it longer"]
      }
    }
    fconfigure $pipe -blocking 1
    catch {close $pipe}
    list log $log
  }

  # Runs the task, survey or trial. The answer has what the task found, the "log", and a "failure" if pdngen did not
  # pass. It has "hopeless" if another run is not worth the time.
  proc run {task steps scratch} {
    try {
      set pipe [start $task $steps $scratch]
    } on error message {
      return [list log "" failure "cannot start a second OpenROAD: $message" hopeless 1]
    }
    set answer [watch $pipe {*}[limits $steps]]
    if {[dict exists $answer failure]} {
      return $answer
    }
    set log [dict get $answer log]
    if {![file exists [file join $scratch answer]]} {
      return [list log $log failure "the second OpenROAD died: [last_words $log]"]
    }
    set answer [dict replace [slurp [file join $scratch answer]] log $log]
    # The error of an OpenROAD command is only its number, and a script that exits has printed its own.
    if {[dict exists $answer failure]} {
      if {[regexp -line {^\[ERROR [A-Z]+-\d+\].*} $log error]} {
        dict set answer failure $error
      } elseif {[dict get $answer failure] eq "exit"} {
        dict set answer failure "a script ended it: [last_words $log]"
      }
    }
    return $answer
  }

  proc last_words {log} {
    string range [lindex [split [string trim $log] \n] end] 0 300
  }
}
