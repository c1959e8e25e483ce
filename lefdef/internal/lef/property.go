package lef

import "dualplace/internal/lex"

// IsBackside steps over a layer's PROPERTY statement, and reports whether it names LEF58_BACKSIDE.
func IsBackside(s *lex.Scanner) (backside bool) {
	for ahead := lex.New(s.Source(), s.End()); ahead.Kind == lex.Word || ahead.Kind == lex.String; ahead.Next() {
		backside = backside || ahead.Is("LEF58_BACKSIDE")
	}
	s.SkipStatement("TYPE", "DIRECTION", "PITCH", "END")
	return backside
}
