# The options of the command `dualplace`, and the variables that stand for them.

namespace eval ::dualplace {
  # Name, value and help. All but the command's own become the flag of the same name.
  variable options {
    -halo              widths   {clear space around each macro: one number, {x y} or {left bottom right top}}
    -halo_sides        all|pins {pins keeps the halo only on sides with signal pins, as rtl_macro_placer does}
    -density           share    {the share of the free area that cells may fill, up to 1}
    -unfix             patterns {fixed macros to move; * frees them all}
    -may_overlap       patterns {instances, such as logos, that macros may overlap}
    -quarter_turns     {}       {also allow R90, R270, MXR90 and MYR90}
    -at_edge           {}       {draw the macros to the core's edge}
    -fence             box      {{x0 y0 x1 y1}, which holds every macro that moves}
    -pin_clearance     depth    {kept free in front of each placed IO pin}
    -pin_template      file     {a DEF whose pins give positions to the IO pins}
    -closed_edge       edges    {closed to IO pins, as in {left top:100:250}; adds to exclude_io_pin_region}
    -pdn_tcl           file     {the power grid script; avoids gaps too narrow for its straps, and removes rows that it cannot power}
    -tapcell_tcl       file     {the script that will cut the rows; goes with -pdn_tcl}
    -pdn_time_limit    seconds  {the longest that a run of those scripts may take, on a copy of the design}
    -min_channel       width    {the narrowest strip of rows that takes a strap; default: from -pdn_tcl}
    -max_empty_channel width    {the widest strip that keeps no row; default: from -tapcell_tcl}
    -row_margin        widths   {how far from a macro rows are cut; default: from -tapcell_tcl}
    -strap             straps   {layer:centre:pitch:width[:pin] of straps that should cross each macro; default: from -pdn_tcl}
    -route_layers      range    {the layers that wires may use, as in met1-met5; default: from set_routing_layers}
    -layer_adjustment  shares   {layer:share of tracks held back; default: from set_global_routing_layer_adjustment}
    -lib               files    {Liberty files; default: those that are loaded}
    -sdc               files    {timing constraints; default: those that are loaded}
    -wire_rc           ohm,fF   {of a micron of wire; default: from set_wire_rc}
    -no_timing         {}       {do not pass on the loaded Liberty, constraints and wire RC}
    -style             kind     {free, or banks for arrays of equal macros}
    -keep              file     {an earlier DEF, JSON, Tcl or LibreLane file; its macros stay where they were if they can}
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

  variable own_options {-pdn_tcl -tapcell_tcl -pdn_time_limit -no_timing}
  # Those that take a list, and give the flag once for each item.
  variable list_options {-unfix -may_overlap -closed_edge -strap -layer_adjustment -lib -sdc}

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

  # The value of an option, or else of its variable, or "".
  proc setting {given option} {
    value_or $given $option [from_env $option]
  }

  proc is_on {given option} {
    string is true -strict [setting $given $option]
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
    puts "The binary is \$DUALPLACE_BIN, else dualplace on PATH, else the one that exported this script.\n"
    foreach {option value help} $options {
      puts [format "  %-25s %s" "$option $value" $help]
    }
    puts "\nExample: dualplace -halo {10 10} -density 0.6 -report macros.html"
  }

  # Returns a dictionary by option. Unlike sta::parse_key_args it takes no abbreviations, which a new option could break.
  proc parse {words} {
    variable options
    variable list_options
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
      if {$option in {-lib -sdc} && [file exists $value]} {
        dict lappend given $option $value
      } elseif {$option in $list_options} {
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

  proc flag {option} {
    string cat - [string map {_ -} $option]
  }

  # Each value is joined to its flag, so that none can be taken for a redirection such as ">x".
  proc flags {given} {
    variable own_options
    variable list_options
    set flags {}
    dict for {option value} [dict remove $given {*}$own_options] {
      foreach item [expr {$option in $list_options ? $value : [list $value]}] {
        lappend flags [flag $option]=$item
      }
    }
    return $flags
  }
}
