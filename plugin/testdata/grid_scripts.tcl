# Scenarios for the scripts that the second OpenROAD runs.

plugin dualplace.tcl

# The small design's grid, after some Tcl and with another pitch for its upper straps.
proc grid_with {before {pitch 12}} {
  load_design
  intercept
  listen
  spill grid.tcl "$before\n[string map [list {-pitch 12} "-pitch $pitch"] [slurp [data grid.tcl]]]"
}

scenario channel_rule_comes_from_the_scripts {
  grid_with {}
  set ::env(ROW_MARGIN) 1.5
  dualplace -halo 0 -pdn_tcl grid.tcl -tapcell_tcl [data taps.tcl]
  same [passed row-margin] {{1.5 1.0}}
  # Two endcaps and two sites, less one database unit.
  same [passed max-empty-channel] 1.1995
  same [passed strap] {m3:5.0:12.0:0.8:VSS m3:11.0:12.0:0.8:VDD}
  assert {[passed min-channel] > 1.2 && [passed min-channel] < 20}
  dualplace -halo 0 -pdn_tcl grid.tcl -unfix * -min_channel 9
  same [list [passed min-channel] [passed row-margin]] {9 {{2.0 2.0}}}
}

scenario layers_of_a_connection_may_come_in_either_order {
  grid_with {}
  spill grid.tcl [string map {{{m2 m3}} {{m3 m2}}} [slurp grid.tcl]]
  dualplace -halo 2 -pdn_tcl grid.tcl
  same [passed strap] {m3:5.0:12.0:0.8:VSS m3:11.0:12.0:0.8:VDD}
}

scenario pitch_may_be_computed_from_the_design {
  grid_with {lassign [ord::get_core_area] left bottom right top} {[expr {($top - $bottom) / 5}]}
  dualplace -halo 2 -pdn_tcl grid.tcl
  same [passed strap] {m3:5.0:16.0:0.8:VSS m3:13.0:16.0:0.8:VDD}
}

scenario script_finds_what_the_session_has_defined {
  grid_with {source {near by.tcl}} {[chip::pitch $rows($tier)]}
  spill {near by.tcl} {set tier top}
  namespace eval ::chip {
    variable height 2
    proc pitch {rows {more 1}} {
      variable height
      expr {($rows + $more) * $height}
    }
  }
  set ::rows(top) 6
  dualplace -halo 2 -pdn_tcl grid.tcl
  same [passed strap] {m3:5.0:14.0:0.8:VSS m3:12.0:14.0:0.8:VDD}
}

scenario script_of_a_whole_step_writes_nothing_and_ends_nothing {
  grid_with {write_def witness}
  spill witness kept
  spill taps.tcl "cut_rows -halo_width_x 3\nwrite_db witness\nexit"
  spill grid.tcl "[slurp grid.tcl]\npdngen\nfile delete witness\nexit 1"
  dualplace -halo 3 -pdn_tcl grid.tcl -tapcell_tcl taps.tcl
  same [list [slurp witness] [passed row-margin] [llength [passed strap]]] [list kept\n {{3.0 2.0}} 2]
  never_warned "*power grid*"
}

scenario script_that_fails_is_named_and_the_macros_are_placed {
  grid_with {error "no such pad ring"}
  dualplace -halo 2 -pdn_tcl grid.tcl -out placed.def
  agrees_with placed.def
  warned "*empty core*no such pad ring"
}

scenario script_that_never_ends_is_stopped_once {
  grid_with {puts [set file [open runs a]] [pid]; close $file; while 1 {after 50}}
  dualplace -halo 2 -pdn_tcl grid.tcl -pdn_time_limit 3 -out placed.def
  agrees_with placed.def
  warned "*stopped after 3 s*-pdn_time_limit*"
  assert {![file exists runs] || [llength [slurp runs]] == 1}
  same [glob -nocomplain -directory $::env(TMPDIR) *] {}
  fails INPUT {*-pdn_time_limit*"soon"*} {dualplace -pdn_tcl grid.tcl -pdn_time_limit soon}
}

scenario straps_are_found_in_series {
  foreach {centres series} {
    {30}                    {30 1000}
    {10 110 210}            {10 100}
    {10 112 210 312 410}    {10 100}
    {10 30 110 130 210 230} {10 100 30 100}
    {10 110 310 410 510}    {10 100}
  } {
    same [::dualplace::channels::series $centres 4 1000] $series
  }
}
