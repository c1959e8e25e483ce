# Defines the OpenROAD command `dualplace`. See docs/flows.md.
