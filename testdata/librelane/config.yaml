# The design of docs/tutorial-librelane.md. Its memories have no locations yet.
meta:
  version: 2
  flow: Classic

DESIGN_NAME: organ
VERILOG_FILES: dir::organ.v
CLOCK_PORT: clk
CLOCK_PERIOD: 12

FP_SIZING: absolute
DIE_AREA: [0, 0, 560, 440]
PL_TARGET_DENSITY_PCT: 60

PDN_CFG: dir::pdn.tcl
PDN_MACRO_CONNECTIONS:
  - .*ram VPWR VGND VDD! VSS!
  - .*ram VPWR VGND VDDARRAY! VSS!

MACROS:
  RM_IHPSG13_1P_256x16_c2_bm_bist:
    gds: ["pdk_dir::libs.ref/sg13g2_sram/gds/RM_IHPSG13_1P_256x16_c2_bm_bist.gds"]
    lef: ["pdk_dir::libs.ref/sg13g2_sram/lef/RM_IHPSG13_1P_256x16_c2_bm_bist.lef"]
    lib:
      "*_typ_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x16_c2_bm_bist_typ_1p20V_25C.lib"]
      "*_fast_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x16_c2_bm_bist_fast_1p32V_m55C.lib"]
      "*_slow_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x16_c2_bm_bist_slow_1p08V_125C.lib"]
    instances:
      pitch.ram: {}
      phase.ram: {}
      echo.ram: {}
  RM_IHPSG13_1P_256x8_c3_bm_bist:
    gds: ["pdk_dir::libs.ref/sg13g2_sram/gds/RM_IHPSG13_1P_256x8_c3_bm_bist.gds"]
    lef: ["pdk_dir::libs.ref/sg13g2_sram/lef/RM_IHPSG13_1P_256x8_c3_bm_bist.lef"]
    lib:
      "*_typ_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x8_c3_bm_bist_typ_1p20V_25C.lib"]
      "*_fast_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x8_c3_bm_bist_fast_1p32V_m55C.lib"]
      "*_slow_*": ["pdk_dir::libs.ref/sg13g2_sram/lib/RM_IHPSG13_1P_256x8_c3_bm_bist_slow_1p08V_125C.lib"]
    instances:
      gain.ram: {}
      wave.ram: {}
