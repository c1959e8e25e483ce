# What the hooks of the flows have in common.

source [file join [file dirname [info script]] dualplace.tcl]

namespace eval ::dualplace::hook {
  namespace path ::dualplace

  proc has_unfixed_macros {} {
    expr {0 in [lmap inst [macros] {$inst isFixed}]}
  }

  proc channel_rule {grid} {
    set rule [channels::rule $grid]
    if {[dict exists $grid steps grid] && ![dict get $grid failed] && ![dict exists $rule -min_channel]
        && [from_env -min_channel] eq ""} {
      warn "found no vertical straps in the power grid; set DUALPLACE_MIN_CHANNEL if pdngen stops with PDN-0179"
    }
    return $rule
  }

  # Places with the flow's options and the channel rule, which the user's DUALPLACE_ variables override. While there
  # is no room, it gives up the dispensable ones in turn: they are our precautions, which the flow never asked for.
  proc place_with {options steps flow {dispensable -min_channel}} {
    binary_path
    dict set flow grid [channels::survey [limited $steps {}]]
    set options [with_defaults {} [concat $options [channel_rule [dict get $flow grid]]]]
    set without {
      -halo {with narrower halos}
      -min_channel {without the channel rule, so narrow gaps may lose their rows}
    }
    foreach option $dispensable {
      if {![dict exists $options $option]} {
        continue
      }
      try {
        return [place $options $flow]
      } trap {DUALPLACE ILLEGAL} message {
        puts $message
        warn "trying again [dict get $without $option]"
        dict unset options $option
      }
    }
    place $options $flow
  }

  # For flows that go on to rtl_macro_placer, which gets its turn if we find no room: a floorplan that passed before
  # must still pass. It would ignore any rules that the user gave to us alone, so with those the failure stands.
  # Returns whether we placed the macros.
  proc place_or_defer {options steps {flow {}}} {
    # As in rtl_macro_placer, a macro's own hard halo can only widen the flow's.
    if {[from_env -halo] eq ""} {
      dict set flow least_halo [lrange [concat [dict get $options -halo] [dict get $options -halo]] 0 1]
    }
    try {
      place_with $options $steps $flow
      return true
    } trap {DUALPLACE ILLEGAL} {message details} {
      foreach option {-config -halo -halo_sides -fence -unfix -pin_clearance -min_channel -style -keep} {
        if {[from_env $option] ne ""} {
          return -options $details $message
        }
      }
      puts $message
      warn "no placement was made; leaving the macros to rtl_macro_placer"
      return false
    }
  }

  # The option for a fence. As in rtl_macro_placer, a box with no area means none.
  proc fence {box} {
    lassign [lmap side [lrange [concat $box 0 0 0 0] 0 3] {expr {$side eq "" ? 0 : $side}}] x0 y0 x1 y1
    if {$x0 == $x1 || $y0 == $y1} {
      return {}
    }
    list -fence [list $x0 $y0 $x1 $y1]
  }

  proc reports {stem} {
    file mkdir [file dirname $stem]
    list -report $stem.html -json $stem.json -tcl $stem.tcl
  }
}
