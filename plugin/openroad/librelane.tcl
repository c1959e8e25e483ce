# The script of the LibreLane step Dualplace.MacroPlacement.

source $::env(_TCL_ENV_IN)
source [file join [file dirname [info script]] hook.tcl]

namespace eval ::dualplace::librelane {
  namespace path {::dualplace ::dualplace::hook}

  proc margin {} {
    list $::env(FP_MACRO_HORIZONTAL_HALO) $::env(FP_MACRO_VERTICAL_HALO)
  }

  # One of LibreLane's own scripts.
  proc common {name} {
    file join [env_or_empty SCRIPTS_DIR] openroad common $name.tcl
  }

  proc source_common {name} {
    if {[file isfile [common $name]]} {
      uplevel #0 [list source [common $name]]
    }
  }

  # LibreLane's procs exit on an error, and we can place without timing. Returns whether the script passed.
  proc attempt {script {loss "placing without timing, since the Liberty and constraints could not be used"}} {
    rename ::exit ::dualplace_saved_exit
    proc ::exit {args} {error "LibreLane could not read them; see above"}
    try {
      uplevel #0 $script
      return true
    } on error message {
      warn "$loss: $message"
      return false
    } finally {
      rename ::exit {}
      rename ::dualplace_saved_exit ::exit
    }
  }

  # Loads what LibreLane's own steps do. Returns the options that say whether there is timing.
  proc load_design {} {
    source_common io
    set timed [expr {[namespace which ::read_pnr_libs] ne "" && ![is_on {} -no_timing] && [attempt read_pnr_libs]}]
    read_db $::env(CURRENT_ODB)
    if {[namespace which ::set_global_vars] ne ""} {
      ::set_global_vars
    }
    if {$timed && [attempt read_current_sdc]} {
      attempt [list source [common set_rc]] "the wire's RC comes from the technology LEF, since LibreLane could not set its own"
      return {}
    }
    return {-no_timing true}
  }

  # Of several corners for placement and routing, the default one times the macros, or else the first.
  proc corner {} {
    set corners [lmap name [lsort -dictionary [array names ::env _LIB_CORNER_*]] {set ::env($name)}]
    if {[llength $corners]} {
      set files [lassign [lindex $corners [expr {max(0, [lsearch -exact -index 0 $corners [env_or_empty DEFAULT_CORNER]])}]] name]
      list scene $name liberty [concat $files [env_or_empty EXTRA_LIBS] [env_or_empty PAD_LIBS]]
    }
  }

  # As in the power grid's own step, the script finds the nets' names, and the PDN_ variables under their older names too.
  proc define_grid_variables {} {
    source_common set_power_nets
    foreach {old new} {
      DESIGN_IS_CORE PDN_MULTILAYER  PDN_ENABLE_MACROS_GRID PDN_CONNECT_MACROS_TO_GRID  PDN_RAILS_LAYER PDN_RAIL_LAYER
      PDN_UPPER_LAYER PDN_HORIZONTAL_LAYER  PDN_LOWER_LAYER PDN_VERTICAL_LAYER
    } {
      if {[info exists ::env($new)]} {
        set ::env($old) $::env($new)
      }
    }
    foreach name [array names ::env PDN_*] {
      set ::env(FP_$name) $::env($name)
    }
  }

  proc steps {} {
    set cut [list cut_rows -halo_width_x [lindex [margin] 0] -halo_width_y [lindex [margin] 1]]
    foreach {option name} {-row_min_width FP_PRUNE_THRESHOLD -endcap_master ENDCAP_CELL} {
      if {[env_or_empty $name] ne ""} {
        lappend cut $option [env_or_empty $name]
      }
    }
    define_grid_variables
    set grid [lmap obstruction [env_or_empty PDN_OBSTRUCTIONS] {list ::dualplace::obstruct {*}$obstruction}]
    lappend grid [sourcing [list [expr {[env_or_empty PDN_CFG] eq "" ? [common pdn_cfg] : $::env(PDN_CFG)}]]]
    if {[string is true -strict [env_or_empty PDN_SKIPTRIM]]} {
      lappend grid {pdngen -skip_trim}
    }
    list cut $cut grid [join $grid \n]
  }

  # What the router will be told. A layer's own adjustment replaces the general one, unless it is 0.
  proc router {} {
    set flow [list obstructions [env_or_empty ROUTING_OBSTRUCTIONS] adjustments {}]
    set ends [lmap name {RT_MIN_LAYER RT_MAX_LAYER RT_CLOCK_MIN_LAYER RT_CLOCK_MAX_LAYER} {env_or_empty $name}]
    set used {}
    foreach layer [routing::layers] share [env_or_empty GRT_LAYER_ADJUSTMENTS] {
      if {$layer eq ""} {
        break
      }
      if {[$layer getName] in $ends} {
        lappend used [$layer getName]
      }
      if {$share eq "" || $share == 0} {
        set share [env_or_empty GRT_ADJUSTMENT]
      }
      if {$share ne ""} {
        dict set flow adjustments [$layer getName] $share
      }
    }
    if {[llength $used]} {
      dict set flow route_layers [lindex $used 0]-[lindex $used end]
    }
    return $flow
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
    set timing [load_design]
    if {![has_unfixed_macros] && [from_env -unfix] eq ""} {
      puts "No macro is left to place."
      return
    }
    try {
      place_with [concat [options] $timing] [steps] [concat [router] [corner]] {-halo -min_channel}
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
