# Restates the constraints on modules, and on their pins and nets, in terms of leaf pins. After link_design -hier,
# write_sdc names such objects, but the DEF has none.

namespace eval ::dualplace::hierarchy {
  namespace path ::dualplace

  # The items of one of OpenSTA's iterators.
  proc items {iterator} {
    set all {}
    while {[$iterator has_next]} {
      lappend all [$iterator next]
    }
    $iterator finish
    return $all
  }

  proc is_module_pin {pin} {
    expr {![$pin is_top_level_port] && [$pin is_hierarchical]}
  }

  # The pins by which a signal leaves the net of one level or, if backward is set, enters it.
  proc ends {net backward} {
    if {$net eq "NULL"} {
      return {}
    }
    set inner [items [$net pin_iterator]]
    set outer [lmap term [items [$net term_iterator]] {$term pin}]
    set directions {{input bidirect} {output tristate bidirect}}
    set found {}
    foreach pins [list $inner $outer] wanted [expr {$backward ? [lreverse $directions] : $directions}] {
      foreach pin $pins {
        if {$pin ne "NULL" && [get_property $pin direction] in $wanted} {
          lappend found $pin
        }
      }
    }
    return $found
  }

  # The net to which a signal goes from a module's pin or, if backward is set, from which it comes.
  # An inout pin counts as an output, as it does for write_sdc.
  proc beyond {pin backward} {
    if {([get_property $pin direction] eq "input") == bool($backward)} {
      return [$pin net]
    }
    expr {[$pin term] eq "NULL" ? "NULL" : [[$pin term] net]}
  }

  # Replaces each pin of a module by the loads that it leads to, or by its drivers. It does not go on to the stops.
  proc leaves {pins backward stops} {
    set seen {}
    set found {}
    for {set i 0} {$i < [llength $pins]} {incr i} {
      set pin [lindex $pins $i]
      if {[dict exists $seen $pin]} {
        continue
      }
      dict set seen $pin 1
      if {![is_module_pin $pin]} {
        lappend found $pin
        continue
      }
      foreach next [ends [beyond $pin $backward] $backward] {
        if {$next ni $stops} {
          lappend pins $next
        }
      }
    }
    return $found
  }

  proc query {pins} {
    set queries [lmap pin $pins {
      format {[get_%s {%s}]} [expr {[$pin is_top_level_port] ? "ports" : "pins"}] [get_full_name $pin]
    }]
    return "\[list [join $queries]\]"
  }

  # The nets on both sides of the pins of all modules in an instance, by the names that write_sdc gives them. OpenROAD
  # puts the names of the modules' definitions in those, so get_nets does not find them.
  proc module_nets {instance} {
    set nets {}
    foreach child [items [$instance child_iterator]] {
      if {[$child is_leaf]} {
        continue
      }
      set nets [dict merge $nets [module_nets $child]]
      foreach pin [items [$child pin_iterator]] {
        foreach net [list [beyond $pin false] [beyond $pin true]] {
          if {$net ne "NULL"} {
            dict set nets [string map {\\ {}} [get_full_name $net]] $net
          }
        }
      }
    }
    return $nets
  }

  proc restated_net {option name} {
    variable nets
    if {$nets eq ""} {
      set nets [module_nets [sta::top_instance]]
    }
    set name [string map {\\ {}} $name]
    if {![dict exists $nets $name]} {
      return ""
    }
    set net [dict get $nets $name]
    set loads [query [leaves [ends $net false] false {}]]
    expr {[string match *through $option] ? $loads : "\[get_nets -of_objects $loads\]"}
  }

  # The text that replaces a query for one object in a command, or "" if it can stay. option is the last one before it.
  proc restated {command option kind name} {
    if {$kind eq "nets"} {
      return [restated_net $option $name]
    }
    set object [lindex [get_$kind -quiet [list $name]] 0]
    if {$object eq "" || ($kind eq "cells" ? [$object is_leaf] : ![is_module_pin $object])} {
      return ""
    }
    if {$kind eq "cells" && [string match *through $option]} {
      return [query [leaves [items [$object pin_iterator]] false {}]]
    }
    if {$kind eq "cells" || [regexp {(from|to)$} $option]} {
      warn "[string trim "$command $option"] has no effect on \"$name\", a module or its pin, as in OpenSTA; name the cells in it, or use -through"
      return {[list]}
    }
    if {![string match create_*clock $command]} {
      return [query [leaves [list $object] [expr {$command eq "set_output_delay"}] {}]]
    }
    # A clock ends where another is defined. For a -source, one pin that has the same clocks will do.
    set loads [leaves [list $object] false [concat {*}[lmap clock [all_clocks] {$clock sources}]]]
    if {$option eq "-source"} {
      set loads [lrange [concat $loads [leaves [list $object] true {}]] 0 0]
    }
    query $loads
  }

  # write_sdc leaves out set_disable_timing on a module's pin, which OpenSTA keeps as the wires through that pin.
  proc disabled_wires {} {
    set loads [lmap edge [sta::disabled_edges] {
      expr {[$edge role] eq "wire" && [$edge is_disabled_constraint] ? [$edge to_pin] : [continue]}
    }]
    expr {[llength $loads] ? "set_disable_timing [query $loads]\n" : ""}
  }

  proc has_modules {} {
    if {[namespace which ::sta::top_instance] eq ""} {
      return false
    }
    foreach child [items [[sta::top_instance] child_iterator]] {
      if {![$child is_leaf]} {
        return true
      }
    }
    return false
  }

  # Takes and returns the text of write_sdc.
  proc flattened {sdc} {
    if {![has_modules]} {
      return $sdc
    }
    variable nets {}
    lassign {} result command option
    set copied 0
    set pattern {^\w+|\s-[a-z_]+|\[get_(pins|cells|nets) \{(\S+)\}\]}
    foreach {whole kind name} [regexp -all -inline -indices -line $pattern $sdc] {
      set text [string trim [string range $sdc {*}$whole]]
      if {[string index $text 0] eq "-"} {
        set option $text
      } elseif {[string index $text 0] ne {[}} {
        lassign [list $text ""] command option
      } else {
        set new [restated $command $option [string range $sdc {*}$kind] [string range $sdc {*}$name]]
        if {$new ne ""} {
          append result [string range $sdc $copied [lindex $whole 0]-1] $new
          set copied [expr {[lindex $whole 1] + 1}]
        }
        # -source takes one pin. What follows it is the clock's own.
        if {$option eq "-source"} {
          set option ""
        }
      }
    }
    string cat $result [string range $sdc $copied end] [disabled_wires]
  }
}
