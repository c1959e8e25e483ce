# The second OpenROAD's task after placement: one trial of the power grid. Its log is its answer.

namespace eval ::dualplace::trial {
  namespace path ::dualplace

  # The side of the squares by which wires are looked up, in microns.
  variable square 20

  proc root {name wire} {
    upvar 1 $name parent
    while {$parent($wire) != $wire} {
      set wire [set parent($wire) $parent($parent($wire))]
    }
    return $wire
  }

  # Returns a net's wires as {x0 y0 x1 y1 level type}, and its vias as {x y level} by their upper layer.
  proc shapes {net} {
    lassign {} wires vias
    foreach group [$net getSWires] {
      foreach shape [$group getWires] {
        if {[$shape isVia]} {
          if {[set via [$shape getBlockVia]] eq "NULL"} {
            set via [$shape getTechVia]
          }
          if {![info exists level($via)]} {
            set level($via) [[$via getTopLayer] getRoutingLevel]
          }
          lappend vias [list {*}[$shape getViaXY] $level($via)]
        } elseif {[set type [$shape getWireShapeType]] ne "DRCFILL"} {
          lappend wires [list {*}[corners $shape] [[$shape getTechLayer] getRoutingLevel] $type]
        }
      }
    }
    list $wires $vias
  }

  # The boxes of the rails from which no way leads up to the given level or to a ring. pdngen lets a lone strap go
  # without a connection above, and says nothing. A via that ends on a wire is taken to join all the net's wires
  # below it, which errs on the side of keeping rows.
  proc floating_rails {net top} {
    variable square
    set side [expr {$square * [[ord::get_db_block] getDbUnitsPerMicron]}]
    lassign [shapes $net] wires vias
    set count 0
    foreach wire $wires {
      lassign $wire x0 y0 x1 y1 level
      for {set i [expr {$x0 / $side}]} {$i <= $x1 / $side} {incr i} {
        for {set j [expr {$y0 / $side}]} {$j <= $y1 / $side} {incr j} {
          lappend near($i,$j) $count
        }
      }
      set has_wires($level) 1
      set parent($count) $count
      incr count
    }
    foreach via $vias {
      lassign $via x y upper
      set key [expr {$x / $side}],[expr {$y / $side}]
      if {![info exists has_wires($upper)] || ![info exists near($key)]} {
        continue
      }
      set joined [lmap index $near($key) {
        lassign [lindex $wires $index] x0 y0 x1 y1 level
        expr {$level <= $upper && $x0 <= $x && $x <= $x1 && $y0 <= $y && $y <= $y1 ? $index : [continue]}
      }]
      foreach index $joined {
        set parent([root parent $index]) [root parent [lindex $joined 0]]
      }
    }
    for {set index 0} {$index < $count} {incr index} {
      if {[lindex $wires $index 4] >= $top || [lindex $wires $index 5] eq "RING"} {
        set fed([root parent $index]) 1
      }
    }
    # A net with no way up at all is fed in a way that we do not know, such as through power switches.
    if {![array size fed]} {
      return {}
    }
    lmap index [lsearch -all -exact -index 5 $wires FOLLOWPIN] {
      expr {[info exists fed([root parent $index])] ? [continue] : [lrange [lindex $wires $index] 0 3]}
    }
  }

  proc prepare {} {}

  proc wants {calls} {
    return true
  }

  proc build {pdngen calls} {
    foreach row [[ord::get_db_block] getRows] {
      puts "ROW [corners [$row getBBox]]"
    }
    flush stdout
    {*}$pdngen
    foreach net [[ord::get_db_block] getNets] {
      if {[$net isSpecial]} {
        foreach rail [floating_rails $net [calls::top_level $calls]] {
          puts "FLOATING $rail"
        }
      }
    }
  }
}
