version: 1
verilog: [netlist.v.gz, "stubs/*.v"]
top: chip
