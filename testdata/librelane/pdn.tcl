# LibreLane's own grid. The memories' supply pins are upright bars on Metal4, so stripes across them lead up to its straps.
source $::env(SCRIPTS_DIR)/openroad/common/pdn_cfg.tcl
add_pdn_stripe -grid macro -layer Metal5 -width 2.2 -spacing 4 -pitch 24 -offset 6 -starts_with POWER
add_pdn_connect -grid macro -layers {Metal4 Metal5}
add_pdn_connect -grid macro -layers {Metal5 TopMetal1}
