# Removes the rows that pdngen cannot power. Which these are depends on the order of its repairs, so pdngen itself is
# asked: a second OpenROAD cuts the rows of a copy of the design and builds the grid, until every rail is fed.

namespace eval ::dualplace::power {
  namespace path ::dualplace

  variable most_trials 20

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
    foreach inst [expr {[llength $boxes] ? [[ord::get_db_block] getInsts] : {}}] {
      if {[$inst isFixed] && [[$inst getMaster] isCore]} {
        set cell [corners [$inst getBBox]]
        set boxes [lmap box $boxes {expr {[overlap $box $cell] ? [continue] : $box}}]
      }
    }
    return $boxes
  }

  # Why a trial left some rail without power, or "" if it left none.
  proc trouble {answer} {
    if {[llength [set rails [boxes [dict get $answer log] FLOATING]]]} {
      return "the rail at ([join [lmap length [lrange [lindex $rails 0] 0 1] {microns $length}] {, }]) has no way up to the top straps"
    }
    value_or $answer failure ""
  }

  # Starts from the holes that the rows have, and returns those that they end with. If some rail stays unpowered, it
  # warns and keeps only holes with which pdngen passed: the flow's own run may take steps that ours did not.
  proc remove_unpowered_rows {steps holes scratch quiet} {
    variable most_trials
    set say [expr {$quiet ? "list" : "puts"}]
    set kept $holes
    lassign {0 0} area kept_area
    for {set count 1} {$count <= $most_trials} {incr count} {
      $say "Trying pdngen on a copy of the design (trial $count)."
      flush stdout
      set answer [second::run trial $steps $scratch]
      if {![dict exists $answer failure]} {
        lassign [list $holes $area] kept kept_area
      }
      set lost [without_fixed_cells [unpowered [dict get $answer log] [[ord::get_db_block] getDbUnitsPerMicron]]]
      if {![llength $lost] || [dict exists $answer hopeless]} {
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
    if {[trouble $answer] eq ""} {
      $say "pdngen powers every row."
    } else {
      warn "the power grid failed on a copy of the design, and may fail in the flow too: [trouble $answer]"
    }
    return $kept
  }
}
