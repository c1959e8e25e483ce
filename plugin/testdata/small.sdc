create_clock -name clock -period 0.9
set_input_delay 0.1 -clock clock [get_ports in]
set_output_delay 0.1 -clock clock [get_ports out]
