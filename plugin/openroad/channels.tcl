# Derives the channel rule from the scripts that will cut the rows and build the power grid.

namespace eval ::dualplace::channels {
  namespace path ::dualplace

  # Returns the calls of interest that a script would make, each as a list of words. The script runs in a safe
  # interpreter in which OpenROAD's commands do nothing, so it can change neither the design nor any file.
  proc calls_in {path} {
    variable calls {}
    if {![file isfile $path] || ![file readable $path]} {
      fail INPUT "cannot read the script \"$path\""
    }
    set child [interp create -safe]
    try {
      $child eval [list array set ::env [array get ::env]]
      $child eval {
        proc unknown args {}
        proc puts args {}
      }
      $child alias source [namespace which rehearse] $child
      $child alias file [namespace which inspect_file]
      foreach command {
        tapcell cut_rows add_global_connection global_connect set_voltage_domain define_power_switch_cell
        define_pdn_grid add_pdn_stripe add_pdn_ring add_pdn_connect
      } {
        $child alias $command [namespace which record] $command
      }
      # A loop may wait for an answer that OpenROAD would have given.
      $child limit time -seconds [expr {[clock seconds] + 10}]
      rehearse $child $path
    } finally {
      interp delete $child
    }
    return $calls
  }

  proc record {args} {
    variable calls
    lappend calls $args
    return
  }

  proc inspect_file {verb args} {
    if {$verb in {dirname exists extension join normalize rootname tail}} {
      file $verb {*}$args
    }
  }

  # Goes a command at a time, since those that query the design fail here and the rest still count.
  proc rehearse {child args} {
    set path [lindex $args end]
    set file [open $path]
    set lines [split [read $file] \n]
    close $file
    set outer [$child eval {info script}]
    $child eval [list info script $path]
    set command ""
    foreach line $lines {
      append command $line \n
      if {[info complete $command]} {
        catch {$child eval $command}
        set command ""
      }
    }
    $child eval [list info script $outer]
    return
  }

  proc value_of {call option {default ""}} {
    set at [lsearch -exact $call $option]
    if {$at < 0 || [lindex $call $at+1] eq ""} {
      return $default
    }
    lindex $call $at+1
  }

  proc length_of {call option default} {
    set value [value_of $call $option]
    expr {round([[ord::get_db_block] getDbUnitsPerMicron] * ([string is double -strict $value] ? $value : $default))}
  }

  proc named {calls args} {
    lmap call $calls {expr {[lindex $call 0] in $args ? $call : [continue]}}
  }

  # Returns the stripes and connections of the core's grids, and those of the macros' grids. Each names its grid.
  proc by_kind_of_grid {calls} {
    lassign {} core macros grid macro_grids
    foreach call [named $calls define_pdn_grid add_pdn_stripe add_pdn_connect] {
      if {[lindex $call 0] ne "define_pdn_grid"} {
        lappend call -grid $grid
        lappend [expr {[value_of $call -grid] in $macro_grids ? "macros" : "core"}] $call
        continue
      }
      set grid [value_of $call -name]
      if {"-macro" in $call} {
        lappend macro_grids $grid
      }
    }
    list $core $macros
  }

  # The stripes that feed the rails: the lowest vertical ones of the core's grids. Returns a layer and a width.
  proc lowest_straps {calls} {
    set lowest {}
    foreach call [named [lindex [by_kind_of_grid $calls] 0] add_pdn_stripe] {
      set layer [[ord::get_db_tech] findLayer [value_of $call -layer]]
      if {"-followpins" in $call || $layer eq "NULL"} {
        continue
      }
      if {[$layer getDirection] eq "VERTICAL"
          && (![llength $lowest] || [$layer getRoutingLevel] < [[lindex $lowest 0] getRoutingLevel])} {
        set lowest [list $layer [length_of $call -width 0]]
      }
    }
    return $lowest
  }

  # The core's straps that macros draw their power from, in the form of -strap: one for power and one for ground.
  # A macro grid with stripes of its own does not depend on them.
  proc feeding_straps {calls} {
    lassign [by_kind_of_grid $calls] core macros
    set striped [lmap call [named $macros add_pdn_stripe] {value_of $call -grid}]
    set layers [lmap call [named $macros add_pdn_connect] {
      expr {[value_of $call -grid] in $striped ? [continue] : [lindex [value_of $call -layers] 1]}
    }]
    set straps {}
    foreach call [named $core add_pdn_stripe] {
      set name [value_of $call -layer]
      set layer [[ord::get_db_tech] findLayer $name]
      set width [length_of $call -width 0]
      set pitch [length_of $call -pitch 0]
      if {$name ni $layers || $layer eq "NULL" || $width <= 0 || $pitch <= $width} {
        continue
      }
      set axis [expr {[$layer getDirection] eq "VERTICAL" ? "x" : "y"}]
      set first [expr {[[[ord::get_db_block] getCoreArea] ${axis}Min] + [length_of $call -offset 0]}]
      set spacing [length_of $call -spacing [microns [expr {$pitch / 2 - $width}]]]
      foreach centre [list $first [expr {$first + $width + $spacing}]] {
        lappend straps $name:[microns $centre]:[microns $pitch]:[microns $width]
      }
    }
    return $straps
  }

  proc site {dimension} {
    foreach row [[ord::get_db_block] getRows] {
      if {[[$row getSite] getClass] ne "PAD"} {
        return [[$row getSite] get$dimension]
      }
    }
    return 0
  }

  # cut_rows drops a piece of row that is narrower than two sites and the larger of two endcaps and -row_min_width.
  proc narrowest_row {cut site} {
    set least [length_of $cut -row_min_width 0]
    set endcap [[ord::get_db] findMaster [value_of $cut -endcap_master]]
    if {$endcap ne "NULL"} {
      set least [expr {max($least, 2 * [$endcap getWidth])}]
    }
    expr {(($least + $site - 1) / $site + 2) * $site}
  }

  # pdngen adds the straps that a strip lacks, narrowed to the layer's minimum width if need be, so a strip need not
  # span a pitch. The worst case has a regular strap of one net in the middle: the other net's must fit beside it,
  # on a track.
  proc narrowest_repairable {layer width} {
    set thin [$layer getMinWidth]
    expr {$width + 2 * ([spacing $layer $width] + $thin + [spacing $layer $thin]) + [$layer getPitch]}
  }

  proc spacing {layer width} {
    set length [[[ord::get_db_block] getCoreArea] dy]
    expr {max([$layer getSpacing $width $length], [$layer findTwSpacing $width $width $length])}
  }

  # Returns the options of the rule, or none if there are no rows.
  proc rule {calls} {
    set site [site Width]
    if {$site == 0} {
      return {}
    }
    set cut [lindex [named $calls tapcell cut_rows] 0]
    set rule [dict create \
      -row_margin [lmap axis {x y} {microns [length_of $cut -halo_width_$axis 2]}] \
      -max_empty_channel [microns [expr {[narrowest_row $cut $site] - 1}]]]
    set straps [lowest_straps $calls]
    if {[llength $straps]} {
      # Each end of a strip is rounded inward to a site. Where the channels beside two stacked macros meet, pdngen
      # repairs each on its own, and both repairs must fit side by side.
      dict set rule -min_channel [microns [expr {2 * ([narrowest_repairable {*}$straps] + 2 * $site)}]]
    }
    if {[llength [set feeding [feeding_straps $calls]]]} {
      dict set rule -strap $feeding
    }
    return $rule
  }
}
