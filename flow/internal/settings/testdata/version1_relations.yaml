version: 1
may_overlap: ["logo*"]
arrays:
  - {name: cache, instance: "bank[*]", master: "sram*", rows: 2, columns: 4, pitch: [60, 140], mirror: both, at: top_left, inset: [10, 5]}
  - {instance: [a, b], rows: 1, gap: 0}
abutments:
  - {name: phy, instance: lane1, side: right, of: lane0, shift: -2.5}
offsets:
  - {name: bias, instance: dac, from: bandgap, by: [40, -10]}
alignments:
  - {name: front, instance: [rom, fuse], master: "*", edge: bottom}
places:
  - {name: clock, instance: pll, master: "*", at: centre, inset: [-5, 5]}
