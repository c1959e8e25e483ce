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

  proc macros {} {
    lmap inst [[ord::get_db_block] getInsts] {expr {[$inst isBlock] ? $inst : [continue]}}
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
