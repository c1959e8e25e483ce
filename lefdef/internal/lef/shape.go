package lef

import "dualplace/internal/lex"

// Vector is a point in microns.
type Vector struct{ X, Y float64 }

// Shape is a RECT, POLYGON, PATH or VIA statement.
type Shape struct {
	Points []Vector
	// Spread is the offset of the last copy of an ITERATE array.
	Spread Vector
}

// Read takes the statement that starts with the keyword. It reuses the memory of Points.
func (shape *Shape) Read(s *lex.Scanner, keyword string) {
	*shape = Shape{Points: shape.Points[:0]}
	s.Advance()
	iterate := s.AcceptKeyword("ITERATE")
	if s.AcceptKeyword("MASK") {
		s.Number(lex.MaxCoordinate)
	}
	iterate = s.AcceptKeyword("ITERATE") || iterate

	fewest, open := 1, true
	switch keyword {
	case "RECT":
		fewest, open = 2, false
	case "POLYGON":
		fewest = 3
	case "VIA":
		open = false
	}
	for len(shape.Points) < fewest || open && s.Kind != lex.Semicolon && s.Kind != lex.EOF && !s.Is("DO") {
		shape.Points = append(shape.Points, readVector(s))
	}
	if keyword == "VIA" {
		s.Name("a via's name")
	}
	if iterate {
		shape.Spread = readSpread(s)
	}
	s.Expect(lex.Semicolon)
}

func readVector(s *lex.Scanner) Vector {
	enclosed := s.Accept(lex.Open)
	vector := Vector{s.Number(lex.MaxMicrons), s.Number(lex.MaxMicrons)}
	if enclosed {
		s.Expect(lex.Close)
	}
	return vector
}

// readSpread takes "DO columns BY rows STEP x y".
func readSpread(s *lex.Scanner) Vector {
	offset := s.Offset
	s.ExpectKeyword("DO")
	columns := s.Number(lex.MaxCoordinate)
	s.ExpectKeyword("BY")
	rows := s.Number(lex.MaxCoordinate)
	s.ExpectKeyword("STEP")
	step := readVector(s)
	spread := Vector{step.X * max(columns-1, 0), step.Y * max(rows-1, 0)}
	if max(spread.X, -spread.X, spread.Y, -spread.Y) > lex.MaxMicrons {
		s.Failf(offset, "found an array wider than %d microns, expected one within that limit", lex.MaxMicrons)
	}
	return spread
}
