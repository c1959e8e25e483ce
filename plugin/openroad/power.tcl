# Removes the rows that pdngen cannot power. Which these are depends on the order of its repairs, so pdngen itself is
# asked: a second OpenROAD cuts the rows of a copy of the design and builds the grid, until every rail is fed.

namespace eval ::dualplace::power {
  namespace path ::dualplace

  variable most_trials 20

  # The routing level from which the core's grids are fed: that of their top straps, or the lowest of these.
  proc top_level {calls} {
    set tops {}
    foreach call [channels::named [lindex [channels::by_kind_of_grid $calls] 0] add_pdn_stripe] {
      set layer [[ord::get_db_tech] findLayer [channels::value_of $call -layer]]
      if {$layer ne "NULL"} {
        dict lappend tops [channels::value_of $call -grid] [$layer getRoutingLevel]
      }
    }
    expr {[dict size $tops] ? [tcl::mathfunc::min {*}[lmap levels [dict values $tops] {tcl::mathfunc::max {*}$levels}]] : 0}
  }

  # Returns the log of one trial, or why it could not be made.
  proc try_grid {calls scratch} {
    set cuts [channels::named $calls tapcell cut_rows]
    set grid [lmap call $calls {expr {$call in $cuts ? [continue] : $call}}]
    set folder [pwd]
    catch {
      # OpenROAD cannot start a script whose path has brackets or spaces.
      cd $scratch
      write_db trial.odb
      set file [open start.tcl w]
      puts $file [list source [file join $::dualplace::home trial.tcl]]
      puts $file [list ::dualplace::trial::run trial.odb [expr {[llength $cuts] ? $cuts : "cut_rows"}] $grid [top_level $calls]]
      close $file
      exec [info nameofexecutable] -no_init -no_splash -exit start.tcl << "" 2>@1
    } log
    cd $folder
    return $log
  }

  # The boxes that a log gives after a word.
  proc boxes {log word} {
    lmap {- box} [regexp -all -inline -line "^$word (\[-\\d \]+)$" $log] {set box}
  }

  proc overlap {a b} {
    lassign $a ax0 ay0 ax1 ay1
    lassign $b bx0 by0 bx1 by1
    expr {$ax0 < $bx1 && $bx0 < $ax1 && $ay0 < $by1 && $by0 < $ay1}
  }

  # The boxes of the rows to give up for the channels and floating rails of a log. A rail is at least as long as its
  # rows, so the rows of an unpowered rail lie within the channel's width; longer ones that pass through it are powered.
  # A channel of straps may hold no whole row, and then the rows lose the part in it.
  proc unpowered {log units} {
    set rows [boxes $log ROW]
    set channels [boxes $log FLOATING]
    set corner {\(([-\d.]+), ([-\d.]+)\)}
    foreach {- x0 y0 x1 y1} [regexp -all -inline "Remaining channel $corner - $corner" $log] {
      lappend channels [lmap length [list $x0 $y0 $x1 $y1] {expr {round($length * $units)}}]
    }
    set lost {}
    foreach channel $channels {
      lassign $channel left - right
      lassign {} within clipped
      foreach row $rows {
        if {[overlap $row $channel]} {
          lassign $row from bottom to top
          lappend [expr {$from >= $left && $to <= $right ? "within" : "clipped"}] \
            [list [expr {max($from, $left)}] $bottom [expr {min($to, $right)}] $top]
        }
      }
      lappend lost {*}[expr {[llength $within] ? $within : $clipped}]
    }
    lsort -unique $lost
  }

  # A fixed cell needs the row that it stands on.
  proc without_fixed_cells {boxes} {
    foreach inst [[ord::get_db_block] getInsts] {
      if {[$inst isFixed] && [[$inst getMaster] isCore]} {
        set cell [lmap side {xMin yMin xMax yMax} {[$inst getBBox] $side}]
        set boxes [lmap box $boxes {expr {[overlap $box $cell] ? [continue] : $box}}]
      }
    }
    return $boxes
  }

  proc reason {log} {
    if {[llength [set rails [boxes $log FLOATING]]]} {
      return "the rail at ([join [lmap length [lrange [lindex $rails 0] 0 1] {microns $length}] {, }]) has no way up to the top straps"
    }
    expr {[regexp -line {^(?:\[ERROR|Error).*} $log error] ? $error : [string range [string trim $log] end-200 end]}
  }

  # Starts from the holes that the rows have, and returns those that they end with. If some rail stays unpowered, it
  # warns and keeps only holes with which pdngen passed: the flow's own run may know more than the calls that we read.
  proc remove_unpowered_rows {calls holes scratch quiet} {
    variable most_trials
    set say [expr {$quiet ? "list" : "puts"}]
    set kept $holes
    lassign {0 0} area kept_area
    for {set count 1} {$count <= $most_trials} {incr count} {
      $say "Trying pdngen on a copy of the design (trial $count)."
      flush stdout
      set log [try_grid $calls $scratch]
      if {[set built [regexp -line {^BUILT$} $log]]} {
        lassign [list $holes $area] kept kept_area
      }
      set lost [without_fixed_cells [unpowered $log [[ord::get_db_block] getDbUnitsPerMicron]]]
      if {![llength $lost]} {
        break
      }
      foreach box $lost {
        lassign $box x0 y0 x1 y1
        lappend holes [list $x0 $y0 $x1]
        incr area [expr {($x1 - $x0) * ($y1 - $y0)}]
      }
      rows::leave_out $holes
    }
    if {$holes ne $kept} {
      rows::leave_out $kept
    }
    if {$kept_area > 0} {
      set core [[ord::get_db_block] getCoreArea]
      $say [format "Removed %.1f um^2 of rows that pdngen cannot power, %.2f%% of the core." \
        [microns [microns $kept_area]] [expr {100.0 * $kept_area / [$core dx] / [$core dy]}]]
    }
    if {$built && ![llength [boxes $log FLOATING]]} {
      $say "pdngen powers every row."
    } else {
      warn "the power grid failed on a copy of the design, and may fail in the flow too: [reason $log]"
    }
    return $kept
  }
}
