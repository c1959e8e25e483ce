# The script of the LibreLane step Dualplace.MacroPlacement.

source $::env(_TCL_ENV_IN)
source [file join [file dirname [info script]] hook.tcl]

namespace eval ::dualplace::librelane {
  namespace path {::dualplace ::dualplace::hook}

  proc margin {} {
    list $::env(FP_MACRO_HORIZONTAL_HALO) $::env(FP_MACRO_VERTICAL_HALO)
  }

  proc calls {} {
    set cut [list cut_rows -halo_width_x [lindex [margin] 0] -halo_width_y [lindex [margin] 1]]
    foreach {option name} {-row_min_width FP_PRUNE_THRESHOLD -endcap_master ENDCAP_CELL} {
      if {[env_or_empty $name] ne ""} {
        lappend cut $option [env_or_empty $name]
      }
    }
    # As in the power grid's own step, the script finds the nets' names, and each PDN_ variable under its older name too.
    set common [file join [env_or_empty SCRIPTS_DIR] openroad common]
    if {[file isfile [file join $common set_power_nets.tcl]]} {
      source [file join $common set_power_nets.tcl]
    }
    foreach name [array names ::env PDN_*] {
      set ::env(FP_$name) $::env($name)
    }
    set grid [env_or_empty PDN_CFG]
    if {$grid eq ""} {
      set grid [file join $common pdn_cfg.tcl]
    }
    list $cut {*}[channels::calls_in $grid]
  }

  proc options {} {
    # The row margin holds no cells anyway, so as a halo it costs them nothing.
    set options [list -halo [margin] \
      {*}[reports [file join $::env(STEP_DIR) dualplace]] \
      -librelane_macros [file join $::env(STEP_DIR) macros.yaml]]
    if {[set percent [env_or_empty PL_TARGET_DENSITY_PCT]] ne ""} {
      lappend options -density [expr {$percent / 100.0}]
    }
    if {[set template [env_or_empty FP_DEF_TEMPLATE]] ne ""} {
      lappend options -pin_template $template
    } elseif {[llength [set closed [closed_edges]]]} {
      lappend options -closed_edge $closed
    }
    return $options
  }

  # Turns left:* into left, and top:*-50 into top:0:50.
  proc closed_edges {} {
    set die [[ord::get_db_block] getDieArea]
    lmap region [env_or_empty IO_EXCLUDE_PIN_REGION] {
      if {[regexp {^(\w+):([^-]+)-([^-]+)$} $region -> side from to]} {
        set axis [expr {$side in {left right} ? "y" : "x"}]
        join [list $side [string map [list * [microns [$die ${axis}Min]]] $from] \
          [string map [list * [microns [$die ${axis}Max]]] $to]] :
      } else {
        lindex [split $region :] 0
      }
    }
  }

  proc main {} {
    read_db $::env(CURRENT_ODB)
    if {![has_unfixed_macros] && [from_env -unfix] eq ""} {
      puts "No macro is left to place."
      return
    }
    try {
      place_with [options] [calls] {-halo -min_channel}
    } trap DUALPLACE message {
      # LibreLane builds the step's error from lines of this form.
      foreach line [split $message \n] {
        puts "\[ERROR\] $line"
      }
      exit 1
    }
    write_db $::env(SAVE_ODB)
    write_def $::env(SAVE_DEF)
  }

  main
}
