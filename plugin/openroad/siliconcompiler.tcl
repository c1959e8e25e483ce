# The hook for SiliconCompiler:
#   MacroPlacementTask.find_task(project).add_openroad_mplconstraints("/path/to/openroad/siliconcompiler.tcl")

source [file join [file dirname [info script]] hook.tcl]
source [file join [file dirname [info script]] manifest.tcl]

namespace eval ::dualplace::siliconcompiler {
  namespace path {::dualplace ::dualplace::hook}

  # The power grid task's own choice, or else its default: those of the libraries. Only those on this machine count.
  proc grid_scripts {} {
    set filesets [concat {*}[manifest::task_variable power_grid pdn_fileset]]
    if {![llength $filesets]} {
      foreach library [::sc_cfg_get asic asiclib] {
        foreach fileset [manifest::get library $library tool openroad power_grid_fileset] {
          lappend filesets $library $fileset
        }
      }
    }
    set scripts {}
    foreach {library fileset} $filesets {
      foreach found [::sc_get_filesets -library $library -filesets $fileset] {
        foreach script [::sc_cfg_get_fileset {*}$found tcl] {
          if {[file isfile $script] && $script ni $scripts} {
            lappend scripts $script
          }
        }
      }
    }
    return $scripts
  }

  # The boxes around fixed IO pins that the power grid task closes to its straps.
  proc pin_keepouts {} {
    set pitches [manifest::task_variable power_grid fixed_pin_keepout]
    if {$pitches eq "" || $pitches <= 0} {
      return {}
    }
    set pins [concat {*}[lmap port [[ord::get_db_block] getBTerms] {$port getBPins}]]
    set boxes [concat {*}[lmap pin $pins {expr {[$pin getPlacementStatus] in {FIRM LOCKED} ? [$pin getBoxes] : {}}}]]
    lmap box $boxes {
      if {[set layer [$box getTechLayer]] eq "NULL"} {
        continue
      }
      list [$layer getName] {*}[lmap side [corners $box] sign {-1 -1 1 1} {microns [expr {$side + $sign * $pitches * [$layer getPitch]}]}]
    }
  }

  # Makes the procs of the manifest answer as they would in a task.
  proc as_task {task} {
    if {[llength [set node [manifest::node $task]]]} {
      return "[list dict set ::sc_cfg arg step [lindex $node 0]]\n[list dict set ::sc_cfg arg index [lindex $node 1]]"
    }
  }

  # A flow that builds no power grid has no steps to rehearse.
  proc steps {} {
    if {[string is false -strict [manifest::task_variable power_grid pdn_enable]]
        || [::sc_cfg_exists flowgraph] && ![llength [manifest::node power_grid]] || ![llength [set scripts [grid_scripts]]]} {
      return {}
    }
    set taps [manifest::get library [::sc_cfg_get asic mainlib] tool openroad tapcells]
    set cut [expr {[file isfile $taps] ? [sourcing [list $taps]] : "cut_rows"}]
    set keepouts [lmap box [pin_keepouts] {list ::dualplace::obstruct {*}$box}]
    list \
      cut [join [list [as_task endcap_tapcell_insertion] global_connect $cut global_connect] \n] \
      grid [join [list [as_task power_grid] {*}$keepouts [sourcing $scripts]] \n]
  }

  # The task has set the layers' adjustments, but only the routing tasks set their range.
  proc router {} {
    set ends [lmap {end bound} {min minlayer max maxlayer} {
      lindex [concat [manifest::get tool openroad task global_route var grt_signal_${end}_layer] \
        [manifest::get asic $bound] [manifest::get library [manifest::get asic pdk] pdk $bound]] 0
    }]
    if {"" ni $ends} {
      list route_layers [join [lmap end $ends {::sc_get_layer_name $end}] -]
    }
  }

  # The first scenario that checks setup. The task has read the Liberty of them all.
  proc setup_scenario {} {
    dict for {name scenario} [manifest::get constraint timing scenario] {
      if {"setup" ni [value_or $scenario check {}]} {
        continue
      }
      set files {}
      foreach library [::sc_cfg_get asic asiclib] {
        set filesets [concat {*}[lmap corner [dict get $scenario libcorner] {
          manifest::get library $library asic libcornerfileset $corner [::sc_cfg_get asic delaymodel]
        }]]
        lappend files {*}[::sc_cfg_get_fileset $library $filesets liberty]
      }
      # An older OpenROAD has no modes.
      set mode ""
      if {[info exists ::sc_modes]} {
        set mode [expr {[value_or $scenario mode ""] in $::sc_modes ? [dict get $scenario mode] : $::sc_default_mode}]
      }
      return [list liberty $files scene $name mode $mode]
    }
  }

  proc main {} {
    # The task runs for designs without macros too, and then has no halo.
    if {![has_unfixed_macros] && [from_env -unfix] eq ""} {
      return
    }
    set block [ord::get_db_block]
    set earlier [$block getBlockages]
    place_or_defer [list \
      -halo [::sc_cfg_tool_task_get var macro_place_halo] \
      -halo_sides pins \
      -density [::sc_global_placement_density -exclude_padding] \
      -threads [ord::thread_count] \
      {*}[fence [::sc_cfg_tool_task_get var mpl_fence]] \
      {*}[reports [file join reports dualplace]]] [steps] [concat [router] [setup_scenario]]
    if {![::sc_cfg_tool_task_get var mpl_makeblockages]} {
      foreach blockage [$block getBlockages] {
        if {$blockage ni $earlier} {
          odb::dbBlockage_destroy $blockage
        }
      }
    }
  }

  main
}
