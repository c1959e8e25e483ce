package lef

import "dualplace/internal/lex"

// WidestSpacing takes a layer's SPACING or SPACINGTABLE statement. It returns 0 for a rule that it does not know.
func WidestSpacing(s *lex.Scanner) float64 {
	start := s.End()
	table := s.Is("SPACINGTABLE")
	s.SkipStatement("TYPE", "DIRECTION", "PITCH", "END")
	words := lex.New(s.Source(), start)
	if table && !words.Is("PARALLELRUNLENGTH") && !words.Is("TWOWIDTHS") {
		return 0
	}
	// A table rises to its last number.
	word := words.Next()
	for table && words.Kind == lex.Word {
		word = words.Next()
	}
	if spacing, isNumber := lex.Number(word.Text); isNumber && spacing > 0 && spacing <= lex.MaxMicrons {
		return spacing
	}
	return 0
}
