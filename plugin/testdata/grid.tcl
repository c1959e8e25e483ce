# The power grid of small.lef, with the kinds of queries that real platform scripts make.
foreach inst [[ord::get_db_block] getInsts] {
  puts [$inst getName]
}
add_global_connection -net VDD -pin_pattern {^VDD$} -power
add_global_connection -net VSS -pin_pattern {^VSS$} -ground
global_connect
set_voltage_domain -power VDD -ground VSS
define_pdn_grid -name core
add_pdn_stripe -grid core -layer m1 -width 0.2 -followpins
add_pdn_stripe -grid core -layer m2 -width 0.8 \
  -pitch 40 -offset 3
add_pdn_stripe -grid core -layer m3 -width 0.8 -pitch 12 -offset 3
add_pdn_connect -grid core -layers {m1 m2}
add_pdn_connect -grid core -layers {m2 m3}
define_pdn_grid -name macros -macro -default -halo {1 1}
add_pdn_connect -grid macros -layers {m2 m3}
