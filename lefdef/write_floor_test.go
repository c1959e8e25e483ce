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
