  set block [ord::get_db_block]
  if {$block eq "NULL"} {
    error "dualplace: no design is loaded"
  }
  # The database has the LEF's units, and the DEF that was placed may have had others.
  set scale [$block getDbUnitsPerMicron]

  # Nothing changes until every macro is found.
  set wanted {}
  set former {}
  set origins {}
  set halos {}
  foreach {name master move x y orient halo} $macros {
    set inst [$block findInst $name]
    if {$inst eq "NULL"} {
      error "dualplace: the design has no instance $name"
    }
    if {[[$inst getMaster] getName] ne $master} {
      error "dualplace: $name was placed as a $master, but is a [[$inst getMaster] getName]"
    }
    # A macro that was fixed beforehand may have been so by the script that this one replaces.
    if {$move || [$inst getPlacementStatus] ni {FIRM LOCKED COVER}} {
      if {$x * $scale % $units || $y * $scale % $units} {
        error "dualplace: $name was placed in $units units per micron, between two of the design's $scale"
      }
      lassign [list [expr {$x * $scale / $units}] [expr {$y * $scale / $units}]] x y
      dict set wanted $inst [list $x $y $orient LOCKED]
      dict set former $inst [list {*}[$inst getLocation] [$inst getOrient] [$inst getPlacementStatus]]
      dict set origins $inst [$inst getOrigin]
    }
    if {[tcl::mathop::+ {*}$halo] > 0} {
      dict set halos $inst [lmap side $halo {expr {$side * $scale / $units}}]
    }
  }

  # The database takes whole units, which place_macro's microns cannot always express.
  # A fixed instance refuses to move, and orienting one shifts its corner: hence the order.
  set put {{inst x y orient status} {
    $inst setPlacementStatus NONE
    $inst setOrient $orient
    $inst setLocation $x $y
    $inst setPlacementStatus $status
  }}
  try {
    dict for {inst place} $wanted {
      apply $put $inst {*}$place
      set found [list {*}[$inst getLocation] [$inst getOrient]]
      if {$found ne [lrange $place 0 2]} {
        error "[$inst getName] is at $found instead of [lrange $place 0 2]"
      }
    }
  } on error message {
    dict for {inst place} $former {
      catch {apply $put $inst {*}$place}
    }
    error "dualplace: $message"
  }

  # The corners of a box that goes along with a macro, from the macro's former origin and orientation.
  set follow {{box inst origin orient} {
    set turns {
      R0 {1 0 0 1} MY {-1 0 0 1} MX {1 0 0 -1} R180 {-1 0 0 -1}
      R90 {0 -1 1 0} MXR90 {0 1 1 0} MYR90 {0 -1 -1 0} R270 {0 1 -1 0}
    }
    lassign [concat $origin [dict get $turns $orient]] from_x from_y a b c d
    lassign [concat [$inst getOrigin] [dict get $turns [$inst getOrient]]] to_x to_y e f g h
    foreach end {Min Max} {
      lassign [list [expr {[$box x$end] - $from_x}] [expr {[$box y$end] - $from_y}]] x y
      lassign [list [expr {$a * $x + $c * $y}] [expr {$b * $x + $d * $y}]] x y
      lappend corners [expr {$to_x + $e * $x + $f * $y}] [expr {$to_y + $g * $x + $h * $y}]
    }
    return $corners
  }}

  # The database leaves behind the blockages that are tied to a macro. Soft ones are its halo, which is made anew below.
  set blocked {}
  foreach {kind blockages} [list dbBlockage [$block getBlockages] dbObstruction [$block getObstructions]] {
    foreach old $blockages {
      set inst [$old getInstance]
      if {![dict exists $wanted $inst]} {
        if {$kind eq "dbBlockage"} {
          dict set blocked $inst 1
        }
        continue
      }
      lassign [dict get $former $inst] - - orient status
      if {$kind eq "dbObstruction" || ![$old isSoft]} {
        if {$status in {NONE UNPLACED}} {
          continue
        }
        set corners [apply $follow [$old getBBox] $inst [dict get $origins $inst] $orient]
        if {$kind eq "dbBlockage"} {
          set new [odb::dbBlockage_create $block {*}$corners $inst]
          set traits {{} getMaxDensity setMaxDensity  isPushedDown {} setPushedDown}
        } else {
          set new [odb::dbObstruction_create $block [[$old getBBox] getTechLayer] {*}$corners $inst]
          set traits {
            isSlotObstruction {} setSlotObstruction  isFillObstruction {} setFillObstruction  isPushedDown {} setPushedDown
            isExceptPGNetsObstruction {} setExceptPGNetsObstruction
            hasMinSpacing getMinSpacing setMinSpacing  hasEffectiveWidth getEffectiveWidth setEffectiveWidth
          }
        }
        foreach {has get set} $traits {
          if {$has eq "" || [$old $has]} {
            $new $set {*}[expr {$get eq "" ? "" : [$old $get]}]
          }
        }
      }
      odb::${kind}_destroy $old
    }
  }

  # Soft blockages keep cells away from the pins. An instance's halo will not do, as the database sorts its sides so
  # that left <= right and bottom <= top. They surround the macro, since rtl_macro_placer would count the area of one
  # that covers it twice (MPL-0065).
  set die [$block getDieArea]
  dict for {inst halo} $halos {
    if {[dict exists $blocked $inst]} {
      continue
    }
    set order [dict get {
      R0 {0 1 2 3} MY {2 1 0 3} MX {0 3 2 1} R180 {2 3 0 1}
      R90 {3 0 1 2} MXR90 {1 0 3 2} MYR90 {3 2 1 0} R270 {1 2 3 0}
    } [$inst getOrient]]
    lassign [lmap side $order {lindex $halo $side}] left bottom right top
    lassign [lmap side {xMin yMin xMax yMax} {[$inst getBBox] $side}] x0 y0 x1 y1
    set west [expr {max($x0 - $left, [$die xMin])}]
    set south [expr {max($y0 - $bottom, [$die yMin])}]
    set east [expr {min($x1 + $right, [$die xMax])}]
    set north [expr {min($y1 + $top, [$die yMax])}]
    foreach {from_x from_y to_x to_y} [list \
      $west $south $x0 $north  $x1 $south $east $north  $x0 $south $x1 $y0  $x0 $y1 $x1 $north] {
      if {$from_x < $to_x && $from_y < $to_y} {
        [odb::dbBlockage_create $block $from_x $from_y $to_x $to_y $inst] setSoft
      }
    }
  }
