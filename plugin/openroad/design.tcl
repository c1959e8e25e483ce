# Writes the loaded design for the binary, and leaves it as it was.

namespace eval ::dualplace {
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

  # write_lef shifts the rectangles of a master that has an ORIGIN, though not its polygons, and states the ORIGIN too.
  # So it is shown no origins, and they are put into its text. Returns the files: it writes one for each library.
  proc write_libraries {scratch} {
    lassign {} origins statements
    foreach master [concat {*}[lmap library [[ord::get_db] getLibs] {$library getMasters}]] {
      if {[set origin [$master getOrigin]] ne {0 0}} {
        lappend origins $master $origin
        set head "\nMACRO [$master getName]\n"
        lappend statements $head "$head    ORIGIN [lmap length $origin {microns $length}] ;\n"
      }
    }
    try {
      foreach {master _} $origins {
        $master setOrigin 0 0
      }
      write_lef [file join $scratch library.lef]
    } finally {
      foreach {master origin} $origins {
        $master setOrigin {*}$origin
      }
    }
    set paths [lsort -dictionary [glob -directory $scratch library*.lef]]
    if {[llength $statements]} {
      foreach path $paths {
        spill $path [string map $statements [slurp $path [encoding system]]] [encoding system]
      }
    }
    return $paths
  }

  # Widens each hard halo to at least x and y. Returns the commands that undo this.
  proc widen_halos {x y} {
    lmap inst [macros] {
      if {[set halo [$inst getHalo]] eq "NULL" || [$halo isSoft]} {
        continue
      }
      set sides [corners $halo]
      $inst setHalo {*}[lmap side $sides least [list $x $y $x $y] {expr {max($side, [units $least])}}] 0
      list $inst setHalo {*}$sides 0
    }
  }

  # write_def keeps the units of the DEF that was read, and would round all that the database holds more finely.
  # A flow may add a "least_halo", and "obstructions" that it will make later, as {layer x0 y0 x1 y1} in microns.
  proc write_floorplan {path flow} {
    set block [ord::get_db_block]
    set undo [list [list $block setDefUnits [$block getDefUnits]]]
    try {
      $block setDefUnits [$block getDbUnitsPerMicron]
      if {[dict exists $flow least_halo]} {
        lappend undo {*}[widen_halos {*}[dict get $flow least_halo]]
      }
      foreach obstruction [value_or $flow obstructions {}] {
        lappend undo [list odb::dbObstruction_destroy [obstruct {*}$obstruction]]
      }
      write_def $path
    } finally {
      foreach command $undo {
        {*}$command
      }
    }
  }

  # Returns the flags that name the files.
  proc write_design {scratch flow} {
    set def [file join $scratch floorplan.def]
    write_floorplan $def $flow
    list {*}[lmap lef [write_libraries $scratch] {string cat --lef= $lef}] --def=$def
  }
}
