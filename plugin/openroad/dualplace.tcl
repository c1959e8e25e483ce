# Defines the OpenROAD command `dualplace`, which places the macros of the loaded design. Try `dualplace -help`.

source [file join [file dirname [info script]] channels.tcl]
source [file join [file dirname [info script]] rows.tcl]
source [file join [file dirname [info script]] power.tcl]

namespace eval ::dualplace {
  variable home [file dirname [file normalize [info script]]]

  # Name, value and help. All but -pdn_tcl and -tapcell_tcl become the flag of the same name.
  variable options {
    -halo              widths   {clear space around each macro: one number, {x y} or {left bottom right top}}
    -halo_sides        all|pins {pins keeps the halo only on sides with signal pins, as rtl_macro_placer does}
    -density           share    {the share of the free area that cells may fill, up to 1}
    -unfix             patterns {fixed macros to move; * frees them all}
    -quarter_turns     {}       {also allow R90, R270, MXR90 and MYR90}
    -at_edge           {}       {draw the macros to the core's edge}
    -fence             box      {{x0 y0 x1 y1}, which holds every macro that moves}
    -pin_clearance     depth    {kept free in front of each placed IO pin}
    -pin_template      file     {a DEF whose pins give positions to the IO pins}
    -closed_edge       edges    {closed to IO pins, as in {left top:100:250}; adds to exclude_io_pin_region}
    -pdn_tcl           file     {the power grid script; avoids gaps too narrow for its straps, and removes rows that it cannot power}
    -tapcell_tcl       file     {the script that will cut the rows; goes with -pdn_tcl}
    -min_channel       width    {the narrowest strip of rows that takes a strap; default: from -pdn_tcl}
    -max_empty_channel width    {the widest strip that keeps no row; default: from -tapcell_tcl}
    -row_margin        widths   {how far from a macro rows are cut; default: from -tapcell_tcl}
    -strap             straps   {layer:centre:pitch:width of straps that should cross each macro; default: from -pdn_tcl}
    -effort            level    {1 to 9: more time for shorter wires}
    -seed              number   {another seed gives another placement}
    -threads           count    {the most processors to use}
    -time_limit        seconds  {end the search with its best legal placement}
    -start             kind     {auto, given or random}
    -config            file     {a settings file}
    -out               file     {write the placed DEF}
    -json              file     {write a summary}
    -image             file     {write a picture, .png or .svg}
    -report            file     {write an HTML report}
    -tcl               file     {write a script that replays the placement without dualplace}
    -librelane_macros  file     {write the instances of LibreLane's MACROS}
    -librelane_cfg     file     {write LibreLane's placement file}
    -quiet             {}       {print only warnings and errors}
  }

  proc fail {kind message} {
    throw [list DUALPLACE $kind] "dualplace: $message"
  }

  proc warn {message} {
    puts "\[WARNING\] dualplace: $message"
  }

  proc env_or_empty {name} {
    if {[info exists ::env($name)]} {
      return [string trim $::env($name)]
    }
    return ""
  }

  # The value that the user gave an option through its DUALPLACE_ variable, or "".
  proc from_env {option} {
    env_or_empty DUALPLACE_[string toupper [string range $option 1 end]]
  }

  # Adds the defaults for which the user gave neither the option nor its variable.
  proc with_defaults {given defaults} {
    dict merge [dict filter $defaults script {option _} {expr {[from_env $option] eq ""}}] $given
  }

  proc synopsis {} {
    variable options
    join [lmap {option value _} $options {format {[%s]} [string trim "$option $value"]}]
  }

  proc print_help {} {
    variable options
    puts "Usage: dualplace \[options\]\n"
    puts "Places and locks the macros that are not fixed. Lengths are microns."
    puts "The binary is \$DUALPLACE_BIN, or else dualplace on PATH.\n"
    foreach {option value help} $options {
      puts [format "  %-25s %s" "$option $value" $help]
    }
    puts "\nExample: dualplace -halo {10 10} -density 0.6 -report macros.html"
  }

  # Returns a dictionary by option. Unlike sta::parse_key_args it takes no abbreviations, which a new option could break.
  proc parse {words} {
    variable options
    foreach {option value _} $options {
      set takes_value($option) [expr {$value ne ""}]
    }
    set given {}
    while {[llength $words]} {
      set words [lassign $words option]
      if {![info exists takes_value($option)]} {
        fail INPUT "\"$option\" is not an option; see dualplace -help"
      }
      set value true
      if {$takes_value($option)} {
        if {![llength $words] || [info exists takes_value([lindex $words 0])]} {
          fail INPUT "$option needs a value"
        }
        set words [lassign $words value]
      }
      if {$option in {-unfix -closed_edge -strap}} {
        dict lappend given $option {*}[items $value]
      } else {
        dict set given $option $value
      }
    }
    return $given
  }

  # Splits a list of patterns. These ignore backslashes, which a Tcl list would read as escapes.
  proc items {text} {
    set text [string map {\\ {}} $text]
    if {[string is list $text]} {
      return $text
    }
    regexp -all -inline {\S+} $text
  }

  proc binary_path {} {
    set name [env_or_empty DUALPLACE_BIN]
    set found [auto_execok [expr {$name eq "" ? "dualplace" : $name}]]
    if {[llength $found]} {
      return [file normalize [lindex $found 0]]
    }
    # Tcl remembers a miss, which would outlive a corrected PATH.
    array unset ::auto_execs
    if {$name ne ""} {
      fail INPUT "DUALPLACE_BIN is \"$name\", which is not a program"
    }
    fail INPUT "the binary is not on PATH; put it there, or set DUALPLACE_BIN to its path"
  }

  proc microns {length} {
    expr {double($length) / [[ord::get_db_block] getDbUnitsPerMicron]}
  }

  # The stretches of exclude_io_pin_region, which DEF cannot hold, in the form of -closed_edge.
  proc excluded_edges {} {
    set block [ord::get_db_block]
    set die [$block getDieArea]
    set edges {}
    set whole {}
    set regions [$block getBlockedRegionsForPins]
    for {set i 0} {$i < [$regions size]} {incr i} {
      set region [$regions get $i]
      if {[$region xMin] == [$region xMax]} {
        lassign {y x left right} along across low high
      } else {
        lassign {x y bottom top} along across low high
      }
      set side [expr {[$region ${across}Min] == [$die ${across}Min] ? $low : $high}]
      set from [$region ${along}Min]
      set to [$region ${along}Max]
      if {$from <= [$die ${along}Min] && $to >= [$die ${along}Max]} {
        dict set whole $side 1
      } elseif {$from < $to} {
        lappend edges $side:[microns $from]:[microns $to]
      }
    }
    # With every edge closed the pins are bound for the top layer, and no edge is better than another.
    if {[dict size $whole] == 4} {
      return {}
    }
    concat [dict keys $whole] $edges
  }

  proc make_scratch {} {
    close [file tempfile name dualplace]
    file mkdir $name.d
    file attributes $name.d -permissions 0700
    file delete $name
    return $name.d
  }

  # Returns the flags that name the files. write_lef writes a file for each library.
  proc write_design {scratch} {
    write_lef [file join $scratch library.lef]
    write_def [file join $scratch floorplan.def]
    set lefs [lsort -dictionary [glob -directory $scratch library*.lef]]
    list {*}[lmap lef $lefs {string cat --lef= $lef}] --def=[file join $scratch floorplan.def]
  }

  proc flag {option} {
    string cat - [string map {_ -} $option]
  }

  # Each value is joined to its flag, so that none can be taken for a redirection such as ">x".
  proc flags {given} {
    set flags {}
    dict for {option value} $given {
      foreach item [expr {$option in {-unfix -closed_edge -strap} ? $value : [list $value]}] {
        lappend flags [flag $option]=$item
      }
    }
    return $flags
  }

  # Runs the binary and prints its lines as they come. Its error becomes ours.
  proc run {binary flags} {
    variable options
    foreach {option _ _} $options {
      lappend spelling " [flag $option]" " $option"
    }
    set pipe [open |[list $binary place {*}$flags 2>@1] r]
    fconfigure $pipe -encoding utf-8
    set complaint {}
    while {[gets $pipe line] >= 0} {
      set line [string map $spelling $line]
      if {[llength $complaint] || [regexp {^error: (.*)} $line -> line]} {
        lappend complaint $line
      } elseif {[regexp {^warning: (.*)} $line -> warning]} {
        warn $warning
      } else {
        puts $line
      }
      flush stdout
    }
    try {
      close $pipe
    } trap CHILDSTATUS {- details} {
      set status [lindex [dict get $details -errorcode] 2]
      if {![llength $complaint]} {
        fail FAILED "$binary ended with status $status"
      }
      fail [dict get {1 ILLEGAL 2 INPUT 0 FAILED} [expr {$status <= 2 ? $status : 0}]] [join $complaint \n]
    } trap CHILDKILLED {- details} {
      fail FAILED "$binary was stopped by [lindex [dict get $details -errorcode] 2]"
    }
  }

  # The calls that the scripts of -pdn_tcl and -tapcell_tcl would make.
  proc later_calls {given} {
    if {[dict exists $given -tapcell_tcl] && ![dict exists $given -pdn_tcl] && ![dict exists $given -min_channel]} {
      fail INPUT "-tapcell_tcl needs -pdn_tcl or -min_channel"
    }
    concat {*}[lmap script [dict values [dict filter $given key -pdn_tcl -tapcell_tcl]] {channels::calls_in $script}]
  }

  proc macro_places {} {
    lmap inst [[ord::get_db_block] getInsts] {
      expr {[$inst isBlock] ? [list [$inst getLocation] [$inst getOrient]] : [continue]}
    }
  }

  # A min_channel of 0 turns off all our care for the power grid.
  proc wants_trial {given calls} {
    set width [dict get [dict merge [list -min_channel [from_env -min_channel]] $given] -min_channel]
    expr {$width != 0 && [llength [channels::named $calls add_pdn_stripe]] && [llength [info commands ::pdngen]]}
  }

  # Makes the script that replays the placement leave out the same rows.
  proc append_holes {script holes} {
    variable home
    set from [open [file join $home rows.tcl]]
    set to [open $script a]
    puts $to "\n[read $from]\n# The rows that pdngen cannot power."
    puts $to "::dualplace::rows::leave_out {\n  [join [lmap hole $holes {list $hole}] "\n  "]\n}"
    close $from
    close $to
  }

  # The script tests every macro before it moves one, verifies each location, and undoes its work on an error.
  proc apply_placement {script holes given calls scratch} {
    set before [macro_places]
    source $script
    if {[macro_places] ne $before} {
      rows::restore
      set holes {}
    }
    if {[wants_trial $given $calls]} {
      set quiet [expr {[dict exists $given -quiet] || [string is true -strict [from_env -quiet]]}]
      set holes [power::remove_unpowered_rows $calls $holes $scratch $quiet]
    }
    if {[llength $holes]} {
      append_holes $script $holes
    }
  }

  proc command {words} {
    set given [parse $words]
    if {[[ord::get_db] getChip] eq "NULL" || [ord::get_db_block] eq "NULL"} {
      fail INPUT "no design is loaded; read an .odb, or LEF and DEF, first"
    }
    set calls [later_calls $given]
    set options [dict remove $given -pdn_tcl -tapcell_tcl]
    if {[dict size $options] < [dict size $given]} {
      set options [with_defaults $options [channels::rule $calls]]
    }
    place $options $calls
  }

  # Places with the binary's options. The calls are those that will cut the rows and build the power grid.
  proc place {given calls} {
    set binary [binary_path]
    if {[llength [set excluded [excluded_edges]]]} {
      # The flag would hide the variable.
      set given [dict merge [list -closed_edge [items [from_env -closed_edge]]] $given]
      dict lappend given -closed_edge {*}$excluded
    }
    set scratch [make_scratch]
    set keep_scratch false
    try {
      foreach {option name} {-out placed.def -tcl placement.tcl} {
        if {![dict exists $given $option]} {
          set path [from_env $option]
          dict set given $option [expr {$path ne "" ? $path : [file join $scratch $name]}]
        }
      }
      # The binary sees whole rows, and the design keeps its holes until there is a new placement.
      set holes [rows::restore]
      try {
        set files [write_design $scratch]
      } finally {
        rows::leave_out $holes
      }
      run $binary [concat $files [flags $given]]
      apply_placement [file normalize [dict get $given -tcl]] $holes $given $calls $scratch
    } trap {DUALPLACE INPUT} {message details} {
      # A message that points into a file is of no use without it.
      set keep_scratch [expr {[string first $scratch $message] >= 0}]
      return -options $details $message
    } finally {
      if {!$keep_scratch} {
        file delete -force $scratch
      }
    }
    return
  }
}

proc ::dualplace {args} {
  if {"-help" in $args} {
    return [::dualplace::print_help]
  }
  try {
    ::dualplace::command $args
  } trap DUALPLACE {message details} {
    return -code error -errorcode [dict get $details -errorcode] $message
  }
}

if {[llength [info commands ::sta::define_cmd_args]]} {
  ::sta::define_cmd_args dualplace "[::dualplace::synopsis] \[-help\]"
}
