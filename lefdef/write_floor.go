package lefdef

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/source"
)

// WriteResized is Write for a design whose Die, Rows, Tracks, or positions of IO pins and components the caller has
// changed. It writes those anew. It leaves out GCELLGRID and the FE_CORE_BOX properties, which describe the old die.
// A design that was not read from a DEF gets one that has only its floor and the moved components.
func (d *Design) WriteResized(w io.Writer, moves []Move) error {
	if d.source == nil {
		blank := *d
		head := fmt.Sprintf("VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN %s ;\nUNITS DISTANCE MICRONS %d ;\n", d.Name, d.UnitsPerMicron)
		blank.source, blank.statements = &source.File{Text: head + "END DESIGN\n"}, []statement{{"END", len(head), len(head)}}
		d = &blank
	}
	edits := []edit{d.insertion("DIEAREA", d.floorLines())}
	text := d.source.Text
	for _, s := range d.statements {
		switch s.keyword {
		case "DIEAREA", "ROW", "TRACKS", "GCELLGRID":
			edits = append(edits, edit{s.start, len(text) - len(strings.TrimLeft(text[s.end:], " \t\r\n")), ""})
		case "PROPERTYDEFINITIONS":
			edits = append(edits, edit{s.start, s.end, coreBoxProperty.ReplaceAllString(text[s.start:s.end], "")})
		}
	}
	for i, offset := range d.pinOffsets {
		if offset > 0 {
			edits = append(edits, portEdits(text, offset, d.Pins[i].Ports)...)
		}
	}
	return d.write(w, moves, append(edits, d.componentEdits(moves)...))
}

var coreBoxProperty = regexp.MustCompile(`(?m)^[ \t]*DESIGN +FE_CORE_BOX_\w+ +REAL +[-\d.]+ *;[ \t]*\r?\n`)

func (d *Design) floorLines() []string {
	corners := d.Die
	if box := corners.Bounds(); len(corners) == 4 {
		corners = Polygon{{box.X0, box.Y0}, {box.X1, box.Y1}}
	}
	die := []byte("DIEAREA")
	for _, corner := range corners {
		die = fmt.Appendf(die, " ( %d %d )", corner.X, corner.Y)
	}
	lines := []string{string(die) + " ;"}
	for _, r := range d.Rows {
		lines = append(lines, fmt.Sprintf("ROW %s %s %d %d %v DO %d BY %d STEP %d %d ;",
			r.Name, r.Site, r.At.X, r.At.Y, r.Orient, r.CountX, r.CountY, r.Step.X, r.Step.Y))
	}
	for _, t := range d.Tracks {
		axis, layers := "X", ""
		if t.Horizontal {
			axis = "Y"
		}
		if len(t.Layers) > 0 {
			layers = " LAYER " + strings.Join(t.Layers, " ")
		}
		lines = append(lines, fmt.Sprintf("TRACKS %s %d DO %d STEP %d%s ;", axis, t.Start, t.Count, t.Step, layers))
	}
	return lines
}

// componentEdits writes the positions of the components that are not among the moves. Their status stays.
func (d *Design) componentEdits(moves []Move) (edits []edit) {
	moved := make(map[int]bool, len(moves))
	for _, move := range moves {
		moved[move.Component] = true
	}
	readable, _ := blankOddSpaces(d.source.Text)
	for i := range d.Components {
		if c := &d.Components[i]; c.offset > 0 && !moved[i] {
			edits = append(edits, portEdits(readable, int(c.offset), []Port{{Status: c.Status, At: c.At}})...)
		}
	}
	return edits
}

// portEdits swaps the coordinates of each placement in the statement at offset.
func portEdits(text string, offset int, ports []Port) []edit {
	placed := slices.DeleteFunc(slices.Clone(ports), func(p Port) bool { return p.Status == Unplaced })
	var edits []edit
	for s := lex.New(text, offset); s.Kind != lex.Semicolon && s.Kind != lex.EOF && len(placed) > 0; {
		if s.Next().Kind != lex.Plus || !s.Is("PLACED") && !s.Is("FIXED") && !s.Is("COVER") {
			continue
		}
		s.Advance()
		for _, coordinate := range []int64{placed[0].At.X, placed[0].At.Y} {
			s.Advance()
			if word := strconv.FormatInt(coordinate, 10); word != s.Text {
				edits = append(edits, edit{s.Offset, s.End(), word})
			}
		}
		placed = placed[1:]
	}
	return edits
}
