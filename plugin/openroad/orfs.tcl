# The hook for OpenROAD-flow-scripts. In config.mk:
#   export MACRO_PLACEMENT_TCL = /path/to/openroad/orfs.tcl

source [file join [file dirname [info script]] hook.tcl]

# The flow sources this at global scope, and still needs its own variables there.
namespace eval ::dualplace::orfs {
  namespace path {::dualplace ::dualplace::hook}

  proc scripts {args} {
    sourcing [lsearch -all -inline -not -exact [lmap name $args {env_or_empty $name}] ""]
  }

  proc steps {} {
    if {[env_or_empty PDN_TCL] eq ""} {
      return {}
    }
    set taps [expr {[env_or_empty TAPCELL_TCL] eq "" ? "cut_rows" : [scripts TAPCELL_TCL]}]
    list cut [join [list [scripts PRE_TAPCELL_TCL] $taps [scripts POST_TAPCELL_TCL]] \n] grid [scripts PRE_PDN_TCL PDN_TCL]
  }

  # RTLMP_ARGS replaces the arguments that the flow would make of its variables.
  proc argument {option otherwise} {
    calls::value_of [env_or_empty RTLMP_ARGS] $option $otherwise
  }

  # The share of the core that the cells take, as global placement counts them. It would count the macros that are not
  # fixed as well, so they wait outside the core.
  proc cell_share {unfixed} {
    set before [lmap inst $unfixed {list [$inst getLocation] [$inst getPlacementStatus]}]
    set padding $::env(CELL_PAD_IN_SITES_GLOBAL_PLACEMENT)
    try {
      foreach inst $unfixed {
        $inst setLocation {*}[lrange [corners [[ord::get_db_block] getDieArea]] 2 3]
        $inst setPlacementStatus LOCKED
      }
      gpl::get_global_placement_uniform_density -pad_left $padding -pad_right $padding
    } finally {
      foreach inst $unfixed was $before {
        $inst setPlacementStatus [lindex $was 1]
        $inst setLocation {*}[lindex $was 0]
      }
    }
  }

  proc shared_area {one other} {
    lassign [concat [corners $one] [corners $other]] x0 y0 x1 y1 u0 v0 u1 v1
    expr {double(max(0, min($x1, $u1) - max($x0, $u0))) * max(0, min($y1, $v1) - max($y0, $v0))}
  }

  # The density that global placement will use. With PLACE_DENSITY_LB_ADDON it follows from the room that the placed
  # macros leave, so the flow's figure for the unplaced design can be a tenth too high or too low.
  proc density {halo} {
    if {[set addon [env_or_empty PLACE_DENSITY_LB_ADDON]] eq ""} {
      return [::place_density_with_lb_addon]
    }
    # The user's own halo replaces the flow's.
    if {[llength [set own [regexp -all -inline {\d*\.?\d+} [from_env -halo]]]]} {
      set halo [lmap width $own {scan $width %f}]
    }
    lassign [lmap length [concat {*}[lrepeat 4 $halo]] {units $length}] left bottom right top
    set core [[ord::get_db_block] getCoreArea]
    set room [set open [expr {double([$core dx]) * [$core dy]}]]
    set unfixed {}
    foreach inst [macros] {
      lassign [list [[$inst getMaster] getWidth] [[$inst getMaster] getHeight]] width height
      # Neighbours share a halo, and sides without pins have none, so it counts once on each axis.
      set taken [expr {($width + max($left, $right)) * ($height + max($bottom, $top))}]
      if {[$inst isFixed]} {
        set inside [shared_area [$inst getBBox] $core]
        set open [expr {$open - $inside}]
        set room [expr {$room - $taken * $inside / max($width * $height, 1)}]
      } else {
        set room [expr {$room - $taken}]
        lappend unfixed $inst
      }
    }
    set least [expr {[cell_share $unfixed] * $open / max($room, 1)}]
    # The flow's own formula.
    expr {$least >= 1 || $room <= 0 ? 1 : [format %.3f [expr {min($least + (1 - $least) * $addon + 0.01, 1)}]]}
  }

  proc options {} {
    lassign $::env(MACRO_PLACE_HALO) x y
    set halo [concat [argument -halo_width [argument -halo_height $x]] [argument -halo_height [argument -halo_width $y]]]
    list \
      -halo $halo \
      -halo_sides [expr {"-use_full_halo" in [env_or_empty RTLMP_ARGS] ? "all" : "pins"}] \
      -density [density $halo] \
      -threads [ord::thread_count] \
      {*}[fence [lmap side {LX LY UX UY} {argument -fence_[string tolower $side] [env_or_empty RTLMP_FENCE_$side]}]] \
      {*}[reports [file join $::env(REPORTS_DIR) 2_2_dualplace]]
  }

  # Stands in for the flow's one call of rtl_macro_placer. Even with nothing to place, that would count the halos'
  # blockages as lost to the cells, and could find a well-filled core too small (MPL-0065).
  proc skip_once {args} {
    rename ::rtl_macro_placer {}
    rename ::dualplace_saved_placer ::rtl_macro_placer
    if {[has_unfixed_macros]} {
      tailcall ::rtl_macro_placer {*}$args
    }
    puts "dualplace has placed every macro; skipping rtl_macro_placer."
    return true
  }

  if {[place_or_defer [options] [steps]] && ![llength [info commands ::dualplace_saved_placer]]} {
    rename ::rtl_macro_placer ::dualplace_saved_placer
    interp alias {} ::rtl_macro_placer {} ::dualplace::orfs::skip_once
  }
}
