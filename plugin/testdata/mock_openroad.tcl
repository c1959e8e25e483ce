# As much of OpenROAD as the plugins use, for small.lef and small.def. The scenarios also run in the real one, which
# keeps this honest.

namespace eval ord {}
namespace eval odb {}
namespace eval mock {
  variable block NULL
  variable routing {2 -1}

  # An object whose methods return the given values.
  proc record {args} {
    set object [oo::object new]
    foreach {name value} $args {
      oo::objdefine $object method $name {args} [list return $value]
    }
    return $object
  }

  proc box {x0 y0 x1 y1} {
    record xMin $x0 yMin $y0 xMax $x1 yMax $y1 dx [expr {$x1 - $x0}] dy [expr {$y1 - $y0}]
  }

  proc lookup {table name} {
    expr {[dict exists $table $name] ? [dict get $table $name] : "NULL"}
  }

  proc slurp {path} {
    set file [open $path]
    try {return [read $file]} finally {close $file}
  }

  proc spill {path text} {
    set file [open $path w]
    try {puts -nonewline $file $text} finally {close $file}
  }

  variable orients {N R0 FN MY FS MX S R180}
  variable masters {}
  foreach {name width height} {RAM 40000 60000 BUF 1600 4000 CAP 800 4000} {
    dict set masters $name [record getName $name getWidth $width getHeight $height getOrigin {0 0} \
      isBlock [expr {$name eq "RAM"}] isCore [expr {$name ne "RAM"}]]
  }
  variable layers {}
  foreach {name level direction width} {m1 1 HORIZONTAL 200 m2 2 VERTICAL 400 m3 3 HORIZONTAL 400} {
    dict set layers $name [record getName $name getRoutingLevel $level getDirection $direction \
      getMinWidth $width getSpacing $width findTwSpacing 0 getLayerAdjustment 0.0 getPitch [expr {2 * $width}]]
  }

  oo::class create Inst {
    variable name master x y orient status
    constructor {args} {lassign $args name master x y orient status}
    method getName {} {return $name}
    method getMaster {} {return $master}
    method getLocation {} {list $x $y}
    method getOrigin {} {list $x $y}
    method getOrient {} {return $orient}
    method getPlacementStatus {} {return $status}
    method getHalo {} {return NULL}
    method getITerms {} {lmap net [mock::supply_nets] {mock::record getNet $net getMTerm [mock::supply_pin [$net getName]]}}
    method getBBox {} {mock::box $x $y [expr {$x + [$master getWidth]}] [expr {$y + [$master getHeight]}]}
    method isBlock {} {expr {[$master getName] eq "RAM"}}
    method isFixed {} {expr {$status in {FIRM LOCKED}}}
    method setPlacementStatus {value} {set status $value}
    method setOrient {value} {my Unfixed; set orient $value}
    method setLocation {args} {my Unfixed; lassign $args x y}
    method Unfixed {} {if {[my isFixed]} {error "ODB-0359: $name is fixed"}}
    method statement {} {
      set place " + [expr {[my isFixed] ? "FIXED" : "PLACED"}] ( $x $y ) [dict get [lreverse $mock::orients] $orient]"
      return "- $name [$master getName][expr {$status eq "NONE" ? "" : $place}] ;"
    }
  }

  oo::class create Block {
    method getDbUnitsPerMicron {} {return 2000}
    method getDefUnits {} {return 2000}
    method setDefUnits {units} {}
    method getMinRoutingLayer {} {lindex $mock::routing 0}
    method getMaxRoutingLayer {} {lindex $mock::routing 1}
    method getMinLayerForClock {} {return -1}
    method getMaxLayerForClock {} {return -2}
    method getNets {} {mock::supply_nets}
    method getDieArea {} {mock::box 0 0 208000 168000}
    method getCoreArea {} {mock::box 4000 4000 204000 164000}
    method getRows {} {
      mock::record getSite [mock::record getName core getClass CORE getWidth 400 getHeight 4000] getDirection HORIZONTAL \
        getOrigin {4000 4000} getBBox [mock::box 4000 4000 204000 8000]
    }
    method getInsts {} {dict values $mock::insts}
    method findInst {name} {mock::lookup $mock::insts $name}
    method getBlockages {} {return $mock::blockages}
    method getObstructions {} {}
    method getBlockedRegionsForPins {} {
      set vector [mock::record size [llength $mock::excluded]]
      oo::objdefine $vector method get {i} {lindex $mock::excluded $i}
      return $vector
    }
  }

  oo::object create database
  oo::objdefine database {
    method getChip {} {return $mock::block}
    method findMaster {name} {mock::lookup $mock::masters $name}
    method getLibs {} {mock::record getMasters [dict values $mock::masters]}
    method getLayers {} {dict values $mock::layers}
    method findRoutingLayer {level} {lindex [my getLayers] $level-1}
    method findLayer {name} {mock::lookup $mock::layers $name}
  }
}

proc ord::get_db {} {return ::mock::database}
proc ord::get_db_tech {} {return ::mock::database}
proc ord::get_db_block {} {return $mock::block}
proc ord::thread_count {} {return 1}

proc odb::dbBlockage_create {block x0 y0 x1 y1 {inst NULL}} {
  lappend mock::blockages [mock::record getBBox [mock::box $x0 $y0 $x1 $y1] getInstance $inst setSoft {} isSoft 1]
  lindex $mock::blockages end
}

proc odb::dbBlockage_destroy {blockage} {
  set mock::blockages [lsearch -all -inline -not -exact $mock::blockages $blockage]
}

proc odb::dbStringProperty_find {block name} {return NULL}

proc read_lef {path} {set mock::lef [mock::slurp $path]}
proc write_lef {path} {mock::spill $path $mock::lef}

proc read_def {path} {
  regexp {^(.*\nCOMPONENTS \d+ ;\n)(.*)(\nEND COMPONENTS.*)$} [mock::slurp $path] -> mock::head components mock::tail
  lassign {} mock::insts mock::blockages mock::excluded
  foreach line [split $components \n] {
    lassign [split $line] - name master - - - x y - orient
    set place [expr {$x eq "" ? {0 0 R0 NONE} : [list $x $y [dict get $mock::orients $orient] FIRM]}]
    dict set mock::insts $name [mock::Inst new $name [dict get $mock::masters $master] {*}$place]
  }
  set mock::block [mock::Block new]
}

proc write_def {path} {
  mock::spill $path $mock::head[join [lmap inst [dict values $mock::insts] {$inst statement}] \n]$mock::tail
}

proc write_db {path} {write_def $path}
proc read_db {path} {
  read_lef [file join $::env(TESTDATA) small.lef]
  read_def $path
}

proc exclude_io_pin_region {_ region} {
  lassign [split $region :-] side from to
  lassign [expr {$from eq "*" ? {0 Inf} : [list [expr {$from * 2000}] [expr {$to * 2000}]]}] from to
  set x [list $from [expr {min($to, 208000)}]]
  set y [list $from [expr {min($to, 168000)}]]
  lassign [dict get [list left "0 0 $y" right "208000 208000 $y" bottom "$x 0 0" top "$x 168000 168000"] $side] x0 x1 y0 y1
  lappend mock::excluded [mock::box $x0 $y0 $x1 $y1]
}

proc rtl_macro_placer {args} {error "the mock has no macro placer"}

source [file join $::env(TESTDATA) mock_tools.tcl]
