# Hands the loaded design to the binary, and runs it.

namespace eval ::dualplace {
  proc binary_path {} {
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
    fail INPUT "the binary is not on PATH; put it there, or set DUALPLACE_BIN to its path"
  }

  # The stretches of exclude_io_pin_region, which DEF cannot hold, in the form of -closed_edge.
  proc excluded_edges {} {
    set block [ord::get_db_block]
    set die [$block getDieArea]
    set edges {}
    set whole {}
    set regions [$block getBlockedRegionsForPins]
    for {set i 0} {$i < [$regions size]} {incr i} {
      set region [$regions get $i]
      if {[$region xMin] == [$region xMax]} {
        lassign {y x left right} along across low high
      } else {
        lassign {x y bottom top} along across low high
      }
      set side [expr {[$region ${across}Min] == [$die ${across}Min] ? $low : $high}]
      set from [$region ${along}Min]
      set to [$region ${along}Max]
      if {$from <= [$die ${along}Min] && $to >= [$die ${along}Max]} {
        dict set whole $side 1
      } elseif {$from < $to} {
        lappend edges $side:[microns $from]:[microns $to]
      }
    }
    # With every edge closed the pins are bound for the top layer, and no edge is better than another.
    if {[dict size $whole] == 4} {
      return {}
    }
    concat [dict keys $whole] $edges
  }

  proc make_scratch {} {
    close [file tempfile name dualplace]
    file mkdir $name.d
    file attributes $name.d -permissions 0700
    file delete $name
    return $name.d
  }

  # Returns the flags that name the files. write_lef writes a file for each library.
  proc write_design {scratch} {
    write_lef [file join $scratch library.lef]
    write_def [file join $scratch floorplan.def]
    set lefs [lsort -dictionary [glob -directory $scratch library*.lef]]
    list {*}[lmap lef $lefs {string cat --lef= $lef}] --def=[file join $scratch floorplan.def]
  }

  # Runs the binary and prints its lines as they come. Its error becomes ours.
  proc run {binary flags} {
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
      } else {
        puts $line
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
      fail [dict get {1 ILLEGAL 2 INPUT 0 FAILED} [expr {$status <= 2 ? $status : 0}]] [join $complaint \n]
    } trap CHILDKILLED {- details} {
      fail FAILED "$binary was stopped by [lindex [dict get $details -errorcode] 2]"
    }
  }
}
