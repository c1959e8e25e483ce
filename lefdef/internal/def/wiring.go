package def

import (
	"math"

	"dualplace/internal/lex"
)

// Wire is a shape of a special net: a polygon, or a rectangle given by two opposite corners.
type Wire struct {
	Layer   string
	Corners []Point
	// Rail marks SHAPE FOLLOWPIN.
	Rail bool
}

// wiring is the state of a special net's entry.
type wiring struct {
	*lex.Scanner
	add   func(Wire)
	layer string
	width int64
	rail  bool
}

// ReadSpecialNet starts after the minus sign, calls add for each shape, and returns the net's name. It steps over
// vias. The corners are good only during the call.
func ReadSpecialNet(s *lex.Scanner, add func(Wire)) string {
	name := s.Name("a net's name")
	w := wiring{Scanner: s, add: add}
	for skipArguments(s); s.Accept(lex.Plus); skipArguments(s) {
		switch keyword := s.Next().Keyword(); keyword {
		case "SHIELD", "ROUTED", "FIXED", "COVER":
			if keyword == "SHIELD" {
				s.Name("a net's name")
			}
			if w.rail = false; s.Kind == lex.Word {
				w.startPath()
				w.readPaths()
			}
		case "SHAPE":
			w.rail = s.Next().Is("FOLLOWPIN")
			w.readPaths()
		case "STYLE", "MASK":
			s.Advance()
			w.readPaths()
		case "RECT", "POLYGON":
			w.readArea()
		}
	}
	s.Expect(lex.Semicolon)
	return name
}

func (w *wiring) startPath() {
	w.layer, w.rail = w.Name("a layer's name"), false
	w.width = readCoordinate(w.Scanner)
}

// readPaths takes points, vias and NEW up to the next plus sign.
func (w *wiring) readPaths() {
	var last end
	var corners [2]Point
	for onLayer, started := true, false; !endsClause(w.Kind); {
		switch {
		case w.Kind == lex.Open:
			next := w.readEnd(last.Point)
			if started && onLayer && w.width > 0 && next.Point != last.Point {
				corners = w.cover(last, next)
				w.add(Wire{w.layer, corners[:], w.rail})
			}
			last, started = next, true
		case w.AcceptKeyword("NEW"):
			w.startPath()
			onLayer, started = true, false
		case w.AcceptKeyword("MASK"):
			w.Advance()
		default:
			// Beyond a via the path is on a layer that only the via's definition tells.
			onLayer = false
			w.Advance()
		}
	}
}

// end is a point of a path, and how far the wire reaches past it.
type end struct {
	Point
	extension int64
}

func (w *wiring) readEnd(previous Point) end {
	e := end{Point: previous}
	w.Expect(lex.Open)
	for _, coordinate := range [...]*int64{&e.X, &e.Y} {
		if !w.AcceptKeyword("*") {
			*coordinate = readCoordinate(w.Scanner)
		}
	}
	if w.Kind == lex.Word && !w.AcceptKeyword("*") {
		e.extension = readCoordinate(w.Scanner)
	}
	w.Expect(lex.Close)
	return e
}

// cover is the box of the wire from a to b.
func (w *wiring) cover(a, b end) [2]Point {
	if a.X > b.X || a.X == b.X && a.Y > b.Y {
		a, b = b, a
	}
	half := int64(math.Ceil(float64(w.width) / 2))
	switch {
	case a.Y == b.Y:
		return [2]Point{{a.X - a.extension, a.Y - half}, {b.X + b.extension, a.Y + half}}
	case a.X == b.X:
		return [2]Point{{a.X - half, a.Y - a.extension}, {a.X + half, b.Y + b.extension}}
	}
	return [2]Point{{a.X - half, min(a.Y, b.Y) - half}, {b.X + half, max(a.Y, b.Y) + half}}
}

func (w *wiring) readArea() {
	area := Wire{Layer: w.Name("a layer's name"), Rail: w.rail}
	if w.Accept(lex.Plus) {
		w.ExpectKeyword("MASK")
		w.Advance()
	}
	for last := (Point{}); w.Kind == lex.Open; {
		last = w.readEnd(last).Point
		area.Corners = append(area.Corners, last)
	}
	if len(area.Corners) < 2 {
		w.Expected("a point")
		return
	}
	w.add(area)
}
