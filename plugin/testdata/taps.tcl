cut_rows -endcap_master CAP -halo_width_x $::env(ROW_MARGIN) -halo_width_y 1
