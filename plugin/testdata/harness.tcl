# Runs the scenario named by $SCENARIO, in tclsh or in OpenROAD, in a folder of its own. Prints PASS if it holds.

if {![llength [info commands read_lef]]} {
  source [file join $::env(TESTDATA) mock_openroad.tcl]
}

proc scenario {name body} {
  if {$name eq $::env(SCENARIO)} {
    apply [list {} $body]
    puts PASS
  }
}

proc data {name} {file join $::env(TESTDATA) $name}
proc plugin {name} {uplevel #0 [list source [file join $::env(PLUGINS) openroad $name]]}

proc load_design {} {
  read_lef [data small.lef]
  read_def [data small.def]
}

proc slurp {path} {
  set file [open $path]
  try {return [read $file]} finally {close $file}
}

proc spill {path text} {
  set file [open $path w]
  try {puts $file $text} finally {close $file}
}

proc assert {condition} {
  if {![uplevel 1 [list expr $condition]]} {
    error "not true: $condition"
  }
}

proc same {found expected} {
  if {$found ne $expected} {
    error "found:    $found\nexpected: $expected"
  }
}

proc fails {code pattern script} {
  if {![catch {uplevel 1 $script} message details]} {
    error "no error from: $script"
  }
  same [dict get $details -errorcode] [list DUALPLACE $code]
  if {![string match $pattern $message]} {
    error "\"$message\" does not match \"$pattern\""
  }
}

proc macros {} {
  lmap inst [[ord::get_db_block] getInsts] {expr {[$inst isBlock] ? $inst : [continue]}}
}

proc corners {box} {list [$box xMin] [$box yMin] [$box xMax] [$box yMax]}

# All that a placement changes.
proc state {} {
  list [lmap inst [macros] {list [$inst getName] [$inst getLocation] [$inst getOrient] [$inst getPlacementStatus]}] \
    [lsort [lmap blockage [[ord::get_db_block] getBlockages] {corners [$blockage getBBox]}]]
}

# Every macro is fixed where the DEF says.
proc agrees_with {def} {
  set text [slurp $def]
  foreach inst [macros] {
    set orient [dict get {R0 N MY FN MX FS R180 S} [$inst getOrient]]
    set statement "- [$inst getName] RAM + FIXED ( [$inst getLocation] ) $orient"
    assert {[$inst isFixed] && [string first $statement [regsub -all {\s+} $text " "]] >= 0}
  }
}

# How far the blockages tied to a macro reach beyond it: left, bottom, right, top.
proc blocked_around {inst} {
  lassign [corners [$inst getBBox]] x0 y0 x1 y1
  lassign {0 0 0 0} left bottom right top
  foreach blockage [[ord::get_db_block] getBlockages] {
    if {[$blockage getInstance] eq $inst} {
      assert {[$blockage isSoft]}
      lassign [corners [$blockage getBBox]] bx0 by0 bx1 by1
      foreach {side reach} [list left $x0-$bx0 bottom $y0-$by0 right $bx1-$x1 top $by1-$y1] {
        set $side [expr "max([set $side], $reach)"]
      }
    }
  }
  list $left $bottom $right $top
}

# Puts a shell script in the binary's place. It may run the real one as "$REAL" "$@". Its flags are logged.
proc intercept {{script {exec "$REAL" "$@"}}} {
  if {![info exists ::env(REAL)]} {
    set ::env(REAL) $::env(DUALPLACE_BIN)
  }
  set ::env(DUALPLACE_BIN) [file normalize "stand in"]
  spill $::env(DUALPLACE_BIN) "#!/bin/sh\nprintf '%s\\n' \"\$@\" >flags\n$script"
  file attributes $::env(DUALPLACE_BIN) -permissions 0755
}

# The values of a flag in the last run.
proc passed {flag} {
  lmap line [split [slurp flags] \n] {expr {[regexp "^--$flag=(.*)" $line -> value] ? $value : [continue]}}
}

# Keeps the plugin's warnings from now on.
proc listen {} {
  set ::warnings {}
  trace add execution ::dualplace::warn enter {apply {{call _} {lappend ::warnings [lindex $call 1]}}}
}

proc warned {pattern} {
  if {[lsearch $::warnings $pattern] < 0} {
    error "no warning matches \"$pattern\""
  }
}

proc never_warned {pattern} {
  same [lsearch -all -inline $::warnings $pattern] {}
}

source $::env(SCENARIOS)
