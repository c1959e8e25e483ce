# Questions about the calls that the flow's scripts made in the second OpenROAD. A call is a list of words.

namespace eval ::dualplace::calls {
  namespace path ::dualplace

  proc value_of {call option {default ""}} {
    set at [lsearch -exact $call $option]
    if {$at < 0 || [lindex $call $at+1] eq ""} {
      return $default
    }
    lindex $call $at+1
  }

  proc length_of {call option default} {
    set value [value_of $call $option]
    units [expr {[string is double -strict $value] && $value >= 0 ? $value : $default}]
  }

  proc named {calls args} {
    lmap call $calls {expr {[lindex $call 0] in $args ? $call : [continue]}}
  }

  # Returns the calls for the core's grids, and those for the macros' grids. Each names its grid.
  proc by_kind_of_grid {calls} {
    lassign {} core macros grid macro_grids
    foreach call [named $calls define_pdn_grid add_pdn_stripe add_pdn_ring add_pdn_connect] {
      if {[lindex $call 0] eq "define_pdn_grid"} {
        set grid [value_of $call -name]
        if {"-macro" in $call} {
          lappend macro_grids $grid
        }
      }
      lappend call -grid $grid
      lappend [expr {[value_of $call -grid] in $macro_grids ? "macros" : "core"}] $call
    }
    list $core $macros
  }

  # The layers of the core's straps that macros draw their power from, each with the layers that it is connected down to.
  # A macro grid with stripes of its own does not depend on them.
  proc feeding_layers {calls} {
    set macros [lindex [by_kind_of_grid $calls] 1]
    set striped [lmap call [named $macros add_pdn_stripe] {value_of $call -grid}]
    set layers {}
    foreach call [named $macros add_pdn_connect] {
      if {[value_of $call -grid] ni $striped} {
        dict lappend layers {*}[upper_first [value_of $call -layers]]
      }
    }
    return $layers
  }

  # pdngen takes two layers in either order.
  proc upper_first {layers} {
    lassign $layers first second
    expr {[level $first] > [level $second] ? [list $first $second] : [list $second $first]}
  }

  proc level {name} {
    set layer [[ord::get_db_tech] findLayer $name]
    expr {$layer eq "NULL" ? 0 : [$layer getRoutingLevel]}
  }

  # The routing level from which the core's grids are fed: that of their top straps, or the lowest of these.
  proc top_level {calls} {
    set tops {}
    foreach call [named [lindex [by_kind_of_grid $calls] 0] add_pdn_stripe] {
      dict lappend tops [value_of $call -grid] [level [value_of $call -layer]]
    }
    expr {[dict size $tops] ? [tcl::mathfunc::min {*}[lmap levels [dict values $tops] {tcl::mathfunc::max {*}$levels}]] : 0}
  }
}
