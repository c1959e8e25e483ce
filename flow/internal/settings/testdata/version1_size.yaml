version: 1
aspect: 1.5
width: 400
height: 600
core_margin: [10, 12]
