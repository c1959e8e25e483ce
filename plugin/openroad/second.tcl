# Starts a second OpenROAD, which runs the flow's later steps on a copy of the design, and ends it if it takes too long.
#
# The steps are a dictionary. "cut" is the Tcl that cuts the rows, "grid" the Tcl that defines the power grid, and
# "seconds" the user's time limit. Any may be missing.

namespace eval ::dualplace::second {
  namespace path ::dualplace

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

  # Returns all that the process prints, and the seconds after which it was ended, if it was.
  proc watch {pipe seconds more} {
    fconfigure $pipe -blocking 0
    set began [clock milliseconds]
    set log ""
    while {![eof $pipe]} {
      append log [set text [read $pipe]]
      if {$more > 0 && $text ne "" && [regexp -line {^BUILDING$} $log]} {
        lassign [list [expr {$seconds + $more}] 0] seconds more
      }
      if {[clock milliseconds] - $began > 1000 * $seconds} {
        catch {exec sh -c "kill -KILL [pid $pipe]"}
        close $pipe
        return [list $log $seconds]
      }
      if {$text eq ""} {
        after 10
      }
    }
    fconfigure $pipe -blocking 1
    catch {close $pipe}
    list $log
  }

  # Runs the task, survey or trial. The answer has what the task found, the "log", and a "failure" if pdngen did not
  # pass. It has "hopeless" if another run would end the same way, wherever the macros are.
  proc run {task steps scratch} {
    try {
      set pipe [start $task $steps $scratch]
    } on error message {
      return [list log "" failure "cannot start a second OpenROAD: $message" hopeless 1]
    }
    lassign [watch $pipe {*}[limits $steps]] log seconds
    if {$seconds ne ""} {
      return [list log $log failure "it was stopped after $seconds s; -pdn_time_limit or DUALPLACE_PDN_TIME_LIMIT gives it longer" hopeless 1]
    }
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
