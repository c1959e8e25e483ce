package lefdef

import (
	"strings"
	"testing"
)

func TestANoBreakSpaceIsReadAsABlankAndNamed(t *testing.T) {
	for _, space := range []string{"\u00a0", "\xa0", "\u202f"} {
		const master = "MACRO ram # not here:~\n~~CLASS~BLOCK ; PIN v USE~POWER ; END v END ram\n"
		library, err := parseLEF(t, strings.ReplaceAll(master, "~", space))
		if err != nil {
			t.Fatal(err)
		}
		if ram := library.Masters["ram"]; ram.Class != "BLOCK" || ram.Pins[0].Use != Power {
			t.Errorf("%q: got %+v", space, ram)
		}
		saysThat(t, library.Warnings[0], "f:2:1: took a")
		saysThat(t, library.Warnings[0], "no-break space")

		design := strings.ReplaceAll("DESIGN t ; COMPONENTS 1 ; - u ram + SOURCE DIST~+ FIXED ( 1~2 ) N ; END~COMPONENTS END DESIGN", "~", space)
		d, err := parseDEF(t, design)
		if err != nil {
			t.Fatal(err)
		}
		var written strings.Builder
		if err := d.Write(&written, []Move{{At: Point{3, 2}}}); err != nil || d.Components[0].Status != Fixed {
			t.Errorf("%q: error %v, component %+v", space, err, d.Components[0])
		}
		equal(t, "the copy's end", strings.HasSuffix(written.String(), "2 ) N ; END"+space+"COMPONENTS END DESIGN"), true)
	}
}
