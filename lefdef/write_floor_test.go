package lefdef

import (
	"strings"
	"testing"
)

func TestAResizedDesignReadsBackAsItWasChanged(t *testing.T) {
	d := mustDEF(t, sample(t, "design.def"))
	d.Die, d.Rows, d.Tracks = Polygon{{0, 0}, {700, 0}, {700, 900}, {0, 900}}, d.Rows[:1], d.Tracks[1:]
	for _, pin := range d.Pins {
		for i, port := range pin.Ports {
			if box := port.Box; port.Status != Unplaced {
				pin.Ports[i].At.X, pin.Ports[i].Box = port.At.X+int64(i+1), Rect{box.X0 + int64(i+1), box.Y0, box.X1 + int64(i+1), box.Y1}
			}
		}
	}
	var text strings.Builder
	equal(t, "error", d.WriteResized(&text, nil), nil)
	back := mustDEF(t, text.String())
	back.PinMetal = d.PinMetal
	equal(t, "design", meaning(t, back), meaning(t, d))
}

func TestANetlistsComponentsAreAddedToAnyFloorplan(t *testing.T) {
	netlist := &Design{MasterNames: []string{"ram"}, Components: []Component{{Name: `a\[0\]`, Region: None}, {Name: "b", Region: None}}}
	const a, b = `    - a\[0\] ram + FIXED ( 1 2 ) N ;`, "    - b ram + FIXED ( 3 4 ) FS ;"
	for before, after := range map[string]string{
		"DESIGN t ;\n":                                       "DESIGN t ;\nCOMPONENTS 2 ;\n" + a + "\n" + b + "\nEND COMPONENTS\n",
		"NETS 0 ; END NETS\n":                                "COMPONENTS 2 ;\n" + a + "\n" + b + "\nEND COMPONENTS\nNETS 0 ; END NETS\n",
		"COMPONENTS 0 ; # none\nEND COMPONENTS\n":            "COMPONENTS 2 ;\n" + a + "\n" + b + " # none\nEND COMPONENTS\n",
		"COMPONENTS 2;- tap t ;- a[0] ram ;END COMPONENTS\n": "COMPONENTS 3;\n" + b + "- tap t ;- a[0] ram + FIXED ( 1 2 ) N ;END COMPONENTS\n",
	} {
		d, err := ReadFloorplan(t.Context(), saved(t, before+"END DESIGN\n"), netlist)
		if err != nil {
			t.Fatal(err)
		}
		got := written(t, d, Move{0, Point{1, 2}, N}, Move{1, Point{3, 4}, FS})
		equal(t, "output", got, after+"END DESIGN\n")
		equal(t, "warnings read back", mustDEF(t, got).Warnings, nil)
	}
}

func TestRemovedComponentsLeaveTheTextWithTheirConnections(t *testing.T) {
	d := mustDEF(t, "DESIGN t ;\nCOMPONENTS 3 ; # all\n- a m ;\n- b m + PLACED ( 1 2 ) N ;\n- c m ;\nEND COMPONENTS\n"+
		"NETS 1 ;\n- n ( a p ) ( b p )\n  ( c p ) ;\nEND NETS\nEND DESIGN\n")
	rest := d.Without([]int{0, 2})
	equal(t, "connections", rest.Nets[0].Connections, []Connection{{Component: 0, Pin: 0}})
	equal(t, "connections of the original", len(d.Nets[0].Connections), 3)
	equal(t, "output", written(t, rest),
		"DESIGN t ;\nCOMPONENTS 1 ; # all\n\n- b m + PLACED ( 1 2 ) N ;\nEND COMPONENTS\nNETS 1 ;\n- n ( b p ) ;\nEND NETS\nEND DESIGN\n")
}
