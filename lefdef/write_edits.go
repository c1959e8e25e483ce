package lefdef

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/lex"
)

// statement is where a statement or a whole section stands in the text.
type statement struct {
	keyword    string
	start, end int
}

// statementOrder is that of the reference, from the first statement that can be added.
var statementOrder = strings.Fields("DIEAREA ROW TRACKS GCELLGRID VIAS STYLES NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS " +
	"PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS SCANCHAINS GROUPS END")

// edit replaces a stretch of the text.
type edit struct {
	start, end int
	text       string
}

// writeEdited keeps the order of insertions at one offset.
func (d *Design) writeEdited(w io.Writer, edits []edit) error {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	text, copied := d.source.Text, 0
	pieces := make([]string, 0, 2*len(edits)+1)
	for _, e := range edits {
		if e.start < copied {
			return errors.New("lefdef: two of Components have one statement; they are not as ReadDEF left them")
		}
		pieces, copied = append(pieces, text[copied:e.start], e.text), e.end
	}
	return d.source.Write(w, append(pieces, text[copied:]))
}

// lines joins them with the file's own line end, and ends with one.
func (d *Design) lines(lines []string) string {
	end := "\n"
	if i := strings.IndexAny(d.source.Text, "\r\n"); i >= 0 && d.source.Text[i] == '\r' {
		if end = "\r"; strings.HasPrefix(d.source.Text[i:], "\r\n") {
			end = "\r\n"
		}
	}
	return strings.Join(slices.Concat(lines, []string{""}), end)
}

// insertion puts statements before the first of their kind, or of a later kind.
func (d *Design) insertion(keyword string, lines []string) edit {
	later := statementOrder[slices.Index(statementOrder, keyword):]
	at := d.statements[slices.IndexFunc(d.statements, func(s statement) bool { return slices.Contains(later, s.keyword) })].start
	return edit{at, at, d.lines(lines)}
}

// addComponents writes the statements of components that the file lacks, and corrects their count.
func (d *Design) addComponents(moves []Move) []edit {
	if len(moves)+len(d.removed) == 0 {
		return nil
	}
	var lines []string
	for _, move := range moves {
		c := &d.Components[move.Component]
		lines = append(lines, fmt.Sprintf("    - %s %s + FIXED ( %d %d ) %v ;", c.Name, d.MasterNames[c.Master], move.At.X, move.At.Y, move.Orient))
	}
	found := slices.IndexFunc(d.statements, func(s statement) bool { return s.keyword == "COMPONENTS" })
	if found < 0 {
		header := fmt.Sprintf("COMPONENTS %d ;", len(lines))
		return []edit{d.insertion("COMPONENTS", slices.Concat([]string{header}, lines, []string{"END COMPONENTS"}))}
	}
	section := d.statements[found]
	var edits []edit
	header := lex.New(d.source.Text, section.start+len(section.keyword))
	if _, counted := lex.Number(header.Text); counted {
		count := len(lines)
		for i := range d.Components {
			if offset := int(d.Components[i].offset); section.start < offset && offset < section.end {
				count++
			}
		}
		edits = append(edits, edit{header.Offset, header.End(), strconv.Itoa(count)})
		header.Advance()
	}
	// The new statements come first, where no comment can be in the way.
	added := d.lines(slices.Concat([]string{""}, lines))
	return append(edits, edit{header.End(), header.End(), strings.TrimRight(added, "\r\n")})
}
