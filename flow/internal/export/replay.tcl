  set block [ord::get_db_block]
  if {$block eq "NULL"} {
    error "dualplace: no design is loaded"
  }
  # The database has the LEF's units, and the DEF that was placed may have had others.
  set scale [$block getDbUnitsPerMicron]

  # Nothing changes until every macro is found.
  set wanted {}
  set former {}
  set halos {}
  foreach {name master move x y orient halo} $macros {
    set inst [$block findInst $name]
    if {$inst eq "NULL"} {
      error "dualplace: the design has no instance $name"
    }
    if {[[$inst getMaster] getName] ne $master} {
      error "dualplace: $name was placed as a $master, but is a [[$inst getMaster] getName]"
    }
    if {$move} {
      if {$x * $scale % $units || $y * $scale % $units} {
        error "dualplace: $name was placed in $units units per micron, between two of the design's $scale"
      }
      lassign [list [expr {$x * $scale / $units}] [expr {$y * $scale / $units}]] x y
      dict set wanted $inst [list $x $y $orient LOCKED]
      dict set former $inst [list {*}[$inst getLocation] [$inst getOrient] [$inst getPlacementStatus]]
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

  # A blockage does not follow the macro that it is tied to.
  set blocked {}
  foreach blockage [$block getBlockages] {
    if {[dict exists $wanted [$blockage getInstance]]} {
      odb::dbBlockage_destroy $blockage
    } else {
      dict set blocked [$blockage getInstance] 1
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
