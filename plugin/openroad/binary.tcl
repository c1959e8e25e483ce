# Finds the binary, and runs it.

namespace eval ::dualplace {
  # The version and the path of the binary that exported these scripts, where known.
  proc exporter {} {
    variable home
    if {[file exists [set record [file join $home exporter.txt]]]} {
      split [slurp $record] \n
    }
  }

  proc binary_path {} {
    variable home
    set name [env_or_empty DUALPLACE_BIN]
    set found [auto_execok [expr {$name eq "" ? "dualplace" : $name}]]
    if {[llength $found]} {
      return [file normalize [lindex $found 0]]
    }
    # Tcl remembers a miss, which would outlive a corrected PATH.
    array unset ::auto_execs
    if {$name ne ""} {
      fail INPUT "DUALPLACE_BIN is \"$name\", which is not a program"
    }
    set path [file join $home [lindex [exporter] 1]]
    if {[file isfile $path] && [file executable $path]} {
      return [file normalize $path]
    }
    fail INPUT "the binary is not on PATH; put it there, or set DUALPLACE_BIN to its path"
  }

  # Warns once of a binary that these scripts did not come with. One that cannot run is left for the run to explain.
  proc check_version {binary} {
    variable home
    variable checked_binary
    set ours [lindex [exporter] 0]
    if {$ours eq "" || [info exists checked_binary] && $checked_binary eq $binary} {
      return
    }
    set checked_binary $binary
    if {![catch {exec $binary --version} answer] && [regexp {^dualplace version (.*)} $answer -> its] && $its ne $ours} {
      warn "$binary is version $its, but these scripts are of $ours; run: [list $binary plugin export [file dirname $home]]"
    }
  }

  proc make_scratch {} {
    close [file tempfile name dualplace]
    file mkdir $name.d
    file attributes $name.d -permissions 0700
    file delete $name
    return $name.d
  }

  # The binary's list of the files that it wrote, less those that will not outlast the command.
  proc lasting {paths scratch} {
    join [lmap path [split [string map {", " \n} $paths] \n] {
      expr {[string first $scratch $path] == 0 ? [continue] : $path}
    }] ", "
  }

  # Runs the binary and prints its lines as they come. Its error becomes ours.
  proc run {binary flags scratch} {
    variable options
    foreach {option _ _} $options {
      lappend spelling " [flag $option]" " $option"
    }
    set pipe [open |[list $binary place {*}$flags 2>@1] r]
    fconfigure $pipe -encoding utf-8
    set complaint {}
    while {[gets $pipe line] >= 0} {
      set line [string map $spelling $line]
      if {[llength $complaint] || [regexp {^error: (.*)} $line -> line]} {
        lappend complaint $line
      } elseif {[regexp {^warning: (.*)} $line -> warning]} {
        warn $warning
      } elseif {![regexp {^Wrote (.*)} $line -> paths]} {
        puts $line
      } elseif {[set paths [lasting $paths $scratch]] ne ""} {
        puts "Wrote $paths"
      }
      flush stdout
    }
    try {
      close $pipe
    } trap CHILDSTATUS {- details} {
      set status [lindex [dict get $details -errorcode] 2]
      if {![llength $complaint]} {
        fail FAILED "$binary ended with status $status"
      }
      fail [value_or {1 ILLEGAL 2 INPUT 70 INTERNAL} $status FAILED] [join $complaint \n]
    } trap CHILDKILLED {- details} {
      fail FAILED "$binary was stopped by [lindex [dict get $details -errorcode] 2]"
    }
  }

  # The user did not ask for the timing options, so a run that refuses its input with them is made again without.
  proc run_with_timing {binary files given timing scratch} {
    set plain [concat $files [flags $given]]
    set timed [concat $files [flags [with_defaults $given $timing]]]
    try {
      run $binary $timed $scratch
    } trap {DUALPLACE INPUT} {message details} {
      if {$timed eq $plain} {
        return -options $details $message
      }
      run $binary $plain $scratch
      warn "placed without timing, since the loaded Liberty and constraints could not be used: [regsub {^dualplace: } $message {}]"
    }
  }
}
