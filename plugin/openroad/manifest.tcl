# What SiliconCompiler's manifest says about the tasks after ours.

namespace eval ::dualplace::manifest {
  namespace path ::dualplace

  proc get {args} {
    if {[::sc_cfg_exists {*}$args]} {
      ::sc_cfg_get {*}$args
    }
  }

  # The step and index that run an OpenROAD task, or nothing if the flow has none. Our own index comes first.
  proc node {task} {
    set nodes {}
    dict for {step indices} [get flowgraph [get option flow]] {
      dict for {index node} $indices {
        if {[value_or $node tool ""] eq "openroad" && [value_or $node task ""] eq $task} {
          set nodes [linsert $nodes [expr {$index eq [get arg index] ? 0 : "end"}] [list $step $index]]
        }
      }
    }
    lindex $nodes 0
  }

  # Takes one JSON value off the tokens. An object becomes a dictionary, and an array a list.
  proc take_value {name} {
    upvar 1 $name tokens
    set tokens [lassign $tokens token]
    if {$token ni {\{ \[}} {
      return [subst -nocommands -novariables [regsub {^"(.*)"$|^null$} $token {\1}]]
    }
    set items {}
    while {[llength $tokens] && [lindex $tokens 0] ni {\} \]}} {
      lappend items [take_value tokens]
    }
    set tokens [lrange $tokens 1 end]
    return $items
  }

  # A task's variable at its own node. The Tcl manifest has only the values that hold at ours, so one that was set for a
  # single step is looked up in the JSON manifest, by its name, which no other task may have.
  proc task_variable {task name} {
    set path [file join inputs [get option design].pkg.json]
    if {[file isfile $path] && [set at [string first "\"$name\":" [set text [slurp $path]]]] >= 0} {
      set tokens [regexp -all -inline {"(?:[^"\\]|\\.)*"|[][{}]|[^][{}\s:,"]+} [string range $text $at $at+20000]]
      set tokens [lrange $tokens 1 end]
      set parameter [take_value tokens]
      lassign [node $task] step index
      foreach index [list $index * global] {
        if {[dict exists $parameter node $step $index value]} {
          return [dict get $parameter node $step $index value]
        }
      }
    }
    get tool openroad task $task var $name
  }
}
