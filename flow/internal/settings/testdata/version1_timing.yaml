version: 1
lib: [cells.lib.gz, "memories/*.lib"]
sdc: constraint.sdc
wire_rc: [3.6, 0.1]
