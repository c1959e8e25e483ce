# Small helpers, for this OpenROAD and the second one.

namespace eval ::dualplace {
  proc fail {kind message} {
    throw [list DUALPLACE $kind] "dualplace: $message"
  }

  proc warn {message} {
    puts "\[WARNING\] dualplace: $message"
  }

  proc microns {length} {
    expr {double($length) / [[ord::get_db_block] getDbUnitsPerMicron]}
  }

  proc units {microns} {
    expr {round($microns * [[ord::get_db_block] getDbUnitsPerMicron])}
  }

  proc corners {box} {
    list [$box xMin] [$box yMin] [$box xMax] [$box yMax]
  }

  # A site of the core's rows, or "" if there are none.
  proc core_site {} {
    foreach row [[ord::get_db_block] getRows] {
      if {[[$row getSite] getClass] ne "PAD"} {
        return [$row getSite]
      }
    }
  }

  # The binary also takes a master of class CORE for a macro if it is too tall for a standard cell.
  proc is_macro {master row_height} {
    set height [$master getHeight]
    expr {[$master isBlock] || $row_height > 0 && [$master isCore]
      && ($height > 6 * $row_height || $height > 2 * $row_height && $height % $row_height != 0)}
  }

  proc macros {} {
    set row_height [expr {[set site [core_site]] eq "" ? 0 : [$site getHeight]}]
    lmap inst [[ord::get_db_block] getInsts] {
      if {![info exists known([set master [$inst getMaster]])]} {
        set known($master) [is_macro $master $row_height]
      }
      expr {$known($master) ? $inst : [continue]}
    }
  }

  # Closes a box, given in microns, to wires on a layer.
  proc obstruct {name args} {
    if {[set layer [[ord::get_db_tech] findLayer $name]] eq "NULL"} {
      fail INPUT "an obstruction is on \"$name\", which is not a layer of the technology"
    }
    odb::dbObstruction_create [ord::get_db_block] $layer {*}[lmap length $args {units $length}]
  }

  proc value_or {dictionary key default} {
    dict get [dict merge [list $key $default] $dictionary] $key
  }

  proc slurp {path {encoding utf-8}} {
    set file [open $path]
    try {
      fconfigure $file -encoding $encoding
      read $file
    } finally {
      close $file
    }
  }

  proc spill {path text {encoding utf-8}} {
    set file [open $path w]
    try {
      fconfigure $file -encoding $encoding
      puts $file $text
    } finally {
      close $file
    }
  }
}
