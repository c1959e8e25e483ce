# A stand-in for the part of OpenROAD's database that the replay script uses. Instances are 20 by 10.
namespace eval odb {}
namespace eval ord {}
proc ord::get_db_block {} { return block }

oo::class create Record {
  variable fields
  constructor {args} { set fields $args }
  method unknown {name} { dict get $fields $name }
}

oo::class create Instance {
  variable name master x y orient status
  constructor {its_name its_master {its_status NONE}} {
    lassign [list $its_name $its_master 0 0 R0 $its_status] name master x y orient status
    dict set ::instances $name [self]
  }
  method getName {} { return $name }
  method getMaster {} { Record new getName $master }
  method getLocation {} { list $x $y }
  method getOrigin {} { list $x $y }
  method getOrient {} { return $orient }
  method getPlacementStatus {} { return $status }
  method getBBox {} { Record new xMin $x yMin $y xMax [expr {$x + 20}] yMax [expr {$y + 10}] }
  method setPlacementStatus {new} { set status $new }
  method setOrient {new} {
    if {$status eq "LOCKED"} { error "fixed" }
    set orient $new
    incr x -20
  }
  method setLocation {new_x new_y} {
    if {$status eq "LOCKED"} { error "fixed" }
    lassign [list [expr {min($new_x, 1000)}] $new_y] x y
  }
  method state {} { list $x $y $orient $status }
}

set units 1000
set instances {}
set blockages {}
proc block {method args} {
  switch $method {
    getDbUnitsPerMicron { return $::units }
    getBlockages { return $::blockages }
    getObstructions {}
    getDieArea { Record new xMin 0 yMin 0 xMax 1000 yMax 1000 }
    findInst { expr {[dict exists $::instances {*}$args] ? [dict get $::instances {*}$args] : "NULL"} }
  }
}
proc odb::dbBlockage_create {block x0 y0 x1 y1 inst} {
  lindex [lappend ::blockages [Record new getInstance $inst setSoft {} isSoft 1 box [list $x0 $y0 $x1 $y1]]] end
}
proc odb::dbBlockage_destroy {blockage} { set ::blockages [lsearch -all -inline -not -exact $::blockages $blockage] }

proc report {} {
  dict for {name inst} $::instances { puts [$inst state] }
  foreach blockage $::blockages { puts "blockage [$blockage box]" }
}
