# Carries what a flow or a user has defined, in variables and procs, from this OpenROAD to a second one.

namespace eval ::dualplace::session {
  # How Tcl spells a pointer to one of OpenROAD's objects. It means nothing in another process.
  variable handle {_[0-9a-f]{8,}_p_\w+}

  proc namespaces {parent} {
    set found [list $parent]
    foreach child [lsort [namespace children $parent]] {
      if {$child ni {::dualplace ::tcl ::oo ::odb ::ord ::sta}} {
        lappend found {*}[namespaces $child]
      }
    }
    return $found
  }

  # The objects that a second OpenROAD can find again, by a key that is the same in both. Nets and instances are many,
  # and listed only if the text has one.
  proc objects {text} {
    set db [ord::get_db]
    set block [ord::get_db_block]
    set objects [list db $db chip [$db getChip] tech [ord::get_db_tech] block $block]
    foreach {type owners method} [list dbLib $db getLibs dbTechLayer [ord::get_db_tech] getLayers \
      dbMaster [$db getLibs] getMasters dbNet $block getNets dbInst $block getInsts dbBTerm $block getBTerms] {
      if {[string first _p_odb__$type $text] >= 0} {
        foreach object [concat {*}[lmap owner $owners {$owner $method}]] {
          lappend objects [list _p_odb__$type [$object getName]] $object
        }
      }
    }
    return $objects
  }

  proc parameters {name} {
    lmap parameter [info args $name] {
      expr {[info default $name $parameter value] ? [list $parameter $value] : [list $parameter]}
    }
  }

  # The environment needs no saving: the second OpenROAD inherits it.
  proc save {} {
    variable handle
    lassign {} procs values objects
    foreach space [namespaces ::] {
      set prefix [string trimright $space :]::
      foreach name [info procs $prefix*] {
        lappend procs $name [namespace origin $name] [parameters $name] [info body $name]
      }
      foreach name [info vars $prefix*] {
        if {$name eq "::env" || [string match ::sta_* $name] || ![info exists $name]} {
          continue
        }
        lappend values $name [array exists $name] [expr {[array exists $name] ? [array get $name] : [list [set $name]]}]
      }
    }
    if {[llength [set handles [regexp -all -inline $handle $values]]]} {
      set objects [objects $handles]
    }
    list $procs $values $objects
  }

  # Defines what this OpenROAD lacks. A variable that points to an object which cannot be found again is left out.
  proc restore {saved} {
    variable handle
    lassign $saved procs values objects
    foreach {name origin parameters body} $procs {
      if {[namespace which $name] ne "" || $name eq "::dualplace"} {
        continue
      }
      namespace eval ::[namespace qualifiers $name] {}
      if {$origin eq $name} {
        proc $name $parameters $body
      } else {
        interp alias {} $name {} $origin
      }
    }
    set here {}
    if {[llength $objects]} {
      dict for {key object} [objects [dict keys $objects]] {
        if {[dict exists $objects $key]} {
          dict set here [dict get $objects $key] $object
        }
      }
    }
    foreach {name is_array value} $values {
      set handles [lsort -unique [regexp -all -inline $handle $value]]
      set moves [concat {*}[lmap old $handles {expr {[dict exists $here $old] ? [list $old [dict get $here $old]] : [break]}}]]
      if {[info exists $name] || [llength $moves] < 2 * [llength $handles]} {
        continue
      }
      namespace eval ::[namespace qualifiers $name] {}
      if {$is_array} {
        array set $name [string map $moves $value]
      } else {
        set $name [lindex [string map $moves $value] 0]
      }
    }
  }
}
