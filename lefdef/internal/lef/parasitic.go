package lef

import "dualplace/internal/lex"

// Parasitic steps over a layer's RESISTANCE, CAPACITANCE or EDGECAPACITANCE, and returns the number after the qualifier.
// That is 0 for the other forms of these statements: a cut's resistance, or a table by width.
func Parasitic(s *lex.Scanner, qualifier string) (value float64) {
	ahead := lex.New(s.Source(), s.End())
	if qualifier == "" || ahead.AcceptKeyword(qualifier) {
		value, _ = lex.Number(ahead.Text)
	}
	s.SkipStatement("TYPE", "DIRECTION", "PITCH", "END")
	return min(max(value, 0), lex.MaxMicrons)
}
