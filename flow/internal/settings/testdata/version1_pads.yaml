version: 1
core_margin: [10, 12, 14, 16]
pin_layers: [met2, met3]
