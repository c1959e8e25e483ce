# Every key of format 1. Users have stored files like this one, so it must load unchanged in every release.
version: 1
lef: [a.lef, "lef/*.lef"]
def: a.def
pin_template: pins.def
floorplan: floorplan.def
out: b.def
json: b.json
image: b.png
report: b.html
tcl: b.tcl
librelane_macros: b.yaml
librelane_cfg: b.cfg
quiet: true
halo: [1, 2, 3, 4]
halo_sides: pins
density: 0.5
unfix: ["a*"]
quarter_turns: true
at_edge: true
fence: [0, 0, 90, 90]
pin_clearance: 3
closed_edge: [left, "top:-5:20"]
min_channel: 30
max_empty_channel: 1
row_margin: [3, 1]
strap: ["M5:5.3:5.4:0.12"]
effort: 2
seed: 7
threads: 2
time_limit: 1m
start: given
macros:
  - {instance: a, master: m, halo: 0, orientations: [N, MX], at_edge: false, location: [1, 2], orientation: FS}
regions:
  - {name: r, type: guide, box: [[0, 0, 1, 1], [1, 0, 2, 2]], instance: [a, b], master: m}
keep_outs:
  - box: [0, 0, 5, 5]
nets:
  - {name: clk, weight: 0}
algorithm: {net_model: nl, penalty: area, grid: 64, candidates: 8, rounds: 9, inflation: -1, starts: 3, skip: [prices]}
