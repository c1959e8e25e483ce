# Takes stretches out of the rows, and puts them back. A hole is {x0 y x1}, in database units, in the row at height y.
# The former rows are kept in a property of the block, so they outlive write_db and read_db.

namespace eval ::dualplace::rows {
  variable property dualplace_rows

  proc describe {row} {
    list [$row getName] {*}[$row getOrigin] [$row getSiteCount] [$row getSpacing] [$row getOrient] [[$row getSite] getName]
  }

  proc create {name x y count step orient site_name} {
    foreach library [[ord::get_db] getLibs] {
      if {[set site [$library findSite $site_name]] ne "NULL"} {
        return [odb::dbRow_create [ord::get_db_block] $name $site $x $y $orient HORIZONTAL $count $step]
      }
    }
  }

  proc by_height {} {
    set rows {}
    foreach row [[ord::get_db_block] getRows] {
      if {[$row getDirection] eq "HORIZONTAL"} {
        dict lappend rows [lindex [$row getOrigin] 1] $row
      }
    }
    return $rows
  }

  proc at_height {rows y} {
    expr {[dict exists $rows $y] ? [dict get $rows $y] : {}}
  }

  # The parts of a described row that the holes leave, on the same sites.
  proc pieces {whole holes} {
    lassign $whole name x y count step orient site
    set pieces {}
    set from 0
    set end [expr {$x + $count * $step}]
    foreach hole [lsort -integer -index 0 [list {*}$holes [list $end $y $end]]] {
      lassign $hole x0 - x1
      set to [expr {($x0 - $x) / $step}]
      if {$to > $from} {
        lappend pieces [list ${name}_part[llength $pieces] [expr {$x + $from * $step}] $y [expr {$to - $from}] $step $orient $site]
      }
      set from [expr {max($from, ($x1 - $x + $step - 1) / $step)}]
    }
    return $pieces
  }

  proc meets {description x0 x1} {
    lassign $description - x - count step
    expr {$x0 < $x + $count * $step && $x < $x1}
  }

  # Makes the rows whole again, but for those that something else has changed since. Returns the holes that it filled.
  proc restore {} {
    variable property
    set record [odb::dbStringProperty_find [ord::get_db_block] $property]
    if {$record eq "NULL"} {
      return {}
    }
    set rows [by_height]
    set filled {}
    lassign {} stale wanted
    dict for {whole holes} [$record getValue] {
      lassign $whole - x y count step - site
      set found [lmap row [at_height $rows $y] {
        expr {[[$row getSite] getName] eq $site && [meets [describe $row] $x [expr {$x + $count * $step}]] ? $row : [continue]}
      }]
      if {[lsort [lmap row $found {describe $row}]] eq [lsort [pieces $whole $holes]]} {
        lappend stale {*}$found
        lappend wanted $whole
        lappend filled {*}$holes
      }
    }
    replace $stale $wanted
    odb::dbProperty_destroy $record
    return $filled
  }

  proc replace {stale wanted} {
    foreach row $stale {
      odb::dbRow_destroy $row
    }
    foreach description $wanted {
      create {*}$description
    }
  }

  # Gives the rows these holes in place of any earlier ones.
  proc leave_out {holes} {
    variable property
    restore
    if {![llength $holes]} {
      return
    }
    set rows [by_height]
    set cuts {}
    foreach hole [lsort -unique $holes] {
      lassign $hole x0 y x1
      foreach row [at_height $rows $y] {
        if {[meets [describe $row] $x0 $x1]} {
          dict lappend cuts $row $hole
        }
      }
    }
    lassign {} record wanted
    dict for {row its_holes} $cuts {
      dict set record [describe $row] $its_holes
      lappend wanted {*}[pieces [describe $row] $its_holes]
    }
    replace [dict keys $cuts] $wanted
    odb::dbStringProperty_create [ord::get_db_block] $property $record
    return
  }
}
