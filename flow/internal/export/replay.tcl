  set block [ord::get_db_block]
  if {$block eq "NULL"} {
    error "dualplace: no design is loaded"
  }
  if {[$block getDbUnitsPerMicron] != $units} {
    error "dualplace: the placement has $units units per micron, but the design has [$block getDbUnitsPerMicron]"
  }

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
      dict set wanted $inst [list $x $y $orient LOCKED]
      dict set former $inst [list {*}[$inst getLocation] [$inst getOrient] [$inst getPlacementStatus]]
    }
    if {[tcl::mathop::+ {*}$halo] > 0} {
      dict set halos $inst $halo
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

  # A soft halo keeps cells away from the pins, and unlike a hard one leaves the cutting of rows alone.
  set has_halos [llength [info commands ::odb::dbInst_setHalo]]
  dict for {inst halo} $halos {
    set own [$inst getHalo]
    if {$has_halos} {
      if {$own eq "NULL" || [$own isSoft]} {
        $inst setHalo {*}$halo 1
      }
    } elseif {![dict exists $blocked $inst]} {
      set order [dict get {
        R0 {0 1 2 3} MY {2 1 0 3} MX {0 3 2 1} R180 {2 3 0 1}
        R90 {3 0 1 2} MXR90 {1 0 3 2} MYR90 {3 2 1 0} R270 {1 2 3 0}
      } [$inst getOrient]]
      lassign [lmap side $order {lindex $halo $side}] left bottom right top
      set box [$inst getBBox]
      set die [$block getDieArea]
      set blockage [odb::dbBlockage_create $block \
        [expr {max([$box xMin] - $left, [$die xMin])}] [expr {max([$box yMin] - $bottom, [$die yMin])}] \
        [expr {min([$box xMax] + $right, [$die xMax])}] [expr {min([$box yMax] + $top, [$die yMax])}] $inst]
      $blockage setSoft
    }
  }
