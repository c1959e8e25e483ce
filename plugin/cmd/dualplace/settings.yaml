# Settings for dualplace: dualplace place --config dualplace.yaml
# Flags and DUALPLACE_* variables override this file. Lengths are microns; paths are relative to this file.
# In a pattern * is any text and ? is one character; brackets are plain text.
version: 1

## Files
# lef: [tech.lef, "lef/*.lef"]
# def: floorplan.def
# verilog: netlist.v          # the netlist, if the DEF has only the floorplan
# top: chip                   # its top module; found if absent
# out: placed.def
# image: placed.png
# report: placed.html
# pin_template: pins.def      # IO pin positions from another DEF

## Floorplan
# halo: [5, 5]                # one number, [x, y] or [left, bottom, right, top]; derived if absent
# halo_sides: all             # pins: only on the sides with signal pins
# density: 0.6                # the share of the free area that cells may fill; derived if absent
# unfix: ["soc/cache/*"]      # fixed macros to move
# may_overlap: ["logo*"]      # instances that other macros may overlap
# quarter_turns: false
# at_edge: false              # draw all macros to the core's edge
# fence: [0, 0, 900, 600]     # one box for all macros: x0, y0, x1, y1
# pin_clearance: 10           # depth kept clear in front of placed IO pins
# closed_edge: [left, "top:100:250"]   # boundary closed to unplaced IO pins

## Strips of rows beside macros must be empty or wide enough for a power strap
# min_channel: 30
# max_empty_channel: 0
# row_margin: 2

# Power straps that should cross every macro, as layer:centre:pitch:width[:pin].
# strap: ["M5:5.3:5.4:0.12"]

## Timing
# lib: ["lib/*.lib.gz"]
# sdc: constraint.sdc
# wire_rc: [3.6, 0.1]         # ohms and femtofarads per micron; from the technology LEF if absent

## Routing, as the flow's global router will see it
# route_layers: M2-M7         # all but the lowest if absent
# layer_adjustment: [0.25, "M2:0.5"]   # the share of tracks held back; the last that names a layer wins

## The core that dualplace size looks for; all is searched if absent
# aspect: 1                   # height over width
# width: 900                  # give at most two of aspect, width and height
# height: 900
# core_margin: 10             # from core to die; or x,y, or left,bottom,right,top
# pin_layers: [M2, M3]        # of the IO pins that have no place yet

## Search
# effort: 5                   # 1 to 9
# seed: 0
# time_limit: 2m
# start: auto                 # given: from the DEF's own placement
# style: free                 # banks: arrays along the edges
# keep: earlier.def           # or its JSON: macros stay where they were

## Single macros, by instance or master. Where several entries set one thing, the last wins.
# macros:
#   - master: "sram_*"
#     halo: [8, 2, 8, 2]
#     orientations: [N, FN]
#     at_edge: true
#   - instance: "soc/rom"
#     location: [120, 40.5]
#     orientation: FS

## A fence holds its members and keeps other macros out; a guide attracts.
# regions:
#   - name: cache
#     type: fence
#     box: [0, 0, 400, 300]
#     instance: "soc/cache/*"

## Areas closed to macros
# keep_outs:
#   - box: [500, 0, 560, 80]

## Nets that matter more than the ordinary 1, or less
# nets:
#   - name: "soc/bus/data[*]"
#     weight: 3

## Macros that are held to each other, or to the core
# arrays:
#   - instance: "soc/cache/bank*"
#     rows: 2
#     mirror: columns
# abutments:
#   - {instance: "phy/lane1", side: right, of: "phy/lane0"}
# offsets:
#   - {instance: "dac", from: "bandgap", by: [40, 0]}
# alignments:
#   - {instance: ["fuse", "otp"], edge: bottom}
# places:
#   - {instance: "pll", at: top_right}
