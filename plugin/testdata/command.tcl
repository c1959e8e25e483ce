# Scenarios for the command dualplace.

plugin dualplace.tcl

scenario odd_names_and_paths_stay_text {
  load_design
  set def "> placed \[1\] \$x.def"
  dualplace -halo {2 2} -density 0.6 -out $def
  agrees_with $def
  same [[[ord::get_db_block] findInst rom] getLocation] {16000 16000}
  same [glob -nocomplain -directory $::env(TMPDIR) *] {}
}

scenario cells_are_kept_out_of_the_halo_on_the_side_of_the_pins {
  load_design
  dualplace -halo {5 0 1 0}
  foreach inst [macros] {
    same [blocked_around $inst] [expr {[$inst getOrient] in {R0 MX} ? {10000 0 2000 0} : {2000 0 10000 0}}]
  }
}

scenario log_names_only_the_files_that_remain {
  load_design
  set ::printed {}
  trace add execution ::puts enter {apply {{call _} {lappend ::printed [lindex $call end]}}}
  dualplace -halo 2
  dualplace -halo 2 -unfix * -json summary.json -tcl replay.tcl
  same [lsearch -all -inline $::printed Wrote*] {{Wrote replay.tcl, summary.json}}
}

scenario second_call_changes_nothing {
  load_design
  dualplace -halo 2
  set first [state]
  dualplace -halo 2 -seed 5
  same [state] $first
}

scenario second_call_with_unfix_takes_its_own_halo {
  load_design
  dualplace -halo 4
  dualplace -halo 1 -unfix * -out placed.def
  agrees_with placed.def
  foreach inst [macros] {
    same [blocked_around $inst] {2000 2000 2000 2000}
  }
}

scenario placed_macros_move_again {
  load_design
  foreach inst [macros] {
    if {![$inst isFixed]} {
      $inst setLocation 100000 80000
      $inst setPlacementStatus PLACED
    }
  }
  dualplace -halo 1 -out placed.def
  agrees_with placed.def
}

scenario unfix_takes_names_as_the_database_spells_them {
  load_design
  dualplace -halo 1
  intercept
  dualplace -halo 1 -unfix {bank\[0\].u/ram $auto$[exit]} -unfix [list "open\{brace"]
  same [passed unfix] [list {bank[0].u/ram} {$auto$[exit]} "open\{brace"]
}

scenario no_room_is_an_error_that_leaves_the_design {
  load_design
  dualplace -halo 1
  set before [state]
  fails ILLEGAL "dualplace: *fit*" {dualplace -halo 20 -unfix *}
  same [state] $before
  same [glob -nocomplain -directory $::env(TMPDIR) *] {}
}

scenario mistakes_are_named_in_the_spelling_of_tcl {
  fails INPUT "*no design is loaded*" dualplace
  load_design
  set before [state]
  fails INPUT {*"-hallo" is not an option*} {dualplace -hallo 3}
  fails INPUT "*-halo needs a value" {dualplace -halo -quiet}
  fails INPUT "dualplace: -time_limit*soon*" {dualplace -time_limit soon}
  fails INPUT "*cannot read*absent.tcl*" {dualplace -pdn_tcl absent.tcl}
  same [state] $before
}

scenario crash_of_the_binary_is_an_error {
  load_design
  intercept {kill -9 $$}
  fails FAILED "*stopped by SIGKILL" dualplace
  intercept {exit 7}
  fails FAILED "*status 7" dualplace
}

scenario binary_that_exported_the_scripts_is_found {
  load_design
  exec $::env(DUALPLACE_BIN) plugin export "my plugins"
  uplevel #0 {source "my plugins/openroad/dualplace.tcl"}
  unset ::env(DUALPLACE_BIN)
  set ::env(PATH) [pwd]
  listen
  dualplace -halo 1 -out placed.def
  agrees_with placed.def
  never_warned *version*
  spill "my plugins/openroad/exporter.txt" "v1\n../removed"
  fails INPUT "*not on PATH*" dualplace
}

scenario binary_of_another_version_gets_one_warning {
  load_design
  exec $::env(DUALPLACE_BIN) plugin export plugins
  uplevel #0 {source plugins/openroad/dualplace.tcl}
  intercept {[ "$1" = --version ] && echo dualplace version v0.0.1 || exec "$REAL" "$@"}
  listen
  dualplace -halo 1
  dualplace -halo 1 -unfix *
  same [llength [lsearch -all $::warnings "*stand in is version v0.0.1, but*plugin export*plugins*"]] 1
}

scenario binary_is_found_on_path {
  load_design
  set folder [file dirname $::env(DUALPLACE_BIN)]
  set ::env(DUALPLACE_BIN) ./absent
  fails INPUT {*DUALPLACE_BIN is "./absent"*} dualplace
  unset ::env(DUALPLACE_BIN)
  set ::env(PATH) [pwd]
  fails INPUT "*not on PATH*" dualplace
  set ::env(PATH) $folder
  dualplace -halo 1 -out placed.def
  agrees_with placed.def
}

scenario every_option_of_the_binary_is_offered {
  set offered [lmap {option _ _} $::dualplace::options {::dualplace::flag $option}]
  set help [exec $::env(DUALPLACE_BIN) place --help]
  set known [lmap {_ flag} [regexp -all -inline -line {^ +(?:-\w, )?(--[a-z-]+) } $help] {set flag}]
  assert {"--halo" in $known}
  # The others name the design, which the command has loaded.
  set design {--lef --def --verilog --top --bookshelf --pl --outline --white-space}
  same [lmap flag $known {expr {$flag in [concat $offered $design --help] ? [continue] : $flag}}] {}
}

scenario edges_closed_to_pins_are_passed_on {
  load_design
  exclude_io_pin_region -region left:*
  exclude_io_pin_region -region top:10-30
  intercept
  set ::env(DUALPLACE_CLOSED_EDGE) right:0:5
  dualplace -halo 1
  same [passed closed-edge] {right:0:5 left top:10.0:30.0}
}

scenario pins_may_be_barred_from_every_edge {
  load_design
  foreach side {left right top bottom} {
    exclude_io_pin_region -region $side:*
  }
  dualplace -halo 1 -out placed.def
  agrees_with placed.def
}

scenario replay_needs_no_binary {
  load_design
  dualplace -halo 1 -unfix * -tcl first.tcl -out first.def
  dualplace -halo 3 -unfix *
  set ::env(DUALPLACE_BIN) ./absent
  source first.tcl
  agrees_with first.def
}

scenario replay_places_a_macro_that_is_fixed_no_longer {
  load_design
  dualplace -halo 1 -tcl first.tcl -out first.def
  set rom [[ord::get_db_block] findInst rom]
  $rom setPlacementStatus NONE
  $rom setLocation 0 0
  source first.tcl
  agrees_with first.def
}

scenario only_rows_within_a_channel_are_given_up {
  set rows "ROW 0 0 9000 2000\nROW 3000 2000 4000 4000\nROW 3000 8000 4000 10000\n"
  same [::dualplace::power::unpowered "${rows}Remaining channel (3.0000, 0.0000) - (4.0000, 6.1000) on m1" 1000] {{3000 2000 4000 4000}}
  same [::dualplace::power::unpowered "${rows}Remaining channel (5.0000, 0.0000) - (7.0000, 1.0000) on m2" 1000] {{5000 0 7000 2000}}
}

scenario pieces_of_a_row_stay_on_its_sites {
  same [::dualplace::rows::pieces {r 100 0 20 10 MX core} {{255 0 300} {100 0 125}}] {{r_part0 130 0 12 10 MX core}}
}
