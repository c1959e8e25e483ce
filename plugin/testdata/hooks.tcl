# Scenarios for the flows' hooks, each in the setting that its flow provides.

proc like_orfs {args} {
  load_design
  intercept
  array set ::env [list MACRO_PLACE_HALO {5 3} REPORTS_DIR reports ROW_MARGIN 1.5 PDN_TCL [data grid.tcl] \
    TAPCELL_TCL [data taps.tcl] RTLMP_FENCE_LX 0.0 RTLMP_FENCE_LY 0.0 RTLMP_FENCE_UX 0.0 RTLMP_FENCE_UY 0.0 {*}$args]
  proc ::place_density_with_lb_addon {} {return 0.55}
  proc ::rtl_macro_placer {args} {lappend ::stock_calls $args}
  set ::stock_calls {}
}

proc all_fixed {} {
  tcl::mathop::* {*}[lmap inst [macros] {$inst isFixed}]
}

scenario orfs_gives_halo_density_and_grid {
  like_orfs
  set globals [lsort [info globals]]
  plugin orfs.tcl
  assert {[all_fixed] && [file size reports/2_2_dualplace.html] > 0 && [passed min-channel] > 0}
  same [lmap flag {halo halo-sides density row-margin fence} {passed $flag}] {{{5 3}} pins 0.55 {{1.5 1.0}} {}}
  same [lsearch -all -inline -not -regexp [lsort [info globals]] {^(auto_|error)}] \
    [lsearch -all -inline -not -regexp $globals {^(auto_|error)}]
}

scenario orfs_foresees_the_density_that_the_macros_leave {
  like_orfs PLACE_DENSITY_LB_ADDON 0.2 CELL_PAD_IN_SITES_GLOBAL_PLACEMENT 0
  namespace eval ::gpl {}
  proc ::gpl::get_global_placement_uniform_density {args} {
    assert {[all_fixed]}
    return 0.3
  }
  intercept {echo "error: no room"; exit 1}
  set before [state]
  plugin orfs.tcl
  # The cells take 0.3 of 8000 less 600 square microns. The macros leave them 8000 - 4 * 25 * 33, so 0.472 is the least.
  same [list [passed density] [state]] [list 0.588 $before]
}

# The density that the hook passes if the cells take the given share of the core.
proc foreseen {share} {
  array set ::env {PLACE_DENSITY_LB_ADDON 0.2 CELL_PAD_IN_SITES_GLOBAL_PLACEMENT 0 PDN_TCL {}}
  namespace eval ::gpl {}
  proc ::gpl::get_global_placement_uniform_density {args} [list return $share]
  intercept {echo "error: enough"; exit 70}
  fails INTERNAL *enough {plugin orfs.tcl}
  passed density
}

scenario orfs_foresees_the_density_with_the_users_own_halo {
  like_orfs MACRO_PLACE_HALO {40 40}
  foreach ::env(DUALPLACE_HALO) {5,3 {5 3} 0,0,5,3 5,0,0,3} {
    same [foreseen 0.3] 0.588
  }
  set ::env(DUALPLACE_HALO) 08
  same [foreseen 0.3] 0.684
}

scenario orfs_density_leaves_out_a_macro_that_is_fixed_beside_the_core {
  like_orfs
  set rom [[ord::get_db_block] findInst rom]
  $rom setPlacementStatus NONE
  $rom setLocation 204000 16000
  $rom setPlacementStatus FIRM
  # The cells take 0.3 of 8000 square microns, and have 8000 - 3 * 25 * 33.
  same [foreseen 0.3] 0.558
}

scenario orfs_density_ends_at_one {
  like_orfs
  # Global placement answers 1 if there are no cells.
  same [list [foreseen 0.63] [foreseen 1.0]] {1.0 1}
  set ::env(MACRO_PLACE_HALO) {40 40}
  same [foreseen 0.01] 1
}

scenario orfs_runs_its_hooks_before_the_grid_script {
  spill pre.tcl {set pitch [twice 7]}
  spill grid.tcl [string map {{-pitch 12} {-pitch $pitch}} [slurp [data grid.tcl]]]
  proc ::twice {length} {expr {2 * $length}}
  like_orfs PRE_PDN_TCL pre.tcl PDN_TCL grid.tcl
  plugin orfs.tcl
  same [passed strap] {m3:5.0:14.0:0.8:VSS m3:12.0:14.0:0.8:VDD}
}

scenario orfs_arguments_of_the_stock_placer_replace_its_variables {
  like_orfs RTLMP_ARGS {-halo_width 2 -use_full_halo -fence_lx 40 -fence_ux 102 -fence_uy 82}
  plugin orfs.tcl
  same [lmap flag {halo halo-sides fence} {passed $flag}] {{{2 2}} all {{40 0.0 102 82}}}
}

scenario orfs_skips_the_stock_placer_once {
  like_orfs
  plugin orfs.tcl
  rtl_macro_placer first
  rtl_macro_placer second
  same $::stock_calls second
}

scenario orfs_fence_holds_the_macros {
  like_orfs RTLMP_FENCE_LX 40 RTLMP_FENCE_UX 102 RTLMP_FENCE_UY 82
  plugin orfs.tcl
  foreach inst [macros] {
    assert {[$inst getName] eq "rom" || [lindex [$inst getLocation] 0] >= 80000}
  }
}

scenario variables_override_the_flow {
  like_orfs DUALPLACE_HALO 1 DUALPLACE_HALO_SIDES all
  plugin orfs.tcl
  same [blocked_around [lindex [macros] 0]] {2000 2000 2000 2000}
}

scenario channel_rule_gives_way_if_there_is_no_room {
  like_orfs
  intercept {case "$*" in *--min-channel*) echo "error: no room"; exit 1;; esac; exec "$REAL" "$@"}
  plugin orfs.tcl
  assert {[all_fixed]}
}

scenario stock_placer_gets_its_turn_if_there_is_no_room {
  like_orfs MACRO_PLACE_HALO {90 90}
  set before [state]
  plugin orfs.tcl
  rtl_macro_placer called
  same [list $::stock_calls [state]] [list called $before]
}

scenario own_rules_are_never_left_to_the_stock_placer {
  like_orfs DUALPLACE_FENCE 50,50,60,60
  fails ILLEGAL * {plugin orfs.tcl}
}

scenario internal_error_is_not_left_to_the_stock_placer {
  like_orfs
  intercept {echo "error: internal error: odd"; exit 70}
  fails INTERNAL "*internal error: odd" {plugin orfs.tcl}
}

proc like_siliconcompiler {make_blockages args} {
  load_design
  intercept
  set ::env(ROW_MARGIN) 1.5
  file copy [data taps.tcl] {my taps.tcl}
  set ::schema [list \
    asic {mainlib cells asiclib cells} \
    library [list cells [list tool [list openroad [list tapcells {my taps.tcl} power_grid_fileset grid]]]] \
    var [list macro_place_halo {4 2} mpl_fence {} mpl_makeblockages $make_blockages]]
  foreach {key value} $args {
    dict set ::schema {*}$key $value
  }
  foreach {name verb} {sc_cfg_get get sc_cfg_tool_task_get get sc_cfg_exists exists} {
    interp alias {} ::$name {} dict $verb $::schema
  }
  proc ::sc_get_filesets {_ library _ fileset} {list [list $library $fileset]}
  proc ::sc_cfg_get_fileset {library fileset type} {list [data $fileset.$type]}
  proc ::sc_global_placement_density {args} {return 0.5}
}

scenario siliconcompiler_gives_halo_and_grid_and_wants_no_blockages {
  like_siliconcompiler false
  set own [odb::dbBlockage_create [ord::get_db_block] 4000 4000 6000 6000]
  plugin siliconcompiler.tcl
  assert {[all_fixed] && [passed min-channel] > 0}
  same [list [passed halo] [passed row-margin] [[ord::get_db_block] getBlockages]] [list {{4 2}} {{1.5 1.0}} $own]
}

scenario siliconcompiler_can_keep_the_blockages {
  like_siliconcompiler true
  plugin siliconcompiler.tcl
  assert {8000 in [blocked_around [lindex [macros] 0]]}
}

scenario siliconcompiler_with_no_power_grid_gets_no_channel_rule {
  like_siliconcompiler false {tool openroad task power_grid var pdn_enable} false
  plugin siliconcompiler.tcl
  assert {[all_fixed]}
  same [concat [passed min-channel] [passed strap]] {}
}

scenario siliconcompiler_may_turn_off_the_grid_for_its_step_alone {
  like_siliconcompiler false option {design top flow asic} {tool openroad task power_grid var pdn_enable} true \
    {flowgraph asic grid 0} {tool openroad task power_grid}
  file mkdir inputs
  spill inputs/top.pkg.json {{"var": {"pdn_enable": {"help": "a \"grid\" [or]: not", "switch": [], "notes": null,
    "node": {"grid": {"*": {"value": false}}, "default": {"default": {"value": true}}}}}}}
  plugin siliconcompiler.tcl
  same [concat [passed min-channel] [passed strap]] {}
}

scenario siliconcompiler_gives_its_layers_and_the_liberty_of_the_setup_corner {
  like_siliconcompiler false {asic pdk} kit {asic maxlayer} m3 {asic delaymodel} nldm {library kit pdk} {minlayer m2 maxlayer m9} \
    {constraint timing scenario} {early {check hold libcorner fast} late {check {setup power} libcorner slow}} \
    {library cells asic libcornerfileset} {fast {nldm absent} slow {nldm small}}
  proc ::sc_get_layer_name {name} {return $name}
  proc ::sc_cfg_get_fileset {library fileset type} {list [data $fileset.[string map {liberty lib} $type]]}
  define_corners early late
  read_liberty -corner late [data small.lib]
  read_sdc [data small.sdc]
  plugin siliconcompiler.tcl
  same [list [passed route-layers] [passed lib]] [list m2-m3 [list [data small.lib]]]
}

# The hook reads the design itself, so this one is saved by a process of its own.
proc like_librelane {args} {
  spill save.tcl [list apply {{lef def} {read_lef $lef; read_def $def; write_db in.odb}} [data small.lef] [data small.def]]
  if {[namespace exists ::mock]} {
    file copy [data small.def] in.odb
  } else {
    exec openroad -no_init -no_splash -exit save.tcl 2>@1
  }
  intercept
  spill env.tcl [list array set ::env [list CURRENT_ODB in.odb SAVE_ODB out.odb SAVE_DEF out.def STEP_DIR [pwd] \
    PDN_CFG [data grid.tcl] FP_MACRO_HORIZONTAL_HALO 2.0 FP_MACRO_VERTICAL_HALO 1.0 {*}$args]]
  set ::env(_TCL_ENV_IN) env.tcl
}

scenario librelane_gets_a_new_database {
  like_librelane FP_PRUNE_THRESHOLD 1.5 PL_TARGET_DENSITY_PCT 45.0 IO_EXCLUDE_PIN_REGION {left:* top:*-50}
  plugin librelane.tcl
  agrees_with out.def
  assert {[file size out.odb] > 0 && [string first {bank[0].u/ram} [slurp macros.yaml]] >= 0}
  same [lmap flag {halo density max-empty-channel closed-edge} {passed $flag}] {{{2.0 1.0}} 0.45 1.9995 {left top:0.0:50}}
}

scenario librelane_grid_script_finds_the_older_names {
  spill grid.tcl [string map {{-layer m3} {-layer $::env(FP_PDN_UPPER_LAYER)} {-pitch 12} {-pitch [expr {12 * $::env(DESIGN_IS_CORE)}]}} \
    [slurp [data grid.tcl]]]
  like_librelane PDN_CFG grid.tcl PDN_HORIZONTAL_LAYER m3 PDN_MULTILAYER 1
  plugin librelane.tcl
  same [passed strap] {m3:5.0:12.0:0.8:VSS m3:11.0:12.0:0.8:VDD}
}

scenario librelane_gives_the_setup_of_its_router {
  like_librelane RT_MIN_LAYER m2 RT_MAX_LAYER m3 RT_CLOCK_MIN_LAYER m3 GRT_ADJUSTMENT 0.3 GRT_LAYER_ADJUSTMENTS {0.99 0}
  plugin librelane.tcl
  same [list [passed route-layers] [passed layer-adjustment]] {m2-m3 {m1:0.99 m2:0.342 m3:0.3}}
}

scenario librelane_takes_pins_from_the_template {
  like_librelane FP_DEF_TEMPLATE [data small.def]
  plugin librelane.tcl
  same [passed pin-template] [list [data small.def]]
}

scenario librelane_halo_gives_way_if_there_is_no_room {
  like_librelane FP_MACRO_VERTICAL_HALO 30.0
  plugin librelane.tcl
  agrees_with out.def
}
