# The second OpenROAD's task before placement: to build the core's grid with no macro in the way, and list its straps.

namespace eval ::dualplace::survey {
  namespace path ::dualplace

  # The scripts expect fixed macros. Any place will do.
  proc prepare {} {
    foreach inst [macros] {
      if {![$inst isFixed]} {
        $inst setLocation {*}[lrange [corners [[ord::get_db_block] getCoreArea]] 0 1]
        $inst setPlacementStatus FIRM
      }
    }
  }

  # Whether to carry out the last call. Rows stay whole, and macros get no grid.
  proc wants {calls} {
    set last [lindex $calls end]
    expr {[lindex $last 0] ni {tapcell cut_rows} && [llength [lindex [calls::by_kind_of_grid $calls] 1]]
      == [llength [lindex [calls::by_kind_of_grid [lrange $calls 0 end-1]] 1]]}
  }

  # Rows that were cut around fixed macros may leave strips at which pdngen stops.
  proc join_rows {} {
    dict for {y rows} [rows::by_height] {
      set by_site {}
      foreach row $rows {
        if {[[$row getSite] getClass] ne "PAD"} {
          dict lappend by_site [[$row getSite] getName] $row
        }
      }
      foreach pieces [dict values $by_site] {
        if {[llength $pieces] > 1} {
          set described [lsort -integer -index 1 [lmap row $pieces {rows::describe $row}]]
          lassign [lindex $described 0] name x - - step orient site
          lassign [lindex $described end] - last - count
          rows::replace $pieces [list [list $name $x $y [expr {($last - $x) / $step + $count}] $step $orient $site]]
        }
      }
    }
  }

  # A signal pin that is tied to a supply net needs no strap.
  proc pin_layers {term} {
    if {[$term getSigType] ni {POWER GROUND}} {
      return {}
    }
    set found {}
    foreach port [$term getMPins] {
      foreach shape [$port getGeometry] {
        if {[set layer [$shape getTechLayer]] ne "NULL"} {
          dict set found [list [$term getName] [$layer getName]] 1
        }
      }
    }
    dict keys $found
  }

  # Takes the macros away, and returns the supply nets that they were on, each with its pins as {name layer}.
  proc remove_macros {} {
    set nets {}
    foreach inst [macros] {
      foreach pin [$inst getITerms] {
        if {[set net [$pin getNet]] ne "NULL" && [$net getSigType] in {POWER GROUND}} {
          dict lappend nets [$net getName] {*}[pin_layers [$pin getMTerm]]
        }
      }
      $inst setPlacementStatus NONE
      $inst setLocation [expr {[[[ord::get_db_block] getDieArea] xMax] + [units 1000]}] 0
      $inst setPlacementStatus FIRM
    }
    dict map {net pins} $nets {lsort -unique $pins}
  }

  proc special_wiring {} {
    set wiring {}
    foreach net [[ord::get_db_block] getNets] {
      foreach group [$net getSWires] {
        dict set wiring $group [$net getName]
      }
    }
    return $wiring
  }

  # The answer has the centres of the "straps" by layer, net and width, and the "macro_nets".
  proc build {pdngen calls} {
    set macro_nets [remove_macros]
    join_rows
    set earlier [special_wiring]
    {*}$pdngen
    set straps {}
    dict for {group net} [dict remove [special_wiring] {*}[dict keys $earlier]] {
      foreach shape [$group getWires] {
        if {[$shape isVia] || [$shape getWireShapeType] ne "STRIPE"} {
          continue
        }
        lassign [corners $shape] x0 y0 x1 y1
        set layer [$shape getTechLayer]
        set vertical [expr {[$layer getDirection] eq "VERTICAL"}]
        if {$vertical == ($x1 - $x0 < $y1 - $y0)} {
          lassign [expr {$vertical ? [list $x0 $x1] : [list $y0 $y1]}] from to
          dict lappend straps [list [$layer getName] $net [expr {$to - $from}]] [expr {($from + $to) / 2}]
        }
      }
    }
    list straps $straps macro_nets $macro_nets
  }
}
