# Derives the channel rule from the power grid that the flow's scripts build on the empty core.
#
# It was tried against pdngen on strips of random widths in one row of macros, many of them across a regular strap:
#
#   stock grid       min_channel   strips   widest that failed, um
#   nangate45         4.48          436      1.86
#   asap7             1.03          121      0.44
#   sky130hd         10.48          303      4.44
#   gf180, 9 track   15.68          493      7.02
#   ihp-sg13g2       32.56          416     13.05

namespace eval ::dualplace::channels {
  namespace path ::dualplace

  # Has the second OpenROAD run the steps. Returns their "calls", the "straps" as {layer net centre pitch width}, the
  # "macro_nets", and the "steps" for the trials, which have no grid if no trial could pass.
  proc survey {steps} {
    set answer {}
    if {[dict exists $steps cut] || [dict exists $steps grid]} {
      set scratch [make_scratch]
      try {
        set answer [second::run survey $steps $scratch]
      } finally {
        file delete -force $scratch
      }
    }
    if {[dict exists $answer failure]} {
      warn "the power grid failed on the empty core, so macros are placed without regard to its straps: [dict get $answer failure]"
    }
    set calls [value_or $answer calls {}]
    if {[dict exists $answer hopeless]} {
      dict unset steps grid
    } elseif {![dict exists $steps cut] && ![llength [calls::named $calls tapcell cut_rows]]} {
      dict set steps cut cut_rows
    }
    set straps {}
    dict for {kind centres} [value_or $answer straps {}] {
      lassign $kind name net width
      set layer [[ord::get_db_tech] findLayer $name]
      set extent [[[ord::get_db_block] getCoreArea] [expr {[$layer getDirection] eq "VERTICAL" ? "dx" : "dy"}]]
      foreach {centre pitch} [series [lsort -integer -unique $centres] [$layer getPitch] $extent] {
        lappend straps [list $name $net $centre $pitch $width]
      }
    }
    dict create steps $steps calls $calls straps [lsort -index 0 [lsort -integer -index 2 $straps]] \
      macro_nets [value_or $answer macro_nets {}] failed [dict exists $answer failure]
  }

  # Splits sorted centres into the fewest evenly spaced series, each a first centre and a pitch. Straps that were
  # snapped to tracks are uneven by up to a track. A lone strap has the core's extent for its pitch.
  proc series {centres track extent} {
    set count [llength $centres]
    if {$count == 1} {
      return [list $centres $extent]
    }
    for {set stride 1} {$stride == 1 || 2 * $stride <= $count} {incr stride} {
      set gaps [lmap from [lrange $centres 0 end-$stride] to [lrange $centres $stride end] {expr {$to - $from}}]
      if {[tcl::mathfunc::max {*}$gaps] - [tcl::mathfunc::min {*}$gaps] <= $track} {
        set pitch [expr {round(double([tcl::mathop::+ {*}$gaps]) / [llength $gaps])}]
        return [concat {*}[lmap first [lrange $centres 0 $stride-1] {list $first $pitch}]]
      }
    }
    # Some are missing, as under an obstruction, or were added as repairs: the usual gap is the pitch.
    set gaps [lmap from [lrange $centres 0 end-1] to [lrange $centres 1 end] {expr {$to - $from}}]
    set pitch [lindex [lsort -integer $gaps] [expr {([llength $gaps] - 1) / 2}]]
    list [lindex $centres [lsearch -exact $gaps $pitch]] $pitch
  }

  # The straps that feed the rails: the lowest vertical ones. Returns their layer and their greatest width.
  proc lowest_straps {grid} {
    set vertical [lmap strap [dict get $grid straps] {
      set layer [[ord::get_db_tech] findLayer [lindex $strap 0]]
      expr {[$layer getDirection] eq "VERTICAL" ? [list [$layer getRoutingLevel] $layer [lindex $strap 4]] : [continue]}
    }]
    lrange [lindex [lsort -integer -index 0 [lsort -integer -decreasing -index 2 $vertical]] 0] 1 2
  }

  # The straps that macros draw their power from, in the form of -strap: one series for each of their nets. It is listed
  # for each of the net's pins that its vias can reach, since a strap that runs along the pins may lie on another net's.
  proc feeding_straps {grid} {
    set layers [calls::feeding_layers [dict get $grid calls]]
    set feeding {}
    foreach strap [dict get $grid straps] {
      lassign $strap layer net centre pitch width
      if {![dict exists $layers $layer] || ![dict exists $grid macro_nets $net] || $pitch <= $width
          || [dict exists $feeding "$layer $net"]} {
        continue
      }
      set series $layer:[microns $centre]:[microns $pitch]:[microns $width]
      set for_pins [lmap pin [dict get $grid macro_nets $net] {
        expr {[lindex $pin 1] in [dict get $layers $layer] ? "$series:[lindex $pin 0]" : [continue]}
      }]
      dict set feeding "$layer $net" [expr {[llength $for_pins] ? [lsort -unique $for_pins] : [list $series]}]
    }
    concat {*}[dict values $feeding]
  }

  # cut_rows drops a piece of row that is narrower than two sites and the larger of two endcaps and -row_min_width.
  proc narrowest_row {cut site} {
    set least [calls::length_of $cut -row_min_width 0]
    set endcap [[ord::get_db] findMaster [calls::value_of $cut -endcap_master]]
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
  proc rule {grid} {
    if {[core_site] eq ""} {
      return {}
    }
    set site [[core_site] getWidth]
    set cut [lindex [calls::named [dict get $grid calls] tapcell cut_rows] 0]
    set rule [dict create \
      -row_margin [lmap axis {x y} {microns [calls::length_of $cut -halo_width_$axis 2]}] \
      -max_empty_channel [microns [expr {[narrowest_row $cut $site] - 1}]]]
    set straps [lowest_straps $grid]
    if {[llength $straps]} {
      # Each end of a strip is rounded inward to a site. Where the channels beside two stacked macros meet, pdngen
      # repairs each on its own, and both repairs must fit side by side.
      dict set rule -min_channel [microns [expr {2 * ([narrowest_repairable {*}$straps] + 2 * $site)}]]
    }
    if {[llength [set feeding [feeding_straps $grid]]]} {
      dict set rule -strap $feeding
    }
    return $rule
  }
}
