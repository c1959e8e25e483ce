package verilog

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dualplace/lefdef"
)

func testLibrary() *lefdef.Library {
	library := &lefdef.Library{Masters: map[string]*lefdef.Master{}}
	for name, pins := range map[string]string{"INV": "VDD A Y", "AND": "A B Y", "RAM": "d[0] d[1] d[2] q<1> q<0> ck"} {
		m := &lefdef.Master{Name: name, Class: "CORE"}
		for pin := range strings.FieldsSeq(pins) {
			m.Pins = append(m.Pins, lefdef.MasterPin{Name: pin})
		}
		library.Masters[name] = m
	}
	library.Masters["INV"].Pins[0].Use, library.Masters["RAM"].Class = lefdef.Power, "BLOCK"
	return library
}

// link reads texts as the files f0.v, f1.v and so on.
func link(t testing.TB, top string, texts ...string) (*lefdef.Design, error) {
	all := newModules()
	for i, text := range texts {
		if err := all.parse(t.Context(), &file{path: fmt.Sprintf("f%d.v", i), text: text}); err != nil {
			return nil, err
		}
	}
	return all.Link(t.Context(), top, testLibrary())
}

func mustLink(t testing.TB, texts ...string) *lefdef.Design {
	t.Helper()
	d, err := link(t, "", texts...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// netLines has a sorted line for each net that has connections, as in "n: PIN:n g1:A".
func netLines(d *lefdef.Design, keep func(lefdef.Net) bool) []string {
	var lines []string
	for _, net := range d.Nets {
		var ends []string
		for _, c := range net.Connections {
			if c.Component == lefdef.OnIOPin {
				ends = append(ends, "PIN:"+d.Pins[c.Pin].Name)
			} else {
				ends = append(ends, d.Components[c.Component].Name+":"+d.PinNames[c.Pin])
			}
		}
		if slices.Sort(ends); ends != nil && (keep == nil || keep(net)) {
			lines = append(lines, net.Name+": "+strings.Join(ends, " "))
		}
	}
	slices.Sort(lines)
	return lines
}

func wantSame(t *testing.T, what string, got, want []string) {
	t.Helper()
	slices.Sort(got)
	slices.Sort(want)
	for i := range max(len(got), len(want)) {
		if i >= len(got) || i >= len(want) || got[i] != want[i] {
			t.Errorf("%d %s, want %d; from number %d:\n got %.300q\nwant %.300q",
				len(got), what, len(want), i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
			return
		}
	}
}
