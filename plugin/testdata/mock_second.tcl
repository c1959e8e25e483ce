# The mock as a second OpenROAD, whose last argument is its script.
source [file join $::env(TESTDATA) mock_openroad.tcl]
source [lindex $argv end]
