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

  proc options {} {
    lassign $::env(MACRO_PLACE_HALO) x y
    list \
      -halo [concat [argument -halo_width [argument -halo_height $x]] [argument -halo_height [argument -halo_width $y]]] \
      -halo_sides [expr {"-use_full_halo" in [env_or_empty RTLMP_ARGS] ? "all" : "pins"}] \
      -density [::place_density_with_lb_addon] \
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
