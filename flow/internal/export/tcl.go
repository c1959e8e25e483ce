package export

import (
	_ "embed"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"dualplace/placer/geom"
)

//go:embed replay.tcl
var replayBody string

// odbOrients has the names of the orientations in odb, OpenROAD's database.
var odbOrients = map[geom.Orient]string{
	geom.N: "R0", geom.FN: "MY", geom.FS: "MX", geom.S: "R180",
	geom.W: "R90", geom.FW: "MXR90", geom.FE: "MYR90", geom.E: "R270",
}

// Tcl writes an OpenROAD script that applies the placement.
func (p Placement) Tcl(w io.Writer) error {
	var script strings.Builder
	script.WriteString(`# A macro placement by dualplace. Source this file in OpenROAD with the floorplan loaded.
# A line of the list at the end has: name, master, whether to move it, x, y, orientation, and the halo's left, bottom,
# right and top. Lengths are in the DEF's units, of which the number before the list makes a micron.
`)
	fmt.Fprintf(&script, "apply {{units macros} {\n%s}} %d {\n", replayBody, p.UnitsPerMicron)
	for _, m := range p.Macros {
		fmt.Fprintf(&script, "  %s %s %t %d %d %s {%d %d %d %d}\n", tclWord(m.Name), tclWord(m.Master), m.Moved,
			m.At.X, m.At.Y, odbOrients[m.At.Orient], m.Halo.Left, m.Halo.Bottom, m.Halo.Right, m.Halo.Top)
	}
	script.WriteString("}\n")
	_, err := io.WriteString(w, script.String())
	return err
}

// tclWord quotes a name as an element of a Tcl list, so that Tcl substitutes nothing in it. The result is ASCII, so the
// encoding that Tcl reads the file in does not matter.
func tclWord(name string) string {
	unusual := func(r rune) bool { return r <= ' ' || r > '~' || r == '{' || r == '}' }
	if !strings.ContainsFunc(name, unusual) && !strings.HasSuffix(name, `\`) {
		return "{" + name + "}"
	}
	var word strings.Builder
	for len(name) > 0 {
		r, size := utf8.DecodeRuneInString(name)
		if size == 1 {
			// This also takes a byte that is not UTF-8 for Latin-1, as Tcl does.
			r = rune(name[0])
		}
		switch {
		case r > 0xffff:
			fmt.Fprintf(&word, `\U%08x`, r)
		case unusual(r) || r == '\\' || r == '"':
			fmt.Fprintf(&word, `\u%04x`, r)
		default:
			word.WriteRune(r)
		}
		name = name[size:]
	}
	return word.String()
}
