# Tells the binary which tracks the router will have.

namespace eval ::dualplace::routing {
  namespace path ::dualplace

  proc layers {} {
    lmap layer [[ord::get_db_tech] getLayers] {expr {[$layer getRoutingLevel] > 0 ? $layer : [continue]}}
  }

  # The range of set_routing_layers, for signals and clocks together, or "" if none was set.
  proc loaded_range {} {
    set block [ord::get_db_block]
    if {[$block getMaxRoutingLayer] < 1} {
      return ""
    }
    set levels [lmap end {MinRoutingLayer MaxRoutingLayer MinLayerForClock MaxLayerForClock} {
      expr {[$block get$end] > 0 ? [$block get$end] : [continue]}
    }]
    join [lmap end {min max} {[[ord::get_db_tech] findRoutingLayer [tcl::mathfunc::$end {*}$levels]] getName}] -
  }

  # A layer that was never adjusted reads 0.
  proc loaded_adjustments {} {
    concat {*}[lmap layer [layers] {
      expr {[$layer getLayerAdjustment] > 0 ? [list [$layer getName] [$layer getLayerAdjustment]] : [continue]}
    }]
  }

  # The share of each layer's tracks that the grid's straps take with their spacing, but for those of -strap, which the
  # binary counts itself.
  proc strap_shares {grid counted} {
    set shares {}
    set counted [lmap strap $counted {join [lrange [split $strap :] 0 3] :}]
    foreach strap [dict get $grid straps] {
      lassign $strap name - centre pitch width
      if {"$name:[microns $centre]:[microns $pitch]:[microns $width]" ni $counted} {
        set taken [expr {$width + 2 * [channels::spacing [[ord::get_db_tech] findLayer $name] $width]}]
        dict set shares $name [expr {min(1, [value_or $shares $name 0] + double($taken) / $pitch)}]
      }
    }
    return $shares
  }

  # A flow that sets up its router only later gives its "route_layers", and its "adjustments" by layer.
  proc options {given flow} {
    set options {}
    if {[set range [value_or $flow route_layers [loaded_range]]] ne ""} {
      dict set options -route_layers $range
    }
    set straps [strap_shares [dict get $flow grid] [setting $given -strap]]
    dict for {layer share} [value_or $flow adjustments [loaded_adjustments]] {
      set left [expr {(1 - min($share, 1)) * (1 - [value_or $straps $layer 0])}]
      dict lappend options -layer_adjustment $layer:[format %.4g [expr {1 - $left}]]
    }
    return $options
  }
}
