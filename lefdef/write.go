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
	"dualplace/lefdef/internal/def"
)

// Write copies the text that d was read from to w, not gzipped, with each moved component FIXED at its new place.
// One that the text lacks, as after ReadFloorplan, is added to COMPONENTS.
// It does not change d, and does not need the file any more, so w may replace it. If a move is faulty it writes nothing.
func (d *Design) Write(w io.Writer, moves []Move) error { return d.WriteCarrying(w, moves, nil) }

// WriteCarrying is Write, but the blockages that + COMPONENT ties to a component move and turn with it, unless it had no
// place. A DEF does not know the size of a component's master, so it asks sizeOf, for moved components only.
func (d *Design) WriteCarrying(w io.Writer, moves []Move, sizeOf func(component int) Point) error {
	if d.source == nil {
		return errors.New("lefdef: only a design from ReadDEF can be written")
	}
	return d.write(w, moves, d.carryBlockages(moves, sizeOf))
}

func (d *Design) write(w io.Writer, moves []Move, edits []edit) error {
	moves = slices.SortedFunc(slices.Values(moves), func(a, b Move) int { return cmp.Compare(a.Component, b.Component) })
	var added []Move
	readable, _ := blankOddSpaces(d.source.Text)
	for i, move := range moves {
		if err := d.checkMove(move, i > 0 && moves[i-1].Component == move.Component); err != nil {
			return err
		}
		if offset := int(d.Components[move.Component].offset); offset > 0 {
			start, end, clause := placementEdit(readable, offset, move)
			edits = append(edits, edit{start, end, clause})
		} else {
			added = append(added, move)
		}
	}
	return d.writeEdited(w, slices.Concat(edits, d.addComponents(added), d.removalEdits(readable)))
}

func (d *Design) checkMove(move Move, again bool) error {
	if move.Component < 0 || move.Component >= len(d.Components) {
		return fmt.Errorf("lefdef: cannot move component %d of %d", move.Component, len(d.Components))
	}
	switch component := d.Components[move.Component]; {
	case again:
		return fmt.Errorf("lefdef: %s is moved twice", component.Name)
	case move.Orient > E:
		return fmt.Errorf("lefdef: cannot turn %s to %v", component.Name, move.Orient)
	case max(move.At.X, move.At.Y) > lex.MaxCoordinate || min(move.At.X, move.At.Y) < -lex.MaxCoordinate:
		return fmt.Errorf("lefdef: cannot move %s to ( %d %d ), past the limit of ±%d", component.Name, move.At.X, move.At.Y, lex.MaxCoordinate)
	}
	return nil
}

// placementEdit returns the span of text to replace in the component at offset, and its replacement.
// It swaps word for word, so that line breaks and comments inside the old clause stay.
func placementEdit(text string, offset int, move Move) (start, end int, clause string) {
	words := []string{"FIXED", "(", strconv.FormatInt(move.At.X, 10), strconv.FormatInt(move.At.Y, 10), ")", move.Orient.String()}
	component := def.ReadComponent(lex.New(text, offset))
	if component.PlacementOffset == 0 {
		return component.End, component.End, " + " + strings.Join(words, " ")
	}
	old := lex.New(text, component.PlacementOffset)
	old.Advance()
	hasPlace := old.Kind == lex.Open
	clause = words[0]
	for _, word := range words[1:] {
		gap := ""
		if hasPlace {
			gap = text[old.PreviousEnd:old.Offset]
			old.Advance()
		}
		// After a parenthesis a comment needs no blank before it, but after a number it does.
		if gap == "" || gap[0] > ' ' {
			gap = " " + gap
		}
		clause += gap + word
	}
	return component.PlacementOffset, old.PreviousEnd, clause
}
