# The hook for SiliconCompiler:
#   MacroPlacementTask.find_task(project).add_openroad_mplconstraints("/path/to/openroad/siliconcompiler.tcl")

source [file join [file dirname [info script]] hook.tcl]

namespace eval ::dualplace::siliconcompiler {
  namespace path {::dualplace ::dualplace::hook}

  # The scripts of the tapcell and power grid tasks, as far as they exist on this machine.
  proc later_scripts {} {
    set scripts [::sc_cfg_get library [::sc_cfg_get asic mainlib] tool openroad tapcells]
    foreach {library fileset} [power_grid_filesets] {
      foreach found [::sc_get_filesets -library $library -filesets $fileset] {
        lappend scripts {*}[::sc_cfg_get_fileset {*}$found tcl]
      }
    }
    lmap script $scripts {expr {[file isfile $script] ? $script : [continue]}}
  }

  # The power grid task's own choice, or else its default: those of the libraries.
  proc power_grid_filesets {} {
    set key {tool openroad task power_grid var pdn_fileset}
    if {[::sc_cfg_exists {*}$key] && [llength [::sc_cfg_get {*}$key]]} {
      return [concat {*}[::sc_cfg_get {*}$key]]
    }
    set filesets {}
    foreach library [::sc_cfg_get asic asiclib] {
      set key [list library $library tool openroad power_grid_fileset]
      if {[::sc_cfg_exists {*}$key]} {
        foreach fileset [::sc_cfg_get {*}$key] {
          lappend filesets $library $fileset
        }
      }
    }
    return $filesets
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
      {*}[reports [file join reports dualplace]]] [calls_of [later_scripts]]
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
