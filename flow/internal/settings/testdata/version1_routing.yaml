version: 1
route_layers: met1-met5
layer_adjustment: [0.3, "met1:0.65", "met4-met5:0"]
