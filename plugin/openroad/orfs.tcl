# The hook for OpenROAD-flow-scripts. In config.mk:
#   export MACRO_PLACEMENT_TCL = /path/to/openroad/orfs.tcl

source [file join [file dirname [info script]] hook.tcl]

# The flow sources this at global scope, and still needs its own variables there.
namespace eval ::dualplace::orfs {
  namespace path {::dualplace ::dualplace::hook}

  proc calls {} {
    calls_of [lsearch -all -inline -not -exact [lmap name {TAPCELL_TCL PDN_TCL} {env_or_empty $name}] ""]
  }

  proc options {} {
    list \
      -halo [lrange $::env(MACRO_PLACE_HALO) 0 1] \
      -halo_sides pins \
      -density [::place_density_with_lb_addon] \
      -threads [ord::thread_count] \
      {*}[fence [lmap side {LX LY UX UY} {env_or_empty RTLMP_FENCE_$side}]] \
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

  if {[place_or_defer [options] [calls]] && ![llength [info commands ::dualplace_saved_placer]]} {
    rename ::rtl_macro_placer ::dualplace_saved_placer
    interp alias {} ::rtl_macro_placer {} ::dualplace::orfs::skip_once
  }
}
