package lefdef

import (
	"math"
	"strconv"

	"dualplace/internal/lex"
)

// tiedBlockage is where a statement of BLOCKAGES that has + COMPONENT starts in the text.
type tiedBlockage struct{ component, offset int }

// carryBlockages has no edits if sizeOf is nil.
func (d *Design) carryBlockages(moves []Move, sizeOf func(component int) Point) (edits []edit) {
	if sizeOf == nil || len(d.tied) == 0 {
		return nil
	}
	moveOf := make(map[int]Move, len(moves))
	for _, move := range moves {
		moveOf[move.Component] = move
	}
	readable, _ := blankOddSpaces(d.source.Text)
	for _, blockage := range d.tied {
		owner := &d.Components[blockage.component]
		from := Move{blockage.component, owner.At, owner.Orient}
		if to, moved := moveOf[blockage.component]; moved && to != from && owner.Status != Unplaced {
			edits = append(edits, carrier{from, to, sizeOf(to.Component)}.blockageEdits(readable, blockage.offset)...)
		}
	}
	return edits
}

// carrier takes the points of the die along with a component.
type carrier struct {
	from, to Move
	size     Point
}

func (c carrier) carry(p Point) Point {
	back := c.from.Orient
	if back == W || back == E {
		back = W + E - back
	}
	was, now := c.corner(c.from.Orient), c.corner(c.to.Orient)
	p = c.to.Orient.turn(back.turn(Point{p.X - c.from.At.X + was.X, p.Y - c.from.At.Y + was.Y}))
	hold := func(v int64) int64 { return min(max(v, -lex.MaxCoordinate), lex.MaxCoordinate) }
	return Point{hold(p.X - now.X + c.to.At.X), hold(p.Y - now.Y + c.to.At.Y)}
}

// corner is the lower-left one of the outline, turned about the master's own.
func (c carrier) corner(o Orient) Point {
	far := o.turn(c.size)
	return Point{min(far.X, 0), min(far.Y, 0)}
}

// blockageEdits replaces each coordinate of the statement at offset.
func (c carrier) blockageEdits(text string, offset int) (edits []edit) {
	for s := lex.New(text, offset); s.Kind != lex.Semicolon && s.Kind != lex.EOF; {
		isRect := s.Next().Is("RECT")
		var tokens []lex.Token
		var points Polygon
		for last := (Point{}); s.Accept(lex.Open); s.Expect(lex.Close) {
			for _, coordinate := range [...]*int64{&last.X, &last.Y} {
				// A star repeats the one before.
				if value, isNumber := lex.Number(s.Text); isNumber {
					*coordinate = int64(math.Round(value))
				}
				tokens = append(tokens, s.Next())
			}
			points = append(points, c.carry(last))
		}
		if box := points.Bounds(); isRect && len(points) == 2 {
			points = Polygon{{box.X0, box.Y0}, {box.X1, box.Y1}}
		}
		for i, token := range tokens {
			value := [...]int64{points[i/2].X, points[i/2].Y}[i%2]
			edits = append(edits, edit{token.Offset, token.End(), strconv.FormatInt(value, 10)})
		}
	}
	return edits
}
