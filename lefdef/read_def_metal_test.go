package lefdef

import "testing"

func TestFixedMetalIsRead(t *testing.T) {
	d := mustDEF(t, `DESIGN top ;
COMPONENTS 1 ; - ram ram ; END COMPONENTS
PINS 2 ;
- a + NET a + LAYER m2 ( -10 0 ) ( 10 50 ) + LAYER m3 ( 0 0 ) ( 5 5 ) + FIXED ( 500 600 ) E ;
- free + NET free + LAYER m2 ( 0 0 ) ( 5 5 ) ;
END PINS
BLOCKAGES 3 ;
- LAYER m1 + COMPONENT ram + SPACING 3 RECT ( 0 0 ) ( 9 9 ) POLYGON ( 0 0 ) ( 4 * ) ( * 4 ) ;
- LAYER m2 + FILLS RECT ( 0 0 ) ( 9 9 ) ;
- LAYER m3 + PUSHDOWN + MASK 1 RECT ( 7 8 ) ( 1 2 ) ;
END BLOCKAGES
SPECIALNETS 2 ;
- vdd ( * vdd ) + USE POWER
  + ROUTED m4 20 + SHAPE STRIPE ( 100 0 ) ( * 900 5 ) ( 400 * )
  NEW m3 0 + SHAPE STRIPE ( 100 50 ) via34 DO 2 BY 1 STEP 9 0
  NEW m1 10 + SHAPE FOLLOWPIN + STYLE 1 ( 800 40 ) MASK 2 ( 0 * )
  NEW m2 4 ( 0 0 ) ( 0 10 ) via23 ( 50 10 )
  + FIXED + SHAPE RING + RECT m5 ( 1 2 ) ( 3 4 ) + VIA via12 N ( 5 5 ) ;
- vss ( * vss ) + USE GROUND ;
END SPECIALNETS
END DESIGN`)
	equal(t, "pin metal", d.PinMetal, [][]Metal{{{"m2", Rect{500, 590, 550, 610}, nil}, {"m3", Rect{500, 595, 505, 600}, nil}}, nil})
	equal(t, "routing blockages", d.RoutingBlockages, []RoutingBlockage{
		{0, []Metal{{"m1", Rect{0, 0, 9, 9}, nil}, {"m1", Rect{0, 0, 4, 4}, Polygon{{0, 0}, {4, 0}, {4, 4}}}}, 8},
		{None, []Metal{{"m3", Rect{1, 2, 7, 8}, nil}}, 10},
	})
	equal(t, "special nets", d.SpecialNets, []string{"vdd", "vss"})
	equal(t, "wiring", d.Wiring, []Wiring{{
		Net: "vdd", Line: 13, Rails: []Metal{{"m1", Rect{0, 35, 800, 45}, nil}},
		Shapes: []Metal{
			{"m4", Rect{90, 0, 110, 905}, nil}, {"m4", Rect{95, 890, 400, 910}, nil},
			{"m2", Rect{-2, 0, 2, 10}, nil}, {"m5", Rect{1, 2, 3, 4}, nil},
		},
	}})
}

func TestLayerKeepsItsWidestSpacing(t *testing.T) {
	l := mustLEF(t, `LAYER m1 TYPE ROUTING ; SPACING 0.1 ; SPACING 0.3 RANGE 3 100 ; END m1
LAYER m2 TYPE ROUTING ; SPACINGTABLE PARALLELRUNLENGTH 0 9 WIDTH 0 0.1 0.1 WIDTH 3 0.1 0.4 ;
  SPACINGTABLE INFLUENCE WIDTH 1 WITHIN 2 SPACING 7 ; END m2`)
	equal(t, "spacings", []Microns{l.Layers[0].Spacing, l.Layers[1].Spacing}, []Microns{0.3, 0.4})
}
